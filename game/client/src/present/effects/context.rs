//! The inputs from which effects are spawned.

use glam::DVec3;
use halfspace_engine::level::{Contents, Effect};
use halfspace_engine::math::Angles;
use halfspace_sim::protocol::{Actor, Event, PlayerId};

use crate::present::animation::part_position;
use crate::present::entity_models::{WalkCycles, player_actor};
use crate::present::interpolation::Interpolation;
use crate::present::level_resources::LevelResources;
use crate::present::muzzle::muzzle_offset;

/// How far ahead of a shot's origin its light is, to be clear of the model that fired it.
const FLASH_AHEAD: f64 = 28.0;
/// The viewer's own is this far to the right and down too. From the eye, each shadow would hide behind what casts it.
const OWN_FLASH_ASIDE: [f64; 2] = [26.0, 14.0];

/// The Events between two Snapshots, with the state needed to place their effects.
pub(in crate::present) struct EffectContext<'a> {
    pub(in crate::present) resources: &'a LevelResources,
    pub(in crate::present) interp: &'a Interpolation<'a>,
    pub(in crate::present) walk_cycles: &'a WalkCycles,
    pub(in crate::present) events: &'a [Event],
    /// The player whose first-person view is shown, if any.
    pub(in crate::present) viewer: Option<PlayerId>,
}

impl EffectContext<'_> {
    /// The visible muzzle position for a shot that the sim fired from `at`.
    pub(super) fn muzzle(&self, by: Actor, at: DVec3) -> DVec3 {
        let Actor::Player(id) = by else { return at };
        let Some(player) = self.interp.after.player(id) else { return at };
        let body =
            player_actor(self.resources, self.interp, self.walk_cycles, player).filter(|_| self.viewer != Some(id));
        let in_hand = at + player.angles.forward() * 14.0 + muzzle_offset(player.angles) * 0.5;
        body.and_then(|body| part_position(&body, "muzzle")).unwrap_or(in_hand)
    }

    /// Where the light is of a shot that the sim fired from `at`, if the level asks for shadows. It is drawn back towards
    /// `at` until it is well short of any wall.
    pub(super) fn flash_light(&self, by: Actor, at: DVec3) -> Option<DVec3> {
        if !self.resources.asked.has(Effect::Shadows) {
            return None;
        }
        let snapshot = self.interp.after;
        let facing = match by {
            Actor::Player(id) => snapshot.player(id).map(|player| player.angles),
            Actor::Machine(id) => snapshot.machine(id).map(|machine| Angles::new(machine.yaw.0, 0.0)),
            _ => None,
        };
        let [right, down] = if self.is_viewer(by) { OWN_FLASH_ASIDE } else { [0.0; 2] };
        let offset =
            facing.map(|it| it.forward() * FLASH_AHEAD + it.right() * right - it.up() * down).unwrap_or_default();
        let is_clear = |share: &f64| self.resources.has_line_of_sight(snapshot, at, at + offset * (share + 0.2));
        Some(at + offset * [1.0, 0.5].into_iter().find(is_clear).unwrap_or(0.0))
    }

    /// Where the segment from `dry` to `wet` enters a liquid, and which liquid.
    pub(super) fn liquid_surface(&self, dry: DVec3, wet: DVec3) -> Option<(DVec3, Contents)> {
        self.resources.liquid_surface(self.interp.after, dry, wet)
    }

    pub(super) fn is_viewer(&self, actor: Actor) -> bool {
        self.viewer.is_some_and(|viewer| actor == Actor::Player(viewer))
    }
}

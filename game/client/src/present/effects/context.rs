//! The inputs from which effects are spawned.

use glam::DVec3;
use halfspace_engine::level::Contents;
use halfspace_sim::protocol::{Actor, Event, PlayerId};

use crate::present::animation::part_position;
use crate::present::entity_models::{WalkCycles, player_actor};
use crate::present::interpolation::Interpolation;
use crate::present::level_resources::LevelResources;
use crate::present::muzzle::muzzle_offset;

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

    /// Where the segment from `dry` to `wet` enters a liquid, and which liquid.
    pub(super) fn liquid_surface(&self, dry: DVec3, wet: DVec3) -> Option<(DVec3, Contents)> {
        self.resources.liquid_surface(self.interp.after, dry, wet)
    }

    pub(super) fn is_viewer(&self, actor: Actor) -> bool {
        self.viewer.is_some_and(|viewer| actor == Actor::Player(viewer))
    }
}

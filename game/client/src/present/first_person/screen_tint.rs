//! The screen tint (Quake's colour shift): red for damage, gold for a pickup, and the colour of a power.

use halfspace_sim::protocol::{Actor, Event, PlayerId};

use super::context::ViewContext;
use crate::present::colour::{faded, opaque};
use crate::present::curves::wave;
use crate::present::level_resources::POWER_WARNING_SECONDS;

const DAMAGE: u32 = 0xffd0_2010;
const PICKUP: u32 = 0xffff_e0a0;
const FADE_PER_SECOND: f64 = 0.8;
/// The cap on the damage tint, so that the player can always see.
const MAX_STRENGTH: f64 = 0.42;
const PICKUP_STRENGTH: f64 = 0.14;
const POWER_STRENGTH: f64 = 0.1;
const DEAD_STRENGTH: f64 = 0.25;

/// The times at which each tint will have faded out.
#[derive(Default)]
pub(super) struct ScreenTint {
    damage_until: f64,
    pickup_until: f64,
}

impl ScreenTint {
    pub(super) fn on_event(&mut self, now: f64, me: PlayerId, event: &Event) {
        match *event {
            Event::Hurt { victim, damage, .. } if victim == Actor::Player(me) => {
                let seconds = (0.1 + f64::from(damage) / 120.0) / FADE_PER_SECOND;
                self.damage_until = (self.damage_until.max(now) + seconds).min(now + MAX_STRENGTH / FADE_PER_SECOND);
            }
            Event::PickedUp { player, .. } if player == me => {
                self.pickup_until = now + PICKUP_STRENGTH / FADE_PER_SECOND
            }
            _ => {}
        }
    }

    /// The strongest tint. A power's tint pulses when it is about to run out.
    pub(super) fn colour(&self, context: &ViewContext) -> u32 {
        let ViewContext { resources, interp, player, comfort, .. } = context;
        let left = |until: f64| (until - interp.seconds()) * FADE_PER_SECOND;
        let powers = resources.powers(player, interp.after.tick).map(|(power, end)| {
            let seconds = end.seconds() - interp.seconds();
            (
                opaque(power.tint),
                POWER_STRENGTH * if seconds < POWER_WARNING_SECONDS { 0.5 + 0.5 * wave(seconds) } else { 1.0 },
            )
        });
        let dead = if player.health <= 0 { DEAD_STRENGTH } else { 0.0 };
        let tints =
            [(DAMAGE, left(self.damage_until).max(dead)), (PICKUP, left(self.pickup_until))].into_iter().chain(powers);
        let (colour, strength) = tints.max_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default();
        Some(faded(colour, strength * comfort.screen_flashes)).filter(|tint| tint >> 24 != 0).unwrap_or(0)
    }
}

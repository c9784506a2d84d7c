//! The colour over the whole view: red for a wound, gold for a find, and the tint of a power.

use super::Subject;
use crate::present::canvas::{faded, opaque};
use crate::present::moment::wave;
use halfspace_sim::protocol::{Event, PlayerId, Who};

const BLOOD: u32 = 0xffd0_2010;
const PRIZE: u32 = 0xffff_e0a0;
const FADE_PER_SECOND: f64 = 0.8;
/// However bad things are, the player can still see.
const STRONGEST: f64 = 0.42;
const PRIZE_STRENGTH: f64 = 0.14;
const POWER_STRENGTH: f64 = 0.1;
const DEAD_STRENGTH: f64 = 0.25;
/// A power's tint throbs for its last seconds.
pub(in crate::present) const ENDING_SECONDS: f64 = 3.0;

/// The times at which each wash will have faded.
#[derive(Default)]
pub(super) struct Wash {
    blood_until: f64,
    prize_until: f64,
}

impl Wash {
    pub(super) fn hear(&mut self, now: f64, me: PlayerId, event: &Event) {
        match *event {
            Event::Hurt { who, damage, .. } if who == Who::Player(me) => {
                let seconds = (0.1 + f64::from(damage) / 120.0) / FADE_PER_SECOND;
                self.blood_until = (self.blood_until.max(now) + seconds).min(now + STRONGEST / FADE_PER_SECOND);
            }
            Event::PickedUp { player, .. } if player == me => self.prize_until = now + PRIZE_STRENGTH / FADE_PER_SECOND,
            _ => {}
        }
    }

    /// The strongest of them.
    pub(super) fn colour(&self, subject: &Subject) -> u32 {
        let Subject { theatre, moment, player, comfort, .. } = subject;
        let left = |until: f64| (until - moment.seconds()) * FADE_PER_SECOND;
        let powers = theatre.powers(player, moment.after.tick).map(|(power, end)| {
            let seconds = end.seconds() - moment.seconds();
            (
                opaque(power.tint),
                POWER_STRENGTH * if seconds < ENDING_SECONDS { 0.5 + 0.5 * wave(seconds) } else { 1.0 },
            )
        });
        let dead = if player.health <= 0 { DEAD_STRENGTH } else { 0.0 };
        let washes =
            [(BLOOD, left(self.blood_until).max(dead)), (PRIZE, left(self.prize_until))].into_iter().chain(powers);
        let (colour, strength) = washes.max_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default();
        Some(faded(colour, strength * comfort.screen_flashes)).filter(|wash| wash >> 24 != 0).unwrap_or(0)
    }
}

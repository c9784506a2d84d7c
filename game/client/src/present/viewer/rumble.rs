//! What the player's hands should feel.

use super::shock;
use crate::present::theatre::Theatre;
use halfspace_sim::protocol::{Event, PlayerView, Who};

/// A pulse for a gamepad's two motors.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rumble {
    /// The heavy motor, from 0 to 1.
    pub strong: f32,
    /// The light one.
    pub weak: f32,
    /// How long it lasts.
    pub seconds: f64,
}

impl Rumble {
    pub(super) fn of(theatre: &Theatre, player: &PlayerView, event: &Event) -> Option<Self> {
        let me = Who::Player(player.id);
        let (strong, weak, seconds) = match *event {
            Event::Fired { by, .. } if by == me => {
                let recoil = theatre.rules.weapons.get(player.weapon)?.recoil;
                (recoil * 0.16, 0.25 + recoil * 0.1, 0.07 + recoil * 0.02)
            }
            Event::Hurt { who, damage, .. } if who == me => (0.35 + f64::from(damage) / 50.0, 0.4, 0.2),
            Event::Died { who, .. } if who == me => (1.0, 1.0, 0.6),
            Event::Explosion { attack, at } => (shock(theatre, player, attack, at), 0.0, 0.3),
            _ => return None,
        };
        let [strong, weak] = [strong, weak].map(|share: f64| share.clamp(0.0, 1.0) as f32);
        (strong + weak > 0.0).then_some(Self { strong, weak, seconds })
    }

    /// A pulse that is felt as much as either.
    pub(super) fn max(self, other: Self) -> Self {
        let (strong, weak) = (self.strong.max(other.strong), self.weak.max(other.weak));
        Self { strong, weak, seconds: self.seconds.max(other.seconds) }
    }
}

//! Gamepad rumble for shots, damage, death and explosions.

use halfspace_sim::protocol::{Actor, Event, PlayerView};

use super::explosion::explosion_strength;
use crate::present::level_resources::LevelResources;

/// A pulse for a gamepad's two motors.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rumble {
    /// The heavy motor, from 0 to 1.
    pub strong: f32,
    /// The light motor, from 0 to 1.
    pub weak: f32,
    /// The pulse's duration.
    pub seconds: f64,
}

impl Rumble {
    pub(super) fn for_event(resources: &LevelResources, player: &PlayerView, event: &Event) -> Option<Self> {
        let me = Actor::Player(player.id);
        let (strong, weak, seconds) = match *event {
            Event::Fired { by, .. } if by == me => {
                let recoil = resources.rules.weapons.get(player.weapon)?.recoil;
                (recoil * 0.16, 0.25 + recoil * 0.1, 0.07 + recoil * 0.02)
            }
            Event::Hurt { victim, damage, .. } if victim == me => (0.35 + f64::from(damage) / 50.0, 0.4, 0.2),
            Event::Died { victim, .. } if victim == me => (1.0, 1.0, 0.6),
            Event::Explosion { attack, at } => (explosion_strength(resources, player, attack, at), 0.0, 0.3),
            _ => return None,
        };
        let [strong, weak] = [strong, weak].map(|fraction: f64| fraction.clamp(0.0, 1.0) as f32);
        (strong + weak > 0.0).then_some(Self { strong, weak, seconds })
    }

    /// The maximum of two pulses, field by field.
    pub(super) fn max(self, other: Self) -> Self {
        let strong = self.strong.max(other.strong);
        let weak = self.weak.max(other.weak);
        Self { strong, weak, seconds: self.seconds.max(other.seconds) }
    }
}

//! Breath: the bot comes up for air wherever it can, if its breath would not last until the next such place on its path.

use glam::DVec3;
use halfspace_sim::BREATH_SECONDS;
use halfspace_sim::protocol::Tick;

use super::follow::ActivePath;
use crate::air::{SWIM_SPEED, ascent_height, ascent_seconds};
use crate::perception::Perception;

/// The seconds of breath that the bot keeps in hand.
const RESERVE_SECONDS: f64 = 2.0;
/// The bot looks for air at points of its path this far apart, once in this many ticks.
const SAMPLE_SPACING: f64 = 48.0;
const CHECK_TICKS: u32 = 6;
/// Surfacing is worth while only if the bot comes back down with this many more seconds of breath.
const MIN_GAIN_SECONDS: f64 = 1.5;
/// Having surfaced, the bot goes this far before it does so again, unless it is about to drown.
const MIN_ADVANCE: f64 = 96.0;

#[derive(Clone, Debug, Default)]
pub(crate) struct Breath {
    is_surfacing: bool,
    /// Where the bot last began to surface.
    surfaced_from: Option<DVec3>,
}

impl Breath {
    /// Whether the bot must leave `path` and swim straight up.
    pub(crate) fn needs_air(&mut self, perception: &Perception, path: Option<&ActivePath>) -> bool {
        if perception.me.air_until == Tick::NEVER {
            self.is_surfacing = false;
        } else if perception.now().0.is_multiple_of(CHECK_TICKS) {
            let ascent = ascent_seconds(perception.level, perception.me.eye)
                .filter(|&seconds| perception.can_sweep_to(perception.feet() + DVec3::Z * ascent_height(seconds)));
            let begins =
                !self.is_surfacing && ascent.is_some_and(|ascent| self.should_surface(perception, path, ascent));
            self.surfaced_from = begins.then(|| perception.feet()).or(self.surfaced_from);
            self.is_surfacing = begins || (self.is_surfacing && ascent.is_some());
        }
        self.is_surfacing
    }

    fn should_surface(&self, perception: &Perception, path: Option<&ActivePath>, ascent: f64) -> bool {
        let left = perception.me.air_until.seconds() - perception.now().seconds();
        let has_advanced =
            self.surfaced_from.is_none_or(|from| (perception.feet() - from).truncate().length() > MIN_ADVANCE);
        let is_last_chance = left < ascent + RESERVE_SECONDS;
        left < BREATH_SECONDS - ascent - MIN_GAIN_SECONDS
            && (has_advanced || is_last_chance)
            && !path.is_some_and(|path| reaches_air(perception, path, ascent, left - RESERVE_SECONDS))
    }
}

/// Whether `seconds` are enough to swim on to the next air along `path`, or else to its end and back to the air that is
/// `ascent` seconds above the bot.
fn reaches_air(perception: &Perception, path: &ActivePath, ascent: f64, seconds: f64) -> bool {
    let eye_height = perception.me.eye - perception.feet();
    let mut point = perception.feet();
    let mut swum = 0.0;
    for corner in path.corners() {
        while point != corner {
            let next = point.move_towards(corner, SAMPLE_SPACING);
            swum += next.distance(point) / SWIM_SPEED;
            point = next;
            if swum > seconds {
                return false;
            } else if ascent_seconds(perception.level, point + eye_height).is_some_and(|up| swum + up < seconds) {
                return true;
            }
        }
    }
    2.0 * swum + ascent < seconds
}

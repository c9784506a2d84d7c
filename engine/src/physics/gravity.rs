//! A level's gravity. The sim, the navigation compiler and the effects all take it from here, so they cannot disagree.

use std::ops::RangeInclusive;

use crate::level::{Level, Revision};

/// The acceleration of a falling body in a level that names none, in units a second squared.
pub const GRAVITY: f64 = 800.0;
/// A `gravity` is clamped to this range, in which a jump rises between 9 and 3,645 units.
pub const GRAVITY_RANGE: RangeInclusive<f64> = 10.0..=4000.0;

impl Level {
    /// The acceleration of a falling body, from the worldspawn's `gravity`: 800 with none, and in a level that release
    /// 1 compiled.
    pub fn gravity(&self) -> f64 {
        let world = self.entities().first().filter(|_| self.revision() >= Revision::R2);
        let gravity = world.map_or(GRAVITY, |world| world.number_or("gravity", GRAVITY));
        gravity.clamp(*GRAVITY_RANGE.start(), *GRAVITY_RANGE.end())
    }
}

//! What a machine can tell of the ground around it, so that it steps off no ledge and into no lava.

use glam::DVec3;
use halfspace_engine::collision::contents;
use halfspace_engine::level::Contents;
use halfspace_engine::physics::STEP_HEIGHT;

use super::turn::Turn;

/// A fall that is no worse than a few stairs.
pub(super) const SAFE_FALL: f64 = 48.0;
/// The floor along a line is tried this often. A narrower hole is caught as the machine steps into it.
const FLOOR_SPACING: f64 = 56.0;

impl Turn<'_> {
    /// The floor that is at most `depth` below `feet`, unless it does harm.
    pub(super) fn floor_under(&self, feet: DVec3, depth: f64) -> Option<DVec3> {
        let top = feet + DVec3::Z * (STEP_HEIGHT + 1.0);
        let bottom = feet - DVec3::Z * depth;
        let floor = top.lerp(bottom, self.world.first_brush(self.scenario, top, bottom)?.0.fraction);
        (floor != top && !self.is_harmful(floor)).then_some(floor)
    }

    pub(super) fn is_harmful(&self, feet: DVec3) -> bool {
        matches!(self.medium(feet + DVec3::Z), Contents::Lava | Contents::Slime)
    }

    pub(super) fn medium(&self, point: DVec3) -> Contents {
        contents(self.scenario.level(), point)
    }

    pub(super) fn is_clear(&self, from: DVec3, to: DVec3) -> bool {
        self.world.is_clear(self.scenario, from, to)
    }

    /// Whether it can go in any direction just now.
    pub(super) fn is_aloft(&self) -> bool {
        self.row.flies || (self.row.swims && self.medium(self.me().body.position()).is_liquid())
    }

    /// Where its feet would be once it had gone straight along `path`, if nothing is in the way and the floor holds.
    pub(super) fn try_step(&self, path: DVec3) -> Option<DVec3> {
        let (me, mut feet) = (self.me(), self.me().feet());
        let beyond = path + path.normalize_or_zero() * me.shape.wide();
        if self.row.flies {
            let end = me.centre() + beyond;
            return (self.is_clear(me.centre(), end) && !self.medium(end).is_liquid()).then_some(feet + path);
        }
        let knee = feet + DVec3::Z * (STEP_HEIGHT + 1.0);
        if !self.is_clear(knee, knee + beyond) {
            return None;
        }
        let steps = (path.length() / FLOOR_SPACING).ceil();
        for _ in 0..steps as u32 {
            feet = self.floor_under(feet + path / steps, SAFE_FALL)?;
        }
        Some(feet)
    }
}

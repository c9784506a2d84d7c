//! Terrain probes, which keep a machine from stepping off a ledge or into lava.

use glam::DVec3;

use halfspace_engine::level::Contents;
use halfspace_engine::physics::STEP_HEIGHT;

use super::ai::MachineAi;

/// A fall that is no worse than a few stairs.
pub(super) const SAFE_FALL: f64 = 48.0;
/// The spacing of floor probes along a line. A narrower hole is caught as the machine steps into it.
const FLOOR_SPACING: f64 = 56.0;

impl MachineAi<'_> {
    /// The floor at most `depth` below `feet`, unless it is in lava or slime.
    pub(super) fn floor_under(&self, feet: DVec3, depth: f64) -> Option<DVec3> {
        let top = feet + DVec3::Z * (STEP_HEIGHT + 1.0);
        let bottom = feet - DVec3::Z * depth;
        let floor = top.lerp(bottom, self.world.trace_brushes(self.scenario, top, bottom)?.0.fraction);
        (floor != top && !self.is_harmful(floor)).then_some(floor)
    }

    pub(super) fn is_harmful(&self, feet: DVec3) -> bool {
        matches!(self.contents_at(feet + DVec3::Z), Contents::Lava | Contents::Slime)
    }

    pub(super) fn contents_at(&self, point: DVec3) -> Contents {
        self.scenario.contents(self.world, point)
    }

    pub(super) fn is_line_clear(&self, from: DVec3, to: DVec3) -> bool {
        self.world.is_line_clear(self.scenario, from, to)
    }

    /// Whether the machine is flying or swimming, and so can move in any direction.
    pub(super) fn moves_in_3d(&self) -> bool {
        self.row.flies || (self.row.swims && self.contents_at(self.me().body.position()).is_liquid())
    }

    /// The position of the feet after moving straight along `path`, if the way is clear and has a safe floor.
    pub(super) fn try_step(&self, path: DVec3) -> Option<DVec3> {
        let me = self.me();
        let mut feet = self.me().feet();
        let beyond = path + path.normalize_or_zero() * me.shape.wide();
        if self.row.flies {
            let end = me.centre() + beyond;
            return (self.is_line_clear(me.centre(), end) && !self.contents_at(end).is_liquid()).then_some(feet + path);
        }
        let knee = feet + DVec3::Z * (STEP_HEIGHT + 1.0);
        if !self.is_line_clear(knee, knee + beyond) {
            return None;
        }
        let steps = (path.length() / FLOOR_SPACING).ceil();
        for _ in 0..steps as u32 {
            feet = self.floor_under(feet + path / steps, SAFE_FALL)?;
        }
        Some(feet)
    }
}

//! A mover's placement on its own route, and the pose in the level that follows from that and from its parents'.

use glam::DVec3;
use halfspace_engine::geometry::{Bounds, Pose};

use super::Mover;
use crate::scenario::{Scenario, model_touches};
use crate::world::World;

/// Where a mover is, with its parent where that was built.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Placement {
    pub(super) offset: DVec3,
    /// Pitch, yaw and roll.
    pub(super) angles: DVec3,
}

impl Placement {
    pub(super) fn lerp(self, other: Self, fraction: f64) -> Self {
        Self { offset: self.offset.lerp(other.offset, fraction), angles: self.angles.lerp(other.angles, fraction) }
    }
}

impl Mover {
    pub(super) fn placement(&self) -> Placement {
        Placement { offset: self.offset, angles: *self.angles }
    }
}

impl World {
    /// Gives every mover its pose, as the level starts.
    pub(crate) fn pose_movers(&mut self, scenario: &Scenario) {
        for (index, def) in scenario.movers.iter().enumerate() {
            if def.parent.is_none() {
                self.place_mover(scenario, index, self.movers[index].placement());
            }
        }
    }

    /// Whether each mover's pose follows from the placements.
    pub(crate) fn has_valid_poses(&self, scenario: &Scenario) -> bool {
        (0..self.movers.len()).all(|index| *self.movers[index].pose == self.derived_pose(scenario, index))
    }

    /// The box round a mover where it is.
    pub(crate) fn mover_bounds(&self, scenario: &Scenario, index: usize) -> Bounds {
        self.movers[index].pose().transform_bounds(scenario.movers[index].bounds)
    }

    pub(super) fn mover_centre(&self, scenario: &Scenario, index: usize) -> DVec3 {
        self.movers[index].pose().transform_point(scenario.movers[index].bounds.centre())
    }

    pub(crate) fn mover_touches(&self, scenario: &Scenario, index: usize, region: Bounds) -> bool {
        model_touches(scenario.level().geometry(), scenario.movers[index].model, &self.movers[index].pose(), region)
    }

    /// Whether `region` touches a trigger field of a mover, which goes along with that mover's parent.
    pub(super) fn field_touches(&self, scenario: &Scenario, index: usize, field: Bounds, region: Bounds) -> bool {
        let carried =
            scenario.movers[index].parent.map(|parent| self.movers[parent].pose().inverse_transform_bounds(region));
        field.touches(&carried.unwrap_or(region))
    }

    /// Puts a mover at `placement` with all that are attached to it, whatever is in the way.
    pub(super) fn place_mover(&mut self, scenario: &Scenario, index: usize, placement: Placement) {
        self.movers[index].offset = placement.offset;
        *self.movers[index].angles = placement.angles;
        for &member in [index].iter().chain(&scenario.movers[index].attached) {
            *self.movers[member].pose = self.derived_pose(scenario, member);
        }
    }

    fn derived_pose(&self, scenario: &Scenario, index: usize) -> Option<Pose> {
        let def = Some(&scenario.movers[index]).filter(|def| !def.only_slides())?;
        let own = def.axes.pose(self.movers[index].offset, *self.movers[index].angles);
        Some(def.parent.map_or(own, |parent| own.then(&self.movers[parent].pose())))
    }
}

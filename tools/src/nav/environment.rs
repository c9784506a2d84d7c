//! The zones of other gravity and the moving liquids, which change where a player can jump and swim.

use glam::DVec3;
use halfspace_engine::collision::liquid_in_model;
use halfspace_engine::geometry::{Bounds, Pose};
use halfspace_engine::level::parts::{BrushModelId, MoverCondition};
use halfspace_engine::level::{BodySize, Level, MoverRoute};
use halfspace_engine::physics::GRAVITY_RANGE;

use super::agent::Ballistics;
use crate::revision::CompilerRevision;

pub(super) struct Environment {
    level: Ballistics,
    zones: Vec<(Bounds, Ballistics)>,
    pub(super) floods: Vec<Flood>,
}

/// A `func_water` at one of its stops.
pub(super) struct Flood {
    /// That it is there.
    pub(super) condition: MoverCondition,
    model: BrushModelId,
    pose: Pose,
}

impl Flood {
    pub(super) fn covers(&self, level: &Level, point: DVec3) -> bool {
        liquid_in_model(level, self.model, &self.pose, point).is_some()
    }
}

impl Environment {
    pub(super) fn of(level: &Level) -> Self {
        let mut environment =
            Self { level: Ballistics { gravity: level.gravity() }, zones: Vec::new(), floods: Vec::new() };
        let entities = if level.revision().navigates_later_entities() { level.entities() } else { &[] };
        for (entity, index) in entities.iter().zip(0..) {
            let Some(model) = entity.model else { continue };
            let bounds = level.geometry().models[model].bounds;
            if entity.class() == "trigger_gravity" {
                let gravity = entity.trigger_gravity(level.gravity()).max(*GRAVITY_RANGE.start());
                environment.zones.push((bounds, Ballistics { gravity }));
            } else if entity.class() == "func_water"
                && let Some(route) = MoverRoute::read(entity, &bounds, 0, |_| None)
            {
                environment.floods.extend(route.stops.iter().zip(0..).map(|(stop, number)| Flood {
                    condition: MoverCondition { entity: index, stop: number, is_at_stop: true },
                    model,
                    pose: route.pose(stop),
                }));
            }
        }
        environment
    }

    /// The ballistics of a player whose feet go from one place to another. A zone counts if both are in it.
    pub(super) fn ballistics(&self, from: DVec3, to: DVec3) -> Ballistics {
        let waist = DVec3::Z * BodySize::Standing.half_height();
        let zone =
            self.zones.iter().rev().find(|(bounds, _)| bounds.contains(from + waist) && bounds.contains(to + waist));
        zone.map_or(self.level, |&(_, ballistics)| ballistics)
    }

    /// The ballistics with the highest jump.
    pub(super) fn lightest(&self) -> Ballistics {
        self.zones
            .iter()
            .fold(self.level, |lightest, &(_, zone)| if zone.gravity < lightest.gravity { zone } else { lightest })
    }
}

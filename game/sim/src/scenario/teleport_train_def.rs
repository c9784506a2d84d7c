//! Spawn definitions of teleport trains: teleport destinations that follow path corners.

use glam::DVec3;
use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::{Entity, MoverKind, MoverRoute, MoverStop};

use super::map_hack::with_class;
use super::mover_def::MAX_CORNERS;
use super::target_table::PointTargets;

/// The box around its origin. As with any train, the lowest corner of that follows the path.
const BOUNDS: Bounds = Bounds { min: DVec3::splat(-8.0), max: DVec3::splat(8.0) };

/// A `misc_teleporttrain`'s spawn definition.
#[derive(Clone, Debug)]
pub(crate) struct TeleportTrainDef {
    /// Never empty. Each offset is a position of the train's origin.
    pub(crate) route: Vec<MoverStop>,
    /// The stop that follows the last.
    loop_to: Option<usize>,
    pub(crate) speed: f64,
    pub(crate) is_named: bool,
}

impl TeleportTrainDef {
    /// `None` if it has no path corner, and so is a fixed destination.
    pub(super) fn read(entity: &Entity, point_targets: &PointTargets) -> Option<Self> {
        let train = with_class(entity, "func_train");
        let route = MoverRoute::read(&train, &BOUNDS, MAX_CORNERS, |name| point_targets.find(name))?;
        let MoverKind::Train { loop_to } = route.kind else { return None };
        let speed = entity.number_or("speed", 100.0).abs();
        Some(Self { route: route.stops, loop_to, speed, is_named: entity.get("targetname").is_some() })
    }

    /// The stop after `stop`, which is the same one at the end of the line.
    pub(crate) fn next_stop(&self, stop: usize) -> usize {
        if stop + 1 < self.route.len() { stop + 1 } else { self.loop_to.unwrap_or(stop) }
    }
}

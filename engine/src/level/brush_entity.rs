//! What a game may ask about a brush entity: its bounds, and where its class would have it stop.

use super::ids::BrushModelId;
use super::{Level, MoverRoute};
use crate::geometry::{Bounds, Pose};

/// As many of a train's corners as the navigation mesh has.
const MAX_CORNERS: usize = 64;

impl Level {
    /// The bounding box of an entity's brushes, where the mapper built them. `entity` is an index in
    /// [`entities`](Self::entities), and 0 is the world. `None` if it has no brushes.
    pub fn entity_bounds(&self, entity: usize) -> Option<Bounds> {
        let model = if entity == 0 { BrushModelId::WORLD } else { self.entities().get(entity)?.model? };
        Some(self.geometry.models[model].bounds)
    }

    /// The poses at which a `func_door`, `func_plat`, `func_train` or other mover stops, by Quake's keys, from the one
    /// in which it starts. The navigation mesh is built round these. It is empty for a class that does not move, and
    /// has a train's first 64 corners.
    pub fn mover_stops(&self, entity: usize) -> Vec<Pose> {
        let find = |name: &str| self.entities().iter().find(|entity| entity.get("targetname") == Some(name));
        let Some((entity, bounds)) = self.entities().get(entity).zip(self.entity_bounds(entity)) else {
            return Vec::new();
        };
        let Some(route) = MoverRoute::read(entity, &bounds, MAX_CORNERS, find) else { return Vec::new() };
        let stops = route.stops.iter().cycle().skip(route.start).take(route.stops.len());
        stops.map(|stop| route.axes.pose(stop.offset, stop.angles)).collect()
    }
}

//! A brush as the map has it, for messages that name the brush at a place, or those that two maps do not share.

use glam::DVec3;
use halfspace_engine::geometry::winding::Winding;
use halfspace_engine::geometry::{Bounds, Plane};
use halfspace_engine::level::Entity;

use crate::map::{Map, MapBrush};
use crate::tolerance::THICKNESS;

/// One brush of a map.
pub struct WrittenBrush<'a> {
    /// The entity that it is part of.
    pub entity: &'a Entity,
    /// The line of the map on which it starts.
    pub line: u32,
    /// Each face's three points and texture.
    pub faces: Vec<([DVec3; 3], &'a str)>,
}

impl<'a> WrittenBrush<'a> {
    pub(crate) fn new(map: &'a Map, entity: &'a Entity, brush: &MapBrush) -> Self {
        let faces = brush.faces.iter().map(|face| (face.points, map.names[face.texture].as_str())).collect();
        Self { entity, line: brush.line, faces }
    }

    /// The planes of its faces, facing out.
    pub fn planes(&self) -> impl Iterator<Item = Plane> + Clone {
        self.faces.iter().filter_map(|&([a, b, c], _)| Some(Plane::through(b, (a - b).cross(c - b).try_normalize()?)))
    }

    /// Its bounding box.
    pub fn bounds(&self) -> Bounds {
        let side = |(index, own): (usize, Plane)| {
            let mut others = self.planes().enumerate().filter(|&(other, _)| other != index);
            others.try_fold(Winding::base_for_plane(&own), |rest, (_, plane)| rest.clip_behind(&plane, THICKNESS))
        };
        Bounds::around(self.planes().enumerate().filter_map(side).flat_map(|winding| winding.to_vec()))
    }
}

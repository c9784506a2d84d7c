//! The positions of the level's movers (brush models) in a frame.

use glam::DVec3;
use index_vec::{IndexVec, index_vec};

use super::bsp::Face;
use super::limits::is_in_range;
use crate::geometry::Plane;
use crate::level::parts::{BrushModelId, Geometry};
use crate::render::scene::{Mover, Scene};

/// Where each brush model is in the current frame.
pub(crate) struct MoverPositions {
    by_model: IndexVec<BrushModelId, Option<Mover>>,
}

impl MoverPositions {
    pub(crate) fn new(geometry: &Geometry) -> Self {
        Self { by_model: index_vec![None; geometry.models.len()] }
    }

    /// If the scene lists a brush model twice, the last entry counts.
    pub(crate) fn update(&mut self, geometry: &Geometry, scene: &Scene) {
        self.by_model.raw.fill(None);
        for mover in scene.movers.iter().filter(|mover| is_in_range(mover.offset)) {
            let model = geometry.entities.get(mover.entity).and_then(|entity| entity.model);
            if let Some(model) = model.filter(|&model| model != BrushModelId::WORLD) {
                self.by_model[model] = Some(*mover);
            }
        }
    }

    /// Each mover's model and offset.
    pub(crate) fn offsets(&self) -> impl Iterator<Item = (BrushModelId, DVec3)> {
        self.by_model.iter_enumerated().filter_map(|(model, mover)| Some((model, mover.as_ref()?.offset)))
    }

    #[inline(always)]
    pub(crate) fn offset(&self, face: &Face) -> DVec3 {
        self.by_model[face.model].map_or(DVec3::ZERO, |mover| mover.offset)
    }

    /// Whether the mover of `face` shows its pressed textures.
    #[inline(always)]
    pub(super) fn is_pressed(&self, face: &Face) -> bool {
        self.by_model[face.model].is_some_and(|mover| mover.pressed)
    }

    /// The plane of `face`, moved with its brush model.
    pub(crate) fn plane(&self, face: &Face) -> Plane {
        Plane { distance: face.plane.distance + face.plane.normal.dot(self.offset(face)), ..face.plane }
    }
}

//! The edges of a face at which a wall rises from it. Light samples keep clear of those.

use std::sync::atomic::{AtomicU32, Ordering};

use glam::DVec3;

use super::bsp::Face;
use super::frame_context::FrameContext;
use crate::collision;
use crate::level::parts::{BrushModelId, FaceId};

/// A wall is looked for this far beyond the middle of an edge, and as far off the face.
const PROBE_DISTANCE: f64 = 0.5;
/// The bit that says that a face's edges have been tested. Edges from the 32nd on have no wall.
const IS_KNOWN: u32 = 1 << 31;

impl FrameContext<'_> {
    /// A bit for each edge, from the one that starts at the first vertex. Those of the world's faces are found once.
    pub(crate) fn wall_edges(&self, id: FaceId) -> u32 {
        let face = &self.world.bsp.faces[id];
        let known: &AtomicU32 = &self.world.wall_edges[id];
        let mut edges = known.load(Ordering::Relaxed);
        if edges & IS_KNOWN == 0 {
            edges = self.find_wall_edges(face);
            if face.model == BrushModelId::WORLD {
                known.store(edges | IS_KNOWN, Ordering::Relaxed);
            }
        }
        edges & !IS_KNOWN
    }

    fn find_wall_edges(&self, face: &Face) -> u32 {
        let vertices = self.world.bsp.vertices(face);
        let normal = face.plane.normal;
        let has_wall = |from: DVec3, to: DVec3| {
            let beyond = from.midpoint(to) + (normal + (to - from).cross(normal).normalize_or_zero()) * PROBE_DISTANCE;
            collision::contents(&self.world.level, self.movers.of(face).pose.transform_point(beyond)).is_solid()
        };
        let edges = vertices.iter().zip(vertices.iter().cycle().skip(1));
        (0..IS_KNOWN.ilog2())
            .zip(edges)
            .fold(0, |bits, (index, (&from, &to))| bits | u32::from(has_wall(from, to)) << index)
    }
}

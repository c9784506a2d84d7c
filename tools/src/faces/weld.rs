//! Makes faces share their corners, and puts each corner that lies on a neighbour's edge into that edge.
//!
//! Afterwards two faces that meet do so along edges with the very same ends, so a rasteriser leaves no crack.

use glam::{DVec3, IVec3};
use halfspace_engine::geometry::Bounds;
use halfspace_engine::geometry::box_tree::BoxTree;
use halfspace_engine::geometry::winding::{Winding, edges};
use halfspace_engine::level::parts::VertexId;
use index_vec::IndexVec;
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::tolerance::WELD;

/// Each winding as corners, which are added to `vertices`. One that welding shrinks to a line has fewer than three.
pub(crate) fn weld<'a>(
    windings: impl Iterator<Item = &'a Winding>,
    vertices: &mut IndexVec<VertexId, DVec3>,
) -> Vec<Vec<VertexId>> {
    let first = vertices.next_idx();
    let mut filed: FxHashMap<IVec3, SmallVec<[VertexId; 4]>> = FxHashMap::default();
    let mut outlines: Vec<Vec<VertexId>> = Vec::new();
    for winding in windings {
        let mut outline = Vec::with_capacity(winding.len());
        for &corner in winding.iter() {
            let vertex = shared(corner, &mut filed, vertices);
            if !outline.contains(&vertex) {
                outline.push(vertex);
            }
        }
        outlines.push(outline);
    }
    let boxes = BoxTree::new(vertices[first..].iter().map(|&vertex| Bounds { min: vertex, max: vertex }));
    let near = |bounds: Bounds| boxes.touching(bounds.grown(WELD)).map(|index| first + index).collect();
    outlines
        .par_iter()
        .map(|outline| if outline.len() < 3 { Vec::new() } else { mended(outline, vertices, near) })
        .collect()
}

fn shared(
    corner: DVec3,
    filed: &mut FxHashMap<IVec3, SmallVec<[VertexId; 4]>>,
    vertices: &mut IndexVec<VertexId, DVec3>,
) -> VertexId {
    // Unit cubes around the whole numbers, so that a corner on the grid is filed once.
    let cube = |point: DVec3| (point + 0.4).floor().as_ivec3();
    let mut known = filed.get(&cube(corner)).into_iter().flatten().copied();
    known.find(|&vertex| vertices[vertex].distance_squared(corner) < WELD * WELD).unwrap_or_else(|| {
        let (vertex, low, high) = (vertices.push(corner), cube(corner - WELD), cube(corner + WELD));
        for z in low.z..=high.z {
            for y in low.y..=high.y {
                (low.x..=high.x).for_each(|x| filed.entry(IVec3::new(x, y, z)).or_default().push(vertex));
            }
        }
        vertex
    })
}

/// An outline with every vertex that lies on one of its edges.
fn mended(
    outline: &[VertexId],
    vertices: &IndexVec<VertexId, DVec3>,
    near: impl Fn(Bounds) -> Vec<VertexId>,
) -> Vec<VertexId> {
    let mut others = near(Bounds::around(outline.iter().map(|&vertex| vertices[vertex])));
    others.retain(|other| !outline.contains(other));
    let mut mended = Vec::with_capacity(outline.len());
    for (start, end) in edges(outline) {
        let (origin, edge) = (vertices[start], vertices[end] - vertices[start]);
        let along = |vertex: VertexId| (vertices[vertex] - origin).dot(edge) / edge.length_squared();
        let is_on = |vertex: &mut VertexId| {
            let share = along(*vertex);
            0.0 < share && share < 1.0 && vertices[*vertex].distance_squared(origin + edge * share) < WELD * WELD
        };
        mended.push(start);
        let first = mended.len();
        mended.extend(others.extract_if(.., is_on));
        mended[first..].sort_by(|&a, &b| along(a).total_cmp(&along(b)));
    }
    mended
}

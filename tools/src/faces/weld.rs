//! Vertex welding and T-junction removal: faces share their corners, and a corner that lies on a neighbour's edge is
//! inserted into that edge.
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

use crate::tolerance::WELD_DISTANCE;

/// Each winding as a loop of indices into `vertices`, which gains its corners. A winding that welding shrinks to a line
/// has fewer than three.
pub(crate) fn weld<'a>(
    windings: impl Iterator<Item = &'a Winding>,
    vertices: &mut IndexVec<VertexId, DVec3>,
) -> Vec<Vec<VertexId>> {
    let first = vertices.next_idx();
    let mut buckets: FxHashMap<IVec3, SmallVec<[VertexId; 4]>> = FxHashMap::default();
    let mut vertex_loops: Vec<Vec<VertexId>> = Vec::new();
    for winding in windings {
        let mut vertex_loop = Vec::with_capacity(winding.len());
        for &corner in winding.iter() {
            let vertex = find_or_add_vertex(corner, &mut buckets, vertices);
            if !vertex_loop.contains(&vertex) {
                vertex_loop.push(vertex);
            }
        }
        vertex_loops.push(vertex_loop);
    }
    let boxes = BoxTree::new(vertices[first..].iter().map(|&vertex| Bounds { min: vertex, max: vertex }));
    let near = |bounds: Bounds| boxes.touching(bounds.grown(WELD_DISTANCE)).map(|index| first + index).collect();
    vertex_loops
        .par_iter()
        .map(
            |vertex_loop| if vertex_loop.len() < 3 { Vec::new() } else { fix_t_junctions(vertex_loop, vertices, near) },
        )
        .collect()
}

fn find_or_add_vertex(
    corner: DVec3,
    buckets: &mut FxHashMap<IVec3, SmallVec<[VertexId; 4]>>,
    vertices: &mut IndexVec<VertexId, DVec3>,
) -> VertexId {
    // A spatial hash of unit cubes around the integers, so that a corner on the grid is in one bucket only.
    let cube = |point: DVec3| (point + 0.4).floor().as_ivec3();
    let mut known = buckets.get(&cube(corner)).into_iter().flatten().copied();
    known.find(|&vertex| vertices[vertex].distance_squared(corner) < WELD_DISTANCE * WELD_DISTANCE).unwrap_or_else(
        || {
            let vertex = vertices.push(corner);
            let low = cube(corner - WELD_DISTANCE);
            let high = cube(corner + WELD_DISTANCE);
            for z in low.z..=high.z {
                for y in low.y..=high.y {
                    for x in low.x..=high.x {
                        buckets.entry(IVec3::new(x, y, z)).or_default().push(vertex);
                    }
                }
            }
            vertex
        },
    )
}

/// `vertex_loop` with every vertex that lies on one of its edges inserted.
fn fix_t_junctions(
    vertex_loop: &[VertexId],
    vertices: &IndexVec<VertexId, DVec3>,
    near: impl Fn(Bounds) -> Vec<VertexId>,
) -> Vec<VertexId> {
    let mut others = near(Bounds::around(vertex_loop.iter().map(|&vertex| vertices[vertex])));
    others.retain(|other| !vertex_loop.contains(other));
    let mut fixed = Vec::with_capacity(vertex_loop.len());
    for (start, end) in edges(vertex_loop) {
        let origin = vertices[start];
        let edge = vertices[end] - vertices[start];
        let along = |vertex: VertexId| (vertices[vertex] - origin).dot(edge) / edge.length_squared();
        let is_on = |vertex: &mut VertexId| {
            let fraction = along(*vertex);
            0.0 < fraction
                && fraction < 1.0
                && vertices[*vertex].distance_squared(origin + edge * fraction) < WELD_DISTANCE * WELD_DISTANCE
        };
        fixed.push(start);
        let first = fixed.len();
        fixed.extend(others.extract_if(.., is_on));
        fixed[first..].sort_by(|&a, &b| along(a).total_cmp(&along(b)));
    }
    fixed
}

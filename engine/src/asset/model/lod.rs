//! Levels of detail: simpler copies of a mesh, made when its model is loaded, for when it is far away.

use std::collections::BTreeMap;

use glam::DVec3;

use super::lanes::MeshLanes;
use super::mesh::{Lod, Mesh};
use super::simplify::Simplifier;
use super::skinning::Skinning;
use super::vertex::Vertex;
use crate::geometry::Bounds;

/// A mesh of fewer triangles costs no more than its setup.
const MIN_TRIANGLES: usize = 16;
/// The error of the first level, as a share of the mesh's size.
const FIRST_ERROR: f64 = 1.0 / 512.0;
/// Each level's error is this many times the last's, up to about a quarter of the mesh's size.
const ERROR_RATIO: f64 = 1.5;
const LEVELS: usize = 13;
/// A level is kept if it has at most this share of the triangles of the one before.
const MAX_KEPT_SHARE: f64 = 0.8;

impl Mesh {
    /// The simplest level of detail with at most `max_error`.
    #[inline]
    pub(crate) fn simplified(&self, max_error: f32) -> &Mesh {
        self.lods.iter().take_while(|lod| lod.error <= max_error).last().map_or(self, |lod| &lod.mesh)
    }

    /// The mesh, ready to be drawn. Morph targets can give it any shape, so with those it has no levels of detail.
    pub(super) fn prepared(mut self) -> Self {
        self = self.with_lanes();

        let bounds = Bounds::around(self.vertices.iter().map(|vertex| vertex.position.as_dvec3()));
        if self.skinning.is_none() && self.morph_targets.is_empty() {
            self.rigid_box = Some([bounds.centre().as_vec3(), (bounds.size() * 0.5).as_vec3()]);
        }
        if self.triangles.len() < MIN_TRIANGLES || !self.morph_targets.is_empty() {
            return self;
        }
        let (first_at, point_of) = self.weld();
        let position = |&vertex: &usize| DVec3::from(self.vertices[vertex].position);
        let mut error = bounds.size().length() * FIRST_ERROR;
        let mut simplifier = Simplifier::new(first_at.iter().map(position), point_of, &self.triangles);
        let mut lods: Vec<Lod> = Vec::new();
        for _ in 0..LEVELS {
            simplifier.simplify(error);
            let before = lods.last().map_or(&self, |lod| &lod.mesh).triangles.len();
            let count = simplifier.triangles().count();
            if count > 0 && count as f64 <= before as f64 * MAX_KEPT_SHARE {
                lods.push(Lod { error: error as f32, mesh: self.copy_of(&simplifier, &first_at).with_lanes() });
            }
            error *= ERROR_RATIO;
        }
        Self { lods: lods.into(), ..self }
    }

    fn with_lanes(self) -> Self {
        Self { lanes: MeshLanes::new(&self.vertices, &self.colours, &self.triangles), ..self }
    }

    /// Finds the points: groups of vertices that are together in every pose. Returns the first vertex at each point,
    /// and the point of each vertex.
    fn weld(&self) -> (Vec<usize>, Vec<u32>) {
        let mut first_at = Vec::new();
        let mut known = BTreeMap::new();
        let point_of = self.vertices.iter().enumerate().map(|(index, vertex)| {
            let influences = self.skinning.as_ref().map(|skinning| skinning.set_of[index]);
            // Adding zero makes the two zeros one.
            *known.entry(((vertex.position + 0.0).to_array().map(f32::to_bits), influences)).or_insert_with(|| {
                first_at.push(index);
                first_at.len() as u32 - 1
            })
        });
        let point_of = point_of.collect();
        (first_at, point_of)
    }

    /// The mesh as `simplifier` has it now, with only the vertices that it uses.
    fn copy_of(&self, simplifier: &Simplifier, first_at: &[usize]) -> Mesh {
        let (kept, corners) = compacted(simplifier.triangles().flatten(), self.vertices.len());
        let point = |vertex: usize| first_at[simplifier.point_of[vertex] as usize];
        let vertex = |&index: &usize| Vertex { position: self.vertices[point(index)].position, ..self.vertices[index] };
        let skinning = self.skinning.as_ref().map(|whole| {
            let (sets, set_of) = compacted(kept.iter().map(|&index| whole.set_of[point(index)]), whole.sets.len());
            Skinning { sets: sets.into_iter().map(|set| whole.sets[set].clone()).collect(), set_of }
        });
        Mesh {
            part: self.part,
            skin: self.skin,
            colours: kept.iter().filter_map(|&index| self.colours.get(index).copied()).collect(),
            is_two_sided: self.is_two_sided,
            skinning,
            ..Mesh::rigid(kept.iter().map(vertex).collect(), corners.as_chunks().0.to_vec())
        }
    }
}

/// The distinct `indices`, which are below `count`, in their first order; and each index's place among those.
fn compacted(indices: impl Iterator<Item = u32>, count: usize) -> (Vec<usize>, Vec<u32>) {
    let mut kept = Vec::new();
    let mut places = vec![None; count];
    let renumbered = indices.map(|index| {
        *places[index as usize].get_or_insert_with(|| {
            kept.push(index as usize);
            kept.len() as u32 - 1
        })
    });
    let renumbered = renumbered.collect();
    (kept, renumbered)
}

#[cfg(test)]
mod tests {
    use std::f32::consts::{PI, TAU};

    use glam::{Vec2, Vec3};
    use smallvec::smallvec;

    use super::*;

    /// A closed surface round the z axis, with each triangle's own vertices, as a flat-shaded model has.
    fn lathe(rings: usize, sides: usize, profile: impl Fn(f32) -> Vec2) -> Mesh {
        let point = |ring: usize, side: usize| {
            let Vec2 { x: radius, y: z } = profile(ring as f32 / rings as f32);
            let radius = if ring.is_multiple_of(rings) { 0.0 } else { radius };
            (Vec2::from_angle((side % sides) as f32 / sides as f32 * TAU) * radius).extend(z)
        };
        let mut vertices = Vec::new();
        for (ring, side) in (0..rings).flat_map(|ring| (0..sides).map(move |side| (ring, side))) {
            for (up, round) in [(0, 0), (0, 1), (1, 1), (0, 0), (1, 1), (1, 0)] {
                vertices.push(Vertex { position: point(ring + up, side + round), normal: Vec3::Z, uv: Vec2::ZERO });
            }
        }
        let triangles =
            (0..vertices.len() as u32 / 3).map(|index| [0, 1, 2].map(|corner| 3 * index + corner)).collect();
        Mesh::rigid(vertices, triangles)
    }

    fn ball() -> Mesh {
        lathe(32, 64, |along| Vec2::from_angle((along - 0.5) * PI) * 32.0)
    }

    fn corners(mesh: &Mesh) -> impl Iterator<Item = [Vec3; 3]> {
        mesh.triangles.iter().map(|triangle| triangle.map(|vertex| mesh.vertices[vertex as usize].position))
    }

    #[test]
    fn a_ball_that_is_all_seams_gets_fewer_triangles_that_stay_near_its_surface() {
        let ball = ball().prepared();
        assert_eq!(ball.simplified(0.0).triangles.len(), ball.triangles.len());
        assert!(ball.simplified(2.0).triangles.len() < ball.triangles.len() / 4);
        for Lod { error, mesh } in ball.lods.iter() {
            let deepest = corners(mesh).map(|[a, b, c]| 32.0 - ((a + b + c) / 3.0).length()).fold(0.0, f32::max);
            assert!(deepest <= *error, "{deepest} at an error of {error}");
        }
    }

    #[test]
    fn a_closed_mesh_stays_closed() {
        for Lod { mesh, .. } in ball().prepared().lods.iter() {
            let key = |point: Vec3| (point + 0.0).to_array().map(f32::to_bits);
            let edges: Vec<_> =
                corners(mesh).flat_map(|[a, b, c]| [[a, b], [b, c], [c, a]]).map(|edge| edge.map(key)).collect();
            let known: std::collections::BTreeSet<_> = edges.iter().collect();
            assert!(edges.iter().all(|&[from, to]| known.contains(&[to, from])));
        }
    }

    #[test]
    fn a_rod_that_is_thinner_than_the_error_keeps_a_volume_and_most_of_its_length() {
        let rod = lathe(40, 8, |along| Vec2::new(0.25, along * 100.0)).prepared();
        let simple = rod.simplified(1.0);
        assert!(simple.triangles.len() < rod.triangles.len() / 2);
        assert!(corners(simple).map(|[a, b, c]| a.dot(b.cross(c)) / 6.0).sum::<f32>() > 1.0);
        assert!(Bounds::around(corners(simple).flatten().map(DVec3::from)).size().z > 88.0);
    }

    #[test]
    fn a_vertex_follows_the_joints_of_the_point_that_it_has_moved_to() {
        let mut ball = ball();
        let joint_at = |position: Vec3| u16::from(position.z > 0.0);
        let set_of = ball.vertices.iter().map(|vertex| joint_at(vertex.position).into()).collect();
        ball.skinning = Some(Skinning { sets: vec![smallvec![(0, 1.0)], smallvec![(1, 1.0)]], set_of });
        let ball = ball.prepared();
        assert!(ball.lods.len() > 3);
        for Lod { mesh, .. } in ball.lods.iter() {
            let Skinning { sets, set_of } = mesh.skinning.as_ref().unwrap();
            assert!(
                mesh.vertices
                    .iter()
                    .zip(set_of)
                    .all(|(vertex, &set)| sets[set as usize][0].0 == joint_at(vertex.position))
            );
        }
    }
}

//! Mesh simplification by half-edge collapses, in the order of their quadric error (Garland and Heckbert).
//!
//! Models are cut up by seams in their skins and normals, and a simplifier that keeps seams can remove next to nothing.
//! This one collapses points, which the vertices of all sides of a seam share, and limits how far a point may move.

use glam::{DMat4, DVec3};
use smallvec::SmallVec;

/// A point may move this many times the error along the surface, and its skin, light and skinning move with it.
const MAX_TRAVEL: f64 = 4.5;
/// A quadric gives a mean distance. The greatest is more, so the mean is held to this share of the error.
const MEAN_ERROR_SHARE: f64 = 0.75;
/// A point of more triangles than this stays, so that a hostile mesh cannot take long.
const MAX_VALENCE: usize = 64;
/// The cosine of the most that a collapse may turn a triangle.
const MIN_TURN_COSINE: f64 = 0.2;
/// A pass collapses only points that do not touch, so an error takes several.
const PASSES: usize = 4;

#[derive(Clone)]
struct Point {
    position: DVec3,
    /// The sum of the squared distances from the planes of the triangles that it stands for, each times its area.
    quadric: DMat4,
    area: f64,
    /// How far from it the points that it stands for were.
    radius: f64,
    triangles: SmallVec<[u32; 8]>,
}

/// A mesh that is being simplified.
pub(super) struct Simplifier {
    points: Vec<Point>,
    /// The point that each vertex is now at.
    pub(super) point_of: Vec<u32>,
    /// `None` once a triangle has collapsed.
    triangles: Vec<Option<[u32; 3]>>,
}

impl Simplifier {
    /// `point_of` gives each vertex its index among `positions`.
    pub(super) fn new(positions: impl Iterator<Item = DVec3>, point_of: Vec<u32>, triangles: &[[u32; 3]]) -> Self {
        let point =
            |position| Point { position, quadric: DMat4::ZERO, area: 0.0, radius: 0.0, triangles: SmallVec::new() };
        let mut mesh = Self { points: positions.map(point).collect(), point_of, triangles: Vec::new() };
        for &triangle in triangles {
            let corners = mesh.corners(triangle);
            if corners[0] == corners[1] || corners[1] == corners[2] || corners[2] == corners[0] {
                continue;
            }
            let normal = normal_of(mesh.positions(corners));
            for corner in corners {
                mesh.points[corner].add_plane(normal);
                mesh.points[corner].triangles.push(mesh.triangles.len() as u32);
            }
            mesh.triangles.push(Some(triangle));
        }
        mesh.hold_borders();
        mesh
    }

    /// The triangles that are left, by their vertices.
    pub(super) fn triangles(&self) -> impl Iterator<Item = [u32; 3]> {
        self.triangles.iter().flatten().copied()
    }

    /// Collapses the edges that move the surface by at most `max_error`.
    pub(super) fn simplify(&mut self, max_error: f64) {
        for _ in 0..PASSES {
            let edges = self.triangles().map(|triangle| self.corners(triangle));
            let edges = edges.flat_map(|[a, b, c]| [[a, b], [b, c], [c, a]]);
            let allowed = edges.filter_map(|edge| Some((self.error_of(edge, max_error)?.to_bits(), edge)));
            let mut collapses: Vec<(u64, [usize; 2])> = allowed.collect();
            collapses.sort_unstable();
            let mut is_touched = vec![false; self.points.len()];
            for (_, [from, to]) in collapses {
                if !is_touched[from] && !is_touched[to] && self.keeps_shape(from, to) {
                    self.collapse(from, to);
                    is_touched[from] = true;
                    is_touched[to] = true;
                }
            }
            if !is_touched.contains(&true) {
                return;
            }
        }
    }

    /// Adds a plane at right angles to the surface along each open edge, so that the outline of a sheet stays.
    fn hold_borders(&mut self) {
        for index in 0..self.triangles.len() {
            let Some(corners @ [a, b, c]) = self.triangles[index].map(|triangle| self.corners(triangle)) else {
                continue;
            };
            let normal = normal_of(self.positions(corners));
            for [from, to] in [[a, b], [b, c], [c, a]] {
                if self.points[from].triangles.len() <= MAX_VALENCE
                    && self.around(from).filter(|(_, other)| other.contains(&to)).count() == 1
                {
                    let outward =
                        normal.cross((self.points[to].position - self.points[from].position).normalize_or_zero());
                    self.points[from].add_plane(outward);
                    self.points[to].add_plane(outward);
                }
            }
        }
    }

    /// The mean squared distance from its planes of a point that is moved to another; `None` if that is too far.
    fn error_of(&self, [from, to]: [usize; 2], max_error: f64) -> Option<f64> {
        let from = &self.points[from];
        let to = self.points[to].position;
        let reach = max_error * MAX_TRAVEL - from.radius;
        if reach < 0.0 || from.position.distance_squared(to) > reach * reach {
            return None;
        }
        let error = (from.quadric * to.extend(1.0)).dot(to.extend(1.0)).max(0.0) / from.area.max(f64::MIN_POSITIVE);
        (error.sqrt() <= max_error * MEAN_ERROR_SHARE).then_some(error)
    }

    /// Whether a collapse folds no triangle over and pinches nothing shut, so that a thin rod is still a rod.
    fn keeps_shape(&self, from: usize, to: usize) -> bool {
        if self.points[from].triangles.len().max(self.points[to].triangles.len()) > MAX_VALENCE {
            return false;
        }
        let neighbours = |point: usize| {
            let mut found: SmallVec<[usize; 32]> = self.around(point).flat_map(|(_, corners)| corners).collect();
            found.sort_unstable();
            found.dedup();
            found
        };
        let [near_from, near_to] = [from, to].map(neighbours);
        let shared = near_from.iter().filter(|point| near_to.contains(point)).count();
        let on_edge = self.around(from).filter(|(_, corners)| corners.contains(&to)).count();
        // The link condition, with the two ends counted as neighbours. The second test leaves a tetrahedron whole.
        if on_edge == 0 || shared != on_edge + 2 || near_from.len() + near_to.len() - shared <= 4 {
            return false;
        }
        self.around(from).filter(|(_, corners)| !corners.contains(&to)).all(|(_, corners)| {
            let before = normal_of(self.positions(corners));
            let after = normal_of(self.positions(corners.map(|corner| if corner == from { to } else { corner })));
            before.dot(after) >= MIN_TURN_COSINE * before.length() * after.length()
        })
    }

    fn collapse(&mut self, from: usize, to: usize) {
        // A vertex that shares a triangle with one at `to` is on the same side of any seam, and is replaced by it.
        let mut replaced: SmallVec<[[u32; 2]; 4]> = SmallVec::new();
        let around: SmallVec<[(usize, [usize; 3]); 8]> = self.around(from).collect();
        for &(index, corners) in around.iter().filter(|(_, corners)| corners.contains(&to)) {
            let Some(triangle) = self.triangles[index].take() else { continue };
            replaced
                .push([from, to].map(|end| triangle[corners.iter().position(|&corner| corner == end).unwrap_or(0)]));
            for corner in corners {
                self.points[corner].triangles.retain(|other| *other as usize != index);
            }
        }
        for (index, corners) in around {
            let Some(triangle) = &mut self.triangles[index] else { continue };
            for (vertex, _) in triangle.iter_mut().zip(corners).filter(|&(_, corner)| corner == from) {
                *vertex = replaced.iter().find(|pair| pair[0] == *vertex).map_or(*vertex, |pair| pair[1]);
                self.point_of[*vertex as usize] = to as u32;
            }
        }
        let triangles = std::mem::take(&mut self.points[from].triangles);
        let Point { position, quadric, area, radius, .. } = self.points[from];
        let kept = &mut self.points[to];
        kept.triangles.extend(triangles);
        kept.quadric += quadric;
        kept.area += area;
        kept.radius = kept.radius.max(radius + position.distance(kept.position));
    }

    /// The index and the points of each triangle at `point`.
    fn around(&self, point: usize) -> impl Iterator<Item = (usize, [usize; 3])> {
        let indices = self.points[point].triangles.iter().map(|&index| index as usize);
        indices.filter_map(|index| Some((index, self.corners(self.triangles[index]?))))
    }

    #[inline]
    fn corners(&self, [a, b, c]: [u32; 3]) -> [usize; 3] {
        let point = |vertex: u32| self.point_of[vertex as usize] as usize;
        [point(a), point(b), point(c)]
    }

    #[inline]
    fn positions(&self, [a, b, c]: [usize; 3]) -> [DVec3; 3] {
        [self.points[a].position, self.points[b].position, self.points[c].position]
    }
}

impl Point {
    /// Adds the plane through the point, with a weight of the normal's length.
    fn add_plane(&mut self, normal: DVec3) {
        let unit = normal.normalize_or_zero();
        let plane = unit.extend(-unit.dot(self.position));
        let weight = normal.length();
        self.quadric += DMat4::from_cols(plane * plane.x, plane * plane.y, plane * plane.z, plane * plane.w) * weight;
        self.area += weight;
    }
}

fn normal_of([a, b, c]: [DVec3; 3]) -> DVec3 {
    (b - a).cross(c - a)
}

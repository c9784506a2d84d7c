//! Polygon meshes and their transforms. Every solid is a loft: a surface over rings of points, capped at both ends.
//! Faces wind anticlockwise as seen from outside.

use std::ops::Add;

use glam::{DAffine3, DVec2, DVec3};
use halfspace_engine::geometry::winding::Winding;

use super::decal::{Decal, Pattern, Projector};
use super::{Material, v};

/// The cosine of the largest angle, about 37 degrees, across which a smooth solid blends normals along its length.
const SMOOTHING_COSINE: f64 = 0.8;
/// The cosine of the smallest angle, about 20 degrees, that is painted as a crease.
const CREASE_COSINE: f64 = 0.94;
/// Vertices closer than this are welded: where a ring shrinks to a point, rounding leaves them apart.
const WELD_DISTANCE: f64 = 1e-6;

/// One or more solids.
#[derive(Clone)]
pub(crate) struct Mesh(pub(super) Vec<Solid>);

#[derive(Clone)]
pub(super) struct Solid {
    pub(super) faces: Vec<Face>,
    pub(super) decals: Vec<Decal>,
}

#[derive(Clone)]
pub(super) struct Face {
    pub(super) vertices: Vec<Vertex>,
    pub(super) material: Material,
    /// The loft's circumference at this face.
    pub(super) circumference: f64,
    region: LoftRegion,
}

#[derive(Clone, Copy)]
pub(super) struct Vertex {
    pub(super) position: DVec3,
    pub(super) normal: DVec3,
    /// The fraction of the way round the loft, and the distance along it.
    pub(super) loft_uv: DVec2,
    /// Whether the edge to the next vertex is a crease.
    pub(super) creased: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum LoftRegion {
    StartCap,
    /// Between this ring and the next.
    Band(usize),
    EndCap,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Shading {
    Flat,
    Smooth,
}

impl Face {
    pub(super) fn winding(&self) -> Winding {
        self.vertices.iter().map(|vertex| vertex.position).collect()
    }

    pub(super) fn normal(&self) -> DVec3 {
        self.winding().area_vector().normalize()
    }

    /// Triangulates by ear clipping, since a plate's contour need not be convex.
    pub(super) fn triangles(&self) -> Vec<[usize; 3]> {
        let normal = self.normal();
        let at = |vertex: usize| self.vertices[vertex].position;
        let mut remaining: Vec<usize> = (0..self.vertices.len()).collect();
        let mut triangles = Vec::new();
        while remaining.len() >= 3 {
            let mut ears =
                (0..remaining.len()).map(|first| [0, 1, 2].map(|step| remaining[(first + step) % remaining.len()]));
            let ear = ears.find(|ear| {
                let winding: Winding = ear.map(at).into_iter().collect();
                let is_clear = |other: &usize| ear.contains(other) || winding.outside_by(at(*other), normal) > 0.0;
                winding.area_vector().dot(normal) > 0.0 && remaining.iter().all(is_clear)
            });
            let ear = ear.unwrap_or_else(|| panic!("this outline crosses itself: {:.1?}", self.winding()));
            remaining.retain(|&vertex| vertex != ear[1]);
            triangles.push(ear);
        }
        triangles
    }
}

impl Solid {
    /// Whether `face` is behind all of this solid's faces, and so can never be seen.
    pub(super) fn encloses(&self, face: &Face) -> bool {
        self.faces.iter().all(|wall| {
            let point = wall.vertices[0].position;
            let normal = wall.normal();
            // A coplanar face is hidden only if its normal points into the solid.
            let allowed = if face.normal().dot(normal) > SMOOTHING_COSINE { -WELD_DISTANCE } else { WELD_DISTANCE };
            let behind = |vertex: &Vertex| (vertex.position - point).dot(normal) < allowed;
            face.vertices.iter().all(behind)
        })
    }
}

/// Lofts `rings`, which have equal numbers of points and wind anticlockwise about the direction from first to last. A
/// loft that returns to its first ring gets no caps.
pub(super) fn loft(rings: &[Vec<DVec3>], shading: Shading, material: Material) -> Mesh {
    let bands = rings.len() - 1;
    let sides = rings[0].len();
    let quad = |band: usize, side: usize| [(band, side), (band, side + 1), (band + 1, side + 1), (band + 1, side)];
    let at = |(ring, side): (usize, usize)| rings[ring][side % sides];
    let face_normal = |band, side| quad(band, side).map(at).into_iter().collect::<Winding>().area_vector().normalize();
    let mut along = vec![0.0];
    for band in 0..bands {
        let length: f64 = (0..sides).map(|side| at((band, side)).distance(at((band + 1, side)))).sum();
        along.push(along[band] + length / sides as f64);
    }

    let smooth = shading == Shading::Smooth;
    let mut faces = Vec::new();
    for (band, side) in (0..bands).flat_map(|band| (0..sides).map(move |side| (band, side))) {
        let own = face_normal(band, side);
        let blends = |other: usize| smooth && other < bands && face_normal(other, side).dot(own) > SMOOTHING_COSINE;
        let creased_to =
            |other: usize| other >= bands || !blends(other) && face_normal(other, side).dot(own) < CREASE_COSINE;
        let creases = [creased_to(band.wrapping_sub(1)), !smooth, creased_to(band + 1), !smooth];
        let vertices = quad(band, side).into_iter().zip(creases).map(|((ring, column), creased)| {
            let beyond = if ring == band { band.wrapping_sub(1) } else { ring };
            let about = |band| face_normal(band, column) + face_normal(band, column + sides - 1);
            let normal = match (smooth, blends(beyond)) {
                (false, _) => own,
                (true, false) => about(band).normalize(),
                (true, true) => (about(band) + about(beyond)).normalize(),
            };
            let loft_uv = DVec2::new(column as f64 / sides as f64, along[ring]);
            Vertex { position: at((ring, column)), normal, loft_uv, creased }
        });
        let mut vertices: Vec<Vertex> = vertices.rev().collect();
        vertices.dedup_by(|one, other| one.position.distance(other.position) < WELD_DISTANCE);
        vertices.reverse();
        let circumference = (0..sides).map(|side| at((band, side)).distance(at((band, side + 1)))).sum();
        faces.push(Face { vertices, material, circumference, region: LoftRegion::Band(band) });
    }

    let ends =
        [(rings[0].iter().rev().copied().collect(), LoftRegion::StartCap), (rings[bands].clone(), LoftRegion::EndCap)];
    for (ring, region) in ends.into_iter().filter(|_| rings[0] != rings[bands]) {
        let area = ring.iter().copied().collect::<Winding>().area_vector();
        if area.length() > WELD_DISTANCE {
            let vertex = |position| Vertex { position, normal: area.normalize(), loft_uv: DVec2::ZERO, creased: true };
            faces.push(Face { vertices: ring.into_iter().map(vertex).collect(), material, circumference: 0.0, region });
        }
    }
    Mesh(vec![Solid { faces, decals: Vec::new() }])
}

impl Mesh {
    pub(crate) const NONE: Mesh = Mesh(Vec::new());

    /// Sets the material of the band that follows a ring; the first ring is 0.
    pub(crate) fn band(self, ring: usize, material: Material) -> Mesh {
        self.with_material(LoftRegion::Band(ring), material)
    }

    /// Sets the material of the cap on the first ring.
    pub(crate) fn start_cap(self, material: Material) -> Mesh {
        self.with_material(LoftRegion::StartCap, material)
    }

    /// Sets the material of the cap on the last ring.
    pub(crate) fn end_cap(self, material: Material) -> Mesh {
        self.with_material(LoftRegion::EndCap, material)
    }

    fn with_material(mut self, region: LoftRegion, material: Material) -> Mesh {
        let faces = self.0.iter_mut().flat_map(|solid| &mut solid.faces);
        faces.filter(|face| face.region == region).for_each(|face| face.material = material);
        self
    }

    /// Projects `pattern` onto the faces that face `projector`. Later decals cover earlier ones.
    pub(crate) fn decal(mut self, projector: Projector, pattern: Pattern) -> Mesh {
        self.0.iter_mut().for_each(|solid| solid.decals.push(Decal { projector, pattern }));
        self
    }

    pub(crate) fn translated(self, by: DVec3) -> Mesh {
        self.transformed(DAffine3::from_translation(by))
    }

    /// Scaled about the origin.
    pub(crate) fn scaled(self, by: DVec3) -> Mesh {
        self.transformed(DAffine3::from_scale(by))
    }

    /// Rotated anticlockwise about an axis through `pivot`.
    pub(crate) fn rotated(self, pivot: DVec3, axis: DVec3, degrees: f64) -> Mesh {
        let turn = DAffine3::from_axis_angle(axis.normalize(), degrees.to_radians());
        self.transformed(DAffine3::from_translation(pivot) * turn * DAffine3::from_translation(-pivot))
    }

    /// Mirrored in the plane y = 0.
    pub(crate) fn mirrored(self) -> Mesh {
        self.scaled(v(1, -1, 1))
    }

    /// This mesh together with its mirror image.
    pub(crate) fn symmetric(self) -> Mesh {
        self.clone() + self.mirrored()
    }

    /// `count` copies spread evenly round an axis through `pivot`.
    pub(crate) fn radial_array(self, pivot: DVec3, axis: DVec3, count: u32) -> Mesh {
        let copy = |index| self.clone().rotated(pivot, axis, 360.0 * f64::from(index) / f64::from(count)).0;
        Mesh((0..count).flat_map(copy).collect())
    }

    /// `count` copies, each `step` beyond the last.
    pub(crate) fn linear_array(self, step: DVec3, count: u32) -> Mesh {
        Mesh((0..count).flat_map(|index| self.clone().translated(step * f64::from(index)).0).collect())
    }

    pub(super) fn transformed(mut self, matrix: DAffine3) -> Mesh {
        let normal_matrix = matrix.matrix3.inverse().transpose();
        for solid in &mut self.0 {
            solid.decals.iter_mut().for_each(|decal| decal.projector.transform(matrix));
            for Face { vertices, .. } in &mut solid.faces {
                for vertex in vertices.iter_mut() {
                    vertex.position = matrix.transform_point3(vertex.position);
                    vertex.normal = (normal_matrix * vertex.normal).normalize();
                }
                if matrix.matrix3.determinant() < 0.0 {
                    // Reversing the winding swaps the ends of each edge, so the crease flags move by one vertex.
                    let creases: Vec<bool> = vertices.iter().map(|vertex| vertex.creased).collect();
                    vertices.rotate_left(1);
                    vertices.iter_mut().zip(creases).for_each(|(vertex, creased)| vertex.creased = creased);
                    vertices.reverse();
                }
            }
        }
        self
    }
}

impl Add for Mesh {
    type Output = Mesh;

    fn add(mut self, other: Mesh) -> Mesh {
        self.0.extend(other.0);
        self
    }
}

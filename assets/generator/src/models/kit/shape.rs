//! Solids and what can be done to them. Every solid is a loft: a skin over rings of points, closed at both ends.
//! Faces run anticlockwise as seen from outside.

use std::ops::Add;

use glam::{DAffine3, DVec2, DVec3};
use halfspace_engine::geometry::winding::Winding;

use super::mark::{Decal, Mark, Patch};
use super::{Finish, v};

/// The cosine of the sharpest bend, about 37 degrees, that a round solid shades smoothly along its length.
const SMOOTH_BEND: f64 = 0.8;
/// The cosine of the gentlest fold, about 20 degrees, that is painted as an edge.
const VISIBLE_FOLD: f64 = 0.94;
/// Points nearer than this are one point: where a ring shrinks to nothing, rounding leaves them apart.
const SAME_POINT: f64 = 1e-6;

/// One or more solids.
#[derive(Clone)]
pub(crate) struct Shape(pub(super) Vec<Solid>);

#[derive(Clone)]
pub(super) struct Solid {
    pub(super) faces: Vec<Face>,
    pub(super) decals: Vec<Decal>,
}

#[derive(Clone)]
pub(super) struct Face {
    pub(super) corners: Vec<Corner>,
    pub(super) finish: Finish,
    /// The distance round the loft here.
    pub(super) girth: f64,
    place: Place,
}

#[derive(Clone, Copy)]
pub(super) struct Corner {
    pub(super) position: DVec3,
    pub(super) normal: DVec3,
    /// The share of the way round the loft, and the distance along it.
    pub(super) on_loft: DVec2,
    /// Whether the edge to the next corner is a crease.
    pub(super) creased: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Place {
    Butt,
    /// Between this ring and the next.
    Band(usize),
    Tip,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Shading {
    Faceted,
    Round,
}

impl Face {
    pub(super) fn winding(&self) -> Winding {
        self.corners.iter().map(|corner| corner.position).collect()
    }

    pub(super) fn normal(&self) -> DVec3 {
        self.winding().area_vector().normalize()
    }

    /// Cuts off one ear after another, since a plate's outline need not be convex.
    pub(super) fn triangles(&self) -> Vec<[usize; 3]> {
        let (normal, at) = (self.normal(), |corner: usize| self.corners[corner].position);
        let mut left: Vec<usize> = (0..self.corners.len()).collect();
        let mut triangles = Vec::new();
        while left.len() >= 3 {
            let mut ears = (0..left.len()).map(|first| [0, 1, 2].map(|step| left[(first + step) % left.len()]));
            let ear = ears.find(|ear| {
                let winding: Winding = ear.map(at).into_iter().collect();
                let is_clear = |other: &usize| ear.contains(other) || winding.outside_by(at(*other), normal) > 0.0;
                winding.area_vector().dot(normal) > 0.0 && left.iter().all(is_clear)
            });
            let ear = ear.unwrap_or_else(|| panic!("this outline crosses itself: {:.1?}", self.winding()));
            left.retain(|&corner| corner != ear[1]);
            triangles.push(ear);
        }
        triangles
    }
}

impl Solid {
    /// Whether `face` is behind all of this solid's faces, and so can never be seen.
    pub(super) fn buries(&self, face: &Face) -> bool {
        self.faces.iter().all(|wall| {
            let (point, normal) = (wall.corners[0].position, wall.normal());
            // A face lying on a wall is hidden only if it looks into the solid.
            let allowed = if face.normal().dot(normal) > SMOOTH_BEND { -SAME_POINT } else { SAME_POINT };
            let behind = |corner: &Corner| (corner.position - point).dot(normal) < allowed;
            face.corners.iter().all(behind)
        })
    }
}

/// Skins `rings`, which have equal counts of points running anticlockwise round the way from first to last.
/// A loft that comes back to its first ring needs no ends.
pub(super) fn loft(rings: &[Vec<DVec3>], shading: Shading, finish: Finish) -> Shape {
    let (bands, sides) = (rings.len() - 1, rings[0].len());
    let quad = |band: usize, side: usize| [(band, side), (band, side + 1), (band + 1, side + 1), (band + 1, side)];
    let at = |(ring, side): (usize, usize)| rings[ring][side % sides];
    let flat = |band, side| quad(band, side).map(at).into_iter().collect::<Winding>().area_vector().normalize();
    let mut along = vec![0.0];
    for band in 0..bands {
        let length: f64 = (0..sides).map(|side| at((band, side)).distance(at((band + 1, side)))).sum();
        along.push(along[band] + length / sides as f64);
    }

    let round = shading == Shading::Round;
    let mut faces = Vec::new();
    for (band, side) in (0..bands).flat_map(|band| (0..sides).map(move |side| (band, side))) {
        let own = flat(band, side);
        let blends = |other: usize| round && other < bands && flat(other, side).dot(own) > SMOOTH_BEND;
        let creased_to = |other: usize| other >= bands || !blends(other) && flat(other, side).dot(own) < VISIBLE_FOLD;
        let creases = [creased_to(band.wrapping_sub(1)), !round, creased_to(band + 1), !round];
        let corners = quad(band, side).into_iter().zip(creases).map(|((ring, column), creased)| {
            let beyond = if ring == band { band.wrapping_sub(1) } else { ring };
            let about = |band| flat(band, column) + flat(band, column + sides - 1);
            let normal = match (round, blends(beyond)) {
                (false, _) => own,
                (true, false) => about(band).normalize(),
                (true, true) => (about(band) + about(beyond)).normalize(),
            };
            let on_loft = DVec2::new(column as f64 / sides as f64, along[ring]);
            Corner { position: at((ring, column)), normal, on_loft, creased }
        });
        let mut corners: Vec<Corner> = corners.rev().collect();
        corners.dedup_by(|one, other| one.position.distance(other.position) < SAME_POINT);
        corners.reverse();
        let girth = (0..sides).map(|side| at((band, side)).distance(at((band, side + 1)))).sum();
        faces.push(Face { corners, finish, girth, place: Place::Band(band) });
    }

    let ends = [(rings[0].iter().rev().copied().collect(), Place::Butt), (rings[bands].clone(), Place::Tip)];
    for (ring, place) in ends.into_iter().filter(|_| rings[0] != rings[bands]) {
        let area = ring.iter().copied().collect::<Winding>().area_vector();
        if area.length() > SAME_POINT {
            let corner = |position| Corner { position, normal: area.normalize(), on_loft: DVec2::ZERO, creased: true };
            faces.push(Face { corners: ring.into_iter().map(corner).collect(), finish, girth: 0.0, place });
        }
    }
    Shape(vec![Solid { faces, decals: Vec::new() }])
}

impl Shape {
    pub(crate) const NONE: Shape = Shape(Vec::new());

    /// Refinishes the band that follows a ring; the first ring is 0.
    pub(crate) fn band(self, ring: usize, finish: Finish) -> Shape {
        self.refinish(Place::Band(ring), finish)
    }

    /// Refinishes the near end.
    pub(crate) fn butt(self, finish: Finish) -> Shape {
        self.refinish(Place::Butt, finish)
    }

    /// Refinishes the far end.
    pub(crate) fn tip(self, finish: Finish) -> Shape {
        self.refinish(Place::Tip, finish)
    }

    fn refinish(mut self, place: Place, finish: Finish) -> Shape {
        let faces = self.0.iter_mut().flat_map(|solid| &mut solid.faces);
        faces.filter(|face| face.place == place).for_each(|face| face.finish = finish);
        self
    }

    /// Paints a detail on the faces that `patch` looks at. Later marks cover earlier ones.
    pub(crate) fn mark(mut self, patch: Patch, mark: Mark) -> Shape {
        self.0.iter_mut().for_each(|solid| solid.decals.push(Decal { patch, mark }));
        self
    }

    pub(crate) fn moved(self, by: DVec3) -> Shape {
        self.transformed(DAffine3::from_translation(by))
    }

    /// Stretched about the origin.
    pub(crate) fn scaled(self, by: DVec3) -> Shape {
        self.transformed(DAffine3::from_scale(by))
    }

    /// Turned anticlockwise about an axis through `pivot`.
    pub(crate) fn turned(self, pivot: DVec3, axis: DVec3, degrees: f64) -> Shape {
        let turn = DAffine3::from_axis_angle(axis.normalize(), degrees.to_radians());
        self.transformed(DAffine3::from_translation(pivot) * turn * DAffine3::from_translation(-pivot))
    }

    /// On the other side of the model.
    pub(crate) fn mirrored(self) -> Shape {
        self.scaled(v(1, -1, 1))
    }

    /// On both sides of the model.
    pub(crate) fn both(self) -> Shape {
        self.clone() + self.mirrored()
    }

    /// `count` copies spread evenly round an axis through `pivot`.
    pub(crate) fn around(self, pivot: DVec3, axis: DVec3, count: u32) -> Shape {
        let copy = |index| self.clone().turned(pivot, axis, 360.0 * f64::from(index) / f64::from(count)).0;
        Shape((0..count).flat_map(copy).collect())
    }

    /// `count` copies, each `step` beyond the last.
    pub(crate) fn row(self, step: DVec3, count: u32) -> Shape {
        Shape((0..count).flat_map(|index| self.clone().moved(step * f64::from(index)).0).collect())
    }

    pub(super) fn transformed(mut self, matrix: DAffine3) -> Shape {
        let for_normals = matrix.matrix3.inverse().transpose();
        for solid in &mut self.0 {
            solid.decals.iter_mut().for_each(|decal| decal.patch.transform(matrix));
            for Face { corners, .. } in &mut solid.faces {
                for corner in corners.iter_mut() {
                    corner.position = matrix.transform_point3(corner.position);
                    corner.normal = (for_normals * corner.normal).normalize();
                }
                if matrix.matrix3.determinant() < 0.0 {
                    // Reversed, each edge starts at what was its end.
                    let creases: Vec<bool> = corners.iter().map(|corner| corner.creased).collect();
                    corners.rotate_left(1);
                    corners.iter_mut().zip(creases).for_each(|(corner, creased)| corner.creased = creased);
                    corners.reverse();
                }
            }
        }
        self
    }
}

impl Add for Shape {
    type Output = Shape;

    fn add(mut self, other: Shape) -> Shape {
        self.0.extend(other.0);
        self
    }
}

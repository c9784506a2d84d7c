//! Convex solids with whole-number corners, so that every plane is written exactly.

use glam::{DVec3, IVec3, ivec3};

pub(super) type Point = [i32; 3];
pub(super) type Texture = &'static str;

#[derive(Clone)]
pub(super) struct Brush {
    pub(super) sides: Vec<Side>,
}

#[derive(Clone)]
pub(super) struct Side {
    /// All its corners. The first three run clockwise seen from outside, as a `.map` wants them.
    pub(super) corners: Vec<IVec3>,
    pub(super) texture: Texture,
}

/// The smallest convex solid that holds `points`.
pub(super) fn hull(points: impl IntoIterator<Item = impl Into<IVec3>>, texture: Texture) -> Brush {
    let points: Vec<IVec3> = points.into_iter().map(Into::into).collect();
    let mut sides: Vec<Side> = Vec::new();
    for (index, &a) in points.iter().enumerate() {
        let later = &points[index + 1..];
        for three in later.iter().flat_map(|&b| later.iter().map(move |&c| [a, b, c])) {
            let normal = outward(&three);
            let height = |point: &IVec3| normal.dot((point - a).as_dvec3());
            let known = |side: &Side| three.iter().all(|corner| side.corners.contains(corner));
            if normal != DVec3::ZERO && points.iter().all(|point| height(point) <= 0.0) && !sides.iter().any(known) {
                let others = points.iter().filter(|point| height(point) == 0.0 && !three.contains(point));
                sides.push(Side { corners: three.iter().chain(others).copied().collect(), texture });
            }
        }
    }
    assert!(sides.len() >= 4, "a brush of {texture} is flat: {points:?}");
    Brush { sides }
}

/// The box between two opposite corners.
pub(super) fn block(from: Point, to: Point, texture: Texture) -> Brush {
    hull(box_corners(from.into(), to.into()), texture)
}

/// What a box that reaches `half` from its middle sweeps on the way between two points.
pub(super) fn bar(from: Point, to: Point, half: Point, texture: Texture) -> Brush {
    let half = IVec3::from(half);
    hull([from, to].map(IVec3::from).into_iter().flat_map(|end| box_corners(end - half, end + half)), texture)
}

/// An outline in y and z, drawn out between two values of x.
pub(super) fn prism(outline: &[[i32; 2]], depth: [i32; 2], texture: Texture) -> Brush {
    hull(depth.into_iter().flat_map(|x| outline.iter().map(move |&[y, z]| [x, y, z])), texture)
}

/// A round bar whose ends are square to the axis that it follows most.
pub(super) fn pipe(from: Point, to: Point, radius: i32, texture: Texture) -> Brush {
    let axis = (IVec3::from(to) - IVec3::from(from)).abs().max_position();
    hull(ring(from, axis, radius).into_iter().chain(ring(to, axis, radius)), texture)
}

/// An upright drum or cone about `[x, y]`, between two `[z, radius]`. A cone's radii are multiples of four.
pub(super) fn drum([x, y]: [i32; 2], ends: [[i32; 2]; 2], texture: Texture) -> Brush {
    hull(ends.into_iter().flat_map(|[z, radius]| ring([x, y, z], 2, radius)), texture)
}

/// The corners of a circle, in order: twelve, or eight if it is small.
pub(super) fn ring(centre: Point, axis: usize, radius: i32) -> Vec<IVec3> {
    let (near, far) = (radius / 4, radius * 3 / 4);
    let eighth = (radius * 2 + 2) / 5;
    let quarter = if radius < 20 {
        vec![[radius, eighth], [eighth, radius]]
    } else {
        vec![[radius, near], [far, far], [near, radius]]
    };
    let flat = (0..4).flat_map(|turns| quarter.iter().map(move |&[x, y]| turned(ivec3(x, y, 0), turns)));
    flat.map(|at| IVec3::from(centre) + IVec3::AXES[(axis + 1) % 3] * at.x + IVec3::AXES[(axis + 2) % 3] * at.y)
        .collect()
}

/// `point` after quarter turns to the left about z.
pub(super) fn turned(point: IVec3, turns: i32) -> IVec3 {
    (0..turns.rem_euclid(4)).fold(point, |point, _| ivec3(-point.y, point.x, point.z))
}

fn box_corners(from: IVec3, to: IVec3) -> [IVec3; 8] {
    std::array::from_fn(|corner| IVec3::from_array([0, 1, 2].map(|axis| [from, to][corner >> axis & 1][axis])))
}

/// Exact, since it is made of small whole numbers.
fn outward(corners: &[IVec3]) -> DVec3 {
    (corners[0] - corners[1]).as_dvec3().cross((corners[2] - corners[1]).as_dvec3())
}

impl Side {
    pub(super) fn normal(&self) -> DVec3 {
        outward(&self.corners).normalize()
    }
}

impl Brush {
    /// Gives another texture to the sides that look along `direction`, within about 35 degrees.
    pub(super) fn facing(mut self, direction: IVec3, texture: Texture) -> Brush {
        for side in self.sides.iter_mut().filter(|side| side.normal().dot(direction.as_dvec3()) > 0.8) {
            side.texture = texture;
        }
        self
    }

    pub(super) fn front(self, texture: Texture) -> Brush {
        self.facing(IVec3::X, texture)
    }

    pub(super) fn top(self, texture: Texture) -> Brush {
        self.facing(IVec3::Z, texture)
    }

    pub(super) fn bottom(self, texture: Texture) -> Brush {
        self.facing(IVec3::NEG_Z, texture)
    }

    /// Gives another texture to both ends along `axis`.
    pub(super) fn ends(self, axis: IVec3, texture: Texture) -> Brush {
        self.facing(axis, texture).facing(-axis, texture)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_hull_has_one_side_for_each_plane() {
        let cone = drum([5, 7], [[0, 64], [40, 32]], "iron");
        let plank = bar([0, 0, 0], [64, 0, 32], [0, 4, 4], "iron");
        assert_eq!([cone.sides.len(), plank.sides.len()], [14, 6]);
    }
}

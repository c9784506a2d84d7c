//! Convex shapes for plane shifting, which needs only a shape's extent along a normal (its support function).

use glam::{DQuat, DVec3};
use smallvec::SmallVec;

/// A convex shape around a reference point, which is the point that a sweep moves.
pub trait Shape {
    /// The least and the greatest dot product of its points with the unit `normal`.
    #[doc(alias = "support")]
    fn extent(&self, normal: DVec3) -> (f64, f64);

    /// No point of it is further than this from the reference point.
    fn radius(&self) -> f64;
}

/// A sphere, with its centre as the reference point.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sphere {
    /// Its radius; 0 makes a point.
    pub radius: f64,
}

impl Shape for Sphere {
    #[inline]
    fn extent(&self, _: DVec3) -> (f64, f64) {
        (-self.radius, self.radius)
    }

    #[inline]
    fn radius(&self) -> f64 {
        self.radius
    }
}

/// An upright cylinder around its centre.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Cylinder {
    /// The radius of its ends.
    pub radius: f64,
    /// How far each end is from the centre.
    pub half_height: f64,
}

impl Shape for Cylinder {
    #[inline]
    fn extent(&self, normal: DVec3) -> (f64, f64) {
        let reach = self.radius * normal.truncate().length() + self.half_height * normal.z.abs();
        (-reach, reach)
    }

    #[inline]
    fn radius(&self) -> f64 {
        (self.radius * self.radius + self.half_height * self.half_height).sqrt()
    }
}

/// The convex hull of some corners.
///
/// ```
/// # use halfspace_engine::{collision::{Convex, Shape}, math::DVec3};
/// let plank = Convex::cuboid(DVec3::new(32.0, 4.0, 1.0));
/// assert_eq!(plank.extent(DVec3::Y), (-4.0, 4.0));
/// ```
#[derive(Clone, Debug, PartialEq)]
#[doc(alias = "ConvexHull")]
pub struct Convex {
    corners: SmallVec<[DVec3; 8]>,
    radius: f64,
}

impl Convex {
    /// The hull of `corners`, which are measured from the reference point. With none it is that point.
    pub fn new(corners: &[DVec3]) -> Self {
        let corners = SmallVec::from_slice(if corners.is_empty() { &[DVec3::ZERO] } else { corners });
        Self { radius: corners.iter().map(|corner: &DVec3| corner.length()).fold(0.0, f64::max), corners }
    }

    /// The box with the half extents `half`.
    pub fn cuboid(half: DVec3) -> Self {
        let sign = |corner: usize, axis: usize| if corner >> axis & 1 == 0 { -1.0 } else { 1.0 };
        Self::new(&std::array::from_fn::<_, 8, _>(|at| half * DVec3::new(sign(at, 0), sign(at, 1), sign(at, 2))))
    }

    /// The shape rotated about its reference point.
    #[doc(alias = "rotated")]
    pub fn turned(&self, rotation: DQuat) -> Self {
        Self { corners: self.corners.iter().map(|&corner| rotation * corner).collect(), radius: self.radius }
    }

    /// The corners that it was made from.
    pub fn corners(&self) -> &[DVec3] {
        &self.corners
    }
}

impl Shape for Convex {
    #[inline]
    fn extent(&self, normal: DVec3) -> (f64, f64) {
        self.corners.iter().map(|corner| corner.dot(normal)).fold((f64::MAX, f64::MIN), |(least, most), along| {
            (if along < least { along } else { least }, if along > most { along } else { most })
        })
    }

    #[inline]
    fn radius(&self) -> f64 {
        self.radius
    }
}

//! Ellipsoid: a body's collision shape. Tests run in ellipsoid space, where dividing by the radii makes it a unit
//! sphere.

use glam::DVec3;
use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize};

use crate::geometry::Bounds;

/// The smallest radius. Dividing coordinates by less would lose too much precision.
const MIN_RADIUS: f64 = 1.0 / 256.0;
/// A move that penetrates by less than this fraction of a radius is not a hit. It is well above rounding error, so a
/// body slides over the seam between two brushes without catching.
pub(super) const GRAZE_EPSILON: f64 = 1e-9;

/// An upright ellipsoid, round when seen from above.
///
/// ```
/// # use halfspace_engine::{collision::Ellipsoid, math::DVec3};
/// let player = Ellipsoid::new(16.0, 28.0);
/// assert_eq!(player.bounds(DVec3::ZERO).size(), DVec3::new(32.0, 32.0, 56.0));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Ellipsoid {
    #[serde(deserialize_with = "radius")]
    wide: f64,
    #[serde(deserialize_with = "radius")]
    tall: f64,
}

/// Refuses a radius that [`Ellipsoid::new`] could not have made.
fn radius<'de, D: Deserializer<'de>>(from: D) -> Result<f64, D::Error> {
    let radius = f64::deserialize(from)?;
    if radius >= MIN_RADIUS { Ok(radius) } else { Err(D::Error::custom(format!("{radius} is not a radius"))) }
}

/// Sweep hit: where a moving ellipsoid first touches something.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[doc(alias = "SweepHit")]
pub struct Hit {
    /// The fraction of the move completed before the contact.
    pub fraction: f64,
    /// The point of contact.
    pub point: DVec3,
    /// The unit normal of the separating plane, facing the ellipsoid; zero if it starts in solid.
    pub normal: DVec3,
}

impl Ellipsoid {
    /// An ellipsoid with these horizontal and vertical radii, each raised to at least 1/256.
    pub const fn new(wide: f64, tall: f64) -> Self {
        Self { wide: wide.max(MIN_RADIUS), tall: tall.max(MIN_RADIUS) }
    }

    /// The horizontal radius.
    #[doc(alias = "horizontal_radius")]
    pub const fn wide(self) -> f64 {
        self.wide
    }

    /// The vertical radius.
    #[doc(alias = "vertical_radius")]
    pub const fn tall(self) -> f64 {
        self.tall
    }

    /// The radius along each axis.
    #[inline]
    pub const fn radii(self) -> DVec3 {
        DVec3::new(self.wide, self.wide, self.tall)
    }

    /// Its bounding box when its centre is at `centre`.
    #[inline]
    pub fn bounds(self, centre: DVec3) -> Bounds {
        Bounds { min: centre - self.radii(), max: centre + self.radii() }
    }

    /// The ellipsoid with both radii longer by `margin`.
    #[inline]
    #[doc(alias = "expanded")]
    pub const fn grown(self, margin: f64) -> Self {
        Self::new(self.wide + margin, self.tall + margin)
    }

    /// The distance from its centre to a tangent plane with the unit `normal`.
    #[inline]
    pub(super) fn support_distance(self, normal: DVec3) -> f64 {
        (normal * self.radii()).length()
    }

    /// The offset from its centre to where it touches a plane with `normal`.
    #[inline]
    pub(crate) fn contact_offset(self, normal: DVec3) -> DVec3 {
        -normal * self.radii() * self.radii() / self.support_distance(normal)
    }

    /// The normal of a contact, given the direction from the centre to the contact in ellipsoid space.
    #[inline]
    pub(super) fn normal_at(self, towards: DVec3) -> DVec3 {
        (-towards / self.radii()).normalize_or(DVec3::Z)
    }

    /// The ellipsoid that its centre cannot enter without overlapping `other`. Exact for two of the same proportions,
    /// and along the axes for any two.
    pub(super) fn minkowski_sum(self, other: Self) -> Self {
        Self { wide: self.wide + other.wide, tall: self.tall + other.tall }
    }
}

/// When the unit sphere, leaving the origin at `velocity`, first touches `point`. It is 0 if the sphere already
/// contains the point and is approaching it.
#[inline]
pub(super) fn time_of_impact(point: DVec3, velocity: DVec3) -> Option<f64> {
    // The lesser root of |velocity * t - point|² = 1, in the form that does not cancel.
    let speed_squared = velocity.length_squared();
    let closing = velocity.dot(point);
    let gap = point.length_squared() - 1.0;
    let discriminant = closing * closing - speed_squared * gap;
    let penetrates = closing > 0.0
        && discriminant > speed_squared * GRAZE_EPSILON
        && closing * closing > speed_squared * GRAZE_EPSILON * GRAZE_EPSILON;
    penetrates.then(|| (gap / (closing + discriminant.sqrt())).max(0.0))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_zero_or_nan_radius_is_refused_when_deserialised() {
        let read = |radii: [f64; 2]| postcard::from_bytes::<Ellipsoid>(&postcard::to_stdvec(&radii).unwrap()).ok();
        assert_eq!(read([16.0, 28.0]), Some(Ellipsoid::new(16.0, 28.0)));
        assert_eq!([read([0.0, 28.0]), read([16.0, f64::NAN])], [None; 2]);
    }
}

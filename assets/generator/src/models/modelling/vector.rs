//! Shorthand for axes and vectors, which recipes write by the hundred.

use glam::DVec3;

pub(crate) const X: DVec3 = DVec3::X;
pub(crate) const Y: DVec3 = DVec3::Y;
pub(crate) const Z: DVec3 = DVec3::Z;
pub(crate) const ORIGIN: DVec3 = DVec3::ZERO;

/// A point or a direction, from integers or floats.
pub(crate) fn v(x: impl Into<f64>, y: impl Into<f64>, z: impl Into<f64>) -> DVec3 {
    DVec3::new(x.into(), y.into(), z.into())
}

//! The error for an argument that a function cannot use, and the range checks that give it.

use std::ops::RangeInclusive;

use glam::DVec3;

/// An argument is not finite, is out of range, or names something that is not there. The call changed nothing.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{cause}")]
pub struct ArgumentError {
    cause: String,
}

impl ArgumentError {
    pub(crate) fn new(cause: impl Into<String>) -> Self {
        Self { cause: cause.into() }
    }
}

/// Refuses a `value` that is outside `range`, or is NaN.
pub(crate) fn check_range(name: &str, value: f64, range: RangeInclusive<f64>) -> Result<(), ArgumentError> {
    if range.contains(&value) {
        return Ok(());
    }
    Err(ArgumentError::new(format!("{name} must be from {} to {}, not {value}", range.start(), range.end())))
}

/// Refuses a `vector` with a coordinate that is further than `limit` from 0, or is NaN.
pub(crate) fn check_vector(name: &str, vector: DVec3, limit: f64) -> Result<(), ArgumentError> {
    if vector.abs().cmple(DVec3::splat(limit)).all() {
        return Ok(());
    }
    Err(ArgumentError::new(format!("{name} must be within {limit} of 0 along each axis, not {vector}")))
}

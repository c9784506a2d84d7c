//! Bevels.

use serde::{Deserialize, Serialize};

use super::LevelError;
use super::shape::Geometry;

/// Bevels.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Bevels {}

impl Bevels {
    pub(super) fn validate(&self, _geometry: &Geometry) -> Result<(), LevelError> {
        Ok(())
    }
}

//! Navigation.

use serde::{Deserialize, Serialize};

use super::LevelError;
use super::shape::Geometry;

/// Navigation.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Navigation {}

impl Navigation {
    pub(super) fn validate(&self, _geometry: &Geometry) -> Result<(), LevelError> {
        Ok(())
    }
}

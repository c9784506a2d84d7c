//! The error for a level that cannot be read or fails validation.

use super::revision::UnknownRevision;
use super::stored::v2::SourceError;
use crate::container::ContainerError;

/// Why a level could not be read, or failed validation.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{cause}")]
pub struct LevelError {
    pub(super) cause: String,
}

#[doc(hidden)]
impl From<ContainerError> for LevelError {
    fn from(cause: ContainerError) -> Self {
        Self { cause: cause.to_string() }
    }
}

#[doc(hidden)]
impl From<SourceError> for LevelError {
    fn from(cause: SourceError) -> Self {
        Self { cause: cause.to_string() }
    }
}

#[doc(hidden)]
impl From<UnknownRevision> for LevelError {
    fn from(cause: UnknownRevision) -> Self {
        Self { cause: cause.to_string() }
    }
}

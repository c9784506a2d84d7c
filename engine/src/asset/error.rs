//! The error for an asset file that cannot be decoded.

/// Why a file's bytes could not be decoded. The caller knows the file's name, and adds it.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{cause}")]
pub struct AssetError {
    cause: String,
}

impl AssetError {
    pub(crate) fn new(cause: impl ToString) -> Self {
        Self { cause: cause.to_string() }
    }
}

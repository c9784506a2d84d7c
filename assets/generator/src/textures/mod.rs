//! The textures.

pub(crate) mod palette;

use crate::Files;

pub(crate) fn files() -> Files {
    Vec::new()
}

pub(crate) fn sheets() -> Files {
    Vec::new()
}

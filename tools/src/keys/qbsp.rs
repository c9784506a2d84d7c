//! Every key of ericw-tools' `qbsp`, and those of its classes that are not supported.

use super::row::{KeyRow, UnsupportedClass};

pub(super) const KEYS: &[KeyRow] = &[];
pub(super) const UNSUPPORTED_CLASSES: &[UnsupportedClass] = &[];

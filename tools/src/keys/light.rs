//! Every key of ericw-tools' `light`, and our own light keys.

use super::row::KeyRow;

pub(super) const KEYS: &[KeyRow] = &[];

//! `halfspace levels`: the names that can be played.

use super::{Outcome, terminal};
use crate::library;

pub(super) fn run() -> Outcome {
    Ok(library::built_in_levels().into_iter().try_for_each(terminal::result)?)
}

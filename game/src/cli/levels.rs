//! `halfspace levels`: lists the playable levels.

use super::{Outcome, terminal};
use halfspace_sim::assets::Assets;

pub(super) fn run(assets: &Assets) -> Outcome {
    assets.levels().into_iter().try_for_each(terminal::result)
}

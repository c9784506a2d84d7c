//! `halfspace levels`: lists the playable levels.

use halfspace_sim::assets::Assets;

use super::{Outcome, terminal};

pub(super) fn run(assets: &Assets) -> Outcome {
    assets.levels().into_iter().try_for_each(terminal::result)
}

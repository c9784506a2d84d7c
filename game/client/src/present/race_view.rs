//! What the timer, the results and the ghost are drawn from.

use std::sync::Arc;

use halfspace_replay::race::{Ghost, RunLog};

/// The run that is being played or watched, and the one that it is held against.
#[derive(Default)]
pub struct RaceView {
    /// The splits and assists so far.
    pub log: RunLog,
    /// The run to compare with.
    pub rival: Option<Rival>,
    /// Whether the run has just been kept as the best.
    pub is_record: bool,
    /// Whether it is a demo's, whose timeline takes the top of the screen.
    pub(crate) is_watched: bool,
    /// Whether the options ask for the timer or for a race.
    pub(crate) wants_timer: bool,
}

/// A run to compare with.
#[derive(Clone)]
pub struct Rival {
    /// What the HUD calls it.
    pub name: String,
    /// Its path and its splits.
    pub ghost: Arc<Ghost>,
    /// Whether it is drawn in the level.
    pub is_shown: bool,
}

impl RaceView {
    /// The ghost that is drawn in the level.
    pub fn shown_ghost(&self) -> Option<&Ghost> {
        self.rival.as_ref().filter(|rival| rival.is_shown).map(|rival| &*rival.ghost)
    }

    pub(crate) fn has_timer(&self) -> bool {
        self.wants_timer || self.shown_ghost().is_some()
    }

    /// How many ticks behind the rival the split at `index` was taken.
    pub fn gap(&self, index: usize) -> Option<i64> {
        self.log.gap(index, &self.rival.as_ref()?.ghost.log)
    }
}

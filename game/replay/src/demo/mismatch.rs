//! Why a demo did not verify, and how that is worded.

use std::fmt;

use halfspace_sim::RunningGame;
use halfspace_sim::protocol::{Event, PlayerId, Tick};
use serde::Serialize;

use super::{Demo, DemoError};
use crate::value::Difference;

/// One change soon has many effects; the first few are enough to find it.
const MAX_DIFFERENCES_SHOWN: usize = 8;

/// A desync: the first point at which a replay differs from its recording.
#[derive(Serialize, thiserror::Error)]
pub struct Mismatch {
    /// Which of the demo's parts, from 1.
    pub part: usize,
    /// That part's level.
    pub level: String,
    /// The first tick that differs, on that level's clock.
    pub tick: Tick,
    /// What is wrong there.
    pub cause: String,
    /// Each field that differs, as far as the demo has it.
    pub differences: Vec<Difference>,
    /// What the player touched there. The caller, who has the level's source, fills it in.
    pub touched: Vec<String>,
    /// The replay at that point, if it got so far.
    #[serde(skip)]
    pub state: Option<ReplayState>,
}

/// A replay at one of its steps.
pub struct ReplayState {
    /// The game after that step.
    pub game: RunningGame,
    /// The step's events.
    pub events: Vec<Event>,
    /// How many steps of its part have been taken.
    pub steps: usize,
    /// The player who differs, or else the first.
    pub player: PlayerId,
}

/// Why a demo did not verify.
#[derive(Debug, thiserror::Error)]
#[expect(missing_docs, reason = "each is only passed on")]
pub enum VerifyError {
    #[error(transparent)]
    Invalid(#[from] DemoError),
    #[error(transparent)]
    Mismatch(#[from] Box<Mismatch>),
}

impl Demo {
    pub(super) fn mismatch(&self, index: usize, tick: Tick, cause: String) -> Box<Mismatch> {
        let level = self.bundle_of(&self.parts[index]).name.clone();
        let part = index + 1;
        Box::new(Mismatch { part, level, tick, cause, differences: Vec::new(), touched: Vec::new(), state: None })
    }
}

impl fmt::Display for Mismatch {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "tick {} ({:.2} s) of {}", self.tick.0, self.tick.seconds(), self.level.escape_debug())?;
        if self.part > 1 {
            write!(out, " (part {})", self.part)?;
        }
        write!(out, " {}", self.cause)?;
        // The sim's own queues have no names, and only follow from what has.
        let has_named = self.differences.iter().any(Difference::is_named);
        let shown: Vec<_> = self.differences.iter().filter(|it| it.is_named() || !has_named).collect();
        for difference in shown.iter().take(MAX_DIFFERENCES_SHOWN) {
            write!(out, "\n  {difference}")?;
        }
        if let Some(more @ 1..) = shown.len().checked_sub(MAX_DIFFERENCES_SHOWN) {
            write!(out, "\n  and {more} more")?;
        }
        self.touched.iter().try_for_each(|touched| write!(out, "\n  {touched}"))
    }
}

impl fmt::Debug for Mismatch {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

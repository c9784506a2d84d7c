//! `--coverage`: which triggers, movers, items, secrets, hooks and floors the tests reach, all taken together.

mod floors;
mod level;
mod probe;
mod summary;

pub(super) use probe::Coverage;
pub(super) use summary::{CoverageSummary, LevelCoverage, Tally};

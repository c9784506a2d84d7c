//! Racing: the splits and assists of a run, the attempts in a demo, and ghosts. All are read from Snapshots and Events.

mod attempt;
mod ghost;
mod run_log;

pub use attempt::{Attempt, Outcome};
pub use ghost::{Ghost, GhostPose};
pub use run_log::{Assists, RunLog, Split, SplitSource};

//! Demos and scripts. The sim is deterministic, so a run is its level, its settings and its [`Step`]s: a script spells
//! those out for a person, and a demo stores them with a hash of the World after each.

mod file;
mod replay;
mod run;
mod script;

pub use file::{Demo, DemoError, Ending, Recorder};
pub use replay::{Content, Replay, ReplayError};
pub use run::{Mismatch, Run, Step, turn_of};
pub use script::{Script, ScriptError};

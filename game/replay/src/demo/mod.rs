//! Demos and scripts. The sim is deterministic, so a Run is its level, its rules, its settings and its [`Step`]s. A
//! script spells those out for a person; a demo stores them, with a hash of the World and a Snapshot after each.

mod file;
pub(crate) mod layout;
pub(crate) mod limits;
mod outline;
mod packed;
mod projector;
mod recorder;
pub(crate) mod tree;
mod update;
mod venue;
mod verify;

pub use file::{Demo, DemoError, Ending, Part};
pub use layout::{Check, MAGIC, Recording};
pub(crate) use limits::is_within_limits;
pub use outline::{Landmark, Outline};
pub use packed::{Packed, Unreadable};
pub use projector::{Frame, Projector};
pub use recorder::Recorder;
pub use tree::Difference;
pub use venue::Venue;
pub use verify::{Fault, Ground, Mismatch};

//! Demo recording, playback and verification. The sim is deterministic, so a game is fully described by its level,
//! rule tables, settings and steps. A demo stores those, with a World hash for each step and a Snapshot for each tick.

pub(crate) mod format;
mod highlights;
mod level_bundle;
mod player;
mod reader;
mod recorder;
mod update;
mod verify;

pub use format::{Check, MAGIC, Recording};
pub use highlights::{Highlights, TimelineMarker};
pub(crate) use level_bundle::BundleError;
pub use level_bundle::LevelBundle;
pub use player::{DemoPlayer, Frame};
pub use reader::{Demo, DemoError, Ending, Part};
pub use recorder::Recorder;
pub use verify::{LoadedBundle, Mismatch, VerifyError};

pub use crate::value::Difference;

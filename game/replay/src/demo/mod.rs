//! Demo recording, playback and verification. The sim is deterministic, so a game is fully described by its level,
//! rule tables, settings and steps. A demo stores those, with a World hash for each step and a Snapshot for each tick.

mod diff;
mod entity_names;
pub(crate) mod format;
mod highlights;
mod level_bundle;
mod mismatch;
mod play_trace;
mod player;
mod reader;
mod recorder;
mod rerun;
mod take_over;
mod update;
mod verify;
mod verify_play;
mod world_diff;

pub use diff::{DemoDiff, Divergence};
pub use entity_names::{SourceLines, entity_bounds, entity_name, format_point};
pub use format::{Check, InputSource, MAGIC, Recording};
pub use highlights::{Highlights, TimelineMarker};
pub(crate) use level_bundle::BundleError;
pub use level_bundle::{LevelBundle, LoadedBundle};
pub use mismatch::{Mismatch, ReplayState, VerifyError};
pub use player::{DemoPlayer, Frame};
pub use reader::{Demo, DemoError, Ending, Part};
pub use recorder::Recorder;
pub use take_over::TakeOver;
pub use verify::{Compare, Observer};

pub use crate::value::Difference;

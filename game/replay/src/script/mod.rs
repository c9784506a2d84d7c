//! Playback scripts: tests that a person can type, with a line for each input or expectation. docs/demos.md has the
//! language.

mod export;
mod frame_check;
mod host;
mod interpreter;
mod parse;
mod picture_release;
mod run;
mod setup;
mod shrink;
mod syntax;

pub use export::{Attachment, Export, ExportError};
pub use frame_check::{FrameRequest, PictureMode};
pub use host::{ScriptEvent, ScriptHost, ScriptLevel};
pub use shrink::{ShrinkError, Shrunk};
pub use syntax::{Script, ScriptError};

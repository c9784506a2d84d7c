//! Headless playback: runs scripts and renders demos with no window. It connects the replay crate to the compiler, the
//! bot, the disk and the renderer.

mod clip_sheet;
mod current_files;
mod demo_renderer;
mod level_changes;
mod levels;
mod playable_demo;
mod script_runner;

pub(crate) use clip_sheet::ClipSheet;
pub use current_files::{CurrentBundle, CurrentFiles, script_recording};
pub use demo_renderer::DemoRenderer;
pub use halfspace_client::OffscreenView;
pub(crate) use level_changes::{LevelChange, is_geometry};
pub use levels::CompileLevel;
pub use playable_demo::PlayableDemo;
pub use script_runner::{ScriptRunner, record};

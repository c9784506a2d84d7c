//! The player's options (cvars): picture, sound, controls and network. They reach the sim only through Commands.
//!
//! One table describes the options, and the menu, the settings file, the console and the flags all work from it.

mod file;
mod quality;
mod setting;
mod table;
mod values;

pub use file::SettingsFile;
pub use quality::{EffectSwitch, QUALITY_NAMES, Quality};
pub use setting::Setting;
pub(crate) use setting::{Section, SettingKind};
pub use table::SETTINGS;
pub use values::Options;

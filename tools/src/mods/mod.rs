//! Mods on disk, as both commands read them.

mod argument;
mod disk_mod;
mod junk;
mod stack;
mod zip_file;

pub use argument::{escape_argument, installed_mods, resolve_argument};
pub use disk_mod::DiskMod;
pub use junk::is_junk_file;
pub use stack::{ModStack, texture_paths};

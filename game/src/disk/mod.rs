//! The local file system, as the inner crates are handed it.

mod demo_writer;
mod last_run;
mod mod_files;
mod storage;

pub(crate) use mod_files::is_litter;
pub use mod_files::{AssetsOnDisk, installed_mods};
pub use storage::Disk;

//! The local file system, behind the traits that the inner crates take.

mod demo_writer;
mod last_run;
mod mod_files;
mod storage;

pub(crate) use mod_files::is_junk_file;
pub use mod_files::{AssetsOnDisk, installed_mods};
pub use storage::Disk;

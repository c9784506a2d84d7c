//! The local file system, behind the traits that the inner crates take.

mod demo_writer;
mod last_run;
mod mod_files;
mod storage;

pub use halfspace_tools::mods::installed_mods;
pub use mod_files::AssetsOnDisk;
pub use storage::Disk;

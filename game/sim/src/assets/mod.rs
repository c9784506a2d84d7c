//! The game's files: the built-in ones under any number of mods, as Quake's search path has them. Whoever can reach a
//! disk or a network opens a mod and hands it in as [`ModFiles`].

mod mod_files;
mod search_path;

pub use halfspace_assets::{LEVEL_EXTENSIONS, MOD_FOLDERS, PICTURE_EXTENSIONS, normalised};
pub use mod_files::{FileError, ModFiles};
pub use search_path::{AssetFile, Assets, TablesError};

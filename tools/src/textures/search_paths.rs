//! Search paths: the folders and mods in which a level's textures, WADs, external maps and scripts are looked for.
#![expect(clippy::disallowed_methods, reason = "it uses files")]

use std::io;
use std::path::{Path, PathBuf};

use super::wad::Wad;
use crate::diagnostic::Error;
use crate::files;

/// Reads a file from the mods. Returns the file's name for messages, with its bytes or the read error. `None` if no mod
/// has it.
pub type ModReader<'a> = dyn Fn(&str) -> Option<(String, Result<Vec<u8>, String>)> + 'a;

/// Where the files that a level names are looked for.
#[derive(Clone, Copy, Default)]
pub struct SearchPaths<'a> {
    /// The folder that holds the level. A level from a mod has none, and so reads nothing but mods.
    pub folder: Option<&'a Path>,
    /// More folders for WADs.
    pub wad_paths: &'a [PathBuf],
    /// Reads a texture's image file by the texture's name. If this is `None`, the only mod is the one that `folder` is
    /// in.
    pub mod_texture: Option<&'a ModReader<'a>>,
    /// Reads a file by its path from the root of a mod.
    pub mod_file: Option<&'a ModReader<'a>>,
}

impl<'a> SearchPaths<'a> {
    pub(crate) fn beside(file: &'a Path, wad_paths: &'a [PathBuf]) -> Self {
        Self { folder: Some(files::folder_of(file)), wad_paths, ..Self::default() }
    }

    pub(super) fn open_wad(self, written: &str) -> Result<Option<Wad>, Error> {
        let file_name = file_name(written);
        if let Some(path) = self.folder.and_then(|folder| find_file(written, folder, self.wad_paths)) {
            return Wad::open(&path).map(Some).map_err(|cause| Error::about(path.display(), cause));
        }
        let places = [format!("levels/{written}"), format!("levels/{file_name}"), format!("textures/{file_name}")];
        let Some((name, bytes)) = self.mod_file.and_then(|read| places.iter().find_map(|path| read(path))) else {
            return Ok(None);
        };
        let wad = bytes.map_err(io::Error::other).and_then(|bytes| Wad::from_bytes(name.clone(), bytes));
        wad.map(Some).map_err(|cause| Error::about(name, cause))
    }

    /// Reads an external map, as a [`ModReader`] does. It is looked for beside the level and from the root of its mod.
    pub(crate) fn read_external_map(self, written: &str) -> Option<(String, Result<Vec<u8>, String>)> {
        let on_disk = |folder: &Path| find_file(written, folder, files::enclosing_mod(folder).as_slice());
        if let Some(path) = self.folder.and_then(on_disk) {
            let name = path.strip_prefix(".").unwrap_or(&path).display().to_string();
            return Some((name, files::read(&path).map_err(|cause| cause.to_string())));
        }
        let places = [format!("levels/{written}"), written.to_owned(), format!("levels/{}", file_name(written))];
        self.mod_file.and_then(|read| places.iter().find_map(|path| read(path)))
    }

    /// Reads a file by its path from the level's folder.
    pub(super) fn read_beside(self, path: &str) -> Option<(String, Result<Vec<u8>, String>)> {
        read_below(self.folder?, path)
    }

    /// Reads a file by its path from the root of a mod. With no [`Self::mod_file`], that is the level's own mod.
    pub(crate) fn read_mod_file(self, path: &str) -> Option<(String, Result<Vec<u8>, String>)> {
        if let Some(read) = self.mod_file {
            return read(path);
        }
        let folder = self.folder?;
        let root = files::enclosing_mod(folder).unwrap_or_else(|| folder.to_owned());
        read_below(&root, path)
    }
}

/// Reads the file at `path`, unless that leads out of `root`.
fn read_below(root: &Path, path: &str) -> Option<(String, Result<Vec<u8>, String>)> {
    let found = files::find(root, &halfspace_assets::normalised(path)?).filter(|found| found.is_file())?;
    Some((found.display().to_string(), files::read(&found).map_err(|cause| cause.to_string())))
}

/// The last part of a path that may have been written on any system.
fn file_name(written: &str) -> &str {
    written.rsplit(['/', '\\', ':']).next().unwrap_or(written)
}

/// The file as it is `written`, or else by its name alone, in `folder` or in one of `more_folders`.
fn find_file(written: &str, folder: &Path, more_folders: &[PathBuf]) -> Option<PathBuf> {
    let folders = std::iter::once(folder).chain(more_folders.iter().map(PathBuf::as_path));
    let tries =
        [written, file_name(written)].into_iter().flat_map(|path| folders.clone().map(move |folder| (folder, path)));
    tries.filter_map(|(folder, path)| files::find(folder, path)).find(|found| found.is_file())
}

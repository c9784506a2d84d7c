//! One mod's files: a folder, or a zip unpacked in memory. Paths are case-insensitive, and cannot escape the mod.
#![expect(clippy::disallowed_methods, clippy::disallowed_types, reason = "it uses files")]

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use halfspace_assets::MOD_FOLDERS;
use halfspace_engine::foreign_format;

use super::junk::is_junk_file;
use super::zip_file::{Unpacked, unzip};
use crate::files;

/// The deepest nesting of folders. It also ends a walk round a loop of symbolic links.
const MAX_DEPTH: usize = 6;
/// Enough of a file to tell its format.
const HEADER_BYTES: u64 = 256;

/// An open mod. Paths in it are [`normalised`](halfspace_assets::normalised).
#[derive(Debug)]
pub struct DiskMod {
    path: PathBuf,
    real_path: PathBuf,
    /// `None` for a folder, which is read afresh each time.
    unpacked: Option<Unpacked>,
}

impl DiskMod {
    /// Opens a mod that the user named, and refuses a folder or zip that is not one.
    pub fn open_checked(path: &Path) -> io::Result<Self> {
        let checked = Self::open(path).and_then(|opened| {
            if MOD_FOLDERS.iter().any(|folder| opened.has_folder(folder)) {
                return Ok(opened);
            }
            Err(io::Error::other(format!("not a mod: it has none of the folders {}", MOD_FOLDERS.join(", "))))
        });
        checked.map_err(|cause| explain_foreign(path).map_or(cause, io::Error::other))
    }

    /// Opens any folder or zip.
    pub fn open(path: &Path) -> io::Result<Self> {
        let real_path = Path::new(".").join(path).canonicalize()?;
        let unpacked = if real_path.is_dir() { None } else { Some(unzip(path)?) };
        Ok(Self { path: path.to_owned(), real_path, unpacked })
    }

    /// The mod of a level that lies in `folder`: its parent if it is `levels` or `maps`, and otherwise `folder` itself.
    pub fn enclosing(folder: &Path) -> Option<Self> {
        Self::open(files::enclosing_mod(folder).as_deref().unwrap_or(folder)).ok()
    }

    /// The mod's path as the user wrote it.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The mod's path with symbolic links resolved.
    pub fn real_path(&self) -> &Path {
        &self.real_path
    }

    /// The name that messages give the file at `path`, and its bytes. `None` if the mod has no such file.
    pub fn read(&self, path: &str) -> Option<(String, io::Result<Vec<u8>>)> {
        if let Some(files) = &self.unpacked {
            return Some((self.path.join(path).display().to_string(), Ok(files.get(path)?.clone())));
        }
        let found = self.locate(path).filter(|found| found.is_file())?;
        let outside = || io::Error::other("it is a link to a file outside its mod");
        Some((found.display().to_string(), if self.contains(&found) { files::read(&found) } else { Err(outside()) }))
    }

    /// The files in and below `folder`, as paths relative to it.
    pub fn list(&self, folder: &str) -> Vec<String> {
        let mut files = Vec::new();
        let prefix = format!("{folder}/");
        match (&self.unpacked, self.locate(folder)) {
            (Some(all), _) => files.extend(all.keys().filter_map(|path| path.strip_prefix(&prefix)).map(str::to_owned)),
            (None, Some(folder)) if self.contains(&folder) => list_recursively(&folder, "", &mut files),
            _ => {}
        }
        files
    }

    fn has_folder(&self, folder: &str) -> bool {
        self.locate(folder).is_some() || !self.list(folder).is_empty()
    }

    fn locate(&self, path: &str) -> Option<PathBuf> {
        path.split('/').try_fold(self.path.clone(), |folder, part| {
            let in_other_case = || Some(files::entries(&folder).into_iter().find(|(name, _)| name == part)?.1);
            Some(folder.join(part)).filter(|exact| exact.exists()).or_else(in_other_case)
        })
    }

    fn contains(&self, path: &Path) -> bool {
        path.canonicalize().is_ok_and(|real| real.starts_with(&self.real_path))
    }
}

/// What to do instead, if `path` is one of Quake's files, or a folder of its archives.
fn explain_foreign(path: &Path) -> Option<String> {
    if !path.is_file() {
        let (name, _) = files::entries(path).into_iter().find(|(name, _)| name.ends_with(".pak"))?;
        return Some(format!("`{name}`: {}", foreign_format::explain(&name, &[])?));
    }
    let mut header = Vec::new();
    File::open(path).ok()?.take(HEADER_BYTES).read_to_end(&mut header).ok()?;
    foreign_format::explain(path, &header).map(String::from)
}

fn list_recursively(folder: &Path, prefix: &str, files: &mut Vec<String>) {
    for (name, path) in files::entries(folder).into_iter().filter(|(name, _)| !is_junk_file(name)) {
        if path.is_file() {
            files.push(format!("{prefix}{name}"));
        } else if !path.is_symlink() && prefix.matches('/').count() < MAX_DEPTH {
            list_recursively(&path, &format!("{prefix}{name}/"), files);
        }
    }
}

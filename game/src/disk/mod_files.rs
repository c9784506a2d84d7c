//! One mod's files: a folder, or a zip unpacked in memory. Paths are case-insensitive, and cannot escape the mod.
#![expect(clippy::disallowed_methods, clippy::disallowed_types, reason = "it uses files")]

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use halfspace_engine::text::printable;
use halfspace_sim::assets::{Assets, FileError, MOD_FOLDERS, ModFiles, normalised};
use halfspace_tools::{enclosing_mod, folder_entries, read_file};

/// Thirty times all the built-in assets.
const MAX_UNPACKED_BYTES: u64 = 256 << 20;
const MAX_ZIP_ENTRIES: usize = 20_000;
/// The deepest nesting of folders. It also ends a walk round a loop of symbolic links.
const MAX_DEPTH: usize = 6;

#[derive(Debug)]
pub(super) struct DiskMod {
    /// As the user wrote it.
    path: PathBuf,
    /// With symbolic links resolved.
    real_path: PathBuf,
    /// A zip's files, by lower-case path. `None` for a folder, which is read afresh each time.
    unpacked: Option<BTreeMap<String, Vec<u8>>>,
}

impl DiskMod {
    /// Opens a mod that the user named, and refuses a folder or zip that is not one.
    pub(super) fn open_checked(path: &Path) -> Result<Self, FileError> {
        let opened = Self::open(path)?;
        if !MOD_FOLDERS.iter().any(|folder| opened.has_folder(folder)) {
            let cause = format!("not a mod: it has none of the folders {}", MOD_FOLDERS.join(", "));
            return Err(FileError::new(path.display(), cause));
        }
        Ok(opened)
    }

    fn open(path: &Path) -> Result<Self, FileError> {
        let to_error = |cause: io::Error| FileError::new(path.display(), cause);
        let real_path = Path::new(".").join(path).canonicalize().map_err(to_error)?;
        let unpacked = if real_path.is_dir() { None } else { Some(unzip(path).map_err(to_error)?) };
        Ok(Self { path: path.to_owned(), real_path, unpacked })
    }

    fn has_folder(&self, folder: &str) -> bool {
        self.locate(folder).is_some() || !self.list(folder).is_empty()
    }

    fn locate(&self, path: &str) -> Option<PathBuf> {
        path.split('/').try_fold(self.path.clone(), |folder, part| {
            let in_other_case = || Some(folder_entries(&folder).into_iter().find(|(name, _)| name == part)?.1);
            Some(folder.join(part)).filter(|exact| exact.exists()).or_else(in_other_case)
        })
    }

    fn contains(&self, path: &Path) -> bool {
        path.canonicalize().is_ok_and(|real| real.starts_with(&self.real_path))
    }
}

impl ModFiles for DiskMod {
    fn path(&self) -> &Path {
        &self.path
    }

    fn real_path(&self) -> &Path {
        &self.real_path
    }

    fn read(&self, path: &str) -> Option<(String, io::Result<Vec<u8>>)> {
        if let Some(files) = &self.unpacked {
            return Some((self.path.join(path).display().to_string(), Ok(files.get(path)?.clone())));
        }
        let found = self.locate(path).filter(|found| found.is_file())?;
        let outside = || io::Error::other("it is a link to a file outside its mod");
        Some((found.display().to_string(), if self.contains(&found) { read_file(&found) } else { Err(outside()) }))
    }

    fn list(&self, folder: &str) -> Vec<String> {
        let mut files = Vec::new();
        let prefix = format!("{folder}/");
        match (&self.unpacked, self.locate(folder)) {
            (Some(all), _) => files.extend(all.keys().filter_map(|path| path.strip_prefix(&prefix)).map(str::to_owned)),
            (None, Some(folder)) if self.contains(&folder) => list_recursively(&folder, "", &mut files),
            _ => {}
        }
        files
    }
}

/// Adds mods on disk to [`Assets`].
pub trait AssetsOnDisk {
    /// These assets, overridden by each of `mods` in turn. A mod is a folder or a zip.
    fn with_mods(&self, mods: &[impl AsRef<Path>]) -> Result<Assets, FileError>;

    /// Adds the folder that `level` lies in as the lowest-priority mod, or its parent if it is `levels` or `maps`.
    fn with_enclosing_mod(&self, level: &Path) -> Assets;

    /// The same mods with their zips read again.
    fn reopened(&self) -> Result<Assets, FileError>;
}

impl AssetsOnDisk for Assets {
    fn with_mods(&self, mods: &[impl AsRef<Path>]) -> Result<Assets, FileError> {
        let add = |assets: Assets, path: &Path| Ok(assets.with_mod(Arc::new(DiskMod::open_checked(path)?)));
        mods.iter().map(AsRef::as_ref).try_fold(self.clone(), add)
    }

    fn with_enclosing_mod(&self, level: &Path) -> Assets {
        let folder = level.parent().unwrap_or(Path::new(""));
        let own_mod = open_shared(&enclosing_mod(folder).unwrap_or_else(|| folder.to_owned()));
        self.with_level_folder(folder, own_mod.ok())
    }

    fn reopened(&self) -> Result<Assets, FileError> {
        self.reopened_by(open_shared)
    }
}

fn open_shared(path: &Path) -> Result<Arc<dyn ModFiles>, FileError> {
    Ok(Arc::new(DiskMod::open(path)?))
}

/// The folders and zips in `mods` under the user's data folder, each with its name, sorted.
pub fn installed_mods(data_folder: &Path) -> Vec<(String, PathBuf)> {
    let describe = |(name, path): (String, PathBuf)| {
        let name = if path.is_dir() { &name } else { name.strip_suffix(".zip")? };
        (!is_junk_file(name)).then(|| (printable(name), path))
    };
    folder_entries(&data_folder.join("mods")).into_iter().filter_map(describe).collect()
}

fn list_recursively(folder: &Path, prefix: &str, files: &mut Vec<String>) {
    for (name, path) in folder_entries(folder).into_iter().filter(|(name, _)| !is_junk_file(name)) {
        if path.is_file() {
            files.push(format!("{prefix}{name}"));
        } else if !path.is_symlink() && prefix.matches('/').count() < MAX_DEPTH {
            list_recursively(&path, &format!("{prefix}{name}/"), files);
        }
    }
}

/// Hidden files, backups and the metadata that editors and archivers leave beside a user's files.
pub(crate) fn is_junk_file(name: &str) -> bool {
    name.starts_with('.') || name.ends_with('~') || name.eq_ignore_ascii_case("__macosx")
}

fn unzip(path: &Path) -> io::Result<BTreeMap<String, Vec<u8>>> {
    let not_a_mod = |cause: &dyn ToString| io::Error::other(format!("not a folder or a zip: {}", cause.to_string()));
    let too_large =
        || io::Error::other(format!("it unpacks to more than the limit of {} MB", MAX_UNPACKED_BYTES >> 20));
    if !fs::metadata(path)?.is_file() {
        return Err(not_a_mod(&"it is no ordinary file"));
    }
    let mut zip = zip::ZipArchive::new(io::BufReader::new(File::open(path)?)).map_err(|cause| not_a_mod(&cause))?;
    if zip.len() > MAX_ZIP_ENTRIES {
        return Err(io::Error::other(format!("it holds more than the limit of {MAX_ZIP_ENTRIES} files")));
    }
    if zip.decompressed_size().is_some_and(|stated| stated > MAX_UNPACKED_BYTES.into()) {
        return Err(too_large());
    }
    let names = zip.file_names().map(|name| name.map(Cow::into_owned)).collect::<Result<Vec<_>, _>>()?;
    let mut files = BTreeMap::new();
    let mut bytes_left = MAX_UNPACKED_BYTES;
    for (index, stored_name) in names.iter().enumerate() {
        let to_error = |cause: &dyn ToString| io::Error::other(format!("`{stored_name}`: {}", cause.to_string()));
        let name = normalised(stored_name).ok_or_else(|| to_error(&"its path leads outside the mod"))?;
        let entry = zip.by_index(index).map_err(|cause| to_error(&cause))?;
        if entry.is_file() && !name.split('/').any(is_junk_file) {
            // The sizes that a zip states need not be true.
            let mut bytes = Vec::new();
            entry.take(bytes_left + 1).read_to_end(&mut bytes).map_err(|cause| to_error(&cause))?;
            bytes_left = bytes_left.checked_sub(bytes.len() as u64).ok_or_else(too_large)?;
            files.insert(name, bytes);
        }
    }
    Ok(strip_wrapper_folder(files))
}

/// Zipping a mod's folder puts everything inside one more folder. This removes it from the paths.
fn strip_wrapper_folder(files: BTreeMap<String, Vec<u8>>) -> BTreeMap<String, Vec<u8>> {
    let top = files.keys().next().and_then(|path| path.split_once('/')).map(|(top, _)| top);
    match top.filter(|top| !MOD_FOLDERS.contains(top)).map(|top| format!("{top}/")) {
        Some(top) if files.keys().all(|path| path.starts_with(&top)) => {
            files.into_iter().map(|(path, bytes)| (path[top.len()..].to_owned(), bytes)).collect()
        }
        _ => files,
    }
}

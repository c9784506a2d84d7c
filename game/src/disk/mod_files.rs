//! One mod's files: a folder, or a zip unpacked in memory. Names match in any letter case, and none leads outside.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use halfspace_engine::text::printable;
use halfspace_sim::assets::{Assets, FileError, MOD_FOLDERS, ModFiles, normalised};
use halfspace_tools::{folder_entries, mod_around, read_file};

/// Thirty times all the built-in assets.
const MAX_UNPACKED_BYTES: u64 = 256 << 20;
const MAX_ZIP_ENTRIES: usize = 20_000;
/// Folders in folders. It also ends a walk round a link that loops.
const MAX_DEPTH: usize = 6;

#[derive(Debug)]
pub(super) struct DiskMod {
    /// As the user wrote it.
    path: PathBuf,
    /// With every link followed.
    real_path: PathBuf,
    /// By their paths in lower case. `None` for a folder, which is read afresh each time.
    unpacked: Option<BTreeMap<String, Vec<u8>>>,
}

impl DiskMod {
    /// Opens a mod that the user named, and refuses a folder or zip that is not one.
    pub(super) fn open_checked(path: &Path) -> Result<Self, FileError> {
        let opened = Self::open(path)?;
        if !MOD_FOLDERS.iter().any(|folder| opened.has(folder)) {
            let cause = format!("not a mod: it has none of the folders {}", MOD_FOLDERS.join(", "));
            return Err(FileError::new(path.display(), cause));
        }
        Ok(opened)
    }

    fn open(path: &Path) -> Result<Self, FileError> {
        let blame = |cause: io::Error| FileError::new(path.display(), cause);
        let real_path = Path::new(".").join(path).canonicalize().map_err(blame)?;
        let unpacked = if real_path.is_dir() { None } else { Some(unzip(path).map_err(blame)?) };
        Ok(Self { path: path.to_owned(), real_path, unpacked })
    }

    fn has(&self, folder: &str) -> bool {
        self.locate(folder).is_some() || !self.list(folder).is_empty()
    }

    fn locate(&self, path: &str) -> Option<PathBuf> {
        path.split('/').try_fold(self.path.clone(), |folder, part| {
            let in_other_case = || Some(folder_entries(&folder).into_iter().find(|(name, _)| name == part)?.1);
            Some(folder.join(part)).filter(|exact| exact.exists()).or_else(in_other_case)
        })
    }

    fn holds(&self, path: &Path) -> bool {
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
        Some((found.display().to_string(), if self.holds(&found) { read_file(&found) } else { Err(outside()) }))
    }

    fn list(&self, folder: &str) -> Vec<String> {
        let (mut files, prefix) = (Vec::new(), format!("{folder}/"));
        match (&self.unpacked, self.locate(folder)) {
            (Some(all), _) => files.extend(all.keys().filter_map(|path| path.strip_prefix(&prefix)).map(str::to_owned)),
            (None, Some(folder)) if self.holds(&folder) => walk(&folder, "", &mut files),
            _ => {}
        }
        files
    }
}

/// Adds mods on disk to [`Assets`].
pub trait AssetsOnDisk {
    /// These files under each of `mods` in turn, which are folders or zips.
    fn with_mods(&self, mods: &[impl AsRef<Path>]) -> Result<Assets, FileError>;

    /// With the folder that `level` lies in as the lowest mod, or the one above if that is `levels` or `maps`.
    fn around(&self, level: &Path) -> Assets;

    /// The same mods with their zips read again.
    fn reopened(&self) -> Result<Assets, FileError>;
}

impl AssetsOnDisk for Assets {
    fn with_mods(&self, mods: &[impl AsRef<Path>]) -> Result<Assets, FileError> {
        let add = |assets: Assets, path: &Path| Ok(assets.with_mod(Arc::new(DiskMod::open_checked(path)?)));
        mods.iter().map(AsRef::as_ref).try_fold(self.clone(), add)
    }

    fn around(&self, level: &Path) -> Assets {
        let folder = level.parent().unwrap_or(Path::new(""));
        let own_mod = open_shared(&mod_around(folder).unwrap_or_else(|| folder.to_owned()));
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
        (!is_litter(name)).then(|| (printable(name), path))
    };
    folder_entries(&data_folder.join("mods")).into_iter().filter_map(describe).collect()
}

fn walk(folder: &Path, prefix: &str, files: &mut Vec<String>) {
    for (name, path) in folder_entries(folder).into_iter().filter(|(name, _)| !is_litter(name)) {
        if path.is_file() {
            files.push(format!("{prefix}{name}"));
        } else if !path.is_symlink() && prefix.matches('/').count() < MAX_DEPTH {
            walk(&path, &format!("{prefix}{name}/"), files);
        }
    }
}

/// What editors and archivers leave beside a user's files.
pub(crate) fn is_litter(name: &str) -> bool {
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
    let (mut files, mut room) = (BTreeMap::new(), MAX_UNPACKED_BYTES);
    for (index, written) in names.iter().enumerate() {
        let blame = |cause: &dyn ToString| io::Error::other(format!("`{written}`: {}", cause.to_string()));
        let name = normalised(written).ok_or_else(|| blame(&"its path leads outside the mod"))?;
        let entry = zip.by_index(index).map_err(|cause| blame(&cause))?;
        if entry.is_file() && !name.split('/').any(is_litter) {
            // The sizes that a zip states need not be true.
            let mut bytes = Vec::new();
            entry.take(room + 1).read_to_end(&mut bytes).map_err(|cause| blame(&cause))?;
            room = room.checked_sub(bytes.len() as u64).ok_or_else(too_large)?;
            files.insert(name, bytes);
        }
    }
    Ok(unwrapped(files))
}

/// Zipping a mod's folder puts everything inside one more folder.
fn unwrapped(files: BTreeMap<String, Vec<u8>>) -> BTreeMap<String, Vec<u8>> {
    let top = files.keys().next().and_then(|path| path.split_once('/')).map(|(top, _)| top);
    match top.filter(|top| !MOD_FOLDERS.contains(top)).map(|top| format!("{top}/")) {
        Some(top) if files.keys().all(|path| path.starts_with(&top)) => {
            files.into_iter().map(|(path, bytes)| (path[top.len()..].to_owned(), bytes)).collect()
        }
        _ => files,
    }
}

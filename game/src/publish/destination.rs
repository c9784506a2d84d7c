//! Writes a site to a folder or a zip. A site has a list of its files, and nothing that is not in such a list is ever
//! replaced or removed.
#![expect(clippy::disallowed_methods, clippy::disallowed_types, reason = "it uses files")]

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::{self, Cursor, Write};
use std::path::{Path, PathBuf};

use halfspace_engine::text::decode_text;
use halfspace_sim::assets::{FileError, normalised};
use halfspace_tools::terminal::Outcome;
use halfspace_tools::{read_file, write_atomically};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

use super::site::{Files, PAGE};

const LIST: &str = "halfspace-files.txt";
const LIST_HEADING: &str = "# `halfspace publish` wrote these files, and replaces them when it writes here again.";

/// A place that a site may be written to.
pub(crate) enum Destination {
    /// With the files of the site that is there already.
    Folder(PathBuf, BTreeSet<String>),
    Zip(PathBuf),
}

impl Destination {
    /// Refuses a folder that has files but no site.
    pub(crate) fn folder(path: &Path) -> Outcome<Self> {
        let is_empty = match fs::read_dir(path) {
            Err(cause) if cause.kind() == io::ErrorKind::NotFound => true,
            entries => entries.map_err(|cause| FileError::new(path.display(), cause))?.next().is_none(),
        };
        let old = if is_empty { BTreeSet::new() } else { read_list(path)? };
        Ok(Self::Folder(path.to_owned(), old))
    }

    /// Adds `.zip` if `path` lacks it. Refuses a file that is not a site.
    pub(crate) fn zip(path: &Path) -> Outcome<Self> {
        let mut name = path.file_name().ok_or_else(|| FileError::new(path.display(), "a zip needs a name"))?.to_owned();
        if path.extension().is_none_or(|extension| !extension.eq_ignore_ascii_case("zip")) {
            name.push(".zip");
        }
        let path = path.with_file_name(name);
        let archive = || ZipArchive::new(File::open(path.is_file().then_some(&path)?).ok()?).ok();
        if path.symlink_metadata().is_ok() && archive().is_none_or(|archive| archive.index_for_name(LIST).is_none()) {
            return Err(not_ours(&path, "choose another name").into());
        }
        Ok(Self::Zip(path))
    }

    pub(crate) fn path(&self) -> &Path {
        let (Self::Folder(path, _) | Self::Zip(path)) = self;
        path
    }

    pub(crate) fn write(&self, files: &Files) -> Outcome {
        match self {
            Self::Folder(folder, old) => Ok(write_folder(folder, old, files)?),
            Self::Zip(path) => Ok(write_file(path, &zipped(files)?)?),
        }
    }
}

fn not_ours(path: &Path, advice: &str) -> FileError {
    FileError::new(path.display(), format!("`publish` did not write this, so it is left alone: {advice}"))
}

fn read_list(folder: &Path) -> Outcome<BTreeSet<String>> {
    let path = folder.join(LIST);
    let text = match read_file(&path) {
        Err(cause) if cause.kind() == io::ErrorKind::NotFound => String::new(),
        bytes => decode_text(&bytes.map_err(|cause| FileError::new(path.display(), cause))?),
    };
    let mut lines = (1..).zip(text.lines());
    if lines.next().is_none_or(|(_, line)| line != LIST_HEADING) {
        return Err(not_ours(folder, "choose a new or empty folder").into());
    }
    let check = |(number, line): (u32, &str)| {
        let listed = normalised(line).filter(|normal| normal == line && !line.is_empty());
        listed.ok_or_else(|| format!("{}:{number}: this is not the path of a site's file", path.display()).into())
    };
    lines.map(check).collect()
}

fn list<'a>(paths: impl IntoIterator<Item = &'a String>) -> Vec<u8> {
    paths.into_iter().fold(format!("{LIST_HEADING}\n"), |text, path| text + path.as_str() + "\n").into_bytes()
}

/// The page is replaced after its files are there and before the old ones go, so a failure leaves a site that plays.
fn write_folder(folder: &Path, old: &BTreeSet<String>, files: &Files) -> Result<(), FileError> {
    let mut added = files.keys().filter(|path| !old.contains(*path)).map(|path| folder.join(path));
    if let Some(foreign) = added.find(|path| path.symlink_metadata().is_ok()) {
        return Err(not_ours(&foreign, "move it away"));
    }
    write_file(&folder.join(LIST), &list(old.iter().chain(files.keys()).collect::<BTreeSet<_>>()))?;
    for (path, bytes) in files.iter().filter(|(path, _)| *path != PAGE).chain(files.get_key_value(PAGE)) {
        write_file(&folder.join(path), bytes)?;
    }
    for stale in old.iter().filter(|path| !files.contains_key(*path)).map(|path| folder.join(path)) {
        match fs::remove_file(&stale) {
            Err(cause) if cause.kind() != io::ErrorKind::NotFound => {
                return Err(FileError::new(stale.display(), cause));
            }
            // This fails while the folder has other files.
            _ => _ = stale.parent().map(fs::remove_dir),
        }
    }
    write_file(&folder.join(LIST), &list(files.keys()))
}

fn write_file(path: &Path, bytes: &[u8]) -> Result<(), FileError> {
    let made = path.parent().map_or(Ok(()), fs::create_dir_all);
    made.and_then(|()| write_atomically(path, bytes)).map_err(|cause| FileError::new(path.display(), cause))
}

/// itch.io wants the page at the top. Nearly all the bytes are compressed already.
fn zipped(files: &Files) -> Outcome<Vec<u8>> {
    let options = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (path, bytes) in files.iter().chain([(&LIST.to_owned(), &list(files.keys()))]) {
        zip.start_file(path, options)?;
        zip.write_all(bytes)?;
    }
    Ok(zip.finish()?.into_inner())
}

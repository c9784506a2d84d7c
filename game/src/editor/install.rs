//! Installs the editor's files, with a manifest of their hashes so that the next run can tell which the user edited.
#![expect(clippy::disallowed_methods, reason = "it uses files")]

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::{fs, io};

use halfspace_sim::assets::FileError;
use halfspace_tools::{read_file, write_atomically};

const MANIFEST: &str = ".written.json";

/// File contents, by path within the editor's folder for this game.
pub(crate) type FileSet = BTreeMap<String, Vec<u8>>;

/// What [`install`] did.
#[derive(Debug, Default)]
pub(crate) struct InstallReport {
    /// How many are new or were brought up to date.
    pub written: usize,
    /// The files that the user had edited, which were left alone.
    pub kept: Vec<PathBuf>,
}

/// Writes `files` into `folder`. One that the user has changed is replaced only if `force`.
pub(crate) fn install(files: &FileSet, folder: &Path, force: bool) -> Result<InstallReport, FileError> {
    let manifest_path = folder.join(MANIFEST);
    let manifest = read_file(&manifest_path).ok().and_then(|bytes| serde_json::from_slice(&bytes).ok());
    let mut manifest: BTreeMap<String, String> = manifest.unwrap_or_default();
    let mut report = InstallReport::default();
    for (name, bytes) in files {
        let path = folder.join(name);
        match read_file(&path) {
            Ok(old) if old == *bytes => {}
            Ok(old) if !force && manifest.get(name) != Some(&hash(&old)) => {
                report.kept.push(path);
                continue;
            }
            Err(cause) if cause.kind() != io::ErrorKind::NotFound => return Err(FileError::new(path.display(), cause)),
            _ => {
                write(&path, bytes)?;
                report.written += 1;
            }
        }
        manifest.insert(name.clone(), hash(bytes));
    }
    write(&manifest_path, format!("{:#}\n", serde_json::json!(manifest)).as_bytes())?;
    Ok(report)
}

fn hash(bytes: &[u8]) -> String {
    blake3::hash(bytes).to_string()
}

fn write(path: &Path, bytes: &[u8]) -> Result<(), FileError> {
    let written = path.parent().map(fs::create_dir_all).transpose().and_then(|_| write_atomically(path, bytes));
    written.map_err(|cause| FileError::new(path.display(), cause))
}

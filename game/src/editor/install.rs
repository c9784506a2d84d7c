//! Writes the editor's files and remembers a hash of each, so that the next run can tell its own from the user's.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::{fs, io};

use halfspace_tools::write_atomically;

use super::Files;
use halfspace_sim::assets::FileError;
use halfspace_tools::read_file;

const LEDGER: &str = ".written.json";

/// What became of the files.
#[derive(Debug, Default)]
pub struct Installed {
    /// How many are new or were brought up to date.
    pub written: usize,
    /// Those that the user changed, and that were left so.
    pub kept: Vec<PathBuf>,
}

/// Writes `files` into `folder`. One that the user has changed is replaced only if `replaces_edits`.
pub fn install(files: &Files, folder: &Path, replaces_edits: bool) -> Result<Installed, FileError> {
    let ledger_path = folder.join(LEDGER);
    let ledger = read_file(&ledger_path).ok().and_then(|bytes| serde_json::from_slice(&bytes).ok());
    let (mut ledger, mut installed): (BTreeMap<String, String>, _) = (ledger.unwrap_or_default(), Installed::default());
    for (name, bytes) in files {
        let path = folder.join(name);
        match read_file(&path) {
            Ok(old) if old == *bytes => {}
            Ok(old) if !replaces_edits && ledger.get(name) != Some(&hash(&old)) => {
                installed.kept.push(path);
                continue;
            }
            Err(cause) if cause.kind() != io::ErrorKind::NotFound => return Err(FileError::new(path.display(), cause)),
            _ => {
                write(&path, bytes)?;
                installed.written += 1;
            }
        }
        ledger.insert(name.clone(), hash(bytes));
    }
    write(&ledger_path, format!("{:#}\n", serde_json::json!(ledger)).as_bytes())?;
    Ok(installed)
}

fn hash(bytes: &[u8]) -> String {
    blake3::hash(bytes).to_string()
}

fn write(path: &Path, bytes: &[u8]) -> Result<(), FileError> {
    let written = path.parent().map(fs::create_dir_all).transpose().and_then(|_| write_atomically(path, bytes));
    written.map_err(|cause| FileError::new(path.display(), cause))
}

//! Unpacks a zipped mod in memory.
#![expect(clippy::disallowed_methods, clippy::disallowed_types, reason = "it uses files")]

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::Path;

use halfspace_assets::{MOD_FOLDERS, normalised};

use super::junk::is_junk_file;

/// Thirty times all the built-in assets.
const MAX_UNPACKED_BYTES: u64 = 256 << 20;
const MAX_ZIP_ENTRIES: usize = 20_000;

/// Files by their lower-case paths.
pub(super) type Unpacked = BTreeMap<String, Vec<u8>>;

/// The files of the mod in the zip at `path`, by their paths from the mod's root.
pub(super) fn unzip(path: &Path) -> io::Result<Unpacked> {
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
    let root = mod_root(&files)?.to_owned();
    Ok(files.into_iter().filter_map(|(path, bytes)| Some((path.strip_prefix(&root)?.to_owned(), bytes))).collect())
}

/// The shallowest folder that holds one of a mod's folders, as a prefix of paths. Zipping a mod's folder puts it one
/// level down, and a README or screenshots may lie beside it.
fn mod_root(files: &Unpacked) -> io::Result<&str> {
    let roots: BTreeSet<(usize, &str)> = files.keys().filter_map(|path| root_of(path)).collect();
    let mut roots = roots.into_iter();
    match (roots.next(), roots.next()) {
        (Some((depth, first)), Some((other_depth, second))) if depth == other_depth => {
            Err(io::Error::other(format!("it holds more than one mod, in `{first}` and `{second}`: zip each alone")))
        }
        (first, _) => Ok(first.map_or("", |(_, root)| root)),
    }
}

/// The part of `path` before the first of a mod's folders, after its depth.
fn root_of(path: &str) -> Option<(usize, &str)> {
    let starts = std::iter::once(0).chain(path.match_indices('/').map(|(slash, _)| slash + 1));
    let is_mod_folder = |start: usize| path[start..].split_once('/').is_some_and(|(top, _)| MOD_FOLDERS.contains(&top));
    starts.enumerate().find(|&(_, start)| is_mod_folder(start)).map(|(depth, start)| (depth, &path[..start]))
}

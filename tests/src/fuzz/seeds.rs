//! Reads seed inputs from the files of other tests.

use std::fs;
use std::path::Path;

/// The contents of each file whose name ends in `ending`, in these folders under tests/.
pub(super) fn files_in(folders: &[&str], ending: &str) -> Vec<Vec<u8>> {
    let tests = Path::new(env!("CARGO_MANIFEST_DIR"));
    let paths_in = |folder: &&str| {
        let mut entries = halfspace_tools::folder_entries(&tests.join(folder));
        entries.retain(|(name, _)| name.ends_with(ending));
        assert!(!entries.is_empty(), "tests/{folder} has no {ending} file");
        entries
    };
    folders.iter().flat_map(paths_in).map(|(_, path)| fs::read(path).expect("a seed")).collect()
}

//! The levels that the sim's and the bot's own tests load are what their maps compile to. After changing a map or the
//! compiler, run this with `HALFSPACE_ACCEPT_LEVELS=1` to write them again.

use std::collections::BTreeSet;
use std::fs;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use halfspace_tools::{Options, compile, load};

use super::folder;

/// The path of each map or level in `folder`, without its extension.
fn stems(folder: &Path) -> BTreeSet<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let is_fixture = |path: &PathBuf| path.extension().is_some_and(|it| it == "map" || it == "level");
    paths.filter(is_fixture).map(|path| path.with_extension("")).collect()
}

#[test]
fn each_stored_level_is_what_its_map_compiles_to() {
    for name in ["../game/sim/tests/levels", "../game/bot/tests/levels"] {
        let stems = stems(&folder(name));
        assert!(!stems.is_empty(), "{name} has no levels");
        for stem in stems {
            let loaded = load(&stem.with_extension("map"), &[]).unwrap();
            let compiled = compile(&loaded, &Options::default(), &|_| ControlFlow::Continue(())).unwrap();
            let bytes = compiled.level.to_bytes();
            let path = stem.with_extension("level");
            if std::env::var_os("HALFSPACE_ACCEPT_LEVELS").is_some() {
                fs::write(&path, &bytes).unwrap();
            }
            let is_current = fs::read(&path).is_ok_and(|stored| stored == bytes);
            assert!(is_current, "{} is out of date; set HALFSPACE_ACCEPT_LEVELS=1", path.display());
        }
    }
}

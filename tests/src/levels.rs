//! Whole levels, for the tests and benchmarks that need a real one.

use std::error::Error;
use std::ops::ControlFlow;
use std::path::Path;

use halfspace_engine::level::Level;
use halfspace_tools::Options;

/// A fast compile of the campaign's first level.
pub fn built_in() -> Level {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../assets/data/levels/intake.rhai");
    fast_compile(Path::new(path)).unwrap_or_else(|error| panic!("{error}"))
}

/// The `.level` file that `HALFSPACE_LEVEL` names, or else the built-in level.
pub fn to_measure() -> Level {
    std::env::var_os("HALFSPACE_LEVEL").map_or_else(built_in, |path| {
        let bytes = std::fs::read(&path).unwrap_or_else(|cause| panic!("{}: {cause}", path.display()));
        Level::from_bytes(&bytes).unwrap_or_else(|cause| panic!("{}: {cause}", path.display()))
    })
}

/// A `.level` file, or a fast compile of a source, with the navigation meshes that the game would add.
pub fn open(path: &Path) -> Result<Level, Box<dyn Error>> {
    let level = if path.extension().is_some_and(|extension| extension == "level") {
        Level::from_bytes(&std::fs::read(path)?)?
    } else {
        fast_compile(path)?
    };
    Ok(halfspace_tools::with_navigation(&level))
}

fn fast_compile(path: &Path) -> Result<Level, Box<dyn Error>> {
    let mut options = Options::default();
    options.fast = true;
    Ok(halfspace_tools::compile(&halfspace_tools::load(path, &[])?, &options, &|_| ControlFlow::Continue(()))?.level)
}

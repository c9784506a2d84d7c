//! Loads real levels, for the tests and benchmarks that need more than a small map.

use std::error::Error;
use std::ops::ControlFlow;
use std::path::Path;

use halfspace_engine::level::PlayableLevel;
use halfspace_tools::{LevelInput, Options};

/// A fast compile of the campaign's first level.
pub fn built_in() -> PlayableLevel {
    built_in_on_threads(None)
}

/// [`built_in`], compiled on this many threads.
pub fn built_in_on_threads(threads: Option<usize>) -> PlayableLevel {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../assets/data/levels/intake.rhai");
    open_on_threads(Path::new(path), threads).unwrap_or_else(|error| panic!("{error}"))
}

/// The `.level` file that `HALFSPACE_LEVEL` names, or else the built-in level.
pub fn benchmark_level() -> PlayableLevel {
    std::env::var_os("HALFSPACE_LEVEL")
        .map_or_else(built_in, |path| open(path.as_ref()).unwrap_or_else(|error| panic!("{error}")))
}

/// Loads a `.level` file, or fast-compiles a level's source.
pub fn open(path: &Path) -> Result<PlayableLevel, Box<dyn Error>> {
    open_on_threads(path, None)
}

fn open_on_threads(path: &Path, threads: Option<usize>) -> Result<PlayableLevel, Box<dyn Error>> {
    let loaded = match LevelInput::open(path, &[])? {
        LevelInput::Compiled(level) => return Ok(level),
        LevelInput::Source(loaded) => loaded,
    };
    let mut options = Options::default();
    options.fast = true;
    options.threads = threads;
    Ok(halfspace_tools::compile(&loaded, &options, &|_| ControlFlow::Continue(()))?.level.try_into()?)
}

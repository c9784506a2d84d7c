//! The LEVEL argument: a compiled level, a blueprint, a map, or the name of a built-in level.

use std::path::PathBuf;

use halfspace_engine::level::Level;
use halfspace_tools::terminal::Outcome;
use halfspace_tools::{LevelInput, Loaded, Options};

use super::monitor::Monitor;

#[derive(clap::Args)]
pub(super) struct LevelArgument {
    /// A built-in level's name, a .rhai blueprint, a .map or a compiled .level
    pub level: PathBuf,
    /// A folder to look for the map's WADs in; may be repeated
    #[arg(long, value_name = "DIR")]
    wad_path: Vec<PathBuf>,
}

impl LevelArgument {
    pub(super) fn open(&self, monitor: &Monitor) -> Outcome<LevelInput> {
        let input = LevelInput::open(&self.level, &self.wad_path)?;
        if let LevelInput::Source(loaded) = &input {
            monitor.warn(loaded.warnings());
        }
        Ok(input)
    }

    /// The level's source, which a compiled level carries too.
    pub(super) fn source(&self, monitor: &Monitor) -> Outcome<Loaded> {
        match self.open(monitor)? {
            LevelInput::Source(loaded) => Ok(loaded),
            LevelInput::Compiled(level) => {
                Ok(Loaded::from_source(self.level.display().to_string(), level.source().clone())?)
            }
        }
    }

    /// The level, compiled in full if it is not yet.
    pub(super) fn compiled(&self) -> Outcome<Level> {
        let monitor = Monitor::start();
        into_level(self.open(&monitor)?, monitor)
    }
}

/// The level of `input`, compiled in full if it is a source.
pub(super) fn into_level(input: LevelInput, monitor: Monitor) -> Outcome<Level> {
    match input {
        LevelInput::Compiled(level) => Ok(Level::clone(&level)),
        LevelInput::Source(loaded) => {
            let compiled = halfspace_tools::compile(&loaded, &Options::default(), &|progress| monitor.watch(progress))?;
            monitor.warn(&compiled.warnings);
            Ok(compiled.level)
        }
    }
}

//! The LEVEL argument: a compiled level, a blueprint, a map, or the name of a built-in level.
#![expect(clippy::disallowed_methods, reason = "it uses files")]

use std::path::PathBuf;

use halfspace_engine::level::Level;
use halfspace_tools::mods::ModStack;
use halfspace_tools::terminal::{self, Outcome};
use halfspace_tools::{LevelInput, Loaded, Options};

use super::monitor::Monitor;

#[derive(clap::Args)]
pub(super) struct LevelArgument {
    /// The name of a built-in level or of a mod's, a .rhai blueprint, a .map or a compiled .level
    pub level: PathBuf,
    /// A folder to look for the map's WADs in; may be repeated
    #[arg(long, value_name = "DIR")]
    wad_path: Vec<PathBuf>,
}

impl LevelArgument {
    pub(super) fn open(&self, mods: &ModStack, monitor: &Monitor) -> Outcome<LevelInput> {
        let input = mods.open_level(&self.level, &self.wad_path)?;
        match &input {
            LevelInput::Source(loaded) => monitor.warn(loaded.warnings()),
            LevelInput::Compiled(_) if self.level.is_file() && !mods.is_empty() => {
                terminal::note("warning: a compiled level carries its textures, so --mod has no effect on it");
            }
            LevelInput::Compiled(_) => {}
        }
        Ok(input)
    }

    /// The level's source, which a compiled level carries too.
    pub(super) fn source(&self, mods: &ModStack, monitor: &Monitor) -> Outcome<Loaded> {
        match self.open(mods, monitor)? {
            LevelInput::Source(loaded) => Ok(loaded),
            LevelInput::Compiled(level) => {
                Ok(Loaded::from_source(self.level.display().to_string(), level.source().clone())?)
            }
        }
    }

    /// The level, compiled in full if it is not yet.
    pub(super) fn compiled(&self, mods: &ModStack) -> Outcome<Level> {
        let monitor = Monitor::start();
        into_level(self.open(mods, &monitor)?, monitor)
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

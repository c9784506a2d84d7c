//! The LEVEL argument: a compiled level, a blueprint, a map, or the name of a built-in level.

use std::path::PathBuf;

use halfspace_engine::level::Level;
use halfspace_tools::terminal::Outcome;
use halfspace_tools::{Input, Loaded, Options};

use super::meter::Meter;

#[derive(clap::Args)]
pub(super) struct Named {
    /// A built-in level's name, a .rhai blueprint, a .map or a compiled .level
    pub level: PathBuf,
    /// A folder to look for the map's WADs in; may be repeated
    #[arg(long, value_name = "DIR")]
    wad_path: Vec<PathBuf>,
}

impl Named {
    pub(super) fn open(&self, meter: &Meter) -> Outcome<Input> {
        let input = Input::open(&self.level, &self.wad_path)?;
        if let Input::Source(loaded) = &input {
            meter.warn(loaded.warnings());
        }
        Ok(input)
    }

    /// Its source, which a compiled level carries too.
    pub(super) fn source(&self, meter: &Meter) -> Outcome<Loaded> {
        match self.open(meter)? {
            Input::Source(loaded) => Ok(loaded),
            Input::Compiled(level) => {
                Ok(Loaded::from_source(self.level.display().to_string(), level.source().clone())?)
            }
        }
    }

    /// The level, compiled in full if it is not yet.
    pub(super) fn compiled(&self) -> Outcome<Level> {
        let meter = Meter::start();
        match self.open(&meter)? {
            Input::Compiled(level) => Ok(level),
            Input::Source(loaded) => {
                let compiled =
                    halfspace_tools::compile(&loaded, &Options::default(), &|progress| meter.watch(progress))?;
                meter.warn(&compiled.warnings);
                Ok(compiled.level)
            }
        }
    }
}

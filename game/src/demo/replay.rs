//! A file that can be played again, whichever kind it is.

use std::path::{Path, PathBuf};

use halfspace_engine::level::Level;

use super::{Demo, DemoError, Ending, Mismatch, Run, Script, ScriptError, Step};
use crate::library::{Assets, Found, LibraryError, decode_text, read_file};
use crate::sim::Settings;

/// Why a file could not be played again. Each names the file.
#[derive(Debug, thiserror::Error)]
#[expect(missing_docs, reason = "the messages say it")]
pub enum ReplayError {
    #[error("{}: {}", .0.display(), .1)]
    Unreadable(PathBuf, std::io::Error),
    #[error(transparent)]
    Script(#[from] ScriptError),
    #[error("{}: {}", .0.display(), .1)]
    Unsound(PathBuf, DemoError),
    #[error("{}: {}", .0.display(), .1)]
    Mismatch(PathBuf, Mismatch),
    #[error("{}: its level cannot be compiled: {}", .0.display(), .1)]
    Level(PathBuf, Box<LibraryError>),
}

/// A demo or a script, and where it came from.
#[derive(Debug)]
pub struct Replay {
    path: PathBuf,
    /// What the file held.
    pub content: Content,
}

/// The two kinds of replay.
#[derive(Debug)]
#[expect(missing_docs, reason = "each is described by its type")]
pub enum Content {
    Demo(Demo),
    Script(Script),
}

impl Replay {
    /// Reads a file. It is a demo if it begins as one or is named as one.
    pub fn open(path: &Path) -> Result<Self, ReplayError> {
        let is_named_demo = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("demo"));
        let bytes = read_file(path).map_err(|cause| ReplayError::Unreadable(path.to_owned(), cause))?;
        let content = if is_named_demo || Demo::is_meant_by(&bytes) {
            Content::Demo(Demo::from_bytes(&bytes).map_err(|cause| ReplayError::Unsound(path.to_owned(), cause))?)
        } else {
            Content::Script(Script::parse(&path.to_string_lossy(), &decode_text(&bytes))?)
        };
        Ok(Self { path: path.to_owned(), content })
    }

    /// The tour of the first level. It is a script, so that it outlives changes to the rules.
    pub fn built_in() -> Result<Self, ReplayError> {
        const PATH: &str = "demos/tour.txt";
        let text = decode_text(halfspace_assets::file(PATH).expect("the tour is built in"));
        Ok(Self { path: PATH.into(), content: Content::Script(Script::parse(PATH, &text)?) })
    }

    /// What its run begins with.
    pub fn settings(&self) -> Settings {
        match &self.content {
            Content::Demo(demo) => demo.settings,
            Content::Script(script) => script.settings(),
        }
    }

    /// Finds its level and passes that to `open`. Trouble with either is blamed on this file.
    pub fn with_level<T>(
        &self,
        assets: &Assets,
        open: impl FnOnce(Found) -> Result<T, LibraryError>,
    ) -> Result<T, ReplayError> {
        match &self.content {
            Content::Demo(demo) => Found::carried(&demo.level_name, demo.source.clone(), assets)
                .and_then(open)
                .map_err(|cause| ReplayError::Level(self.path.clone(), Box::new(cause))),
            Content::Script(script) => {
                let (line, level) = script.level()?;
                let found = Found::named(level, self.path.parent().unwrap_or(Path::new("")), assets);
                Ok(found.and_then(open).map_err(|cause| script.blame(*line, cause))?)
            }
        }
    }

    /// Checks every hash of a demo, or every expectation of a script, and gives the run at its end.
    pub fn verify(self, level: &Level) -> Result<Run, ReplayError> {
        match self.content {
            Content::Demo(Demo { ending: Ending::Broken(cause), .. }) => Err(ReplayError::Unsound(self.path, cause)),
            Content::Demo(demo) => demo.verify(level).map_err(|cause| ReplayError::Mismatch(self.path, cause)),
            Content::Script(script) => Ok(script.run(level, |_, _| Ok(()))?),
        }
    }

    /// Its steps, each with the hash that it leads to; and why they stop early, if they do.
    pub fn into_steps(self, level: &Level) -> (Vec<(Step, u64)>, Option<ReplayError>) {
        match self.content {
            Content::Demo(Demo { steps, ending: Ending::Broken(cause), .. }) => {
                (steps, Some(ReplayError::Unsound(self.path, cause)))
            }
            Content::Demo(demo) => (demo.steps, None),
            Content::Script(script) => {
                let mut steps = Vec::new();
                let outcome = script.run(level, |step, run| {
                    steps.push((step.clone(), run.hash()));
                    Ok(())
                });
                (steps, outcome.err().map(Into::into))
            }
        }
    }
}

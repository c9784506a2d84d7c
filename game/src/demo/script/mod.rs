//! A playback test that a person can type: a line for each thing to do or to expect. docs/demos.md has the words.

mod expectation;
mod parse;
mod words;

use std::io;
use std::path::PathBuf;

use expectation::Expectation;
use halfspace_engine::level::Level;
use halfspace_engine::math::Angles;

use super::{Run, Step, turn_of};
use crate::protocol::{Cheat, Command, Event};
use crate::sim::Settings;

/// Why a script could not be read, or did not pass.
#[derive(Debug, thiserror::Error)]
pub enum ScriptError {
    /// A line is wrong, or what it expects is not so.
    #[error("{script}:{line}: {cause}")]
    #[expect(missing_docs, reason = "the message says it")]
    Line { script: String, line: usize, cause: String },
    /// There is no `level` line.
    #[error("{0}: the script names no level; begin it with a line such as `level rooms.map`")]
    NoLevel(String),
    /// Whoever watched the run failed.
    #[error(transparent)]
    Watcher(#[from] io::Error),
}

/// A script that has been read.
#[derive(Clone, Debug)]
pub struct Script {
    name: String,
    level: Option<(usize, PathBuf)>,
    settings: Settings,
    actions: Vec<(usize, Action)>,
}

#[derive(Clone, Debug)]
enum Action {
    Look(Angles),
    /// So many ticks of a Command, whose view is filled in when it is sent.
    Hold(u32, Command),
    Cheat(Cheat),
    Expect(Expectation),
}

impl Script {
    /// The level as the script spells it, after the number of its line.
    pub fn level(&self) -> Result<&(usize, PathBuf), ScriptError> {
        self.level.as_ref().ok_or_else(|| ScriptError::NoLevel(self.name.clone()))
    }

    /// What its run begins with.
    pub fn settings(&self) -> Settings {
        self.settings
    }

    /// An error that blames one of its lines.
    pub fn blame(&self, line: usize, cause: impl ToString) -> ScriptError {
        ScriptError::Line { script: self.name.clone(), line, cause: cause.to_string() }
    }

    /// Runs it on `level`, calling `watch` after each step, and gives the run at its end.
    pub fn run(&self, level: &Level, mut watch: impl FnMut(&Step, &Run) -> io::Result<()>) -> Result<Run, ScriptError> {
        let mut run = Run::new(level, self.settings);
        let me = run.player();
        let mut view = run.view();
        for (line, action) in &self.actions {
            let mut take = |step: Step| -> Result<Vec<Event>, ScriptError> {
                let events = run.take(&step).map_err(|cause| self.blame(*line, cause))?;
                watch(&step, &run)?;
                Ok(events)
            };
            match action {
                Action::Look(angles) => view = *angles,
                Action::Hold(ticks, command) => {
                    for _ in 0..*ticks {
                        let events = take(Step::Tick(vec![command.looking(view)]))?;
                        view = turn_of(me, &events).unwrap_or(view);
                    }
                }
                Action::Cheat(cheat) => drop(take(Step::Cheat(me, cheat.clone()))?),
                Action::Expect(expectation) => {
                    expectation.check(&run.snapshot(), me).map_err(|cause| self.blame(*line, cause))?;
                }
            }
        }
        Ok(run)
    }
}

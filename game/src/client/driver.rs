//! Where a session's steps come from: the player's hands, or a recording.

use std::io;
use std::path::PathBuf;
use std::vec;

use halfspace_engine::level::Level;
use halfspace_engine::math::Angles;

use super::ClientError;
use super::controls::Controls;
use crate::demo::{Recorder, Recording, Run, Step, turn_of};
use crate::present::Presenter;
use crate::sim::{Rules, Scenario, Settings};

/// What moves the World in a window.
pub struct Driver {
    settings: Settings,
    source: Source,
}

enum Source {
    Player { controls: Controls, record_to: Option<PathBuf>, recorder: Option<Box<Recorder>> },
    Recording(vec::IntoIter<(Step, u64)>),
}

impl Driver {
    /// The player, whose run is written to `record_to` if that is given.
    pub fn player(settings: Settings, record_to: Option<PathBuf>) -> Self {
        Self { settings, source: Source::Player { controls: Controls::default(), record_to, recorder: None } }
    }

    /// Steps that were taken before, each with the hash that it led to.
    pub fn recording(settings: Settings, steps: Vec<(Step, u64)>) -> Self {
        Self { settings, source: Source::Recording(steps.into_iter()) }
    }

    pub(super) fn begin(&mut self, level_name: &str, level: &Level) -> io::Result<Run> {
        let run = Run::alone(level_name, Scenario::new(level, Rules::built_in(), self.settings), None);
        if let Source::Player { controls, record_to, recorder } = &mut self.source {
            controls.view = run.view();
            *recorder =
                record_to.take().map(|path| Recorder::create(&path, Recording::default()).map(Box::new)).transpose()?;
            recorder.as_mut().map(|recorder| recorder.begin(&run)).transpose()?;
        }
        Ok(run)
    }

    pub(super) fn controls(&mut self) -> Option<&mut Controls> {
        match &mut self.source {
            Source::Player { controls, .. } => Some(controls),
            Source::Recording(_) => None,
        }
    }

    pub(super) fn view(&mut self) -> Option<Angles> {
        self.controls().map(|controls| controls.view)
    }

    pub(super) fn is_spent(&self) -> bool {
        matches!(&self.source, Source::Recording(steps) if steps.len() == 0)
    }

    /// Moves `run` on by a tick, and shows it to `presenter`.
    pub(super) fn tick(&mut self, run: &mut Run, presenter: &mut Presenter) -> Result<(), ClientError> {
        match &mut self.source {
            Source::Player { controls, recorder, .. } => {
                let step = Step::Tick(vec![controls.command()]);
                let events = run.take(&step).expect("only a cheat can fail");
                controls.view = turn_of(run.player(), &events).unwrap_or(controls.view);
                presenter.observe(run.snapshot(), &events);
                recorder.as_mut().map(|recorder| recorder.add(&step, run, &events)).transpose()?;
            }
            Source::Recording(steps) => {
                for (step, _) in steps {
                    let events = run.take(&step).unwrap_or_default();
                    presenter.observe(run.snapshot(), &events);
                    if matches!(step, Step::Tick(_)) {
                        break;
                    }
                }
            }
        }
        Ok(())
    }

    pub(super) fn finish(self) -> io::Result<()> {
        match self.source {
            Source::Player { recorder: Some(recorder), .. } => recorder.finish(),
            _ => Ok(()),
        }
    }
}

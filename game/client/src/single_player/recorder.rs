//! Automatic demo recording. Every run is recorded, and a recording error never stops the game.

use std::any::Any;
use std::path::{Path, PathBuf};
use std::{io, mem};

use halfspace_replay::demo::{Recorder, Recording};
use halfspace_sim::protocol::Event;
use halfspace_sim::{RunningGame, Step};

use crate::environment::Environment;
use crate::system::Outcome;

#[derive(Default)]
pub(super) struct AutoRecorder {
    /// The file from `--record`, which is written as well as `last.demo`.
    path: Option<PathBuf>,
    has_begun: bool,
    last_run: Option<Recorder>,
    named: Option<Recorder>,
    /// The lock on `last.demo`.
    lock: Option<Box<dyn Any>>,
    warnings: Vec<String>,
    /// Why the file from `--record` is incomplete.
    failure: Option<String>,
}

impl AutoRecorder {
    pub(super) fn new(path: Option<PathBuf>) -> Self {
        Self { path, ..Self::default() }
    }

    pub(super) fn begin(&mut self, sim: &RunningGame, env: &Environment) {
        if mem::replace(&mut self.has_begun, true) {
            return self.write_both(|recorder| recorder.begin(sim));
        }
        match self.start_last_run(sim, env) {
            Ok(recorder) => self.last_run = Some(recorder),
            Err(cause) => self.abandon_last_run(&cause.to_string()),
        }
        match self.path.as_deref().map(|path| start(path, sim, env)).transpose() {
            Ok(recorder) => self.named = recorder,
            Err(cause) => self.abandon_named(&cause.to_string()),
        }
    }

    pub(super) fn add(&mut self, step: &Step, sim: &RunningGame, events: &[Event]) {
        self.write_both(|recorder| recorder.add(step, sim, events));
    }

    pub(super) fn flush(&mut self) {
        self.write_both(Recorder::flush);
    }

    /// The warnings that the player has not been shown yet.
    pub(super) fn take_warnings(&mut self) -> Vec<String> {
        mem::take(&mut self.warnings)
    }

    pub(super) fn finish(&mut self) -> Outcome {
        let [named, last_run] = [self.named.take(), self.last_run.take()].map(|it| it.map_or(Ok(()), Recorder::finish));
        self.lock = None;
        named.and(last_run)?;
        self.failure.take().map_or(Ok(()), |cause| Err(cause.into()))
    }

    fn start_last_run(&mut self, sim: &RunningGame, env: &Environment) -> Outcome<Recorder> {
        let last = env.last_run_path()?;
        let mut begun = None;
        let mut begin = |path: &Path| start(path, sim, env).map(|recorder| begun = Some(recorder));
        self.lock = env.system.storage.begin_last_run(&last, &mut begin)?;
        if let Some(recorder) = begun {
            return Ok(recorder);
        }
        let (path, recorder) = env.write_new("demos", "run", "demo", |path| start(path, sim, env))?;
        self.warnings.push(format!("Another game is running, so this run is recorded as {}", path.display()));
        Ok(recorder)
    }

    fn write_both(&mut self, mut write: impl FnMut(&mut Recorder) -> io::Result<()>) {
        if let Some(Err(cause)) = self.last_run.as_mut().map(&mut write) {
            self.abandon_last_run(&cause.to_string());
        }
        if let Some(Err(cause)) = self.named.as_mut().map(&mut write) {
            self.abandon_named(&cause.to_string());
        }
    }

    fn abandon_last_run(&mut self, cause: &str) {
        self.last_run = None;
        self.lock = None;
        self.warnings.push(format!("The run is not being kept among your demos. {cause}"));
    }

    fn abandon_named(&mut self, cause: &str) {
        self.named = None;
        self.failure = Some(cause.to_owned());
        self.warnings.push(format!("The run is not being recorded. {cause}"));
    }
}

fn start(path: &Path, sim: &RunningGame, env: &Environment) -> Outcome<Recorder> {
    let mut recorder = Recorder::create(&*env.system.storage, path, Recording::default())?;
    recorder.begin(sim)?;
    Ok(recorder)
}

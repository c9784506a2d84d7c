//! Automatic demo recording. Every run is recorded, and a recording error never stops the game.

use std::path::{Path, PathBuf};
use std::{io, mem};

use halfspace_replay::demo::{InputSource, Recorder, Recording};
use halfspace_sim::protocol::Event;
use halfspace_sim::{RunningGame, Step};

use crate::environment::{Environment, LastRun};
use crate::system::Outcome;

#[derive(Default)]
pub(super) struct AutoRecorder {
    /// The file from `--record`, which is written as well as `last.demo`.
    path: Option<PathBuf>,
    has_begun: bool,
    last_run: Option<Recorder>,
    named: Option<Recorder>,
    lock: Option<LastRun>,
    /// The demo that was taken over, until the recording has begun with it.
    prefix: Option<Recorder<Vec<u8>>>,
    /// This attempt at the level alone, for as long as it could become the best run.
    attempt: Option<Recorder<Vec<u8>>>,
    warnings: Vec<String>,
    /// Why the file from `--record` is incomplete.
    failure: Option<String>,
}

impl AutoRecorder {
    pub(super) fn new(path: Option<PathBuf>) -> Self {
        Self { path, ..Self::default() }
    }

    /// Makes the recording go on from `prefix`, which ends at the game that [`Self::begin`] will be given.
    pub(super) fn go_on_from(&mut self, prefix: Recorder<Vec<u8>>) {
        self.prefix = Some(prefix);
    }

    pub(super) fn begin(&mut self, sim: &RunningGame, env: &Environment) {
        let prefix = self.prefix.take();
        self.attempt = (sim.is_fresh() && prefix.is_none()).then(|| Recorder::in_memory(options()));
        self.attempt.take_if(|attempt| attempt.begin(sim).is_err());
        if mem::replace(&mut self.has_begun, true) {
            return self.write_both(|recorder| recorder.begin(sim));
        }
        let start = |path: &Path| start(path, sim, prefix.as_ref(), env);
        match env.begin_last_run(start) {
            Ok((recorder, mut lock)) => {
                self.warnings.extend(lock.notice.take());
                self.last_run = Some(recorder);
                self.lock = Some(lock);
            }
            Err(cause) => self.abandon_last_run(&cause.to_string()),
        }
        match self.path.as_deref().map(start).transpose() {
            Ok(recorder) => self.named = recorder,
            Err(cause) => self.abandon_named(&cause.to_string()),
        }
    }

    pub(super) fn add(&mut self, step: &Step, sim: &RunningGame, events: &[Event]) {
        self.write_both(|recorder| recorder.add(step, sim, events));
        self.attempt.take_if(|attempt| !matches!(step, Step::Tick(_)) || attempt.add(step, sim, events).is_err());
    }

    /// The demo of this attempt alone, if it has run from the level's start with nothing but the player's input.
    pub(super) fn take_attempt(&mut self) -> Option<Vec<u8>> {
        self.attempt.take()?.into_sink().ok()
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

fn options() -> Recording {
    Recording::of(InputSource::Player)
}

fn start(path: &Path, sim: &RunningGame, prefix: Option<&Recorder<Vec<u8>>>, env: &Environment) -> Outcome<Recorder> {
    if let Some(prefix) = prefix {
        return Ok(prefix.continue_in(&*env.system.storage, path)?);
    }
    let mut recorder = Recorder::create(&*env.system.storage, path, options())?;
    recorder.begin(sim)?;
    Ok(recorder)
}

//! The demo of the run. It is always made, and trouble with it never stops the game.

use std::path::{Path, PathBuf};
use std::{io, mem};

use crate::{Home, Outcome};
use halfspace_replay::demo::{Recorder, Recording};
use halfspace_sim::protocol::Event;
use halfspace_sim::{RunningGame, Step};
use std::any::Any;

#[derive(Default)]
pub(super) struct Tape {
    /// The file that the user named, which is written as well as the usual one.
    path: Option<PathBuf>,
    has_begun: bool,
    usual: Option<Recorder>,
    named: Option<Recorder>,
    /// The lock on `last.demo`.
    claim: Option<Box<dyn Any>>,
    news: Vec<String>,
    /// Why the file that the user named is not whole.
    failure: Option<String>,
}

impl Tape {
    pub(super) fn new(path: Option<PathBuf>) -> Self {
        Self { path, ..Self::default() }
    }

    pub(super) fn begin(&mut self, run: &RunningGame, home: &Home) {
        if mem::replace(&mut self.has_begun, true) {
            return self.each(|recorder| recorder.begin(run));
        }
        match self.start_usual(run, home) {
            Ok(recorder) => self.usual = Some(recorder),
            Err(cause) => self.lose_usual(&cause.to_string()),
        }
        match self.path.as_deref().map(|path| start(path, run, home)).transpose() {
            Ok(recorder) => self.named = recorder,
            Err(cause) => self.lose_named(&cause.to_string()),
        }
    }

    pub(super) fn add(&mut self, step: &Step, run: &RunningGame, events: &[Event]) {
        self.each(|recorder| recorder.add(step, run, events));
    }

    /// What the player has yet to be told.
    pub(super) fn take_news(&mut self) -> Vec<String> {
        mem::take(&mut self.news)
    }

    pub(super) fn finish(&mut self) -> Outcome {
        let [named, usual] = [self.named.take(), self.usual.take()].map(|it| it.map_or(Ok(()), Recorder::finish));
        self.claim = None;
        named.and(usual)?;
        self.failure.take().map_or(Ok(()), |cause| Err(cause.into()))
    }

    fn start_usual(&mut self, run: &RunningGame, home: &Home) -> Outcome<Recorder> {
        let last = home.last_run_path()?;
        let mut begun = None;
        let mut begin = |path: &Path| start(path, run, home).map(|recorder| begun = Some(recorder));
        self.claim = home.system.storage.begin_last_run(&last, &mut begin)?;
        if let Some(recorder) = begun {
            return Ok(recorder);
        }
        let (path, recorder) = home.write_new("demos", "run", "demo", |path| start(path, run, home))?;
        self.news.push(format!("Another game is running, so this run is recorded as {}", path.display()));
        Ok(recorder)
    }

    fn each(&mut self, mut write: impl FnMut(&mut Recorder) -> io::Result<()>) {
        if let Some(Err(cause)) = self.usual.as_mut().map(&mut write) {
            self.lose_usual(&cause.to_string());
        }
        if let Some(Err(cause)) = self.named.as_mut().map(&mut write) {
            self.lose_named(&cause.to_string());
        }
    }

    fn lose_usual(&mut self, cause: &str) {
        (self.usual, self.claim) = (None, None);
        self.news.push(format!("The run is not being kept among your demos. {cause}"));
    }

    fn lose_named(&mut self, cause: &str) {
        (self.named, self.failure) = (None, Some(cause.to_owned()));
        self.news.push(format!("The run is not being recorded. {cause}"));
    }
}

fn start(path: &Path, run: &RunningGame, home: &Home) -> Outcome<Recorder> {
    let mut recorder = Recorder::create(&*home.system.storage, path, Recording::default())?;
    recorder.begin(run)?;
    Ok(recorder)
}

//! The demo of the run. It is always made, and trouble with it never stops the game.

use std::io;
use std::path::PathBuf;

use crate::client::{Home, Outcome};
use crate::demo::{Recorder, Recording, Run, Step};
use crate::protocol::Event;

#[derive(Default)]
pub(super) struct Tape {
    /// The file that the user named, which is written as well as the last run's.
    named: Option<PathBuf>,
    /// `None` until the first Run.
    recorders: Option<Vec<Recorder>>,
    trouble: Option<String>,
    /// Why the file that the user named is not whole.
    failure: Option<String>,
}

impl Tape {
    pub(super) fn new(named: Option<PathBuf>) -> Self {
        Self { named, ..Self::default() }
    }

    pub(super) fn begin(&mut self, run: &Run, home: &Home) {
        if self.recorders.is_none() {
            let create = |path: Outcome<PathBuf>| -> Outcome<_> { Ok(Recorder::create(&path?, Recording::default())?) };
            let paths = [home.last_run_path()].into_iter().chain(self.named.clone().map(Ok));
            let made =
                paths.map(create).filter_map(|made| made.map_err(|cause| self.trouble = Some(cause.to_string())).ok());
            self.recorders = Some(made.collect());
        }
        self.each(|recorder| recorder.begin(run));
    }

    pub(super) fn add(&mut self, step: &Step, run: &Run, events: &[Event]) {
        self.each(|recorder| recorder.add(step, run, events));
    }

    /// Why recording has stopped, once.
    pub(super) fn take_trouble(&mut self) -> Option<String> {
        let trouble = self.trouble.take()?;
        self.failure = self.named.is_some().then(|| trouble.clone());
        Some(format!("The run is not being recorded. {trouble}"))
    }

    pub(super) fn finish(&mut self) -> Outcome {
        let finished: Vec<_> = self.recorders.take().into_iter().flatten().map(Recorder::finish).collect();
        finished.into_iter().collect::<io::Result<()>>()?;
        self.failure.take().map_or(Ok(()), |cause| Err(cause.into()))
    }

    fn each(&mut self, mut write: impl FnMut(&mut Recorder) -> io::Result<()>) {
        if let Some(recorders) = &mut self.recorders {
            recorders
                .retain_mut(|recorder| write(recorder).map_err(|cause| self.trouble = Some(cause.to_string())).is_ok());
        }
    }
}

//! Wall-clock timing, for the commands that report it.

use std::sync::{Mutex, PoisonError};
use std::time::Instant;

/// Runs `work`, and returns the milliseconds that it took with its result.
#[expect(clippy::disallowed_methods, reason = "the clock only measures")]
pub(super) fn timed<T>(work: impl FnOnce() -> T) -> (f64, T) {
    let start = Instant::now();
    let result = work();
    (start.elapsed().as_secs_f64() * 1000.0, result)
}

/// The milliseconds of each stage of a frame, in the order in which the stages first ran.
#[derive(Clone, Default)]
pub(super) struct StageTimes(pub(super) Vec<(&'static str, f64)>);

impl StageTimes {
    pub(super) fn add(&mut self, stage: &'static str, milliseconds: f64) {
        match self.0.iter_mut().find(|(name, _)| *name == stage) {
            Some((_, sum)) => *sum += milliseconds,
            None => self.0.push((stage, milliseconds)),
        }
    }

    pub(super) fn total(&self) -> f64 {
        self.0.iter().map(|(_, milliseconds)| milliseconds).sum()
    }
}

/// Times `work`, which calls its argument as each of its stages begins.
#[expect(clippy::disallowed_methods, reason = "the clock only measures")]
pub(super) fn timed_by_stage<T>(work: impl FnOnce(&(dyn Fn(&'static str) + Sync)) -> T) -> (StageTimes, T) {
    let starts = Mutex::new(Vec::with_capacity(64));
    let begin = |stage| starts.lock().unwrap_or_else(PoisonError::into_inner).push((stage, Instant::now()));
    let result = work(&begin);
    begin("");
    let mut times = StageTimes::default();
    for pair in starts.into_inner().unwrap_or_else(PoisonError::into_inner).windows(2) {
        times.add(pair[0].0, (pair[1].1 - pair[0].1).as_secs_f64() * 1000.0);
    }
    (times, result)
}

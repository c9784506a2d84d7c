//! Runs a stage of the bake on every core, tells how far it has got, and stops when asked.

use std::ops::{ControlFlow, Range};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use rayon::prelude::*;

use super::Step;

/// How many times a stage reports.
const REPORTS: usize = 128;

/// A part of the whole bake.
pub(super) struct Meter<'a> {
    report: &'a (dyn Fn(Step) -> ControlFlow<()> + Sync),
    start: f32,
    length: f32,
}

impl<'a> Meter<'a> {
    pub(super) fn new(report: &'a (dyn Fn(Step) -> ControlFlow<()> + Sync)) -> Self {
        Self { report, start: 0.0, length: 1.0 }
    }

    /// The part between two shares of this one.
    pub(super) fn part(&self, span: Range<f32>) -> Self {
        Self { start: self.start + self.length * span.start, length: self.length * (span.end - span.start), ..*self }
    }

    /// Does `work` on each item. `None` if it was stopped.
    pub(super) fn map<T: Sync, R: Send>(&self, items: &[T], work: impl Fn(&T) -> R + Sync) -> Option<Vec<R>> {
        let (finished, stopped, size) = (AtomicUsize::new(0), AtomicBool::new(false), items.len().div_ceil(REPORTS));
        let batch = |batch: &[T]| {
            if stopped.load(Relaxed) {
                return Vec::new();
            }
            let results: Vec<R> = batch.iter().map(&work).collect();
            let share = (finished.fetch_add(batch.len(), Relaxed) + batch.len()) as f32 / items.len() as f32;
            let step = Step { done: self.start + self.length * share, unshot: None };
            stopped.fetch_or((self.report)(step).is_break(), Relaxed);
            results
        };
        let batches: Vec<Vec<R>> = items.par_chunks(size.max(1)).with_max_len(1).map(batch).collect();
        let mut results = Vec::with_capacity(items.len());
        batches.into_iter().for_each(|batch| results.extend(batch));
        (!stopped.into_inner()).then_some(results)
    }
}

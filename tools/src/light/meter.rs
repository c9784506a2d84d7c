//! Runs a stage of the bake on every core, tells how far it has got, and stops when asked.

use std::ops::Range;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use rayon::prelude::*;

use crate::diagnostic::Error;
use crate::progress::{Progress, Stage, Watcher};

/// How many times a stage reports.
const REPORTS: usize = 128;

/// A part of the whole bake.
pub(super) struct Meter<'a> {
    watcher: &'a Watcher<'a>,
    start: f32,
    length: f32,
}

impl<'a> Meter<'a> {
    pub(super) fn new(watcher: &'a Watcher<'a>) -> Self {
        Self { watcher, start: 0.0, length: 1.0 }
    }

    /// The part between two shares of this one.
    pub(super) fn part(&self, span: Range<f32>) -> Self {
        Self { start: self.start + self.length * span.start, length: self.length * (span.end - span.start), ..*self }
    }

    /// Does `work` on each item.
    pub(super) fn map<T: Sync, R: Send>(&self, items: &[T], work: impl Fn(&T) -> R + Sync) -> Result<Vec<R>, Error> {
        let (finished, stopped, size) = (AtomicUsize::new(0), AtomicBool::new(false), items.len().div_ceil(REPORTS));
        let batch = |batch: &[T]| {
            if stopped.load(Relaxed) {
                return Vec::new();
            }
            let results: Vec<R> = batch.iter().map(&work).collect();
            let share = (finished.fetch_add(batch.len(), Relaxed) + batch.len()) as f32 / items.len() as f32;
            let progress = Progress::new(Stage::Light, self.start + self.length * share);
            stopped.fetch_or((self.watcher)(progress).is_break(), Relaxed);
            results
        };
        let batches: Vec<Vec<R>> = items.par_chunks(size.max(1)).with_max_len(1).map(batch).collect();
        let mut results = Vec::with_capacity(items.len());
        batches.into_iter().for_each(|batch| results.extend(batch));
        if stopped.into_inner() { Err(Error::Cancelled) } else { Ok(results) }
    }
}

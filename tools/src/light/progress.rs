//! Runs a step of the bake in parallel, reports its progress, and stops when the watcher cancels.

use std::ops::Range;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};

use rayon::prelude::*;

use crate::diagnostic::Error;
use crate::progress::{Progress, Stage, Watcher};

/// How many times a step reports.
const REPORTS: usize = 128;

/// A range of the whole bake's progress.
pub(super) struct ProgressRange<'a> {
    watcher: &'a Watcher<'a>,
    start: f32,
    length: f32,
}

impl<'a> ProgressRange<'a> {
    pub(super) fn new(watcher: &'a Watcher<'a>) -> Self {
        Self { watcher, start: 0.0, length: 1.0 }
    }

    /// The part of this range between two fractions of it.
    pub(super) fn part(&self, range: Range<f32>) -> Self {
        Self { start: self.start + self.length * range.start, length: self.length * (range.end - range.start), ..*self }
    }

    /// Does `work` on each item.
    pub(super) fn map<T: Sync, R: Send>(&self, items: &[T], work: impl Fn(&T) -> R + Sync) -> Result<Vec<R>, Error> {
        let finished = AtomicUsize::new(0);
        let stopped = AtomicBool::new(false);
        let size = items.len().div_ceil(REPORTS);
        let batch = |batch: &[T]| {
            if stopped.load(Relaxed) {
                return Vec::new();
            }
            let results: Vec<R> = batch.iter().map(&work).collect();
            let fraction = (finished.fetch_add(batch.len(), Relaxed) + batch.len()) as f32 / items.len() as f32;
            let progress = Progress::new(Stage::Light, self.start + self.length * fraction);
            stopped.fetch_or((self.watcher)(progress).is_break(), Relaxed);
            results
        };
        let batches: Vec<Vec<R>> = items.par_chunks(size.max(1)).with_max_len(1).map(batch).collect();
        let mut results = Vec::with_capacity(items.len());
        for batch in batches {
            results.extend(batch);
        }
        if stopped.into_inner() { Err(Error::Cancelled) } else { Ok(results) }
    }
}

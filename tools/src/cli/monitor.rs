//! The progress monitor of a compile: draws its progress bar, times its stages, and cancels it on Ctrl-C.
#![expect(clippy::disallowed_methods, reason = "the times are shown, and never reach a level")]

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Instant;

use halfspace_tools::Progress;
use halfspace_tools::terminal::{self, ProgressBar};

/// The exit status of a program that Ctrl-C has ended.
const INTERRUPTED: i32 = 130;

pub(super) struct Monitor {
    bar: ProgressBar,
    /// Each stage so far, with when it began.
    stages: Mutex<Vec<(String, Instant)>>,
    stop: Arc<AtomicBool>,
}

impl Monitor {
    pub(super) fn start() -> Self {
        Self {
            bar: ProgressBar::start(),
            stages: Mutex::new(vec![("load".into(), Instant::now())]),
            stop: Arc::default(),
        }
    }

    /// Installs a handler so that the first Ctrl-C cancels the compile, and only the second ends the program.
    pub(super) fn catch_interrupts(&self) {
        let stop = Arc::clone(&self.stop);
        let caught = ctrlc::set_handler(move || {
            if stop.swap(true, Ordering::Relaxed) {
                std::process::exit(INTERRUPTED);
            }
        });
        caught.unwrap_or_else(|cause| terminal::note(format_args!("warning: Ctrl-C will not keep the light: {cause}")));
    }

    pub(super) fn watch(&self, progress: Progress) -> ControlFlow<()> {
        self.begin_stage(&progress.stage.to_string());
        self.bar.show_compile(progress);
        if self.stop.load(Ordering::Relaxed) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    pub(super) fn begin_stage(&self, stage: &str) {
        let mut stages = self.stages.lock().unwrap_or_else(PoisonError::into_inner);
        if stages.last().is_none_or(|(last, _)| last != stage) {
            stages.push((stage.to_owned(), Instant::now()));
        }
    }

    /// Clears the bar, and returns each stage's seconds.
    pub(super) fn finish(self) -> Vec<(String, f64)> {
        self.begin_stage("");
        let stages = self.stages.into_inner().unwrap_or_else(PoisonError::into_inner);
        stages.windows(2).map(|pair| (pair[0].0.clone(), (pair[1].1 - pair[0].1).as_secs_f64())).collect()
    }

    pub(super) fn warn(&self, warnings: &[halfspace_tools::Diagnostic]) {
        for warning in warnings {
            self.bar.note(format_args!("warning: {warning}"));
        }
    }
}

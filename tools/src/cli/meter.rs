//! Watches a compile: draws its progress bar, times its stages, and passes on Ctrl-C.
#![expect(clippy::disallowed_methods, reason = "the times are shown, and never reach a level")]

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Instant;

use halfspace_tools::{Progress, terminal};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

const STEPS: f32 = 1000.0;
/// The status of a program that Ctrl-C has ended.
const INTERRUPTED: i32 = 130;

pub(super) struct Meter {
    bar: ProgressBar,
    /// Each stage so far, with when it began.
    stages: Mutex<Vec<(String, Instant)>>,
    stop: Arc<AtomicBool>,
}

impl Meter {
    /// The bar shows only where standard error is a terminal.
    pub(super) fn start() -> Self {
        let style = ProgressStyle::with_template("{prefix:>10} [{bar:32}] {percent:>3}% {msg}");
        let style = style.unwrap_or_else(|_| ProgressStyle::default_bar()).progress_chars("=> ");
        let bar = ProgressBar::new(STEPS as u64).with_style(style).with_finish(ProgressFinish::AndClear);
        Self { bar, stages: Mutex::new(vec![("load".into(), Instant::now())]), stop: Arc::default() }
    }

    /// From now on the first Ctrl-C asks the compile to stop, and only the second ends the program.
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
        self.enter(&progress.stage.to_string());
        self.bar.set_position((progress.overall * STEPS) as u64);
        if let Some(unshot) = progress.unshot {
            self.bar.set_message(format!("{:.1}% of the energy left", unshot * 100.0));
        }
        if self.stop.load(Ordering::Relaxed) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    pub(super) fn enter(&self, stage: &str) {
        let mut stages = self.stages.lock().unwrap_or_else(PoisonError::into_inner);
        if stages.last().is_none_or(|(last, _)| last != stage) {
            stages.push((stage.to_owned(), Instant::now()));
            self.bar.set_prefix(stage.to_owned());
        }
    }

    /// Clears the bar, and returns each stage's seconds.
    pub(super) fn finish(self) -> Vec<(String, f64)> {
        self.enter("");
        let stages = self.stages.into_inner().unwrap_or_else(PoisonError::into_inner);
        stages.windows(2).map(|pair| (pair[0].0.clone(), (pair[1].1 - pair[0].1).as_secs_f64())).collect()
    }

    pub(super) fn warn(&self, warnings: &[halfspace_tools::Diagnostic]) {
        self.bar.suspend(|| warnings.iter().for_each(|warning| terminal::note(format_args!("warning: {warning}"))));
    }
}

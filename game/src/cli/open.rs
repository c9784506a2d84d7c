//! Opens levels for the subcommands, with warnings and progress on the terminal.

use std::ops::ControlFlow;
use std::path::Path;

use halfspace_engine::level::Level;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use super::{Outcome, terminal};
use crate::client::Supply;
use crate::library::{Found, Library, LibraryError, Progress, Quality};
use crate::platform::folders;

const BAR_STEPS: f64 = 1000.0;

/// The level of a LEVEL argument, with its full visibility and light.
pub(super) fn level(level: &Path) -> Outcome<Level> {
    Ok(compile(&Found::named(level, Path::new(""))?, Quality::Full)?)
}

/// Waits for a level. The bar is drawn only on a terminal.
pub(super) fn compile(found: &Found, quality: Quality) -> Result<Level, LibraryError> {
    found.warnings().iter().for_each(|warning| terminal::warn(warning));
    let style = ProgressStyle::with_template("{prefix} [{bar:40}] {percent:>3}% {msg}")
        .expect("it is sound")
        .progress_chars("=> ");
    let bar = ProgressBar::new(BAR_STEPS as u64).with_style(style).with_prefix(found.name.clone());
    let bar = bar.with_finish(ProgressFinish::AndClear);
    let opened = library().open(found, quality, &move |progress: Progress| {
        bar.set_message(progress.stage.to_string());
        bar.set_position((f64::from(progress.overall) * BAR_STEPS) as u64);
        ControlFlow::Continue(())
    })?;
    opened.warnings.iter().for_each(|warning| terminal::warn(warning));
    Ok(opened.level)
}

/// A level that is only to be played on, for when many are wanted at once and nobody is asking about them.
pub(super) fn quietly(found: &Found) -> Result<Level, LibraryError> {
    Ok(library().open(found, Quality::Fast, &|_| ControlFlow::Continue(()))?.level)
}

/// Starts on a level for a window.
pub(super) fn supply(found: Found) -> Supply {
    found.warnings().iter().for_each(|warning| terminal::warn(warning));
    Supply::start(library(), found, terminal::warn)
}

fn library() -> Library {
    Library::new(folders::cache())
}

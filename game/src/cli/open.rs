//! Opens levels for the subcommands, with warnings and progress on the terminal.

use std::ops::ControlFlow;
use std::path::Path;

use halfspace_engine::level::Level;

use super::{Outcome, terminal};
use crate::client::Supply;
use crate::library::{Found, Library, LibraryError, Progress, Quality};
use crate::platform::folders;

/// The level of a LEVEL argument, with its full visibility and light.
pub(super) fn level(level: &Path) -> Outcome<Level> {
    Ok(compile(&Found::named(level, Path::new(""))?, Quality::Full)?)
}

/// Waits for a level. The bar is drawn only on a terminal.
pub(super) fn compile(found: &Found, quality: Quality) -> Result<Level, LibraryError> {
    found.warnings().iter().for_each(|warning| terminal::warn(warning));
    let bar = terminal::Bar::start();
    let opened = library().open(found, quality, &move |progress: Progress| {
        bar.follow(progress);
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

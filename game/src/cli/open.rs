//! Opens levels for the subcommands, with warnings and progress on the terminal.

use crate::disk::AssetsOnDisk;
use std::ops::ControlFlow;
use std::path::PathBuf;

use halfspace_engine::level::Level;

use super::{Outcome, terminal};
use crate::disk::installed_mods;
use crate::library::{Found, Library, LibraryError, Progress, Quality};
use crate::platform::folders;
use halfspace_sim::assets::Assets;

/// The built-in assets under `mods`, each of which is a path or else the name of an installed mod.
pub(super) fn assets(mods: &[PathBuf]) -> Outcome<Assets> {
    let installed = |wanted: &PathBuf| {
        let mut all = installed_mods(&folders::data()?).into_iter();
        all.find(|(name, _)| !wanted.exists() && wanted.as_os_str().eq_ignore_ascii_case(name)).map(|(_, path)| path)
    };
    let paths: Vec<_> = mods.iter().map(|wanted| installed(wanted).unwrap_or_else(|| wanted.clone())).collect();
    Ok(Assets::built_in().with_mods(&paths)?)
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

/// For when many levels are wanted at once, and nobody is asking about them.
pub(super) fn quietly(found: &Found, quality: Quality) -> Result<Level, LibraryError> {
    Ok(library().open(found, quality, &|_| ControlFlow::Continue(()))?.level)
}

pub(super) fn library() -> Library {
    Library::new(folders::cache())
}

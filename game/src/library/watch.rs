//! A compile that starts again with every save. A broken save is reported, and the next one is waited for.

use crate::disk::AssetsOnDisk;
use std::time::Duration;

use halfspace_tools::{Error, Input, compile_leaking};

use super::background::Worker;
use super::saves::{Saved, Saves};
use super::{Compilation, Found, Library, LibraryError, News, Opened, Quality, Whereabouts};
use halfspace_client::art::Art;
use halfspace_sim::assets::FileError;

/// How long the thread may outlive its window.
const PATIENCE: Duration = Duration::from_millis(200);

impl Compilation {
    /// Starts on `level`, and again whenever it or a file of its mods is saved.
    pub fn watch(library: Library, level: Whereabouts) -> Self {
        Self::spawn(move |worker| {
            let saves = match Saves::listen(&level, worker.is_stale.clone()) {
                Ok(saves) => saves,
                Err(cause) => return worker.fail(cause.into()),
            };
            let mut watch = Watch { worker, library, level, saves, broken: None, has_been_sound: false };
            watch.refresh();
            while !worker.is_abandoned() {
                if let Some(saved) = watch.saves.wait(PATIENCE) {
                    watch.broken.take_if(|_| saved == Saved::Art);
                    watch.refresh();
                }
            }
        })
    }
}

struct Watch<'a> {
    worker: &'a Worker,
    library: Library,
    level: Whereabouts,
    saves: Saves,
    /// The art that cannot be used. `None` if any was saved since that was found out.
    broken: Option<Vec<FileError>>,
    has_been_sound: bool,
}

impl Watch<'_> {
    fn refresh(&mut self) {
        self.try_refresh().unwrap_or_else(|cause| self.worker.fail(cause));
    }

    fn try_refresh(&mut self) -> Result<(), LibraryError> {
        self.level.assets = self.level.assets.reopened()?;
        let found = self.level.read()?;
        found.assets.rules()?;
        let broken = self.broken.get_or_insert_with(|| Art::new(found.assets.clone()).inspect()).clone();
        let warnings = found.warnings().into_iter().chain(self.saves.trouble.clone()).collect();
        self.worker.tell(News::Reread { assets: found.assets.clone(), warnings, broken });
        let outcome = self.worker.deliver(&self.library, &found);
        match &outcome {
            Err(LibraryError::Compiler(Error::Leak { .. })) if !self.has_been_sound => self.show_leaking(&found)?,
            Err(_) if self.worker.verdict().is_continue() => {}
            _ => self.has_been_sound = true,
        }
        outcome
    }

    /// With no good level to draw the trail in, the leaking one must do.
    fn show_leaking(&self, found: &Found) -> Result<(), LibraryError> {
        if let Input::Source(loaded) = &found.input {
            let level = compile_leaking(loaded, &|_| self.worker.verdict())?.0.level;
            self.worker.tell(News::Ready(Opened { level, quality: Quality::Fast, warnings: Vec::new() }));
        }
        Ok(())
    }
}

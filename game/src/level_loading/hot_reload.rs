//! Hot reload: a background compile that restarts on every save. After an error it waits for the next save.

use std::time::Duration;

use halfspace_client::art::Art;
use halfspace_sim::assets::FileError;
use halfspace_tools::{Error, LevelInput, compile_allowing_leak};

use super::background_compile::{BackgroundCompile, CompileMessage, Worker};
use super::compile::{CompileQuality, CompiledLevel};
use super::error::LevelLoadError;
use super::file_watcher::{Change, FileWatcher};
use super::level_cache::LevelCache;
use super::resolve::{LevelLocation, ResolvedLevel};
use crate::disk::AssetsOnDisk;

/// How long the thread may run on after it is cancelled.
const CANCEL_POLL_INTERVAL: Duration = Duration::from_millis(200);

impl BackgroundCompile {
    /// Compiles `level`, and again whenever it or a file of its mods is saved.
    pub fn watch(cache: LevelCache, level: LevelLocation) -> Self {
        Self::spawn(move |worker| {
            let watcher = match FileWatcher::start(&level, worker.is_stale.clone()) {
                Ok(watcher) => watcher,
                Err(cause) => return worker.fail(cause.into()),
            };
            let mut session = HotReload { worker, cache, level, watcher, art_errors: None, has_compiled: false };
            session.reload();
            while !worker.is_cancelled() {
                if let Some(change) = session.watcher.wait(CANCEL_POLL_INTERVAL) {
                    if change == Change::Art {
                        session.art_errors = None;
                    }
                    session.reload();
                }
            }
        })
    }
}

struct HotReload<'a> {
    worker: &'a Worker,
    cache: LevelCache,
    level: LevelLocation,
    watcher: FileWatcher,
    /// The art files that failed to load. `None` if art has changed since it was validated.
    art_errors: Option<Vec<FileError>>,
    /// Whether an earlier version got past the leak check, so that the game has a level to show.
    has_compiled: bool,
}

impl HotReload<'_> {
    fn reload(&mut self) {
        self.try_reload().unwrap_or_else(|cause| self.worker.fail(cause));
    }

    fn try_reload(&mut self) -> Result<(), LevelLoadError> {
        self.level.assets = self.level.assets.reopened()?;
        let resolved = self.level.read()?;
        if let LevelInput::Source(loaded) = &resolved.input {
            self.watcher.watch_external_maps(loaded.external_maps());
        }
        resolved.rules()?;
        let broken = self.art_errors.get_or_insert_with(|| Art::new(resolved.assets.clone()).validate_mods()).clone();
        let warnings = resolved.warnings().into_iter().chain(self.watcher.warning.clone()).collect();
        self.worker.send(CompileMessage::Reloaded { assets: resolved.assets.clone(), warnings, broken });
        let outcome = self.worker.compile_progressively(&self.cache, &resolved);
        match &outcome {
            Err(LevelLoadError::Compiler(Error::Leak { .. })) if !self.has_compiled => {
                self.send_leaking_level(&resolved)?
            }
            Err(_) if self.worker.keep_going().is_continue() => {}
            _ => self.has_compiled = true,
        }
        outcome
    }

    /// With no earlier level to draw the leak trail in, the leaking one is shown.
    fn send_leaking_level(&self, resolved: &ResolvedLevel) -> Result<(), LevelLoadError> {
        if let LevelInput::Source(loaded) = &resolved.input {
            let (compiled, _) = compile_allowing_leak(loaded, &|_| self.worker.keep_going())?;
            self.worker.send(CompileMessage::Ready(CompiledLevel {
                level: compiled.playable_level(),
                quality: CompileQuality::Fast,
                warnings: Vec::new(),
            }));
        }
        Ok(())
    }
}

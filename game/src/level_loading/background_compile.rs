//! Background compiles: a fast one to start playing on, then the full one, with previews of its light to swap in.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use halfspace_engine::level::PlayableLevel;
use halfspace_sim::assets::{Assets, FileError};
use halfspace_tools::Progress;

use super::compile::{CompileQuality, CompiledLevel, background_threads};
use super::error::LevelLoadError;
use super::level_cache::LevelCache;
use super::resolve::ResolvedLevel;
use crate::background_task::{BackgroundTask, TaskContext};

/// What a [`BackgroundCompile`] sends to its owner.
#[derive(Debug)]
pub enum CompileMessage {
    /// The files were read again. The levels that follow are played with these assets.
    Reloaded {
        /// The reopened mods.
        assets: Assets,
        /// The warnings from reading the level's source.
        warnings: Vec<String>,
        /// The art files that failed to load.
        broken: Vec<FileError>,
    },
    /// How far the compile has got.
    Progress(Progress),
    /// A playable level. If it is a fast compile, the full one follows.
    Ready(CompiledLevel),
    /// A preview of the full compile, with the light bounces done so far.
    Preview(PlayableLevel),
    /// Nothing more will come until a file is saved.
    Failed(LevelLoadError),
}

/// A compile on another thread. Dropping it stops the work.
pub struct BackgroundCompile(BackgroundTask<CompileMessage>);

/// The worker thread's end of a [`BackgroundCompile`].
pub(super) struct Worker {
    context: TaskContext<CompileMessage>,
    /// Set when a file that the compile depends on has changed.
    pub(super) is_stale: Arc<AtomicBool>,
}

impl BackgroundCompile {
    /// Starts compiling `resolved`.
    pub fn start(cache: LevelCache, resolved: ResolvedLevel) -> Self {
        Self::spawn(move |worker| {
            worker.compile_progressively(&cache, &resolved).unwrap_or_else(|cause| worker.fail(cause))
        })
    }

    /// Fills the cache with the level `name`, on spare cores, so that it loads at once later.
    pub fn precache(cache: LevelCache, name: String, assets: Assets) -> Self {
        Self::spawn(move |worker| {
            let prepare = |resolved: ResolvedLevel| {
                let compile =
                    || resolved.compile(CompileQuality::Full, background_threads(), &|_| worker.keep_going(), None);
                if cache.cached(&resolved, CompileQuality::Full).is_none() {
                    cache.store(&resolved, &compile()?);
                }
                Ok(())
            };
            ResolvedLevel::from_name(&name, &assets).and_then(prepare).unwrap_or_else(|cause| worker.fail(cause));
        })
    }

    pub(super) fn spawn(work: impl FnOnce(&Worker) + Send + 'static) -> Self {
        Self(BackgroundTask::spawn(move |context| work(&Worker { context, is_stale: Arc::default() })))
    }

    /// The next message, if there is any yet.
    pub fn poll(&mut self) -> Option<CompileMessage> {
        self.0.poll()
    }
}

impl Worker {
    /// Sends the best level in the cache or else a fast compile, then previews, and then the full compile.
    pub(super) fn compile_progressively(
        &self,
        cache: &LevelCache,
        resolved: &ResolvedLevel,
    ) -> Result<(), LevelLoadError> {
        let watcher = |progress| {
            self.send(CompileMessage::Progress(progress));
            self.keep_going()
        };
        let first = match cache.cached(resolved, CompileQuality::Fast) {
            Some(compiled) => compiled,
            None => resolved.compile(CompileQuality::Fast, None, &watcher, None)?,
        };
        let is_full = first.quality == CompileQuality::Full;
        self.send(CompileMessage::Ready(first));
        if !is_full {
            let on_preview = |level| self.send(CompileMessage::Preview(level));
            let mut full = resolved.compile(CompileQuality::Full, background_threads(), &watcher, Some(&on_preview))?;
            full.warnings.extend(cache.store(resolved, &full));
            self.send(CompileMessage::Ready(full));
        }
        Ok(())
    }

    pub(super) fn send(&self, message: CompileMessage) {
        self.context.send(message);
    }

    /// Reports an error, unless the compile was stopped on purpose.
    pub(super) fn fail(&self, cause: LevelLoadError) {
        if self.keep_going().is_continue() {
            self.send(CompileMessage::Failed(cause));
        }
    }

    pub(super) fn is_cancelled(&self) -> bool {
        self.context.keep_going().is_break()
    }

    /// Breaks once the compile has been cancelled, or its source has changed.
    pub(super) fn keep_going(&self) -> ControlFlow<()> {
        let is_unwanted = self.is_cancelled() || self.is_stale.load(Ordering::Relaxed);
        if is_unwanted { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}

//! The level loader: follows a background compile from the fast, playable level to the fully lit one. A watched level
//! is compiled again whenever one of its files is saved (hot reload).

use glam::DVec3;
use halfspace_engine::level::PlayableLevel;
use halfspace_sim::assets::Assets;

use crate::present::overlays::CompileProgress;
use crate::system::{CompileEvent, CompileJob, LoadingLevel};

/// Polls one level's compile.
pub(crate) struct LevelLoader {
    pub(crate) name: String,
    /// `None` while no compile is running.
    pub(crate) progress: Option<CompileProgress>,
    /// The error in a watched level's files as they were last saved.
    pub(crate) error: Option<LevelError>,
    job: Box<dyn CompileJob>,
    is_watching: bool,
    /// The assets for the next level that arrives.
    pending_assets: Option<Assets>,
    warn: fn(&str),
    warned: Vec<String>,
}

/// A level that the compile has delivered.
pub(crate) enum LevelUpdate {
    /// The first version, or one that was edited, with the assets to play it with.
    Changed(PlayableLevel, Assets),
    /// The previous level with better lighting or visibility. Gameplay is identical.
    Refined(PlayableLevel),
}

/// A compile or asset error, shown over the last good level.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct LevelError {
    /// The file, line and cause, followed by the line's text.
    pub(crate) text: String,
    /// For a leak, the path from an entity to the void.
    pub(crate) leak_trail: Vec<DVec3>,
}

impl LevelLoader {
    /// Follows a level's compile, and passes each warning to `warn`.
    pub(crate) fn start(level: LoadingLevel, warn: fn(&str)) -> Self {
        Self { pending_assets: Some(level.assets), ..Self::new(level.name, level.job, warn) }
    }

    /// Follows a compile that restarts whenever a file is saved. Errors then become a [`LevelError`].
    pub(crate) fn watch(name: String, job: Box<dyn CompileJob>, warn: fn(&str)) -> Self {
        Self { is_watching: true, ..Self::new(name, job, warn) }
    }

    fn new(name: String, job: Box<dyn CompileJob>, warn: fn(&str)) -> Self {
        Self {
            name,
            progress: Some(CompileProgress::default()),
            error: None,
            job,
            is_watching: false,
            pending_assets: None,
            warn,
            warned: Vec::new(),
        }
    }

    /// The best level that has arrived since the last call.
    pub(crate) fn poll(&mut self) -> Result<Option<LevelUpdate>, String> {
        let mut best = None;
        let mut assets = None;
        while let Some(event) = self.job.poll() {
            match event {
                CompileEvent::Reloaded { assets, warnings, broken } => {
                    self.pending_assets = Some(assets);
                    self.progress = Some(CompileProgress::default());
                    self.warned = Vec::new();
                    self.error =
                        broken.first().map(|file| LevelError { text: file.to_string(), leak_trail: Vec::new() });
                    self.warn_once(warnings.into_iter().chain(broken.iter().map(ToString::to_string)));
                }
                CompileEvent::Progress(progress) => self.progress = Some(progress),
                CompileEvent::Ready { level, is_full, warnings } => {
                    self.warn_once(warnings);
                    self.progress = (!is_full).then(CompileProgress::default);
                    best = Some(level);
                    assets = self.pending_assets.take().or(assets);
                }
                CompileEvent::Preview(level) => best = Some(level),
                CompileEvent::Failed { message, leak_trail } => {
                    self.progress = None;
                    if !self.is_watching {
                        return Err(message);
                    }
                    self.warn(&message);
                    self.error = Some(LevelError { text: message, leak_trail });
                }
            }
        }
        Ok(best.map(|level| match assets {
            Some(assets) => LevelUpdate::Changed(level, assets),
            None => LevelUpdate::Refined(level),
        }))
    }

    fn warn(&self, warning: &str) {
        (self.warn)(warning);
    }

    /// The full compile repeats the fast compile's warnings.
    fn warn_once(&mut self, warnings: impl IntoIterator<Item = String>) {
        for warning in warnings {
            if !self.warned.contains(&warning) {
                self.warn(&warning);
                self.warned.push(warning);
            }
        }
    }
}

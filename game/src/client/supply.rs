//! The level as it arrives from the library: nothing, then something to play on, then the finished thing.
//! A watched level does so again after every save.

use glam::DVec3;
use halfspace_engine::level::Level;

use crate::library::{Assets, Compilation, Found, Library, LibraryError, News, Quality, Whereabouts};
use crate::present::overlays::Work;

/// A level on its way.
pub(super) struct Supply {
    pub(super) name: String,
    /// `None` while there is nothing more to come.
    pub(super) work: Option<Work>,
    /// What is wrong with a watched level's files as they were last saved.
    pub(super) trouble: Option<Trouble>,
    compilation: Compilation,
    is_watching: bool,
    /// Those of a level that has not arrived yet.
    fresh_assets: Option<Assets>,
    warn: fn(&str),
    warned: Vec<String>,
}

/// A level that has come.
pub(super) enum Arrival {
    /// The first, or one that was saved again, with the art and the rules to play it by.
    Changed(Level, Assets),
    /// The last one with better light or visibility. It plays alike.
    Better(Level),
}

/// What is shown over the last good level.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Trouble {
    /// File, line and cause, and under that the line's text.
    pub(super) text: String,
    /// For a leak, the way out.
    pub(super) trail: Vec<DVec3>,
}

impl Supply {
    /// Starts on `found`, and passes each warning about it to `warn`.
    pub(super) fn start(library: Library, found: Found, warn: fn(&str)) -> Self {
        let (name, fresh_assets) = (found.name.clone(), Some(found.assets.clone()));
        Self { fresh_assets, ..Self::new(name, Compilation::start(library, found), warn) }
    }

    /// As [`start`](Self::start), and again after every save. Errors then become [`Trouble`].
    pub(super) fn watch(library: Library, level: Whereabouts, warn: fn(&str)) -> Self {
        Self { is_watching: true, ..Self::new(level.name.clone(), Compilation::watch(library, level), warn) }
    }

    fn new(name: String, compilation: Compilation, warn: fn(&str)) -> Self {
        let (work, warned) = (Some(Work::default()), Vec::new());
        Self { name, work, trouble: None, compilation, is_watching: false, fresh_assets: None, warn, warned }
    }

    /// The best level that has arrived since the last call.
    pub(super) fn poll(&mut self) -> Result<Option<Arrival>, LibraryError> {
        let (mut best, mut assets) = (None, None);
        while let Some(news) = self.compilation.poll() {
            match news {
                News::Reread { assets, warnings, broken } => {
                    (self.fresh_assets, self.work, self.warned) = (Some(assets), Some(Work::default()), Vec::new());
                    self.trouble = broken.first().map(|file| Trouble { text: file.to_string(), trail: Vec::new() });
                    self.warn_once(warnings.into_iter().chain(broken.iter().map(ToString::to_string)));
                }
                News::Progress(progress) => {
                    self.work = Some(Work { stage: progress.stage.to_string(), share: progress.overall.into() });
                }
                News::Ready(opened) => {
                    self.warn_once(opened.warnings);
                    self.work = (opened.quality == Quality::Fast).then(Work::default);
                    (best, assets) = (Some(opened.level), self.fresh_assets.take().or(assets));
                }
                News::Draft(level) => best = Some(level),
                News::Failed(cause) => {
                    self.work = None;
                    if !self.is_watching {
                        return Err(cause);
                    }
                    self.warn(&cause.to_string());
                    self.trouble = Some(Trouble { text: cause.to_string(), trail: cause.trail().to_vec() });
                }
            }
        }
        Ok(best.map(|level| match assets {
            Some(assets) => Arrival::Changed(level, assets),
            None => Arrival::Better(level),
        }))
    }

    pub(super) fn warn(&self, warning: &str) {
        (self.warn)(warning);
    }

    /// The full compile finds again what the fast one did.
    fn warn_once(&mut self, warnings: impl IntoIterator<Item = String>) {
        for warning in warnings {
            if !self.warned.contains(&warning) {
                self.warn(&warning);
                self.warned.push(warning);
            }
        }
    }
}

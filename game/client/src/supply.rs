//! The level as it arrives from the library: nothing, then something to play on, then the finished thing.
//! A watched level does so again after every save.

use glam::DVec3;
use halfspace_engine::level::Level;

use crate::present::overlays::Work;
use crate::system::{CompileEvent, CompileJob, LoadingLevel};
use halfspace_sim::assets::Assets;

/// A level on its way.
pub(crate) struct Supply {
    pub(crate) name: String,
    /// `None` while there is nothing more to come.
    pub(crate) work: Option<Work>,
    /// What is wrong with a watched level's files as they were last saved.
    pub(crate) trouble: Option<Trouble>,
    compilation: Box<dyn CompileJob>,
    is_watching: bool,
    /// Those of a level that has not arrived yet.
    fresh_assets: Option<Assets>,
    warn: fn(&str),
    warned: Vec<String>,
}

/// A level that has come.
pub(crate) enum Arrival {
    /// The first, or one that was saved again, with the art and the rules to play it by.
    Changed(Level, Assets),
    /// The last one with better light or visibility. It plays alike.
    Better(Level),
}

/// What is shown over the last good level.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Trouble {
    /// File, line and cause, and under that the line's text.
    pub(crate) text: String,
    /// For a leak, the way out.
    pub(crate) trail: Vec<DVec3>,
}

impl Supply {
    /// Follows a level's compile, and passes each warning to `warn`.
    pub(crate) fn start(level: LoadingLevel, warn: fn(&str)) -> Self {
        Self { fresh_assets: Some(level.assets), ..Self::new(level.name, level.job, warn) }
    }

    /// Follows a compile that starts again after every save. Errors then become [`Trouble`].
    pub(crate) fn watch(name: String, job: Box<dyn CompileJob>, warn: fn(&str)) -> Self {
        Self { is_watching: true, ..Self::new(name, job, warn) }
    }

    fn new(name: String, compilation: Box<dyn CompileJob>, warn: fn(&str)) -> Self {
        let (work, warned) = (Some(Work::default()), Vec::new());
        Self { name, work, trouble: None, compilation, is_watching: false, fresh_assets: None, warn, warned }
    }

    /// The best level that has arrived since the last call.
    pub(crate) fn poll(&mut self) -> Result<Option<Arrival>, String> {
        let (mut best, mut assets) = (None, None);
        while let Some(news) = self.compilation.poll() {
            match news {
                CompileEvent::Reread { assets, warnings, broken } => {
                    (self.fresh_assets, self.work, self.warned) = (Some(assets), Some(Work::default()), Vec::new());
                    self.trouble = broken.first().map(|file| Trouble { text: file.to_string(), trail: Vec::new() });
                    self.warn_once(warnings.into_iter().chain(broken.iter().map(ToString::to_string)));
                }
                CompileEvent::Progress(work) => self.work = Some(work),
                CompileEvent::Ready { level, is_full, warnings } => {
                    self.warn_once(warnings);
                    self.work = (!is_full).then(Work::default);
                    best = Some(level);
                    assets = self.fresh_assets.take().or(assets);
                }
                CompileEvent::Draft(level) => best = Some(level),
                CompileEvent::Failed { message, trail } => {
                    self.work = None;
                    if !self.is_watching {
                        return Err(message);
                    }
                    self.warn(&message);
                    self.trouble = Some(Trouble { text: message, trail });
                }
            }
        }
        Ok(best.map(|level| match assets {
            Some(assets) => Arrival::Changed(level, assets),
            None => Arrival::Better(level),
        }))
    }

    pub(crate) fn warn(&self, warning: &str) {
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

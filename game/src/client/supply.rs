//! The level as it arrives from the library: nothing, then something to play on, then the finished thing.

use halfspace_engine::level::Level;

use crate::library::{Compilation, Found, Library, LibraryError, News, Quality};
use crate::present::overlays::Work;

/// A level on its way.
pub struct Supply {
    pub(super) name: String,
    /// `None` once there is nothing more to come.
    pub(super) work: Option<Work>,
    compilation: Compilation,
    warn: fn(&str),
    warned: Vec<String>,
}

impl Supply {
    /// Starts on `found`, and passes each warning about it to `warn`.
    pub fn start(library: Library, found: Found, warn: fn(&str)) -> Self {
        let (name, compilation) = (found.name.clone(), Compilation::start(library, found));
        Self { name, work: Some(Work::default()), compilation, warn, warned: Vec::new() }
    }

    /// The best level that has arrived since the last call.
    pub(super) fn poll(&mut self) -> Result<Option<Level>, LibraryError> {
        let mut best = None;
        while let Some(news) = self.compilation.poll() {
            match news {
                News::Progress(progress) => {
                    self.work = Some(Work { stage: progress.stage.to_string(), share: progress.overall.into() });
                }
                News::Ready(opened) => {
                    // The full compile finds again what the fast one did.
                    let fresh = opened.warnings.iter().filter(|warning| !self.warned.contains(warning));
                    fresh.for_each(|warning| (self.warn)(warning));
                    self.warned = opened.warnings;
                    self.work = (opened.quality == Quality::Fast).then(Work::default);
                    best = Some(opened.level);
                }
                News::Failed(cause) => {
                    self.work = None;
                    return Err(cause);
                }
            }
        }
        Ok(best)
    }

    pub(super) fn warn(&self, warning: &str) {
        (self.warn)(warning);
    }
}

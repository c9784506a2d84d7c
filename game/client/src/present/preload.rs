//! Preloading: decodes the art that a level can need, so that no frame has to.

use std::sync::Arc;

use super::level_models::LevelModels;
use crate::art::Art;

/// The work of loading one level's art. It may run on any thread, while the level is played.
pub struct Preload {
    pub(super) models: Arc<LevelModels>,
    pub(super) art: Art,
}

impl Preload {
    /// Loads what has not been loaded yet. A script or a cheat can spawn any row of the tables, so that is all of it.
    pub fn run(self) {
        self.models.load_all();
        self.art.load_all();
    }
}

//! The level and the rule tables of a run, as demos and saves carry them so as to outlive changes to either.

use std::sync::Arc;

use halfspace_engine::asset::TextureOrigin;
use halfspace_engine::level::Source;
use serde::{Deserialize, Serialize};

use super::Run;
use crate::library::{Assets, Found, LibraryError};
use crate::sim::{RuleText, Rules, RulesError};

/// Where a run takes place.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Venue {
    /// What the level was called.
    pub name: String,
    /// The level, without its built-in textures.
    pub source: Source,
    /// The rule tables, in the order of their layers.
    pub tables: Vec<RuleText>,
}

impl Venue {
    /// Where `run` takes place.
    pub fn of(run: &Run) -> Self {
        Self::new(run.name(), run.scenario().level().source(), run.scenario().rules())
    }

    /// The level called `name`, played by `rules`.
    pub fn new(name: &str, Source { map, textures, .. }: &Source, rules: &Rules) -> Self {
        let textures = textures.iter().filter(|texture| texture.origin != TextureOrigin::BuiltIn).cloned().collect();
        Self { name: name.to_owned(), source: Source::new(map, textures), tables: rules.texts().to_vec() }
    }

    /// Its level, ready to be compiled.
    pub fn found(&self, assets: &Assets) -> Result<Found, LibraryError> {
        Found::carried(&self.name, self.source.clone(), assets)
    }

    /// Its tables, read.
    pub fn rules(&self) -> Result<Arc<Rules>, RulesError> {
        Rules::parse(&self.tables).map(Arc::new)
    }
}

//! The level and the rule tables of a run, as demos and saves carry them so as to outlive changes to either.

use std::sync::Arc;

use halfspace_engine::asset::{Texture, TextureOrigin};
use halfspace_engine::level::Source;
use serde::{Deserialize, Deserializer, Serialize};

use super::limits::at_most;
use crate::LevelRef;
use halfspace_engine::text::printable;
use halfspace_sim::RunningGame;
use halfspace_sim::{RuleText, Rules, RulesError};

/// Of tables, and of textures, in one venue.
const MAX_FILES: usize = 1 << 14;

/// Where a run takes place. Files store it by position, with all that it holds: a change makes a new version.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Venue {
    /// What the level was called.
    pub name: String,
    /// The level, without its built-in textures.
    #[serde(deserialize_with = "read_source")]
    pub source: Source,
    /// The rule tables, in the order of their layers.
    #[serde(deserialize_with = "at_most::<MAX_FILES, _, _>")]
    pub tables: Vec<RuleText>,
}

impl Venue {
    /// Where `run` takes place.
    pub fn of(run: &RunningGame) -> Self {
        Self::new(run.name(), run.scenario().level().source(), run.scenario().rules())
    }

    /// The level called `name`, played by `rules`.
    pub fn new(name: &str, Source { map, textures, .. }: &Source, rules: &Rules) -> Self {
        let textures = textures.iter().filter(|texture| texture.origin != TextureOrigin::BuiltIn).cloned().collect();
        Self { name: name.to_owned(), source: Source::new(map, textures), tables: rules.texts().to_vec() }
    }

    /// Its level, for the caller to compile.
    pub fn level(&self) -> LevelRef<'_> {
        LevelRef::Embedded { name: &self.name, source: &self.source }
    }

    /// Its tables, read.
    pub fn rules(&self) -> Result<Arc<Rules>, RulesError> {
        let tamed = |it: RulesError| RulesError { file: printable(&it.file), cause: printable(&it.cause), ..it };
        Rules::parse(&self.tables).map(Arc::new).map_err(tamed)
    }
}

fn read_source<'de, D: Deserializer<'de>>(from: D) -> Result<Source, D::Error> {
    #[derive(Deserialize)]
    struct Stored {
        map: String,
        #[serde(deserialize_with = "at_most::<MAX_FILES, _, _>")]
        textures: Vec<Texture>,
    }
    Stored::deserialize(from).map(|Stored { map, textures }| Source::new(map, textures))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn venue(tables: usize) -> Venue {
        let table = RuleText { file: "\x1b[2J".into(), text: "[".into() };
        Venue { name: "room".into(), source: Source::new("{}", Vec::new()), tables: vec![table; tables] }
    }

    #[test]
    fn one_table_too_many_is_refused() {
        let stored = |venue: &Venue| postcard::from_bytes::<Venue>(&postcard::to_stdvec(venue).unwrap()).ok();
        assert_eq!(stored(&venue(MAX_FILES)), Some(venue(MAX_FILES)));
        assert_eq!(stored(&venue(MAX_FILES + 1)), None);
    }

    #[test]
    fn a_tables_name_cannot_steer_the_terminal() {
        assert!(venue(1).rules().is_err_and(|fault| !fault.to_string().contains(char::is_control)));
    }
}

//! The level bundle: a level's source, rule tables and revision. Demos, saves and level downloads carry one, so they
//! do not depend on the files that the reader has.

use std::sync::Arc;

use halfspace_engine::asset::TextureOrigin;
use halfspace_engine::container::{ContainerError, Reader, Tag};
use halfspace_engine::level::stored::v1::{StoredSource, StoredTexture};
use halfspace_engine::level::{Revision, Source, UnknownRevision};
use halfspace_engine::text::printable;
use halfspace_sim::{RuleText, Rules, RulesError, RunningGame};
use serde::{Deserialize, Serialize};

use crate::LevelRef;
use crate::limits::bounded_list;

/// The most tables, and the most textures, in one bundle.
const MAX_FILES: usize = 1 << 14;

/// All that is needed to compile and play a level. It is serialised in the latest stored layout.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(into = "BundleV2", try_from = "BundleV2")]
pub struct LevelBundle {
    /// The level's name.
    pub name: String,
    /// The level's source, with its revision and without its built-in textures.
    pub source: Source,
    /// The rule tables, lowest layer first.
    pub tables: Vec<RuleText>,
}

/// Why a level bundle's chunk could not be read.
#[derive(Debug, thiserror::Error)]
pub enum BundleError {
    #[error(transparent)]
    Container(#[from] ContainerError),
    #[error(transparent)]
    Revision(#[from] UnknownRevision),
}

impl LevelBundle {
    /// Its chunk's tag, in both demos and saves.
    pub(crate) const TAG: Tag = *b"VENU";

    /// The bundle that `game` is played from.
    pub fn of(game: &RunningGame) -> Self {
        Self::new(game.name(), game.scenario().level().source(), game.scenario().rules())
    }

    /// The level called `name`, played by `rules` under the revision of `source`.
    pub fn new(name: &str, source: &Source, rules: &Rules) -> Self {
        let textures = source.textures.iter().filter(|texture| texture.origin != TextureOrigin::BuiltIn);
        let mut bundled = Source::new(&source.map, textures.cloned().collect());
        bundled.revision = source.revision;
        Self { name: name.to_owned(), source: bundled, tables: rules.texts().to_vec() }
    }

    /// Reads the next chunk of a demo or a save, in the layout of that file's version.
    pub(crate) fn read(file: &mut Reader) -> Result<Self, BundleError> {
        match file.version() {
            1 => Ok(file.read::<BundleV1>(Self::TAG)?.into_bundle(Revision::R1)),
            _ => Ok(file.read::<BundleV2>(Self::TAG)?.try_into()?),
        }
    }

    /// The revision that the level is compiled and played under.
    pub fn revision(&self) -> Revision {
        self.source.revision
    }

    /// Its level, for the caller to compile.
    pub fn level(&self) -> LevelRef<'_> {
        LevelRef::Embedded { name: &self.name, source: &self.source }
    }

    /// Parses its tables. The error is safe to print.
    pub fn rules(&self) -> Result<Arc<Rules>, RulesError> {
        let sanitise =
            |error: RulesError| RulesError { file: printable(&error.file), cause: printable(&error.cause), ..error };
        Rules::parse(&self.tables).map(Arc::new).map_err(sanitise)
    }
}

/// The stored layout of format version 1. Frozen: add, remove or reorder nothing.
#[derive(Serialize, Deserialize)]
struct BundleV1 {
    name: String,
    map: String,
    #[serde(deserialize_with = "bounded_list::<MAX_FILES, _, _>")]
    textures: Vec<StoredTexture>,
    /// Each table's file name and text.
    #[serde(deserialize_with = "bounded_list::<MAX_FILES, _, _>")]
    tables: Vec<(String, String)>,
}

/// The stored layout of format version 2. Frozen likewise.
#[derive(Serialize, Deserialize)]
struct BundleV2 {
    v1: BundleV1,
    /// A plain number, so that the error for an unknown revision can name it: postcard drops custom messages.
    revision: u32,
}

impl BundleV1 {
    fn into_bundle(self, revision: Revision) -> LevelBundle {
        let Self { name, map, textures, tables } = self;
        let source = StoredSource { map, textures }.into_source(revision);
        LevelBundle { name, source, tables: tables.into_iter().map(|(file, text)| RuleText { file, text }).collect() }
    }
}

impl From<LevelBundle> for BundleV2 {
    fn from(bundle: LevelBundle) -> Self {
        let revision = bundle.revision().number();
        let StoredSource { map, textures } = StoredSource::from(&bundle.source);
        let tables = bundle.tables.into_iter().map(|table| (table.file, table.text)).collect();
        Self { v1: BundleV1 { name: bundle.name, map, textures, tables }, revision }
    }
}

impl TryFrom<BundleV2> for LevelBundle {
    type Error = UnknownRevision;

    fn try_from(stored: BundleV2) -> Result<Self, UnknownRevision> {
        Ok(stored.v1.into_bundle(stored.revision.try_into()?))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn bundle(tables: usize) -> LevelBundle {
        let table = RuleText { file: "\x1b[2J".into(), text: "[".into() };
        LevelBundle { name: "room".into(), source: Source::new("{}", Vec::new()), tables: vec![table; tables] }
    }

    /// As a level download does it.
    fn round_trip(bundle: &LevelBundle) -> Option<LevelBundle> {
        postcard::from_bytes(&postcard::to_stdvec(bundle).unwrap()).ok()
    }

    #[test]
    fn one_table_too_many_is_refused() {
        assert_eq!(round_trip(&bundle(MAX_FILES)), Some(bundle(MAX_FILES)));
        assert_eq!(round_trip(&bundle(MAX_FILES + 1)), None);
    }

    #[test]
    fn a_serialised_bundle_keeps_its_revision() {
        for revision in [Revision::R1, Revision::LATEST] {
            let mut sent = bundle(1);
            sent.source.revision = revision;
            assert_eq!(round_trip(&sent).unwrap().revision(), revision);
        }
    }

    #[test]
    fn a_table_error_has_no_control_characters() {
        assert!(bundle(1).rules().is_err_and(|error| !error.to_string().contains(char::is_control)));
    }
}

//! The level bundle: a level's source, rule tables and revision. Demos, saves and level downloads carry one, so they
//! do not depend on the files that the reader has.

use std::sync::Arc;

use halfspace_engine::asset::TextureOrigin;
use halfspace_engine::container::{ContainerError, Reader, Tag, chunk};
use halfspace_engine::level::source_limits::MAX_TEXTURES;
use halfspace_engine::level::stored::v2::{SourceError, SourceReader, SourceWriter};
use halfspace_engine::level::stored::{bounded_list, v1, v2};
use halfspace_engine::level::{PlayableLevel, Revision, Source, UnknownRevision};
use halfspace_engine::text::printable;
use halfspace_sim::{RuleText, Rules, RulesError, RunningGame};
use serde::{Deserialize, Serialize};

use crate::LevelRef;

/// The most tables in one bundle.
const MAX_TABLES: usize = 1 << 14;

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

/// A level bundle with its level compiled and its tables parsed.
#[derive(Clone)]
#[expect(missing_docs, reason = "each is described by its type")]
pub struct LoadedBundle {
    pub level: PlayableLevel,
    pub rules: Arc<Rules>,
}

/// Why a level bundle's chunk could not be read or written.
#[derive(Debug, thiserror::Error)]
pub enum BundleError {
    #[error(transparent)]
    Container(#[from] ContainerError),
    #[error(transparent)]
    Revision(#[from] UnknownRevision),
    #[error(transparent)]
    Source(#[from] SourceError),
    #[error("it has more than the limit of {MAX_TABLES} rule tables")]
    Tables,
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

    /// Reads the next chunk of a demo or a save, in the layout of that file's version. `sources` has read the file's
    /// earlier bundles.
    pub(crate) fn read(file: &mut Reader, sources: &mut SourceReader) -> Result<Self, BundleError> {
        match file.version() {
            1 => Ok(file.read::<BundleV1>(Self::TAG)?.into()),
            _ => file.read::<BundleV2>(Self::TAG)?.load(sources),
        }
    }

    /// Its chunk, unless [`Self::read`] would refuse that. `sources` has stored the file's earlier bundles.
    pub(crate) fn to_chunk(&self, sources: &mut SourceWriter) -> Result<Vec<u8>, BundleError> {
        if self.tables.len() > MAX_TABLES {
            return Err(BundleError::Tables);
        }
        let stored = BundleV2::store(self, sources);
        sources.check_limit()?;
        Ok(chunk(Self::TAG, &stored))
    }

    /// Identifies it, without storing its source.
    pub(crate) fn content_hash(&self) -> blake3::Hash {
        hash_of(&(&self.name, self.source.content_hash(), stored_tables(&self.tables)))
    }

    /// Identifies its map, its own textures and its revision, in hexadecimal.
    pub fn level_hash(&self) -> String {
        hash_of(&(self.source.content_hash(), self.revision().number())).to_string()
    }

    /// Identifies the text of its tables, wherever their files lay.
    pub fn rules_hash(&self) -> String {
        hash_of(&self.tables.iter().map(|table| (table.script_name(), &table.text)).collect::<Vec<_>>()).to_string()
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
#[derive(Deserialize)]
struct BundleV1 {
    name: String,
    map: String,
    #[serde(deserialize_with = "bounded_list::<MAX_TEXTURES, _, _>")]
    textures: Vec<v1::StoredTexture>,
    /// Each table's file name and text.
    #[serde(deserialize_with = "bounded_list::<MAX_TABLES, _, _>")]
    tables: Vec<(String, String)>,
}

/// The stored layout of format version 2. Frozen likewise.
#[derive(Serialize, Deserialize)]
struct BundleV2 {
    name: String,
    source: v2::StoredSource,
    #[serde(deserialize_with = "bounded_list::<MAX_TABLES, _, _>")]
    tables: Vec<(String, String)>,
    /// A plain number, so that the error for an unknown revision can name it: postcard drops custom messages.
    revision: u32,
}

impl From<BundleV1> for LevelBundle {
    fn from(BundleV1 { name, map, textures, tables }: BundleV1) -> Self {
        let source = v1::StoredSource { map, textures }.into_source(Revision::R1);
        Self { name, source, tables: rule_texts(tables) }
    }
}

impl BundleV2 {
    fn store(bundle: &LevelBundle, sources: &mut SourceWriter) -> Self {
        Self {
            name: bundle.name.clone(),
            source: sources.store(&bundle.source),
            tables: stored_tables(&bundle.tables),
            revision: bundle.revision().number(),
        }
    }

    fn load(self, sources: &mut SourceReader) -> Result<LevelBundle, BundleError> {
        let source = sources.load(self.source, self.revision.try_into()?)?;
        Ok(LevelBundle { name: self.name, source, tables: rule_texts(self.tables) })
    }
}

impl From<LevelBundle> for BundleV2 {
    fn from(bundle: LevelBundle) -> Self {
        Self::store(&bundle, &mut SourceWriter::default())
    }
}

impl TryFrom<BundleV2> for LevelBundle {
    type Error = BundleError;

    fn try_from(stored: BundleV2) -> Result<Self, BundleError> {
        stored.load(&mut SourceReader::default())
    }
}

fn hash_of(value: &impl Serialize) -> blake3::Hash {
    blake3::hash(&postcard::to_stdvec(value).expect("plain data always serialises"))
}

fn stored_tables(tables: &[RuleText]) -> Vec<(String, String)> {
    tables.iter().map(|table| (table.file.clone(), table.text.clone())).collect()
}

fn rule_texts(stored: Vec<(String, String)>) -> Vec<RuleText> {
    stored.into_iter().map(|(file, text)| RuleText { file, text }).collect()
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
        assert_eq!(round_trip(&bundle(MAX_TABLES)), Some(bundle(MAX_TABLES)));
        assert_eq!(round_trip(&bundle(MAX_TABLES + 1)), None);
        assert!(bundle(MAX_TABLES).to_chunk(&mut SourceWriter::default()).is_ok());
        assert!(bundle(MAX_TABLES + 1).to_chunk(&mut SourceWriter::default()).is_err());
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

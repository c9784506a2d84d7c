//! The `.save` file: a running game with its level bundle, so that it survives changes to the level and the rules.
//!
//! The game state is packed with named fields, so a later release can add some: see "Changing a format" in
//! docs/demos.md.

use std::io;
use std::path::{Path, PathBuf};

use halfspace_engine::container::{ContainerError, Format, Reader, Tag, chunk};
use halfspace_engine::foreign_format;
use halfspace_engine::level::stored::v2::{SourceReader, SourceWriter};
use halfspace_engine::level::{PlayableLevel, Revision};
use halfspace_sim::{RulesError, RunningGame, Scenario, Settings, SimError, StartingPlayers, World};
use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize};

use super::{CampaignProgress, Summary};
use crate::demo::{BundleError, LevelBundle};
use crate::limits::{MAX_FILE_BYTES, is_within_limits};
use crate::race::RunLog;
use crate::{LevelRef, Packed, Storage, UnpackError};

/// Version 2 adds the revision to the level bundle, and encodes its images.
pub(crate) const SAVE: Format = Format { name: "save", magic: *b"HSPCSAVE", version: 2 };
const SUMMARY: Tag = *b"HEAD";
const GAME: Tag = *b"GAME";

/// The summary is within this much of a file's start.
const MAX_SUMMARY_BYTES: u64 = 16 << 10;

/// Why a game could not be saved or loaded.
#[derive(Debug, thiserror::Error)]
#[error("{}: {cause}", .path.display())]
pub struct SaveError {
    path: PathBuf,
    cause: Box<Cause>,
}

#[derive(Debug, thiserror::Error)]
enum Cause {
    #[error("{0}")]
    Read(#[from] io::Error),
    #[error("the game cannot be saved: {0}")]
    Write(io::Error),
    #[error("it is too large for a save, whose limit is {} MB", MAX_FILE_BYTES >> 20)]
    TooLarge,
    #[error(transparent)]
    Container(#[from] ContainerError),
    #[error("{0}")]
    ForeignFormat(&'static str),
    #[error("damaged, or of another version: {0}")]
    Unpack(#[from] UnpackError),
    #[error(transparent)]
    Bundle(#[from] BundleError),
    #[error("its level cannot be read: {0}")]
    Level(String),
    #[error("its rule tables cannot be read: {0}")]
    Rules(#[from] RulesError),
    #[error("damaged: {0}")]
    Invalid(#[from] SimError),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
struct GameState {
    settings: Settings,
    #[serde(rename = "arrival")]
    starting_players: StartingPlayers,
    world: World,
    #[serde(default)]
    explored: Vec<u8>,
    #[serde(default, rename = "journey")]
    progress: CampaignProgress,
    #[serde(default)]
    run_log: RunLog,
}

/// A saved game.
#[derive(Clone, Debug)]
pub struct Save {
    /// Where it was read from, for its errors to name.
    path: PathBuf,
    summary: Summary,
    bundle: LevelBundle,
    state: GameState,
}

fn open<'a>(path: &Path, bytes: &'a [u8]) -> Result<Reader<'a>, Cause> {
    SAVE.open(bytes).map_err(|cause| foreign_format::explain(path, bytes).map_or(cause.into(), Cause::ForeignFormat))
}

impl Summary {
    /// Reads only the start of a save.
    pub fn read(storage: &dyn Storage, path: &Path) -> Result<Self, SaveError> {
        with_path(path, || {
            let start = storage.read_start(path, MAX_SUMMARY_BYTES)?;
            Ok(open(path, &start)?.read::<Packed>(SUMMARY)?.value()?)
        })
    }
}

impl Save {
    /// Saves the current state of `game`.
    pub fn of(game: &RunningGame) -> Self {
        let settings = game.scenario().settings();
        let starting_players = game.starting_players().clone();
        let state = GameState {
            settings,
            starting_players,
            world: game.world().clone(),
            explored: Vec::new(),
            progress: CampaignProgress::default(),
            run_log: RunLog::default(),
        };
        Self { path: game.name().into(), summary: Summary::of(game), bundle: LevelBundle::of(game), state }
    }

    /// This save, with what the automap has uncovered.
    pub fn with_explored(mut self, explored: Vec<u8>) -> Self {
        self.state.explored = explored;
        self
    }

    /// This save, with the campaign progress before its level.
    pub fn with_progress(mut self, progress: CampaignProgress) -> Self {
        self.state.progress = progress;
        self
    }

    /// This save, with the splits and assists of its level so far.
    pub fn with_run_log(mut self, run_log: RunLog) -> Self {
        self.state.run_log = run_log;
        self
    }

    /// The splits and assists of its level so far.
    pub fn run_log(&self) -> &RunLog {
        &self.state.run_log
    }

    /// Reads a save, and checks its checksums. Its World is checked when it is [resumed](Self::resume).
    pub fn read(storage: &dyn Storage, path: &Path) -> Result<Self, SaveError> {
        let bytes = with_path(path, || Ok(storage.read(path)?))?;
        let file = with_path(path, || {
            let file = open(path, &bytes)?;
            if is_within_limits(&bytes) { Ok(file) } else { Err(Cause::TooLarge) }
        })?;
        Self::read_chunks(path, file)
    }

    /// Reads the required chunks, and refuses any other. Optional chunks are to be taken from `file` first.
    pub(crate) fn read_chunks(path: &Path, mut file: Reader) -> Result<Self, SaveError> {
        with_path(path, || {
            let summary = file.read::<Packed>(SUMMARY)?.value()?;
            let bundle = LevelBundle::read(&mut file, &mut SourceReader::default())?;
            let state = file.read::<Packed>(GAME)?.value()?;
            file.finish()?;
            Ok(Self { path: path.to_owned(), summary, bundle, state })
        })
    }

    /// Writes it atomically, creating its folder if need be: `path` always holds either the old save or the new one.
    pub fn write(&self, storage: &dyn Storage, path: &Path) -> Result<(), SaveError> {
        let summary = Packed::of(&self.summary);
        let state = Packed::of(&self.state);
        with_path(path, || {
            let bundle = self.bundle.to_chunk(&mut SourceWriter::default())?;
            let bytes = [SAVE.header(), chunk(SUMMARY, &summary), bundle, chunk(GAME, &state)].concat();
            // A save that is over the reader's limits must not replace one that loads.
            state.value::<IgnoredAny>().map_err(|cause| Cause::Write(io::Error::other(cause)))?;
            if !is_within_limits(&bytes) {
                return Err(Cause::TooLarge);
            }
            storage.write(path, &bytes).map_err(Cause::Write)
        })
    }

    /// What the load menu shows.
    pub fn summary(&self) -> &Summary {
        &self.summary
    }

    /// The revision that it was played under, and resumes under.
    pub fn revision(&self) -> Revision {
        self.bundle.revision()
    }

    /// What the automap had uncovered.
    pub fn explored(&self) -> &[u8] {
        &self.state.explored
    }

    /// The campaign progress before its level.
    pub fn progress(&self) -> &CampaignProgress {
        &self.state.progress
    }

    /// Whether it can be resumed on the level of `game`.
    pub fn is_of(&self, game: &RunningGame) -> bool {
        self.bundle == LevelBundle::of(game)
    }

    /// Passes its level to `open`, and names the save in any error.
    pub fn open_level<T, E: ToString>(&self, open: impl FnOnce(LevelRef) -> Result<T, E>) -> Result<T, SaveError> {
        with_path(&self.path, || open(self.bundle.level()).map_err(|cause| Cause::Level(cause.to_string())))
    }

    /// Restores the running game. `level` is any compile of [its level](Self::open_level).
    pub fn resume(&self, level: &PlayableLevel) -> Result<RunningGame, SaveError> {
        let GameState { settings, starting_players, world, .. } = self.state.clone();
        with_path(&self.path, || {
            let scenario = Scenario::new(level, self.bundle.rules()?, settings);
            Ok(RunningGame::resume(&self.bundle.name, scenario, starting_players, world)?)
        })
    }
}

fn with_path<T>(path: &Path, work: impl FnOnce() -> Result<T, Cause>) -> Result<T, SaveError> {
    work().map_err(|cause| SaveError { path: path.to_owned(), cause: Box::new(cause) })
}

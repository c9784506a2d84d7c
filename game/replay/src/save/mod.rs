//! The `.save` file: a RunningGame as it stands, with its level and its rule tables, so that it outlives changes to both.
//!
//! It replaces the file before it in one step. What is packed has named fields, so a later version can add some: see
//! "Changing a format" in docs/demos.md.

mod journey;

use std::io;
use std::path::{Path, PathBuf};

use halfspace_engine::container::{ContainerError, Format, Tag, chunk};
use halfspace_engine::level::Level;
pub use journey::{Journey, Record};
use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize};

use crate::demo::{Packed, Unreadable, Venue, is_within_limits};
use crate::{LevelRef, Storage};
use halfspace_sim::protocol::Tick;
use halfspace_sim::{Arrival, RunningGame};
use halfspace_sim::{RulesError, Scenario, Settings, SimError, World};

const SAVE: Format = Format { name: "save", magic: *b"HSPCSAVE", version: 1 };
const SUMMARY: Tag = *b"HEAD";
const VENUE: Tag = *b"VENU";
const GAME: Tag = *b"GAME";

/// The summary is within this much of a file's start.
const MAX_SUMMARY_BYTES: u64 = 16 << 10;
/// A title is cut to this, so that the summary stays small.
const MAX_TITLE_CHARACTERS: usize = 200;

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
    #[error("it is too large for a save, whose limits are 256 MB, or 512 MB unpacked")]
    TooLarge,
    #[error(transparent)]
    Container(#[from] ContainerError),
    #[error("damaged, or of another version: {0}")]
    Unreadable(#[from] Unreadable),
    #[error("its level cannot be read: {0}")]
    Level(String),
    #[error("its rule tables cannot be read: {0}")]
    Rules(#[from] RulesError),
    #[error("damaged: {0}")]
    Unsound(#[from] SimError),
}

/// What a menu says of a save.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[expect(missing_docs, reason = "the names say it")]
pub struct Summary {
    pub game_version: String,
    /// The level's name.
    pub level: String,
    /// The level's `message`, or else its name.
    pub title: String,
    pub tick: Tick,
    pub skill: u8,
    pub health: i32,
    pub kills: u32,
    pub secrets: u32,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
struct Game {
    settings: Settings,
    arrival: Arrival,
    world: World,
    #[serde(default)]
    explored: Vec<u8>,
    #[serde(default)]
    journey: Journey,
}

/// A RunningGame, put away.
#[derive(Clone, Debug)]
pub struct Save {
    /// Where it was read from, for its errors to name.
    path: PathBuf,
    summary: Summary,
    venue: Venue,
    game: Game,
}

impl Summary {
    /// Reads only the start of a save.
    pub fn read(storage: &dyn Storage, path: &Path) -> Result<Self, SaveError> {
        blaming(path, || {
            let start = storage.read_start(path, MAX_SUMMARY_BYTES)?;
            Ok(SAVE.open(&start)?.read::<Packed>(SUMMARY)?.value()?)
        })
    }

    fn of(run: &RunningGame) -> Self {
        let (scenario, snapshot) = (run.scenario(), run.snapshot());
        let title = scenario.level().entities().first().and_then(|world| world.get("message")).unwrap_or(run.name());
        Self {
            game_version: env!("CARGO_PKG_VERSION").to_owned(),
            level: run.name().to_owned(),
            title: title.chars().take(MAX_TITLE_CHARACTERS).collect(),
            tick: snapshot.tick,
            skill: scenario.settings().skill,
            health: snapshot.player(run.player()).map_or(0, |player| player.health),
            kills: snapshot.kills,
            secrets: snapshot.secrets,
        }
    }
}

impl Save {
    /// `run` as it stands.
    pub fn of(run: &RunningGame) -> Self {
        let (settings, arrival) = (run.scenario().settings(), run.arrival().clone());
        let game =
            Game { settings, arrival, world: run.world().clone(), explored: Vec::new(), journey: Journey::default() };
        Self { path: run.name().into(), summary: Summary::of(run), venue: Venue::of(run), game }
    }

    /// This save, with what the automap has uncovered.
    pub fn with_explored(mut self, explored: Vec<u8>) -> Self {
        self.game.explored = explored;
        self
    }

    /// This save, with the way that led to its level.
    pub fn with_journey(mut self, journey: Journey) -> Self {
        self.game.journey = journey;
        self
    }

    /// Reads a save, and checks its checksums. Its World is checked when it is [resumed](Self::resume).
    pub fn read(storage: &dyn Storage, path: &Path) -> Result<Self, SaveError> {
        blaming(path, || {
            let bytes = storage.read(path)?;
            let mut file = SAVE.open(&bytes)?;
            if !is_within_limits(&bytes) {
                return Err(Cause::TooLarge);
            }
            let (summary, venue) = (file.read::<Packed>(SUMMARY)?.value()?, file.read(VENUE)?);
            Ok(Self { path: path.to_owned(), summary, venue, game: file.read::<Packed>(GAME)?.value()? })
        })
    }

    /// Writes it, making its folder if need be. Whatever happens meanwhile, `path` holds the old save or the new one.
    pub fn write(&self, storage: &dyn Storage, path: &Path) -> Result<(), SaveError> {
        let (summary, game) = (Packed::of(&self.summary), Packed::of(&self.game));
        let bytes = [SAVE.header(), chunk(SUMMARY, &summary), chunk(VENUE, &self.venue), chunk(GAME, &game)].concat();
        blaming(path, || {
            // One that could not be loaded must not replace one that can.
            game.value::<IgnoredAny>().map_err(|cause| Cause::Write(io::Error::other(cause)))?;
            if !is_within_limits(&bytes) {
                return Err(Cause::TooLarge);
            }
            storage.write(path, &bytes).map_err(Cause::Write)
        })
    }

    /// What a menu says of it.
    pub fn summary(&self) -> &Summary {
        &self.summary
    }

    /// What the automap had uncovered.
    pub fn explored(&self) -> &[u8] {
        &self.game.explored
    }

    /// The way that led to its level.
    pub fn journey(&self) -> &Journey {
        &self.game.journey
    }

    /// Whether it can be resumed on the level of `run`.
    pub fn is_of(&self, run: &RunningGame) -> bool {
        self.venue == Venue::of(run)
    }

    /// Passes its level to `open`, and names the save in any error.
    pub fn open_level<T, E: ToString>(&self, open: impl FnOnce(LevelRef) -> Result<T, E>) -> Result<T, SaveError> {
        blaming(&self.path, || open(self.venue.level()).map_err(|cause| Cause::Level(cause.to_string())))
    }

    /// The RunningGame as it stood. `level` is any compile of [its level](Self::open_level).
    pub fn resume(&self, level: &Level) -> Result<RunningGame, SaveError> {
        let Game { settings, arrival, world, .. } = self.game.clone();
        blaming(&self.path, || {
            let scenario = Scenario::new(level, self.venue.rules()?, settings);
            Ok(RunningGame::resume(&self.venue.name, scenario, arrival, world)?)
        })
    }
}

fn blaming<T>(path: &Path, work: impl FnOnce() -> Result<T, Cause>) -> Result<T, SaveError> {
    work().map_err(|cause| SaveError { path: path.to_owned(), cause: Box::new(cause) })
}

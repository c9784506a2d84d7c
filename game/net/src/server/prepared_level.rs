//! The slow part of starting a level, which a server's caller can do in the background.

use halfspace_replay::demo::LevelBundle;
use halfspace_sim::{Arrival, RunningGame, Scenario, StartingPlayers};

use crate::level_download::{LevelInfo, TooLarge};

/// A level with its entities spawned and its download compressed.
pub struct PreparedLevel {
    pub(super) game: RunningGame,
    pub(super) info: LevelInfo,
    /// Empty if the level is too large to download.
    pub(super) compressed: Vec<u8>,
}

impl PreparedLevel {
    /// Prepares the level called `name`.
    pub fn new(name: &str, scenario: Scenario) -> Self {
        let game = RunningGame::new(name, scenario);
        let (info, compressed) = LevelInfo::compress(&LevelBundle::of(&game));
        let compressed = if info.check_size().is_ok() { compressed } else { Vec::new() };
        Self { game, info, compressed }
    }

    /// The level as players find it who bring `arrival` from another.
    pub(super) fn with_arrival(self, arrival: Arrival) -> Self {
        match StartingPlayers::Nobody.with_arrival(arrival) {
            StartingPlayers::Nobody => self,
            players => {
                Self { game: RunningGame::begin(self.game.name(), self.game.scenario().clone(), players), ..self }
            }
        }
    }

    /// The level, its rules and its settings.
    pub fn scenario(&self) -> &Scenario {
        self.game.scenario()
    }

    /// Checks that a client can download it.
    pub fn check_download_size(&self) -> Result<(), TooLarge> {
        self.info.check_size()
    }
}

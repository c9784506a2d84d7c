//! Campaign progress: the results of the levels finished so far, and where the next levels are found.

use std::path::{Path, PathBuf};

use halfspace_sim::RunningGame;
use halfspace_sim::assets::Assets;
use halfspace_sim::protocol::Tick;
use serde::{Deserialize, Serialize};

use super::Summary;

/// What a save holds besides its own level.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct CampaignProgress {
    /// The statistics of each finished level, in order.
    #[serde(rename = "records")]
    pub levels: Vec<LevelStats>,
    /// The file that the game began with. The levels that follow it, and their art, may lie beside it.
    origin: Option<String>,
    /// The names of the mods in use.
    mods: Vec<String>,
}

/// The end-of-level statistics.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct LevelStats {
    /// The level's title.
    pub title: String,
    /// How long it took.
    pub time: Tick,
    /// How many machines died, and how many there were.
    pub kills: [u32; 2],
    /// How many were found, and how many there were.
    pub secrets: [u32; 2],
}

impl CampaignProgress {
    /// No progress yet, in a game that begins with the file `origin`, or else with a level among `assets`.
    pub fn new(origin: Option<PathBuf>, assets: &Assets) -> Self {
        let origin = origin.and_then(|path| path.into_os_string().into_string().ok());
        Self { levels: Vec::new(), origin, mods: mod_names(assets) }
    }

    /// The level file that the game began with, if it was not a level among the assets.
    pub fn origin(&self) -> Option<&Path> {
        self.origin.as_deref().map(Path::new)
    }

    /// The mods that it was made with and `assets` lacks.
    pub fn missing_mods(&self, assets: &Assets) -> Vec<String> {
        let in_use = mod_names(assets);
        self.mods.iter().filter(|name| !in_use.contains(name)).map(|name| name.escape_debug().to_string()).collect()
    }
}

impl LevelStats {
    /// The statistics of `game` so far.
    pub fn of(game: &RunningGame) -> Self {
        let now = game.snapshot();
        let kills = [now.kills, now.total_kills];
        let secrets = [now.secrets, now.total_secrets];
        Self { title: Summary::of(game).title, time: now.tick, kills, secrets }
    }

    /// The sum of `levels`.
    pub fn total(levels: &[Self]) -> Self {
        let sum = |part: &dyn Fn(&Self) -> u32| levels.iter().map(part).fold(0, u32::saturating_add);
        Self {
            title: "In all".into(),
            time: Tick(sum(&|stats| stats.time.0)),
            kills: [0, 1].map(|side| sum(&|stats| stats.kills[side])),
            secrets: [0, 1].map(|side| sum(&|stats| stats.secrets[side])),
        }
    }
}

fn mod_names(assets: &Assets) -> Vec<String> {
    assets.mods().filter_map(|path| Some(path.file_stem()?.to_string_lossy().into_owned())).collect()
}

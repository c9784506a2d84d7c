//! The summary at the start of a save, which the load menu reads without the rest.

use halfspace_engine::text::truncate;
use halfspace_sim::RunningGame;
use halfspace_sim::protocol::Tick;
use serde::{Deserialize, Serialize};

/// A title is cut to this, so that the summary stays small.
const MAX_TITLE_CHARACTERS: usize = 200;

/// What the load menu shows of a save.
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

impl Summary {
    pub(super) fn of(game: &RunningGame) -> Self {
        let scenario = game.scenario();
        let snapshot = game.snapshot();
        let title = scenario.level().entities().first().and_then(|world| world.get("message")).unwrap_or(game.name());
        Self {
            game_version: env!("CARGO_PKG_VERSION").to_owned(),
            level: game.name().to_owned(),
            title: truncate(title, MAX_TITLE_CHARACTERS).to_owned(),
            tick: snapshot.tick,
            skill: scenario.settings().skill,
            health: snapshot.player(game.player()).map_or(0, |player| player.health),
            kills: snapshot.kills,
            secrets: snapshot.secrets,
        }
    }
}

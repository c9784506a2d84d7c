//! The bot, on small maps that each hold one puzzle or fight. The tests that share a map are in the bot's crate.

#[path = "../../../../game/bot/tests/bot/bot_game.rs"]
#[expect(dead_code, reason = "only the bot's crate reads `Game::commands`")]
mod bot_game;
mod command;
mod diagnosis;
mod fights;
mod machinery;
mod moves;
mod planning;
mod puzzles;

use bot_game::{Game, play};
use halfspace_sim::{Rules, Scenario, Settings};
use halfspace_tests::maps::{Brush, Map};

type Keys<'a> = &'a [(&'a str, &'a str)];

/// A hall along x, 1024 by 256 by 384, with the start at its west end.
fn hall() -> Map {
    point(Map::new().room([-512.0, -128.0, 0.0], [512.0, 128.0, 384.0]), "info_player_start", "-300 0 24", &[])
}

fn point(map: Map, class: &str, origin: &str, keys: Keys) -> Map {
    map.entity(class, &[&[("origin", origin)], keys].concat(), Vec::new())
}

fn solid(map: Map, class: &str, min: [f64; 3], max: [f64; 3], keys: Keys) -> Map {
    map.entity(class, keys, vec![Brush::block(min, max, "concrete")])
}

/// Adds an exit at the east end of the hall, on a floor at `height`.
fn exit(map: Map, height: f64) -> Map {
    solid(map, "trigger_changelevel", [480.0, -32.0, height], [512.0, 32.0, height + 64.0], &[("map", "next")])
}

/// Adds a door that fills the hall at `x`, and sinks.
fn door(map: Map, x: f64, keys: Keys) -> Map {
    let keys = [&[("angle", "-2"), ("speed", "600"), ("lip", "0")], keys].concat();
    solid(map, "func_door", [x, -128.0, 0.0], [x + 16.0, 128.0, 384.0], &keys)
}

/// The hall with its exit behind a door that stays open once "gate" is used.
fn gated() -> Map {
    door(exit(hall(), 0.0), 256.0, &[("targetname", "gate"), ("wait", "-1")])
}

/// Adds a button to the north wall.
fn button(map: Map, x: f64, z: f64, keys: Keys) -> Map {
    solid(map, "func_button", [x, 120.0, z], [x + 32.0, 128.0, z + 32.0], &[&[("angle", "90")], keys].concat())
}

fn scenario(map: &Map, settings: Settings) -> Scenario {
    Scenario::new(&map.compile(), Rules::built_in(), settings)
}

/// Plays alone, and must finish within a minute.
#[track_caller]
fn finish(map: &Map) -> Game {
    let game = play(&scenario(map, Settings::default()), 1, 60);
    assert!(game.last.finished, "the bot {}", game.failure_reason);
    game
}

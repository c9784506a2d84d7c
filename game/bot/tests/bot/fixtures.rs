//! The stored levels, and bots that play on one.

use halfspace_engine::level::Entity;
use halfspace_sim::protocol::{Actor, Event};
use halfspace_sim::{Rules, Scenario, Settings};

use crate::bot_game::{Game, play};
use crate::stored_level;

/// A hall along x with its exit behind a door named "gate". A button behind the start targets "button".
pub(crate) const GATE: &[u8] = include_bytes!("../levels/gate.level");
/// The same hall with its exit behind a silver door at x = 0 and a gold door at x = 300. It has no keys.
pub(crate) const LOCKS: &[u8] = include_bytes!("../levels/locks.level");
/// The same hall with its exit on a ledge that is too high to jump onto.
pub(crate) const LEDGE: &[u8] = include_bytes!("../levels/ledge.level");
/// A wide room with the start at x = -500, and its exit behind a door named "gate".
pub(crate) const ARENA: &[u8] = include_bytes!("../levels/arena.level");

/// A stored level with `extra` entities, under the built-in rules.
pub(crate) fn scenario(level: &[u8], extra: &[Entity], settings: Settings) -> Scenario {
    Scenario::new(&stored_level::open(level, extra), Rules::built_in(), settings)
}

/// The relay through which the button of [`GATE`] opens the gate.
pub(crate) fn button_relay() -> Entity {
    stored_level::point("trigger_relay", "0 0 64", &[("targetname", "button"), ("target", "gate")])
}

/// Plays alone, and must finish within a minute.
#[track_caller]
pub(crate) fn finish(level: &[u8], extra: &[Entity]) -> Game {
    let game = play(&scenario(level, extra, Settings::default()), 1, 60);
    assert!(game.last.finished, "the bot {}", game.failure_reason);
    game
}

/// The attack of each shot that a player fired.
pub(crate) fn shots(game: &Game) -> Vec<String> {
    let rules = Rules::built_in();
    let attack = |event: &Event| match *event {
        Event::Fired { by: Actor::Player(_), attack, .. } => Some(rules[attack].name.clone()),
        _ => None,
    };
    game.events.iter().filter_map(attack).collect()
}

//! The stored levels, and bots that play on one.

use halfspace_bot::Bot;
use halfspace_engine::level::Entity;
use halfspace_sim::protocol::{Actor, Command, Event, Snapshot};
use halfspace_sim::{Rules, Scenario, Settings, World};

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

/// The outcome of a game.
pub(crate) struct Game {
    pub(crate) last: Snapshot,
    pub(crate) events: Vec<Event>,
    /// The first bot's.
    pub(crate) commands: Vec<Command>,
    /// What keeps the first bot from an exit.
    pub(crate) failure_reason: String,
}

/// Lets `count` bots play until the level ends, or for `seconds`. Each is shown only its PVS.
pub(crate) fn play(scenario: &Scenario, count: usize, seconds: u32) -> Game {
    let mut world = World::new(scenario);
    let ids: Vec<_> = (0..count).map(|_| world.join(scenario, None)).collect();
    let mut bots: Vec<Bot> = ids.iter().map(|&id| Bot::new(scenario, id, scenario.settings().seed)).collect();
    let mut all_events = Vec::new();
    let mut events = Vec::new();
    let mut first_commands = Vec::new();
    let mut last = world.snapshot(scenario);
    while !last.finished && last.tick.0 < seconds * 60 {
        let commands: Vec<Command> = (bots.iter_mut().zip(&last.players))
            .map(|(bot, me)| {
                let mut seen = last.clone();
                let is_seen = |point| scenario.level().might_see(me.eye, point);
                seen.players.retain(|other| is_seen(other.position));
                seen.machines.retain(|machine| is_seen(machine.position + glam::DVec3::Z));
                seen.things.retain(|thing| is_seen(thing.position));
                bot.command(scenario, &seen, &events)
            })
            .collect();
        first_commands.push(commands[0]);
        events = world.tick(scenario, &commands);
        all_events.extend(events.iter().cloned());
        last = world.snapshot(scenario);
    }
    let failure_reason = bots[0].failure_reason(scenario, &last, &|line| format!("line {line}"));
    Game { last, events: all_events, commands: first_commands, failure_reason }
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

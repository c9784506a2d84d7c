//! Plays a game with bots. The `halfspace-tests` crate includes this file too.

use halfspace_bot::{Ability, Bot};
use halfspace_sim::protocol::{Command, Event, Snapshot};
use halfspace_sim::{Scenario, World};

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
    play_as(Ability::Expert, scenario, count, seconds)
}

pub(crate) fn play_as(ability: Ability, scenario: &Scenario, count: usize, seconds: u32) -> Game {
    let mut world = World::new(scenario);
    let ids: Vec<_> = (0..count).map(|_| world.join(scenario, None)).collect();
    let mut bots: Vec<Bot> =
        ids.iter().map(|&id| Bot::new(scenario, id, scenario.settings().seed).with_ability(ability)).collect();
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

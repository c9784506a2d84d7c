//! All that changes in a game, and the order in which a tick changes it.

use glam::DVec3;
use halfspace_engine::math::Random;
use serde::{Deserialize, Serialize};

use super::Scenario;
use super::crowd::Crowd;
use super::digest::{Digested, digest, digest_all};
use super::machine::Router;
use super::mover::Mover;
use super::past::Past;
use super::player::{Player, Rally};
use super::signal::Signal;
use super::thing::Thing;
use super::trigger::Trigger;
use crate::protocol::{Command, Event, Keys, Noise, PlayerId, Styles, Tick};

/// The state of a game. Every method must be given the Scenario that it was made from.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default = "World::empty")]
pub struct World {
    pub(crate) now: Tick,
    pub(crate) random: Random,
    /// By id. One who leaves leaves a gap, which the next to join fills.
    pub(crate) players: Vec<Option<Player>>,
    pub(crate) machines: Crowd,
    pub(crate) router: Router,
    /// One for each of the Scenario's plans.
    pub(crate) movers: Vec<Digested<Mover>>,
    pub(crate) triggers: Vec<Digested<Trigger>>,
    /// When each of the Scenario's traps next fires by itself; never, once it is removed.
    pub(crate) traps: Vec<Tick>,
    /// Items and projectiles, in id order.
    pub(crate) things: Vec<Digested<Thing>>,
    /// Explosive boxes. They are solid, so they are kept apart where they are quick to find, and never taken out.
    pub(crate) props: Vec<Digested<Thing>>,
    pub(crate) things_made: u32,
    pub(crate) signals: Vec<Signal>,
    pub(crate) dark: Styles,
    pub(crate) progress: Progress,
    pub(crate) past: Past,
    /// What has happened since the last tick ended.
    #[serde(skip)]
    pub(crate) events: Vec<Event>,
}

/// What the players have achieved together.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Progress {
    pub(crate) keys: Keys,
    /// A bit for each.
    pub(crate) sigils: u32,
    pub(crate) kills: u32,
    pub(crate) secrets: u32,
    /// The skill that a trigger has chosen for the levels to come.
    pub(crate) next_skill: Option<u8>,
    pub(crate) finished: bool,
    pub(crate) rally: Rally,
}

impl World {
    /// The level as it begins, with no players yet.
    pub fn new(scenario: &Scenario) -> Self {
        let mut world = Self {
            random: Random::new(scenario.settings().seed),
            movers: scenario.movers.iter().map(|plan| Mover::new(plan).into()).collect(),
            triggers: vec![Trigger::default().into(); scenario.triggers.len()],
            ..Self::empty()
        };
        scenario.lights.iter().for_each(|(&style, &is_off)| world.dark.set(style, is_off));
        world.set_gates(scenario);
        world.set_traps(scenario);
        world.lay_out_things(scenario);
        world.place_machines(scenario);
        world
    }

    /// Steps on by one tick. A player's Command is at its id; one who has none stands idle.
    pub fn tick(&mut self, scenario: &Scenario, commands: &[Command]) -> Vec<Event> {
        self.now.0 = self.now.0.saturating_add(1);
        self.move_movers(scenario);
        for id in self.player_ids() {
            self.play(scenario, id, commands.get(id.index()).copied());
        }
        self.move_machines(scenario);
        self.run_traps(scenario);
        self.move_things(scenario);
        self.deliver_signals(scenario);
        self.remember_bodies(scenario);
        std::mem::take(&mut self.events)
    }

    /// The number of ticks so far.
    pub fn now(&self) -> Tick {
        self.now
    }

    /// A digest of the whole state. Two Worlds that differ in any bit are all but sure to differ in this.
    pub fn hash(&self) -> u64 {
        // Naming every field makes it an error to add one and forget it here.
        let Self {
            now,
            random,
            players,
            machines,
            router,
            movers,
            triggers,
            traps,
            things,
            props,
            things_made,
            signals,
            dark,
            progress,
            past,
            events: _,
        } = self;
        let lists =
            [machines.digest(), digest_all(movers), digest_all(triggers), digest_all(things), digest_all(props)];
        digest(&(now, random, players, router, traps, things_made, signals, dark, progress, past.digest(), lists))
    }

    /// Every id that a player may have.
    pub(crate) fn player_ids(&self) -> impl Iterator<Item = PlayerId> + use<> {
        (0..self.players.len() as u32).map(PlayerId)
    }

    pub(crate) fn noise(&mut self, noise: Noise, at: DVec3) {
        self.events.push(Event::Noise { noise, at });
    }

    /// Ends the level, if nothing has yet.
    pub(crate) fn finish(&mut self, next: Option<String>, shows_results: bool) {
        if !std::mem::replace(&mut self.progress.finished, true) {
            self.events.push(Event::Finished { next, shows_results });
        }
    }

    fn empty() -> Self {
        Self {
            now: Tick::default(),
            random: Random::new(0),
            players: Vec::new(),
            machines: Crowd::default(),
            router: Router::default(),
            movers: Vec::new(),
            triggers: Vec::new(),
            traps: Vec::new(),
            things: Vec::new(),
            props: Vec::new(),
            things_made: 0,
            signals: Vec::new(),
            dark: Styles::default(),
            progress: Progress::default(),
            past: Past::default(),
            events: Vec::new(),
        }
    }
}

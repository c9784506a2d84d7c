//! All that changes in a game, and the order in which a tick changes it.

use glam::DVec3;
use halfspace_engine::math::Random;
use serde::{Deserialize, Serialize};

use super::Scenario;
use super::mover::Mover;
use super::player::Player;
use super::signal::Signal;
use super::thing::Thing;
use super::trigger::Trigger;
use crate::protocol::{Command, Event, Noise, PlayerId, Styles, Tick};

/// The state of a game. Every method must be given the Scenario that it was made from.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct World {
    pub(super) now: Tick,
    pub(super) random: Random,
    /// By id. One who leaves leaves a gap, which the next to join fills.
    pub(super) players: Vec<Option<Player>>,
    /// One for each of the Scenario's plans.
    pub(super) movers: Vec<Mover>,
    pub(super) triggers: Vec<Trigger>,
    pub(super) things: Vec<Thing>,
    pub(super) things_made: u32,
    pub(super) signals: Vec<Signal>,
    pub(super) dark: Styles,
    pub(super) secrets: u32,
    pub(super) finished: bool,
    /// What has happened since the last tick ended.
    #[serde(skip)]
    pub(super) events: Vec<Event>,
}

impl World {
    /// The level as it begins, with no players yet.
    pub fn new(scenario: &Scenario) -> Self {
        let mut world = Self {
            now: Tick::default(),
            random: Random::new(scenario.settings().seed),
            players: Vec::new(),
            movers: scenario.movers.iter().map(Mover::new).collect(),
            triggers: vec![Trigger::default(); scenario.triggers.len()],
            things: Vec::new(),
            things_made: 0,
            signals: Vec::new(),
            dark: Styles::default(),
            secrets: 0,
            finished: false,
            events: Vec::new(),
        };
        scenario.lights.iter().for_each(|(&style, &is_off)| world.dark.set(style, is_off));
        world.lay_out_items(scenario);
        world
    }

    /// Steps on by one tick. A player's Command is at its id; one who has none stands idle.
    pub fn tick(&mut self, scenario: &Scenario, commands: &[Command]) -> Vec<Event> {
        self.now.0 = self.now.0.saturating_add(1);
        self.move_movers(scenario);
        for id in self.player_ids() {
            self.play(scenario, id, commands.get(id.index()).copied());
        }
        self.move_things(scenario);
        self.deliver_signals(scenario);
        std::mem::take(&mut self.events)
    }

    /// The number of ticks so far.
    pub fn now(&self) -> Tick {
        self.now
    }

    /// A digest of the whole state. Two Worlds that differ in any bit differ in this.
    pub fn hash(&self) -> u64 {
        let bytes = postcard::to_stdvec(self).expect("a World holds only lists of known length");
        blake3::hash(&bytes).as_bytes()[..8].iter().fold(0, |hash, &byte| hash << 8 | u64::from(byte))
    }

    /// Every id that a player may have.
    pub(super) fn player_ids(&self) -> impl Iterator<Item = PlayerId> + use<> {
        (0..self.players.len() as u32).map(PlayerId)
    }

    pub(super) fn noise(&mut self, noise: Noise, at: DVec3) {
        self.events.push(Event::Noise { noise, at });
    }
}

//! The World: all the state that changes in a game, its tick and its hash.
//!
//! Each kind of entity has a folder here, with its state and its behaviour as methods of [`World`]. Entities act on
//! each other, so they call one another freely; nothing below this module knows them.

mod activity;
mod attack;
mod cheats;
mod client_view;
mod collision;
mod damage;
mod error;
mod hub;
mod keys;
mod lag_compensation;
mod machine;
mod mover;
mod player;
mod save_validation;
mod script;
mod spatial_grid;
mod thing;
mod trace;
mod trap;
mod trigger;
mod use_targets;

use activity::Activity;
pub use error::SimError;
use glam::DVec3;
use halfspace_engine::math::Random;
pub use hub::Arrival;
use lag_compensation::BodyHistory;
pub use lag_compensation::MAX_REWIND;
use machine::PathScheduler;
use mover::Mover;
pub use player::{BREATH_SECONDS, CarryOver};
use player::{Checkpoint, Player};
use script::{ScriptQueue, ScriptRecords};
use serde::{Deserialize, Serialize};
use spatial_grid::MachineGrid;
use std::collections::BTreeSet;
use thing::Thing;
use trigger::{TeleportTrain, Trigger};
use use_targets::DelayedUse;

use crate::hash::{Added, HashCached, hash_list, hash_of};
use crate::protocol::{Command, Event, Keys, LightStyles, Noise, PlayerId, Tick};
use crate::scenario::Scenario;

/// The most players in a World: far more than any server takes.
pub const MAX_PLAYERS: usize = 256;

/// The state of a game. Every method must be given the Scenario that it was made from.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default = "World::empty")]
pub struct World {
    pub(crate) now: Tick,
    pub(crate) random: Random,
    /// Indexed by id. A player who leaves leaves a gap, which the next to join fills.
    pub(crate) players: Vec<Option<Player>>,
    pub(crate) machines: MachineGrid,
    #[serde(rename = "router")]
    pub(crate) path_scheduler: PathScheduler,
    /// Movers and triggers are in the order of the Scenario's definitions.
    pub(crate) movers: Vec<HashCached<Mover>>,
    pub(crate) triggers: Vec<HashCached<Trigger>>,
    /// When each of the Scenario's traps next fires by itself; never, once it is removed.
    pub(crate) traps: Vec<Tick>,
    /// Items and projectiles, in id order.
    pub(crate) things: Vec<HashCached<Thing>>,
    /// Explosive boxes. They are solid, so they have a short list of their own that is fast to search. Entries are
    /// never removed, so indices stay valid.
    pub(crate) props: Vec<HashCached<Thing>>,
    #[serde(rename = "things_made")]
    pub(crate) next_thing_id: u32,
    #[serde(rename = "signals")]
    pub(crate) delayed_uses: Vec<DelayedUse>,
    #[serde(rename = "dark")]
    pub(crate) lights_off: LightStyles,
    pub(crate) progress: Progress,
    #[serde(rename = "past")]
    pub(crate) history: BodyHistory,
    #[serde(default)]
    pub(crate) teleport_trains: Added<Vec<TeleportTrain>>,
    #[serde(default)]
    pub(crate) scripts: Added<ScriptRecords>,
    #[serde(skip)]
    pub(crate) script_queue: ScriptQueue,
    #[serde(skip)]
    pub(crate) activity: Activity,
    /// The Events since the last tick ended.
    #[serde(skip)]
    pub(crate) events: Vec<Event>,
}

/// What the players have achieved together.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Progress {
    pub(crate) keys: Keys,
    /// One bit for each sigil.
    pub(crate) sigils: u32,
    pub(crate) kills: u32,
    pub(crate) secrets: u32,
    /// The skill that a trigger has chosen for the levels to come.
    pub(crate) next_skill: Option<u8>,
    pub(crate) finished: bool,
    #[serde(rename = "rally")]
    pub(crate) checkpoint: Checkpoint,
    /// The `keyname` of each such key that they hold.
    pub(crate) named_keys: Added<BTreeSet<String>>,
    /// The flags that are set.
    pub(crate) flags: Added<BTreeSet<String>>,
    /// The entity whose music has replaced the level's.
    pub(crate) music: Added<Option<u32>>,
    /// The name of the start at which they entered or, once the level is finished, at which they enter the next.
    pub(crate) entry: Added<Option<String>>,
}

impl World {
    /// The level as it begins, with no players yet.
    pub fn new(scenario: &Scenario) -> Self {
        let mut world = Self {
            random: Random::new(scenario.settings().seed),
            movers: scenario.movers.iter().map(|def| Mover::new(def, scenario.revision()).into()).collect(),
            triggers: scenario.triggers.iter().map(|def| Trigger::new(def).into()).collect(),
            teleport_trains: Added(scenario.teleport_trains.iter().map(TeleportTrain::new).collect()),
            ..Self::empty()
        };
        for (&style, &is_off) in &scenario.lights {
            world.lights_off.set(style, is_off);
        }
        world.pose_movers(scenario);
        world.update_gates(scenario);
        world.spawn_traps(scenario);
        world.spawn_things(scenario);
        world.spawn_machines(scenario);
        world.start_timers(scenario);
        world
    }

    /// Advances by one tick. A player's Command is at the index of its id; a player without one stands idle.
    pub fn tick(&mut self, scenario: &Scenario, commands: &[Command]) -> Vec<Event> {
        self.now.0 = self.now.0.saturating_add(1);
        self.activity.clear();
        self.update_movers(scenario);
        self.update_teleport_trains(scenario);
        for id in self.player_ids() {
            self.update_player(scenario, id, commands.get(id.index()).copied());
        }
        self.update_machines(scenario);
        self.update_machine_fields(scenario);
        self.update_traps(scenario);
        self.update_scripts(scenario);
        self.update_things(scenario);
        self.update_timers(scenario);
        self.run_delayed_uses(scenario);
        self.finish_scripts(scenario);
        self.record_history(scenario);
        std::mem::take(&mut self.events)
    }

    /// The number of ticks so far.
    pub fn now(&self) -> Tick {
        self.now
    }

    /// A hash of the whole state. Two Worlds that differ in any bit almost certainly differ in it.
    pub fn hash(&self) -> u64 {
        // Naming every field makes it an error to add one and forget it here. The order is frozen: a new field
        // is an `Added`, and goes last in the tuple.
        let Self {
            now,
            random,
            players,
            machines,
            path_scheduler,
            movers,
            triggers,
            traps,
            things,
            props,
            next_thing_id,
            delayed_uses,
            lights_off,
            progress,
            history,
            teleport_trains,
            scripts,
            script_queue: _,
            activity: _,
            events: _,
        } = self;
        let lists = [machines.hash(), hash_list(movers), hash_list(triggers), hash_list(things), hash_list(props)];
        hash_of(&(
            now,
            random,
            players,
            path_scheduler,
            traps,
            next_thing_id,
            delayed_uses,
            lights_off,
            progress,
            history.hash(),
            lists,
            teleport_trains,
            scripts,
        ))
    }

    /// Every id that a player may have.
    pub(crate) fn player_ids(&self) -> impl Iterator<Item = PlayerId> + use<> {
        (0..self.players.len() as u32).map(PlayerId)
    }

    pub(crate) fn emit_sound(&mut self, noise: Noise, at: DVec3) {
        self.events.push(Event::Noise { noise, at });
    }

    /// Ends the level, unless it has already ended.
    pub(crate) fn finish_level(&mut self, next: Option<String>, shows_results: bool) {
        if !std::mem::replace(&mut self.progress.finished, true) {
            *self.progress.entry = None;
            self.events.push(Event::Finished { next, shows_results });
        }
    }

    fn empty() -> Self {
        Self {
            now: Tick::default(),
            random: Random::new(0),
            players: Vec::new(),
            machines: MachineGrid::default(),
            path_scheduler: PathScheduler::default(),
            movers: Vec::new(),
            triggers: Vec::new(),
            traps: Vec::new(),
            things: Vec::new(),
            props: Vec::new(),
            next_thing_id: 0,
            delayed_uses: Vec::new(),
            lights_off: LightStyles::default(),
            progress: Progress::default(),
            history: BodyHistory::default(),
            teleport_trains: Added::default(),
            scripts: Added::default(),
            script_queue: ScriptQueue::default(),
            activity: Activity::default(),
            events: Vec::new(),
        }
    }
}

//! A player that is a program. It reads the level's entities and its own Snapshots, and sends ordinary Commands, so it
//! proves that a level can be finished and plays over a network as anyone does. The same seed gives the same game.

mod chart;
mod combat;
mod controls;
mod gaze;
mod journal;
mod legs;
mod memory;
mod plan;
mod senses;
mod survey;
mod task;
mod travel;
mod wording;

use chart::Chart;
use combat::Combat;
use gaze::Gaze;
use halfspace_engine::level::BodySize;
use halfspace_engine::math::Random;
use journal::Journal;
use legs::Legs;
use memory::{Memory, View};
use plan::{Planner, Scout};
use senses::Senses;
pub use survey::{Unreachable, survey};
pub use wording::Lines;

use halfspace_sim::Scenario;
use halfspace_sim::protocol::{Buttons, Command, Event, PlayerId, Snapshot};

/// One player's mind, for one level.
#[derive(Clone, Debug)]
pub struct Bot {
    id: PlayerId,
    random: Random,
    chart: Chart,
    memory: Memory,
    /// None on a level without a navigation mesh, where it can only stand.
    legs: Option<Legs>,
    combat: Combat,
    /// None until it has seen which way it faces.
    gaze: Option<Gaze>,
    journal: Journal,
}

impl Bot {
    /// A bot that plays as `id`. Every method must be given the same Scenario.
    pub fn new(scenario: &Scenario, id: PlayerId, seed: u64) -> Self {
        let chart = Chart::new(scenario);
        let memory = Memory::new(&chart);
        let legs = Scout::new(scenario.level(), &chart).map(|scout| Legs::new(Planner::new(scenario, scout, &memory)));
        let random = Random::new(Random::new(seed).bits() ^ u64::from(id.0));
        Self { id, random, chart, memory, legs, combat: Combat::default(), gaze: None, journal: Journal::default() }
    }

    /// What it does next, given the latest Snapshot and the Events since the last call. The Snapshot may leave out
    /// whatever its player cannot see.
    pub fn command(&mut self, scenario: &Scenario, snapshot: &Snapshot, events: &[Event]) -> Command {
        let (level, rules, chart) = (scenario.level(), &**scenario.rules(), &self.chart);
        let (Some(me), Some(navigation), Some(legs)) = (snapshot.player(self.id), level.navigation(), &mut self.legs)
        else {
            return Command::default();
        };
        self.memory.observe(&View { level, rules, chart, snapshot, me }, events);
        legs.settle_doubts(chart, &mut self.memory);
        let mesh = navigation.mesh(BodySize::Standing);
        let senses = Senses { level, mesh, rules, chart, memory: &self.memory, snapshot, me };
        self.journal.observe(&senses, events);

        let gaze = self.gaze.get_or_insert_with(|| Gaze::at(me.angles));
        if let Some(angles) = halfspace_sim::turn_of(self.id, events) {
            *gaze = Gaze::at(angles);
        }
        if me.health <= 0 {
            legs.stop();
            self.combat = Combat::default();
            return Command { buttons: Buttons::FIRE, ..Command::default() }.looking(gaze.angles());
        }
        self.combat.watch(&senses, events, legs.prey(&senses), &mut self.random);
        let intent = legs.walk(&senses, events, &mut self.combat, &mut self.journal, &mut self.random);
        controls::command(&senses, intent, legs.task(), &self.combat, gaze)
    }
}

//! The Bot: runs memory, perception, combat, movement and view control once a tick.

use halfspace_engine::level::BodySize;
use halfspace_engine::math::Random;
use halfspace_sim::Scenario;
use halfspace_sim::protocol::{Buttons, Command, Event, PlayerId, Snapshot, Tick};

use crate::ability::{Ability, Lapses};
use crate::activity_log::{ActivityLog, LogEntry};
use crate::combat::Combat;
use crate::entity_graph::EntityGraph;
use crate::entity_names::{EntityNamer, LineFormatter, format_point};
use crate::memory::{Memory, Observation};
use crate::movement::Movement;
use crate::perception::Perception;
use crate::planning::{Planner, SpotFinder};
use crate::report::Reporter;
use crate::user_command::build_command;
use crate::view_angles::ViewController;

/// A failure is reported once it has happened this many times.
const MIN_REPORTED_FAILURES: u32 = 3;

/// The AI of one player, for one level.
#[derive(Clone, Debug)]
pub struct Bot {
    id: PlayerId,
    random: Random,
    ability: Ability,
    lapses: Lapses,
    graph: EntityGraph,
    memory: Memory,
    movement: Movement,
    combat: Combat,
    /// None until a Snapshot has shown the player's view angles.
    view_controller: Option<ViewController>,
    log: ActivityLog,
}

impl Bot {
    /// An expert that plays as `id`. Every method must be given the same Scenario.
    pub fn new(scenario: &Scenario, id: PlayerId, seed: u64) -> Self {
        let graph = EntityGraph::new(scenario);
        let memory = Memory::new(&graph);
        let movement = Movement::new(Planner::new(scenario, SpotFinder::new(scenario.level(), &graph), &memory));
        let random = Random::new(Random::new(seed).bits() ^ u64::from(id.0));
        Self {
            id,
            random,
            ability: Ability::Expert,
            lapses: Lapses::default(),
            graph,
            memory,
            movement,
            combat: Combat::default(),
            view_controller: None,
            log: ActivityLog::default(),
        }
    }

    /// The same bot with another ability.
    #[must_use]
    pub fn with_ability(self, ability: Ability) -> Self {
        Self { ability, ..self }
    }

    /// The next Command, given the latest Snapshot and the Events since the last call. The Snapshot may leave out
    /// whatever the bot's player cannot see.
    pub fn command(&mut self, scenario: &Scenario, snapshot: &Snapshot, events: &[Event]) -> Command {
        let level = scenario.level();
        let rules = &**scenario.rules();
        let graph = &self.graph;
        let movement = &mut self.movement;
        let Some(me) = snapshot.player(self.id) else { return Command::default() };
        self.memory.observe(&Observation { level, rules, graph, snapshot, me }, events);
        movement.update_memory(graph, &mut self.memory);
        let mesh = level.navigation().mesh(BodySize::Standing);
        let traits = self.ability.traits();
        self.lapses.update(traits, snapshot.tick, &mut self.random);
        let memory = &self.memory;
        let perception =
            Perception { scenario, level, mesh, rules, graph, memory, snapshot, me, traits, lapses: self.lapses };
        self.log.observe(&perception, events);

        let view_controller = self.view_controller.get_or_insert_with(|| ViewController::at(me.angles));
        if let Some(angles) = halfspace_sim::forced_angles(self.id, events) {
            *view_controller = ViewController::at(angles);
        }
        if me.health <= 0 {
            movement.stop();
            self.combat = Combat::default();
            return Command { buttons: Buttons::FIRE, ..Command::default() }.with_angles(view_controller.angles());
        }
        if me.camera.is_some() {
            // A press skips a cutscene, and a held button does not.
            movement.stop();
            let buttons = if snapshot.tick.0.is_multiple_of(2) { Buttons::USE } else { Buttons::NONE };
            return Command { buttons, ..Command::default() }.with_angles(view_controller.angles());
        }
        self.combat.observe(&perception, events, movement.target_machine(&perception), &mut self.random);
        let input = movement.tick(&perception, events, &mut self.combat, &mut self.log, &mut self.random);
        build_command(&perception, input, movement.task(), &self.combat, view_controller)
    }

    /// The last tick in which the bot entered a new region, activated an entity for the first time, or landed a hit.
    pub fn last_progress(&self) -> Tick {
        self.log.last_progress
    }

    /// A line for each new goal, failure and damage in the last [`command`](Self::command), which was given `snapshot`.
    pub fn trace_lines(&self, scenario: &Scenario, snapshot: &Snapshot, lines: LineFormatter) -> Vec<String> {
        let reporter = self.reporter(scenario, snapshot, lines);
        let describe = |entry: &LogEntry| match *entry {
            LogEntry::NewGoal(goal, to) => format!("sets out for {}", reporter.goal(goal, to)),
            LogEntry::Failed(failure, at) => format!("fails {}", reporter.failure(failure, at)),
            LogEntry::Hurt { by, cause, damage } => {
                format!("loses {damage} health to {}", reporter.damage_source(by, cause))
            }
        };
        self.log.entries.iter().map(describe).collect()
    }

    /// What keeps the bot from an exit, and where: the end of a sentence that begins "the bot".
    pub fn failure_reason(&self, scenario: &Scenario, snapshot: &Snapshot, lines: LineFormatter) -> String {
        let reporter = self.reporter(scenario, snapshot, lines);
        let Some(me) = snapshot.player(self.id) else { return "is not in the game".into() };
        let here = format_point(me.position);
        let bound_for = self.log.goal.map(|(goal, to)| format!(", on its way to {}", reporter.goal(goal, to)));
        let bound_for = bound_for.unwrap_or_default();
        if let Some((by, cause)) = self.log.last_hurt.filter(|_| me.health <= 0) {
            let rounds =
                reporter.rules.ammo.iter().map(|(kind, row)| format!("{} {}", me.ammo[kind.index()], row.name));
            let rounds = rounds.collect::<Vec<_>>().join(", ");
            return format!(
                "was killed at {here} by {}{bound_for}; it had {rounds}",
                reporter.damage_source(by, cause)
            );
        }
        let worst = self
            .log
            .failures
            .iter()
            .max_by_key(|(_, (count, _))| *count)
            .filter(|(_, (count, _))| *count >= MIN_REPORTED_FAILURES);
        match (self.why_unreachable(scenario, snapshot, reporter.namer), worst) {
            (Some(reason), _) => format!("is at {here}, and {reason}"),
            (None, Some((&failure, &(count, at)))) => {
                format!("failed {count} times {}{bound_for}", reporter.failure(failure, at))
            }
            (None, None) => format!("is at {here}{bound_for}"),
        }
    }

    /// Why no exit can be reached from the bot's position; none if one can.
    fn why_unreachable(&self, scenario: &Scenario, snapshot: &Snapshot, namer: EntityNamer) -> Option<String> {
        let finder = SpotFinder::new(scenario.level(), &self.graph);
        let me = snapshot.player(self.id)?;
        let SpotFinder { level, mesh, graph } = finder;
        let perception = Perception {
            scenario,
            level,
            mesh,
            rules: scenario.rules(),
            graph,
            memory: &self.memory,
            snapshot,
            me,
            traits: self.ability.traits(),
            lapses: self.lapses,
        };
        if graph.exits().next().is_none() {
            return Some("the level has no exit".into());
        }
        let Some(place) = perception.place() else { return Some("no floor is near".into()) };
        let diagnosis = self.movement.planner.diagnose(scenario, &self.memory, place, perception.keys(), namer);
        let reasons = graph
            .exits()
            .map(|exit| Some(format!("cannot reach {}: {}", namer.name(exit), diagnosis.why_unreachable(exit)?)));
        reasons.collect::<Option<Vec<String>>>()?.into_iter().next()
    }

    fn reporter<'a>(
        &'a self,
        scenario: &'a Scenario,
        snapshot: &'a Snapshot,
        lines: LineFormatter<'a>,
    ) -> Reporter<'a> {
        let SpotFinder { level, mesh, graph } = SpotFinder::new(scenario.level(), &self.graph);
        Reporter { namer: EntityNamer { level, graph, lines }, mesh, rules: scenario.rules(), snapshot }
    }
}

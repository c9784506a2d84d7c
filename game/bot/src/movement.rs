//! Movement: decides each tick's move input. It runs the current task, replans when that ends or is stale, and lets
//! combat or a lack of air override it.

use glam::{DVec2, DVec3};
use halfspace_engine::math::{Degrees, Random};
use halfspace_engine::physics::MoveInput;
use halfspace_sim::RUN_SPEED;
use halfspace_sim::entity_graph::{EntityNodeId, EntityRole};
use halfspace_sim::protocol::{Event, MachineId, Mode, Tick};

use crate::activity_log::{ActivityLog, LogEntry};
use crate::combat::Combat;
use crate::entity_graph::EntityGraph;
use crate::memory::Memory;
use crate::path_failure::PathFailure;
use crate::pathing::{Breath, avoid_bodies, run_at};
use crate::perception::Perception;
use crate::planning::{Goal, GoalContext, Planner};
use crate::task::{Task, TaskStatus};

/// The seconds between replans. They vary, so that many bots do not all plan in one tick.
const REPLAN_SECONDS: std::ops::Range<f64> = 1.5..2.5;
/// The least time between two plans.
const MIN_REPLAN_SECONDS: f64 = 0.15;
/// A new path is needed once combat has moved the bot this far from where it left the old one.
const MAX_PATH_DEVIATION: f64 = 40.0;
/// The seconds for which the bot hurries after activating something that may open a door only briefly.
const HURRY_SECONDS: f64 = 8.0;
/// After this many seconds with no path to an exit, the bot discards its guesses about triggers and machines.
const FORGET_SECONDS: f64 = 20.0;

#[derive(Clone, Debug)]
pub(super) struct Movement {
    pub(super) planner: Planner,
    task: Option<Task>,
    breath: Breath,
    earliest_replan: Tick,
    /// When a replan is due.
    next_replan: Tick,
    hurries_until: Tick,
    /// Where combat took the bot off its path.
    left_path: Option<DVec3>,
    /// When a path to an exit was last known.
    last_exit_path: Tick,
    /// Changes to the Memory that wait for the next tick, since a Perception borrows it during this one.
    failed: Option<EntityNodeId>,
    must_forget_guesses: bool,
}

impl Movement {
    pub(super) fn new(planner: Planner) -> Self {
        Self {
            planner,
            task: None,
            breath: Breath::default(),
            earliest_replan: Tick::default(),
            next_replan: Tick::default(),
            hurries_until: Tick::default(),
            left_path: None,
            last_exit_path: Tick::default(),
            failed: None,
            must_forget_guesses: false,
        }
    }

    pub(super) fn task(&self) -> Option<&Task> {
        self.task.as_ref()
    }

    pub(super) fn stop(&mut self) {
        self.task = None;
    }

    /// The machine that the current task is to destroy.
    pub(super) fn target_machine(&self, perception: &Perception) -> Option<MachineId> {
        let Goal::Activate(id) = self.task.as_ref()?.goal else { return None };
        if let EntityRole::Machine { id: machine, .. } = perception.graph.nodes[id].role { Some(machine) } else { None }
    }

    pub(super) fn update_memory(&mut self, graph: &EntityGraph, memory: &mut Memory) {
        if let Some(id) = self.failed.take() {
            memory.fail(id);
        }
        if std::mem::take(&mut self.must_forget_guesses) {
            memory.forget_guesses(graph);
        }
    }

    pub(super) fn tick(
        &mut self,
        perception: &Perception,
        events: &[Event],
        combat: &mut Combat,
        log: &mut ActivityLog,
        random: &mut Random,
    ) -> MoveInput {
        self.planner.observe_events(perception, events);
        if self.should_replan(perception) {
            self.replan(perception, combat, log, random);
        }
        let is_free = self.task.as_ref().is_none_or(|task| task.path.can_leave(perception));
        let is_busy = self.task.as_ref().is_some_and(|task| task.is_urgent);
        let may_stop = !is_busy && perception.now() >= self.hurries_until && !perception.is_in_movers_way();
        let input = match &mut self.task {
            Some(task) if self.left_path.is_some() => {
                task.path.pause(perception);
                run_at((task.path.ahead(perception) - perception.feet()).truncate().normalize_or_zero() * RUN_SPEED)
            }
            _ => self.advance(perception, log, random),
        };
        // Getting out of slime or lava comes before any dodge.
        let is_footing_safe =
            perception.me.on_ground && !perception.is_swimming() && !perception.is_in_harmful_liquid();
        let has_floor = (is_free || self.left_path.is_some()) && is_footing_safe;
        if (has_floor || combat.is_dodging_in_air(perception))
            && let Some(dodge) = combat.dodge(perception, input.run.truncate(), may_stop, random)
        {
            self.left_path.get_or_insert(perception.feet());
            return dodge;
        } else if !has_floor {
            combat.cancel_dodge(perception);
        }
        if self.left_path.take().is_some_and(|at| at.distance(perception.feet()) > MAX_PATH_DEVIATION) {
            self.replan(perception, combat, log, random);
            return MoveInput::default();
        }
        if self.breath.needs_air(perception, self.task.as_ref().map(|task| &task.path)) {
            if let Some(task) = &mut self.task {
                task.path.pause(perception);
            }
            return MoveInput { jump: true, ..run_at(DVec2::ZERO) };
        }
        if is_free { avoid_bodies(perception, input) } else { input }
    }

    fn should_replan(&self, perception: &Perception) -> bool {
        let is_stale = |task: &Task| {
            let is_interruptible =
                task.path.can_leave(perception) && !task.has_arrived() && !task.path.is_stalled(perception);
            perception.now() >= self.next_replan && (is_interruptible || self.left_path.is_some())
        };
        perception.can_steer() && perception.now() >= self.earliest_replan && self.task.as_ref().is_none_or(is_stale)
    }

    fn replan(&mut self, perception: &Perception, combat: &Combat, log: &mut ActivityLog, random: &mut Random) {
        let now = perception.now();
        let current = self.task.as_ref().map(|task| (task.goal, task.to));
        let context =
            GoalContext { current, is_hurried: now < self.hurries_until, chase_position: combat.chase_position() };
        self.task = self.planner.choose(perception, context, random).map(|chosen| Task::new(perception, chosen));
        self.earliest_replan = now.after(MIN_REPLAN_SECONDS);
        self.next_replan = now.after(random.between(REPLAN_SECONDS));
        self.left_path = self.left_path.map(|_| perception.feet());
        if let Some(task) = self.task.as_ref().filter(|task| current.is_none_or(|(goal, _)| goal != task.goal)) {
            log.record(LogEntry::NewGoal(task.goal, task.to.feet));
        }
        self.must_forget_guesses = self.planner.is_exit_unreachable && now > self.last_exit_path.after(FORGET_SECONDS);
        if self.must_forget_guesses || !self.planner.is_exit_unreachable {
            self.last_exit_path = now;
        }
    }

    fn advance(&mut self, perception: &Perception, log: &mut ActivityLog, random: &mut Random) -> MoveInput {
        let Some(task) = &mut self.task else { return wander(perception, self.earliest_replan, random) };
        let status = match task.goal {
            Goal::PickUp(thing) if !self.planner.is_available(perception, thing) => TaskStatus::Done,
            _ => task.advance(perception, random),
        };
        match (status, task.goal) {
            (TaskStatus::Moving(input), _) => return input,
            (TaskStatus::PathFailed(None), Goal::PickUp(thing)) => self.planner.abandon_item(perception, thing),
            (TaskStatus::Done, Goal::Activate(id))
                if perception.graph.nodes[id].repeats && perception.snapshot.mode != Mode::Deathmatch =>
            {
                self.hurries_until = perception.now().after(HURRY_SECONDS);
            }
            (TaskStatus::PathFailed(Some(failure)), _) => {
                self.planner.link_costs.penalise(failure);
                log.record(LogEntry::Failed(failure, perception.feet()));
            }
            (TaskStatus::GoalFailed, Goal::Activate(id)) => {
                let failure = PathFailure::Activation(id, task.to.polygon);
                self.planner.link_costs.penalise(failure);
                log.record(LogEntry::Failed(failure, perception.feet()));
                self.failed = Some(id);
            }
            (TaskStatus::GoalFailed, Goal::PickUp(thing)) => self.planner.ignore_item(perception, thing),
            _ => {}
        }
        self.task = None;
        MoveInput::default()
    }
}

/// With no task the bot waits for the next plan. If the last one found it off the mesh, any step may bring it back.
fn wander(perception: &Perception, earliest_replan: Tick, random: &mut Random) -> MoveInput {
    if !perception.can_steer() || perception.now() >= earliest_replan || perception.place().is_some() {
        return MoveInput::default();
    }
    let (sin, cos) = Degrees(perception.now().seconds().floor() * 137.5).sin_cos();
    MoveInput { jump: random.below(30) == 0, ..run_at(DVec2::new(cos, sin) * RUN_SPEED) }
}

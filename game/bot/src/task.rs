//! Task: carries out one goal, by following the path to it and then touching, pressing or shooting it.

use glam::DVec3;
use halfspace_engine::level::parts::MoverConditions;
use halfspace_engine::math::Random;
use halfspace_engine::navigation::NavPoint;
use halfspace_engine::physics::MoveInput;
use halfspace_sim::entity_graph::{Activation, EntityNodeId};
use halfspace_sim::protocol::Tick;

use crate::memory::StopSet;
use crate::path_failure::PathFailure;
use crate::pathing::{ActivePath, PathStatus, arrive_at};
use crate::perception::Perception;
use crate::planning::{Goal, GoalPath, SpotAction};

/// The timeouts after arrival, in seconds: for touching the goal, and for pressing or shooting it.
const TOUCH_SECONDS: f64 = 1.2;
const ACTIVATE_SECONDS: f64 = 3.5;
/// Shooting gets a further second for each this much of the goal's health.
const HEALTH_PER_SECOND: f64 = 30.0;
/// The timeouts do not start while the bot waits for a mover, for up to this many seconds.
const WAIT_SECONDS: f64 = 30.0;
/// The bot turns to face its goal this far from the activation spot.
const FACING_DISTANCE: f64 = 96.0;
/// The bot jumps for a goal overhead once it is this near horizontally.
const JUMP_DISTANCE: f64 = 24.0;

/// The state of a task after a tick.
pub(super) enum TaskStatus {
    Moving(MoveInput),
    Done,
    /// A new path is needed. The failure, if any, is what to penalise.
    PathFailed(Option<PathFailure>),
    /// The bot arrived, but could not activate or take the goal.
    GoalFailed,
}

/// What a task needs from the view and the buttons.
#[derive(Clone, Copy)]
pub(super) enum Interaction {
    /// Look in this direction, and press the use key.
    Press(DVec3),
    /// Look in this direction.
    Face(DVec3),
    /// Shoot this point.
    Shoot(DVec3),
}

#[derive(Clone, Debug)]
pub(super) struct Task {
    pub(super) goal: Goal,
    pub(super) to: NavPoint,
    pub(super) path: ActivePath,
    pub(super) is_urgent: bool,
    action: SpotAction,
    conditions: MoverConditions,
    /// How many times the goal entity had been tried or used when the task began.
    firings: u32,
    arrived: Option<Tick>,
    /// When the timeout began.
    started: Tick,
}

impl Task {
    pub(super) fn new(
        perception: &Perception,
        GoalPath { goal, from, corridor, to, action, conditions, is_urgent }: GoalPath,
    ) -> Self {
        let firings = if let Goal::Activate(id) = goal { firings(perception, id) } else { 0 };
        Self {
            goal,
            to,
            path: ActivePath::new(perception, from, corridor, to),
            is_urgent,
            action,
            conditions,
            firings,
            arrived: None,
            started: perception.now(),
        }
    }

    pub(super) fn has_arrived(&self) -> bool {
        self.arrived.is_some()
    }

    pub(super) fn advance(&mut self, perception: &Perception, random: &mut Random) -> TaskStatus {
        if let Goal::Activate(id) = self.goal
            && (firings(perception, id) != self.firings || perception.memory[id].is_spent)
        {
            return TaskStatus::Done;
        }
        if self.arrived.is_none() {
            match self.path.follow(perception, random) {
                PathStatus::Moving(input) => return TaskStatus::Moving(input),
                PathStatus::Failed(failure) => return TaskStatus::PathFailed(failure),
                PathStatus::Arrived if self.goal == Goal::Roam => return TaskStatus::Done,
                PathStatus::Arrived => self.arrived = Some(perception.now()),
            }
        }
        let now = perception.now();
        let arrived = self.arrived.unwrap_or(now);
        if now == arrived || (now < arrived.after(WAIT_SECONDS) && self.is_waiting(perception)) {
            self.started = now;
        }
        let seconds = now.seconds() - self.started.seconds();
        let crouch = perception.mesh.polygons()[self.to.polygon].is_low;
        match self.action {
            SpotAction::Reach(feet) => {
                let offset = feet - perception.feet();
                let input = arrive_at(perception, feet);
                let climb = if perception.is_swimming() { (feet.z - self.to.feet.z) / 100.0 } else { 0.0 };
                let jump = input.jump || (feet.z > self.to.feet.z && offset.truncate().length() < JUMP_DISTANCE);
                let timeout =
                    if self.activation(perception) == Activation::Press { ACTIVATE_SECONDS } else { TOUCH_SECONDS };
                if seconds < timeout + climb {
                    TaskStatus::Moving(MoveInput { jump, crouch, ..input })
                } else {
                    TaskStatus::GoalFailed
                }
            }
            SpotAction::Aim(_) if seconds < ACTIVATE_SECONDS + self.shooting_seconds(perception) => {
                TaskStatus::Moving(MoveInput { crouch, ..arrive_at(perception, self.to.feet) })
            }
            SpotAction::Aim(_) | SpotAction::TakeLink(_) => TaskStatus::GoalFailed,
        }
    }

    pub(super) fn interaction(&self, perception: &Perception) -> Option<Interaction> {
        let Goal::Activate(id) = self.goal else { return None };
        let eye = perception.me.eye;
        let bounds = perception.memory[id].bounds(&perception.graph.nodes[id]);
        let aim_point = if let SpotAction::Aim(aim_point) = self.action {
            aim_point
        } else {
            eye.clamp(bounds.min, bounds.max).midpoint(bounds.centre())
        };
        let is_near = perception.feet().distance(self.to.feet) < FACING_DISTANCE;
        match self.activation(perception) {
            Activation::Touch { facing: Some(facing) } if bounds.grown(FACING_DISTANCE).contains(eye) => {
                Some(Interaction::Face(facing))
            }
            Activation::Press | Activation::Unlock if is_near => Some(Interaction::Press(aim_point - eye)),
            Activation::Shoot if self.has_arrived() => Some(Interaction::Shoot(aim_point)),
            Activation::Shoot | Activation::Kill if is_near => Some(Interaction::Face(aim_point - eye)),
            _ => None,
        }
    }

    /// Whether the goal is still on its way here on a mover, is hidden by one that is moving, or is a button or a door
    /// that has yet to return.
    fn is_waiting(&self, perception: &Perception) -> bool {
        let Goal::Activate(goal) = self.goal else { return false };
        let Perception { graph, memory, .. } = *perception;
        let is_returning = graph.nodes[goal].mover().is_some_and(|mover| !memory[goal].is_at(mover, 0));
        is_returning
            || self.conditions.iter().any(|&condition| {
                let Some(id) = graph.find_mover(condition) else { return false };
                let will_be_met = memory.predicted_stops(graph, id).overlaps(StopSet::ANY.meeting(condition));
                let is_settled = !memory[id].is_moving() && perception.now() >= memory[id].signal_due;
                will_be_met && !(is_settled && memory.is_condition_met(graph, condition))
            })
    }

    fn shooting_seconds(&self, perception: &Perception) -> f64 {
        let Goal::Activate(id) = self.goal else { return 0.0 };
        (f64::from(perception.graph.nodes[id].health) / HEALTH_PER_SECOND).clamp(0.0, WAIT_SECONDS)
    }

    fn activation(&self, perception: &Perception) -> Activation {
        if let Goal::Activate(id) = self.goal { perception.graph.nodes[id].activation } else { Activation::None }
    }
}

/// A count that changes when an entity fires. Of linked doors, one is activated and the rest are used.
fn firings(perception: &Perception, id: EntityNodeId) -> u32 {
    let belief = &perception.memory[id];
    belief.tries.wrapping_add(if perception.graph.nodes[id].is_door() { belief.uses } else { 0 })
}

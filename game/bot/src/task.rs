//! One plan being carried out: the way there, and then the touch, press or shot that it was for.

use glam::DVec3;
use halfspace_engine::math::Random;
use halfspace_engine::navigation::Place;
use halfspace_engine::physics::Intent;

use super::plan::{Act, Goal, Plan, Snag};
use super::senses::Senses;
use super::travel::{Course, Progress, settling};
use halfspace_sim::outline::Handle;
use halfspace_sim::protocol::Tick;

/// The seconds that it tries for, once it is there: to touch something, and to press or shoot it.
const TOUCH_SECONDS: f64 = 1.2;
const WORK_SECONDS: f64 = 3.5;
/// It turns to a lever this far from its stance.
const APPROACH: f64 = 96.0;
/// It jumps for something once it is this nearly under it.
const UNDER: f64 = 24.0;

/// How a task stands after a tick.
pub(super) enum Status {
    Going(Intent),
    Done,
    /// The way there failed.
    Lost(Option<Snag>),
    /// It got there, and nothing came of it.
    Fruitless,
}

/// What a task wants of the hands.
#[derive(Clone, Copy)]
pub(super) enum Handiwork {
    /// Look along this, and press the use key.
    Press(DVec3),
    /// Look along this.
    Face(DVec3),
    /// Shoot this point.
    Shoot(DVec3),
}

#[derive(Clone, Debug)]
pub(super) struct Task {
    pub(super) goal: Goal,
    pub(super) to: Place,
    pub(super) course: Course,
    pub(super) is_urgent: bool,
    act: Act,
    /// How often its lever had been worked when it began.
    tries: u32,
    arrived: Option<Tick>,
}

impl Task {
    pub(super) fn new(senses: &Senses, Plan { goal, from, corridor, to, act, is_urgent }: Plan) -> Self {
        let tries = if let Goal::Work(id) = goal { senses.memory[id].tries } else { 0 };
        Self { goal, to, course: Course::new(senses, from, corridor, to), is_urgent, act, tries, arrived: None }
    }

    pub(super) fn has_arrived(&self) -> bool {
        self.arrived.is_some()
    }

    pub(super) fn pursue(&mut self, senses: &Senses, random: &mut Random) -> Status {
        if matches!(self.goal, Goal::Work(id) if senses.memory[id].tries != self.tries || senses.memory[id].is_spent) {
            return Status::Done;
        }
        if self.arrived.is_none() {
            match self.course.follow(senses, random) {
                Progress::Going(intent) => return Status::Going(intent),
                Progress::Lost(snag) => return Status::Lost(snag),
                Progress::Arrived if self.goal == Goal::Roam => return Status::Done,
                Progress::Arrived => self.arrived = Some(senses.now()),
            }
        }
        let seconds = senses.now().seconds() - self.arrived.unwrap_or_default().seconds();
        let crouch = senses.mesh.polygons()[self.to.polygon].is_low;
        match self.act {
            Act::Reach(feet) => {
                let (offset, intent) = (feet - senses.feet(), settling(senses, feet));
                let climb = if senses.is_swimming() { (feet.z - self.to.feet.z) / 100.0 } else { 0.0 };
                let jump = intent.jump || (feet.z > self.to.feet.z && offset.truncate().length() < UNDER);
                let patience = if self.handle(senses) == Handle::Press { WORK_SECONDS } else { TOUCH_SECONDS };
                if seconds < patience + climb {
                    Status::Going(Intent { jump, crouch, ..intent })
                } else {
                    Status::Fruitless
                }
            }
            Act::Aim(_) if seconds < WORK_SECONDS => Status::Going(Intent { crouch, ..settling(senses, self.to.feet) }),
            Act::Aim(_) | Act::Leap(_) => Status::Fruitless,
        }
    }

    pub(super) fn handiwork(&self, senses: &Senses) -> Option<Handiwork> {
        let (Goal::Work(id), eye) = (self.goal, senses.me.eye) else { return None };
        let bounds = senses.chart.parts[id].bounds.moved(senses.memory[id].offset);
        let mark = if let Act::Aim(mark) = self.act {
            mark
        } else {
            eye.clamp(bounds.min, bounds.max).midpoint(bounds.centre())
        };
        let is_near = senses.feet().distance(self.to.feet) < APPROACH;
        match self.handle(senses) {
            Handle::Touch { facing: Some(facing) } if bounds.grown(APPROACH).contains(eye) => {
                Some(Handiwork::Face(facing))
            }
            Handle::Press | Handle::Unlock(_) if is_near => Some(Handiwork::Press(mark - eye)),
            Handle::Shoot if self.has_arrived() => Some(Handiwork::Shoot(mark)),
            Handle::Shoot | Handle::Kill if is_near => Some(Handiwork::Face(mark - eye)),
            _ => None,
        }
    }

    fn handle(&self, senses: &Senses) -> Handle {
        if let Goal::Work(id) = self.goal { senses.chart.parts[id].handle } else { Handle::None }
    }
}

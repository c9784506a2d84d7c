//! Decides each tick's move: keeps a task in hand, plans again when that ends or grows stale, and lets a fight or a
//! want of air take over.

use glam::{DVec2, DVec3};
use halfspace_engine::collision::contents;
use halfspace_engine::math::Random;
use halfspace_engine::physics::Intent;

use super::chart::Chart;
use super::combat::Combat;
use super::journal::{Journal, Note};
use super::memory::Memory;
use super::plan::{Goal, Mind, Planner, Snag};
use super::senses::Senses;
use super::task::{Status, Task};
use super::travel::{running, swerve};
use halfspace_sim::RUN_SPEED;
use halfspace_sim::outline::{Nature, PartId};
use halfspace_sim::protocol::{Event, MachineId, Mode, Tick};

/// The seconds after which it thinks a plan over. They vary, so that many bots do not all think in one tick.
const PLAN_SECONDS: std::ops::Range<f64> = 1.5..2.5;
/// It never plans more often than this.
const REST_SECONDS: f64 = 0.15;
/// It needs a new path once a fight has taken it this far from where it left the old one.
const STRAYED: f64 = 40.0;
/// The seconds for which it hurries after working a lever that may have opened something for a while only.
const HURRY_SECONDS: f64 = 8.0;
/// With no way to the exit for this many seconds, it doubts what it believes of triggers.
const DOUBT_SECONDS: f64 = 20.0;
/// It comes up with this many seconds of air left, if the surface is no further above than that.
const SHORT_OF_AIR: f64 = 3.5;
const DEEPEST_ASCENT: u32 = 640;

#[derive(Clone, Debug)]
pub(super) struct Legs {
    pub(super) planner: Planner,
    task: Option<Task>,
    /// When it may plan again, and when it should.
    rested: Tick,
    stale: Tick,
    hurries_until: Tick,
    /// Where a fight took it off its path.
    left_path: Option<DVec3>,
    /// When it last knew a way to the exit.
    last_sure: Tick,
    /// What it has yet to tell its memory.
    failed: Option<PartId>,
    has_doubts: bool,
}

impl Legs {
    pub(super) fn new(planner: Planner) -> Self {
        let (rested, stale, hurries_until, last_sure) = Default::default();
        Self {
            planner,
            task: None,
            rested,
            stale,
            hurries_until,
            left_path: None,
            last_sure,
            failed: None,
            has_doubts: false,
        }
    }

    pub(super) fn task(&self) -> Option<&Task> {
        self.task.as_ref()
    }

    pub(super) fn stop(&mut self) {
        self.task = None;
    }

    /// The machine that it has set out to destroy.
    pub(super) fn prey(&self, senses: &Senses) -> Option<MachineId> {
        let Goal::Work(id) = self.task.as_ref()?.goal else { return None };
        if let Nature::Machine { id: machine, .. } = senses.chart.parts[id].nature { Some(machine) } else { None }
    }

    pub(super) fn settle_doubts(&mut self, chart: &Chart, memory: &mut Memory) {
        self.failed.take().into_iter().for_each(|id| memory.fail(id));
        if std::mem::take(&mut self.has_doubts) {
            memory.doubt(chart);
        }
    }

    pub(super) fn walk(
        &mut self,
        senses: &Senses,
        events: &[Event],
        combat: &mut Combat,
        journal: &mut Journal,
        random: &mut Random,
    ) -> Intent {
        self.planner.hear(senses, events);
        if self.wants_plan(senses) {
            self.plan(senses, combat, journal, random);
        }
        let is_free = self.task.as_ref().is_none_or(|task| task.course.is_at_ease(senses));
        let is_busy = self.task.as_ref().is_some_and(|task| task.is_urgent);
        let may_stop = !is_busy && senses.now() >= self.hurries_until && !senses.is_in_movers_way();
        let intent = match &mut self.task {
            Some(task) if self.left_path.is_some() => {
                task.course.pause(senses);
                running((task.course.ahead(senses) - senses.feet()).truncate().normalize_or_zero() * RUN_SPEED)
            }
            _ => self.pursue(senses, journal, random),
        };
        let has_floor = (is_free || self.left_path.is_some()) && senses.me.on_ground && !senses.is_swimming();
        if (has_floor || combat.is_dodging_aloft(senses))
            && let Some(step) = combat.step(senses, intent.run.truncate(), may_stop, random)
        {
            self.left_path.get_or_insert(senses.feet());
            return step;
        } else if !has_floor {
            combat.leave_feet(senses);
        }
        if self.left_path.take().is_some_and(|at| at.distance(senses.feet()) > STRAYED) {
            self.plan(senses, combat, journal, random);
            return Intent::default();
        }
        if needs_air(senses) {
            self.task.iter_mut().for_each(|task| task.course.pause(senses));
            return Intent { jump: true, ..running(DVec2::ZERO) };
        }
        if is_free { swerve(senses, intent) } else { intent }
    }

    fn wants_plan(&self, senses: &Senses) -> bool {
        let is_stale = |task: &Task| {
            let is_calm = task.course.is_at_ease(senses) && !task.has_arrived() && !task.course.is_held_up(senses);
            senses.now() >= self.stale && (is_calm || self.left_path.is_some())
        };
        senses.is_held() && senses.now() >= self.rested && self.task.as_ref().is_none_or(is_stale)
    }

    fn plan(&mut self, senses: &Senses, combat: &Combat, journal: &mut Journal, random: &mut Random) {
        let (now, present) = (senses.now(), self.task.as_ref().map(|task| (task.goal, task.to)));
        let mind = Mind { present, is_hurried: now < self.hurries_until, quarry: combat.quarry() };
        self.task = self.planner.choose(senses, mind, random).map(|plan| Task::new(senses, plan));
        (self.rested, self.stale) = (now.after(REST_SECONDS), now.after(random.between(PLAN_SECONDS)));
        self.left_path = self.left_path.map(|_| senses.feet());
        if let Some(task) = self.task.as_ref().filter(|task| present.is_none_or(|(goal, _)| goal != task.goal)) {
            journal.note(Note::SetOut(task.goal, task.to.feet));
        }
        self.has_doubts = self.planner.is_baffled && now > self.last_sure.after(DOUBT_SECONDS);
        if self.has_doubts || !self.planner.is_baffled {
            self.last_sure = now;
        }
    }

    fn pursue(&mut self, senses: &Senses, journal: &mut Journal, random: &mut Random) -> Intent {
        let Some(task) = &mut self.task else { return wander(senses, self.rested, random) };
        let status = match task.goal {
            Goal::Fetch(thing) if !self.planner.is_stocked(senses, thing) => Status::Done,
            _ => task.pursue(senses, random),
        };
        match (status, task.goal) {
            (Status::Going(intent), _) => return intent,
            (Status::Lost(None), Goal::Fetch(thing)) => self.planner.turn_from(senses, thing),
            (Status::Done, Goal::Work(id))
                if senses.chart.parts[id].repeats && senses.snapshot.mode != Mode::Deathmatch =>
            {
                self.hurries_until = senses.now().after(HURRY_SECONDS);
            }
            (Status::Lost(Some(snag)), _) => {
                self.planner.tolls.blame(snag);
                journal.note(Note::Snagged(snag, senses.feet()));
            }
            (Status::Fruitless, Goal::Work(id)) => {
                let snag = Snag::Stance(id, task.to.polygon);
                self.planner.tolls.blame(snag);
                journal.note(Note::Snagged(snag, senses.feet()));
                self.failed = Some(id);
            }
            (Status::Fruitless, Goal::Fetch(thing)) => self.planner.forgo(senses, thing),
            _ => {}
        }
        self.task = None;
        Intent::default()
    }
}

/// With no task it waits for the next plan. If that found it off the mesh, any step may bring it back.
fn wander(senses: &Senses, rested: Tick, random: &mut Random) -> Intent {
    if !senses.is_held() || senses.now() >= rested || senses.place().is_some() {
        return Intent::default();
    }
    let (sin, cos) = halfspace_engine::math::Degrees(senses.now().seconds().floor() * 137.5).sin_cos();
    Intent { jump: random.below(30) == 0, ..running(DVec2::new(cos, sin) * RUN_SPEED) }
}

/// Whether it is about to drown, and can swim straight up to air.
fn needs_air(senses: &Senses) -> bool {
    let air = || {
        let mut above = (0..DEEPEST_ASCENT).step_by(16).map(|rise| DVec3::Z * f64::from(rise));
        above.find(|&rise| !contents(senses.level, senses.me.eye + rise).is_liquid())
    };
    senses.me.air_until < senses.now().after(SHORT_OF_AIR)
        && air().is_some_and(|rise| {
            !contents(senses.level, senses.me.eye + rise).is_solid() && senses.sees(senses.me.eye + rise)
        })
}

//! A path that is being followed. It says so when it can go no further, and which link or floor was at fault.

use glam::{DVec2, DVec3};
use halfspace_engine::collision::contents;
use halfspace_engine::level::BodySize;
use halfspace_engine::level::parts::{Link, LinkId, Travel, Way};
use halfspace_engine::math::Random;
use halfspace_engine::navigation::{Motion, Pilot, Place, Waypoint, locate, smooth};
use halfspace_engine::physics::{Intent, STEP_HEIGHT};

use super::movers::{Gate, clear_of_lifts, gate, ride};
use super::{room, running, settling};
use crate::plan::Snag;
use crate::senses::Senses;
use halfspace_sim::RUN_SPEED;
use halfspace_sim::protocol::Tick;

/// The seconds without getting nearer after which it scrambles, gives up, and gives up waiting for a mover.
const SCRAMBLE_SECONDS: f64 = 0.5;
const STUCK_SECONDS: f64 = 2.2;
const WAIT_SECONDS: f64 = 45.0;
/// Getting nearer by less than this is no progress.
const HEADWAY: f64 = 6.0;
/// Each try at getting free lasts this many ticks.
const SCRAMBLE_TICKS: u32 = 18;
/// It starts to slow this far from a leg that it must wait for, and waits this far back.
const BRAKING_DISTANCE: f64 = 72.0;
const STAND_OFF: f64 = 12.0;
/// A jump longer than this gets a run-up, of at most that.
const LONG_JUMP: f64 = 120.0;
const RUN_UP: f64 = 72.0;
/// Landing this far below where it left the ground, and below its leg's end, is a fall.
const FALL: f64 = 2.0 * STEP_HEIGHT;
/// A swimmer looks this many legs ahead for a short cut, once in this many ticks.
const SHORT_CUT_LEGS: usize = 8;
const SHORT_CUT_TICKS: u32 = 10;
/// It looks at the point of its path that is this far ahead.
const LOOK_AHEAD: f64 = 170.0;

pub(crate) enum Progress {
    Going(Intent),
    Arrived,
    /// It needs a new path.
    Lost(Option<Snag>),
}

#[derive(Clone, Debug)]
pub(crate) struct Course {
    corridor: Vec<LinkId>,
    /// Where it began, and then the end of each leg.
    legs: Vec<Waypoint>,
    pilot: Pilot,
    teleports: u32,
    /// The leg that it was last on, the nearest that it has been to its end, and when.
    best: (usize, f64, Tick),
    /// Where it last stood.
    foothold: DVec3,
    was_held: bool,
    is_waiting: bool,
    scramble: Intent,
}

impl Course {
    pub(crate) fn new(senses: &Senses, from: Place, corridor: Vec<LinkId>, to: Place) -> Self {
        let needs = senses.mesh.polygons()[from.polygon].needs.clone();
        let mut legs = vec![Waypoint { feet: from.feet, aim: from.feet, travel: Travel::Walk, is_low: false, needs }];
        for leg in smooth(senses.mesh, BodySize::Standing.radius(), from, &corridor, to) {
            let last = &legs[legs.len() - 1];
            match (run_up(senses, last, &leg), &mut legs[..]) {
                // A train does not wait, so the run-up is measured out during the ride.
                (Some([back, brink]), [.., ride, last]) if ride.travel == Travel::Ride => {
                    (ride.feet, ride.aim, *last) = (back.feet, back.feet, brink);
                }
                (run_up, _) => legs.extend(run_up.into_iter().flatten()),
            }
            legs.push(leg);
        }
        Self {
            pilot: Pilot::new(from.feet, legs[1..].to_vec()),
            corridor,
            legs,
            teleports: senses.me.teleports,
            best: (0, f64::MAX, senses.now()),
            foothold: senses.feet(),
            was_held: true,
            is_waiting: false,
            scramble: Intent::default(),
        }
    }

    /// Whether it is on plain floor and getting on, so that it can leave this path at no cost.
    pub(crate) fn is_at_ease(&self, senses: &Senses) -> bool {
        let mut near = self.pilot.legs().take(3).take_while(|leg| leg.travel == Travel::Walk);
        let is_walking = match self.pilot.legs().take(3).find(|leg| leg.travel == Travel::Jump) {
            Some(_) => near.any(|leg| leg.feet.distance(senses.feet()) > 2.0 * RUN_UP),
            None => self.pilot.leg().is_none_or(|leg| leg.travel == Travel::Walk),
        };
        senses.me.on_ground && is_walking && senses.platform().is_none_or(|id| !senses.memory[id].is_moving())
    }

    pub(crate) fn is_held_up(&self, senses: &Senses) -> bool {
        senses.now() > self.best.2.after(SCRAMBLE_SECONDS / 2.0)
    }

    /// Time spent on something else is not held against the path.
    pub(crate) fn pause(&mut self, senses: &Senses) {
        (self.best, self.foothold) = ((0, f64::MAX, senses.now()), senses.feet());
    }

    /// A point some way along the path, at the height of the feet.
    pub(crate) fn ahead(&self, senses: &Senses) -> DVec3 {
        let (mut point, mut left) = (senses.feet(), LOOK_AHEAD);
        for leg in self.pilot.legs() {
            let next = point.move_towards(leg.aim, if leg.travel == Travel::Ride { 0.0 } else { left });
            (point, left) = (next, left - next.distance(point));
            if left < 1.0 || leg.travel == Travel::Teleport {
                break;
            }
        }
        point
    }

    pub(crate) fn follow(&mut self, senses: &Senses, random: &mut Random) -> Progress {
        if self.teleports != senses.me.teleports {
            let was_meant = self.pilot.legs().take(3).any(|leg| leg.travel == Travel::Teleport);
            return Progress::Lost(self.snag(senses, self.foothold).filter(|_| !was_meant));
        }
        self.cut_short(senses);
        let (feet, is_held, is_swimming) = (senses.feet(), senses.is_held(), senses.is_swimming());
        let motion = Motion { feet, velocity: senses.me.velocity, is_on_ground: senses.me.on_ground, is_swimming };
        let Some(intent) = self.pilot.steer(motion, RUN_SPEED) else { return Progress::Arrived };
        let index = self.index();
        let has_landed = is_held && !std::mem::replace(&mut self.was_held, is_held);
        self.was_held = is_held;
        if has_landed && !is_swimming && self.has_fallen(feet) {
            return Progress::Lost(self.snag(senses, self.foothold));
        }
        self.foothold = if is_held { feet } else { self.foothold };
        let (state, wait) = self.wait(senses);
        if state == Gate::Barred && is_held {
            let is_carried_off = senses.platform().is_some_and(|id| senses.memory[id].is_moving());
            return Progress::Lost(self.snag(senses, feet).filter(|_| is_carried_off));
        }

        let distance = feet.distance(self.legs[index].aim);
        let is_waiting = state != Gate::Open || self.legs[index].travel == Travel::Ride;
        if index != self.best.0 || distance < self.best.1 - HEADWAY || is_waiting != self.is_waiting {
            (self.best, self.is_waiting) = ((index, distance, senses.now()), is_waiting);
        }
        let stalled = senses.now().seconds() - self.best.2.seconds();
        let is_pushing = state == Gate::Opening && !self.is_any_moving(senses);
        if is_held && stalled > if is_waiting && !is_pushing { WAIT_SECONDS } else { STUCK_SECONDS } {
            return Progress::Lost(self.snag(senses, feet));
        }
        let intent = match wait {
            Some(spot) => Intent { crouch: intent.crouch, ..settling(senses, spot) },
            None if is_swimming => {
                let dives = self.legs[index].aim.z < feet.z - STEP_HEIGHT;
                Intent { crouch: (intent.crouch || dives) && !intent.jump, ..intent }
            }
            None => intent,
        };
        let scrambles = stalled > SCRAMBLE_SECONDS && !is_waiting && is_held;
        Progress::Going(if scrambles { self.scramble(senses, intent, random) } else { intent })
    }

    /// The leg that it is on.
    fn index(&self) -> usize {
        self.legs.len() - self.pilot.legs().len()
    }

    fn skip_to(&mut self, index: usize, from: DVec3) {
        self.pilot = Pilot::new(from, self.legs[index..].to_vec());
    }

    /// Passes over the legs that a mover or a liquid has made needless.
    fn cut_short(&mut self, senses: &Senses) {
        let index = self.index();
        if let Some(platform) = senses.platform() {
            let entity = senses.chart.parts[platform].entity;
            let is_aboard = |leg: &&Waypoint| leg.needs.iter().any(|need| need.is_there && need.entity == entity);
            let next_ride = self.pilot.legs().take_while(is_aboard).position(|leg| leg.travel == Travel::Ride);
            match next_ride.map(|ahead| (ahead, ride(senses, &self.legs[index + ahead]))) {
                Some((0, Some((_, _, true)))) => self.skip_to(index + 1, self.legs[index].feet),
                Some((ahead @ 1.., _)) if senses.memory[platform].is_moving() => {
                    self.skip_to(index + ahead, senses.feet())
                }
                _ => {}
            }
        } else if senses.is_swimming() && senses.now().0.is_multiple_of(SHORT_CUT_TICKS) {
            let is_plain = |at: &usize| self.legs[*at].needs.is_empty() && self.legs[*at].travel <= Travel::Swim;
            let last = (index..self.legs.len()).take(SHORT_CUT_LEGS).take_while(is_plain).last().unwrap_or(index);
            let is_open = |at: &usize| {
                // One may swim to below a bank at any depth, and to the floor only where that is under water.
                let (from, leg) = (self.legs[at - 1].feet, &self.legs[*at]);
                let to = if leg.travel == Travel::Swim { from.with_z(from.z.max(senses.feet().z)) } else { leg.feet };
                let waist = to + DVec3::Z * senses.me.shape.tall();
                contents(senses.level, waist).is_liquid() && senses.can_glide_to(to + DVec3::Z)
            };
            if let Some(at) = (index + 1..=last).rev().find(is_open) {
                self.skip_to(at, senses.feet());
            }
        }
    }

    /// The worst gate at hand, and where to stand if that or a ride must be waited out.
    fn wait(&self, senses: &Senses) -> (Gate, Option<DVec3>) {
        let (index, feet) = (self.index(), senses.feet());
        let (from, leg) = (self.legs[index - 1].feet, &self.legs[index]);
        let state = gate(senses, from, leg);
        if let Some((id, seat, _)) = (leg.travel == Travel::Ride).then(|| ride(senses, leg)).flatten() {
            let is_left_behind = senses.me.on_ground && senses.platform() != Some(id) && seat.distance(feet) > FALL;
            return (if is_left_behind { Gate::Barred } else { state }, Some(seat));
        }
        let back_from = |at: usize| self.legs[at].feet.move_towards(self.legs[at.saturating_sub(1)].feet, STAND_OFF);
        let is_aboard = |leg: &Waypoint| {
            let platform = senses.platform().map(|id| senses.chart.parts[id].entity);
            leg.needs.iter().any(|need| need.is_there && Some(need.entity) == platform)
        };
        match state {
            _ if !senses.is_held() => (Gate::Open, None),
            // A mover that has set out with it aboard is either bringing it to this leg or taking it away.
            Gate::Shut if is_aboard(leg) => (if index == 1 { state } else { Gate::Barred }, Some(feet)),
            Gate::Shut => (state, Some(clear_of_lifts(senses, leg, back_from(index - 1)))),
            Gate::Open if feet.distance(leg.feet) < BRAKING_DISTANCE || self.is_waiting_for(index) => {
                let Some(next) = self.legs.get(index + 1) else { return (state, None) };
                let state = gate(senses, leg.feet, next);
                (state, (state >= Gate::Shut).then(|| clear_of_lifts(senses, next, back_from(index))))
            }
            _ => (state, None),
        }
    }

    /// Whether it has already begun to wait while on the leg `index`.
    fn is_waiting_for(&self, index: usize) -> bool {
        self.is_waiting && self.best.0 == index
    }

    /// Whether a mover that the next legs need is under way, or has been sent for.
    fn is_any_moving(&self, senses: &Senses) -> bool {
        let needs = self.pilot.legs().take(2).flat_map(|leg| &leg.needs);
        let mut movers = needs.filter_map(|&need| senses.chart.subject(need)).map(|id| &senses.memory[id]);
        movers.any(|known| known.is_moving() || senses.now() < known.due)
    }

    fn has_fallen(&self, feet: DVec3) -> bool {
        let leg = &self.legs[self.index()];
        let was_meant = self.index() > 1 && self.legs[self.index() - 1].feet.distance(feet) < FALL;
        feet.z < self.foothold.z.min(leg.aim.z) - FALL && !was_meant
    }

    /// What is to blame for a failure at `feet`: the leap that it was making, or the next floor.
    fn snag(&self, senses: &Senses, feet: DVec3) -> Option<Snag> {
        let (leg, links) = (self.pilot.leg()?, senses.mesh.links());
        let distance = |link: &Link| match link.way {
            Way::Leap { end, .. } if leg.travel != Travel::Walk => end.as_dvec3().distance(leg.feet),
            Way::Portal([left, right]) if leg.travel == Travel::Walk => {
                let (left, along) = (left.as_dvec3(), (right - left).as_dvec3());
                let ahead = feet.move_towards(leg.aim, STAND_OFF) - left;
                ahead.distance(along * (ahead.dot(along) / along.length_squared().max(1.0)).clamp(0.0, 1.0))
            }
            _ => f64::MAX,
        };
        let id = *self.corridor.iter().min_by(|&&a, &&b| distance(&links[a]).total_cmp(&distance(&links[b])))?;
        Some(if leg.travel == Travel::Walk { Snag::Floor(links[id].to) } else { Snag::Leap(id) })
    }

    /// Tries something else for a moment: a jump, a crouch, or a step to either side.
    fn scramble(&mut self, senses: &Senses, intent: Intent, random: &mut Random) -> Intent {
        if senses.now().0.is_multiple_of(SCRAMBLE_TICKS) {
            let turn = DVec2::new(random.between(-0.4..1.0), random.between(-1.5..1.5)).normalize_or(DVec2::X);
            let way = turn.rotate(intent.run.truncate().normalize_or(DVec2::X));
            let is_safe = |place| room(senses.mesh, place, way, RUN_UP, |floor| !floor.is_harmful()) > RUN_UP / 4.0;
            let way = if senses.place().is_some_and(is_safe) { way } else { DVec2::ZERO };
            let pose = random.below(4);
            self.scramble = Intent { jump: pose < 2, crouch: pose == 2, ..running(way * RUN_SPEED) };
        }
        let run = if self.scramble.run == DVec3::ZERO { intent.run } else { self.scramble.run };
        Intent { run, swim: run, crouch: self.scramble.crouch || intent.crouch, ..self.scramble }
    }
}

/// The two legs that take a body back from `brink` and up to it again, if `leg` is a long jump from there.
fn run_up(senses: &Senses, brink: &Waypoint, leg: &Waypoint) -> Option<[Waypoint; 2]> {
    let (back, length) = (brink.feet - leg.aim).truncate().normalize_and_length();
    if leg.travel != Travel::Jump || length < LONG_JUMP - (leg.aim.z - brink.feet.z).min(FALL) {
        return None;
    }
    let place = locate(senses.mesh, brink.feet, |floor| floor.needs.iter().all(|need| brink.needs.contains(need)))?;
    let needs = &senses.mesh.polygons()[place.polygon].needs;
    let space =
        room(senses.mesh, place, back, RUN_UP + STEP_HEIGHT, |floor| !floor.is_harmful() && floor.needs == *needs);
    let feet = brink.feet + back.extend(0.0) * (space - STEP_HEIGHT);
    let walk = |feet| Waypoint { feet, aim: feet, travel: Travel::Walk, is_low: false, needs: needs.clone() };
    (space > FALL).then(|| [walk(feet), walk(brink.feet)])
}

//! Path following: steers along a path, and when the bot is stuck reports the link or polygon at fault.

use glam::{DVec2, DVec3};
use halfspace_engine::collision::contents;
use halfspace_engine::level::BodySize;
use halfspace_engine::level::parts::{Link, LinkId, LinkShape, TravelType};
use halfspace_engine::math::Random;
use halfspace_engine::navigation::{BodyState, NavPoint, PathFollower, Waypoint, locate, string_pull};
use halfspace_engine::physics::{MoveInput, STEP_HEIGHT};
use halfspace_sim::RUN_SPEED;
use halfspace_sim::protocol::Tick;

use super::mesh_raycast::raycast_floor;
use super::movers::{Passage, Ride, clear_of_lifts, current_ride, passage};
use super::steering::{arrive_at, run_at};
use crate::path_failure::PathFailure;
use crate::perception::Perception;

/// The seconds without progress after which the bot tries to get unstuck, gives up, and gives up waiting for a mover.
const UNSTICK_SECONDS: f64 = 0.5;
const STUCK_SECONDS: f64 = 2.2;
const WAIT_SECONDS: f64 = 45.0;
/// Getting nearer by less than this is no progress.
const MIN_PROGRESS: f64 = 6.0;
/// Each attempt to get unstuck lasts this many ticks.
const UNSTICK_TICKS: u32 = 18;
/// The bot starts to brake this far from a segment that it must wait for, and waits this far back.
const BRAKING_DISTANCE: f64 = 72.0;
const STAND_OFF: f64 = 12.0;
/// A jump longer than this gets a run-up, of at most `RUN_UP`.
const LONG_JUMP: f64 = 120.0;
const RUN_UP: f64 = 72.0;
/// Landing this far below both the take-off point and the next waypoint counts as a fall.
const FALL_HEIGHT: f64 = 2.0 * STEP_HEIGHT;
/// A swimmer looks this many waypoints ahead for a short cut, once in this many ticks.
const SHORT_CUT_WAYPOINTS: usize = 8;
const SHORT_CUT_TICKS: u32 = 10;
/// The bot looks at the point this far ahead on its path.
const LOOK_AHEAD: f64 = 170.0;

pub(crate) enum PathStatus {
    Moving(MoveInput),
    Arrived,
    /// A new path is needed.
    Failed(Option<PathFailure>),
}

/// The closest approach to the current waypoint, for stuck detection.
#[derive(Clone, Copy, Debug)]
struct Progress {
    waypoint: usize,
    distance: f64,
    when: Tick,
}

impl Progress {
    /// No approach yet, so that the next tick counts as progress.
    fn none(now: Tick) -> Self {
        Self { waypoint: 0, distance: f64::MAX, when: now }
    }
}

/// A path, and the bot's state along it.
#[derive(Clone, Debug)]
pub(crate) struct ActivePath {
    corridor: Vec<LinkId>,
    /// The start, and then the end of each segment.
    waypoints: Vec<Waypoint>,
    follower: PathFollower,
    teleports: u32,
    progress: Progress,
    /// Where the bot last stood or swam.
    last_ground: DVec3,
    could_steer: bool,
    is_waiting: bool,
    unstick: MoveInput,
}

impl ActivePath {
    pub(crate) fn new(perception: &Perception, from: NavPoint, corridor: Vec<LinkId>, to: NavPoint) -> Self {
        let conditions = perception.mesh.polygons()[from.polygon].conditions.clone();
        let mut waypoints =
            vec![Waypoint { feet: from.feet, aim: from.feet, travel: TravelType::Walk, is_low: false, conditions }];
        for waypoint in string_pull(perception.mesh, BodySize::Standing.radius(), from, &corridor, to) {
            let last = &waypoints[waypoints.len() - 1];
            match (run_up(perception, last, &waypoint), &mut waypoints[..]) {
                // A train does not wait, so the bot backs up for the run-up during the ride.
                (Some([back, take_off]), [.., ride, last]) if ride.travel == TravelType::Ride => {
                    ride.feet = back.feet;
                    ride.aim = back.feet;
                    *last = take_off;
                }
                (run_up, _) => waypoints.extend(run_up.into_iter().flatten()),
            }
            waypoints.push(waypoint);
        }
        Self {
            follower: PathFollower::new(from.feet, waypoints[1..].to_vec()),
            corridor,
            waypoints,
            teleports: perception.me.teleports,
            progress: Progress::none(perception.now()),
            last_ground: perception.feet(),
            could_steer: true,
            is_waiting: false,
            unstick: MoveInput::default(),
        }
    }

    /// Whether the bot is walking on static floor with no jump close ahead, so that it can leave this path at no cost.
    pub(crate) fn can_leave(&self, perception: &Perception) -> bool {
        let mut near = self.follower.waypoints().take(3).take_while(|waypoint| waypoint.travel == TravelType::Walk);
        let is_walking = match self.follower.waypoints().take(3).find(|waypoint| waypoint.travel == TravelType::Jump) {
            Some(_) => near.any(|waypoint| waypoint.feet.distance(perception.feet()) > 2.0 * RUN_UP),
            None => self.follower.next_waypoint().is_none_or(|waypoint| waypoint.travel == TravelType::Walk),
        };
        perception.me.on_ground
            && is_walking
            && perception.ground_mover().is_none_or(|id| !perception.memory[id].is_moving())
    }

    pub(crate) fn is_stalled(&self, perception: &Perception) -> bool {
        perception.now() > self.progress.when.after(UNSTICK_SECONDS / 2.0)
    }

    /// Resets the stuck timer, so that time spent on something else does not count against the path.
    pub(crate) fn pause(&mut self, perception: &Perception) {
        self.progress = Progress::none(perception.now());
        self.last_ground = perception.feet();
    }

    /// A point some way along the path, at the height of the feet.
    pub(crate) fn ahead(&self, perception: &Perception) -> DVec3 {
        let mut point = perception.feet();
        let mut left = LOOK_AHEAD;
        for waypoint in self.follower.waypoints() {
            let next = point.move_towards(waypoint.aim, if waypoint.travel == TravelType::Ride { 0.0 } else { left });
            left -= next.distance(point);
            point = next;
            if left < 1.0 || waypoint.travel == TravelType::Teleport {
                break;
            }
        }
        point
    }

    pub(crate) fn follow(&mut self, perception: &Perception, random: &mut Random) -> PathStatus {
        if self.teleports != perception.me.teleports {
            let was_meant = self.follower.waypoints().take(3).any(|waypoint| waypoint.travel == TravelType::Teleport);
            return PathStatus::Failed(self.failure(perception, self.last_ground).filter(|_| !was_meant));
        }
        self.take_short_cuts(perception);
        let feet = perception.feet();
        let can_steer = perception.can_steer();
        let is_swimming = perception.is_swimming();
        let motion =
            BodyState { feet, velocity: perception.me.velocity, is_on_ground: perception.me.on_ground, is_swimming };
        let Some(input) = self.follower.steer(motion, RUN_SPEED) else { return PathStatus::Arrived };
        let index = self.index();
        let has_landed = can_steer && !std::mem::replace(&mut self.could_steer, can_steer);
        self.could_steer = can_steer;
        if has_landed && !is_swimming && self.has_fallen(feet) {
            return PathStatus::Failed(self.failure(perception, self.last_ground));
        }
        self.last_ground = if can_steer { feet } else { self.last_ground };
        let (state, wait) = self.wait(perception);
        if state == Passage::Blocked && can_steer {
            let is_carried_off = perception.ground_mover().is_some_and(|id| perception.memory[id].is_moving());
            return PathStatus::Failed(self.failure(perception, feet).filter(|_| is_carried_off));
        }

        let distance = feet.distance(self.waypoints[index].aim);
        let is_waiting = state != Passage::Open || self.waypoints[index].travel == TravelType::Ride;
        if index != self.progress.waypoint
            || distance < self.progress.distance - MIN_PROGRESS
            || is_waiting != self.is_waiting
        {
            self.progress = Progress { waypoint: index, distance, when: perception.now() };
            self.is_waiting = is_waiting;
        }
        let stalled = perception.now().seconds() - self.progress.when.seconds();
        let is_pushing = state == Passage::Opening && !self.is_any_moving(perception);
        if can_steer && stalled > if is_waiting && !is_pushing { WAIT_SECONDS } else { STUCK_SECONDS } {
            return PathStatus::Failed(self.failure(perception, feet));
        }
        let input = match wait {
            Some(spot) => MoveInput { crouch: input.crouch, ..arrive_at(perception, spot) },
            None if is_swimming => {
                let dives = self.waypoints[index].aim.z < feet.z - STEP_HEIGHT;
                MoveInput { crouch: (input.crouch || dives) && !input.jump, ..input }
            }
            None => input,
        };
        let should_unstick = stalled > UNSTICK_SECONDS && !is_waiting && can_steer;
        PathStatus::Moving(if should_unstick { self.unstick(perception, input, random) } else { input })
    }

    /// The index of the current waypoint.
    fn index(&self) -> usize {
        self.waypoints.len() - self.follower.waypoints().len()
    }

    fn skip_to(&mut self, index: usize, from: DVec3) {
        self.follower = PathFollower::new(from, self.waypoints[index..].to_vec());
    }

    /// Skips the waypoints that a mover or a liquid has made needless.
    fn take_short_cuts(&mut self, perception: &Perception) {
        let index = self.index();
        if let Some(ground_mover) = perception.ground_mover() {
            let entity = perception.graph.nodes[ground_mover].entity;
            let is_aboard = |waypoint: &&Waypoint| {
                waypoint.conditions.iter().any(|condition| condition.is_at_stop && condition.entity == entity)
            };
            let next_ride = self
                .follower
                .waypoints()
                .take_while(is_aboard)
                .position(|waypoint| waypoint.travel == TravelType::Ride);
            match next_ride.map(|ahead| (ahead, current_ride(perception, &self.waypoints[index + ahead]))) {
                Some((0, Some(Ride { is_over: true, .. }))) => self.skip_to(index + 1, self.waypoints[index].feet),
                Some((ahead @ 1.., _)) if perception.memory[ground_mover].is_moving() => {
                    self.skip_to(index + ahead, perception.feet())
                }
                _ => {}
            }
        } else if perception.is_swimming() && perception.now().0.is_multiple_of(SHORT_CUT_TICKS) {
            let is_plain = |at: &usize| {
                self.waypoints[*at].conditions.is_empty() && self.waypoints[*at].travel <= TravelType::Swim
            };
            let last =
                (index..self.waypoints.len()).take(SHORT_CUT_WAYPOINTS).take_while(is_plain).last().unwrap_or(index);
            let is_open = |at: &usize| {
                // The bot may swim to below a bank at any depth, but to the floor only where that is under water.
                let from = self.waypoints[at - 1].feet;
                let waypoint = &self.waypoints[*at];
                let to = if waypoint.travel == TravelType::Swim {
                    from.with_z(from.z.max(perception.feet().z))
                } else {
                    waypoint.feet
                };
                let waist = to + DVec3::Z * perception.me.shape.tall();
                contents(perception.level, waist).is_liquid() && perception.can_sweep_to(to + DVec3::Z)
            };
            if let Some(at) = (index + 1..=last).rev().find(is_open) {
                self.skip_to(at, perception.feet());
            }
        }
    }

    /// The worst passage state of this segment and the next, and where to stand if that or a ride must be waited out.
    fn wait(&self, perception: &Perception) -> (Passage, Option<DVec3>) {
        let index = self.index();
        let feet = perception.feet();
        let from = self.waypoints[index - 1].feet;
        let waypoint = &self.waypoints[index];
        let state = passage(perception, from, waypoint);
        if waypoint.travel == TravelType::Ride
            && let Some(Ride { mover, seat, .. }) = current_ride(perception, waypoint)
        {
            let is_left_behind = perception.me.on_ground
                && perception.ground_mover() != Some(mover)
                && seat.distance(feet) > FALL_HEIGHT;
            return (if is_left_behind { Passage::Blocked } else { state }, Some(seat));
        }
        let back_from =
            |at: usize| self.waypoints[at].feet.move_towards(self.waypoints[at.saturating_sub(1)].feet, STAND_OFF);
        let is_aboard = |waypoint: &Waypoint| {
            let ground_mover = perception.ground_mover().map(|id| perception.graph.nodes[id].entity);
            waypoint.conditions.iter().any(|condition| condition.is_at_stop && Some(condition.entity) == ground_mover)
        };
        match state {
            _ if !perception.can_steer() => (Passage::Open, None),
            // A mover that has left with the bot aboard is either bringing it to this segment or taking it away.
            Passage::Closed if is_aboard(waypoint) => (if index == 1 { state } else { Passage::Blocked }, Some(feet)),
            Passage::Closed => (state, Some(clear_of_lifts(perception, waypoint, back_from(index - 1)))),
            Passage::Open if feet.distance(waypoint.feet) < BRAKING_DISTANCE || self.is_waiting_for(index) => {
                let Some(next) = self.waypoints.get(index + 1) else { return (state, None) };
                let state = passage(perception, waypoint.feet, next);
                (state, (state >= Passage::Closed).then(|| clear_of_lifts(perception, next, back_from(index))))
            }
            _ => (state, None),
        }
    }

    /// Whether the bot has already begun to wait on the way to waypoint `index`.
    fn is_waiting_for(&self, index: usize) -> bool {
        self.is_waiting && self.progress.waypoint == index
    }

    /// Whether a mover that the next two segments need is moving, or has a signal pending.
    fn is_any_moving(&self, perception: &Perception) -> bool {
        let conditions = self.follower.waypoints().take(2).flat_map(|waypoint| &waypoint.conditions);
        let mut movers =
            conditions.filter_map(|&condition| perception.graph.find_mover(condition)).map(|id| &perception.memory[id]);
        movers.any(|belief| belief.is_moving() || perception.now() < belief.signal_due)
    }

    fn has_fallen(&self, feet: DVec3) -> bool {
        let waypoint = &self.waypoints[self.index()];
        let was_meant = self.index() > 1 && self.waypoints[self.index() - 1].feet.distance(feet) < FALL_HEIGHT;
        feet.z < self.last_ground.z.min(waypoint.aim.z) - FALL_HEIGHT && !was_meant
    }

    /// What to blame for a failure at `feet`: the off-mesh link being taken, or the next polygon.
    fn failure(&self, perception: &Perception, feet: DVec3) -> Option<PathFailure> {
        let waypoint = self.follower.next_waypoint()?;
        let links = perception.mesh.links();
        let distance = |link: &Link| match link.shape {
            LinkShape::OffMesh { end, .. } if waypoint.travel != TravelType::Walk => {
                end.as_dvec3().distance(waypoint.feet)
            }
            LinkShape::Portal([left, right]) if waypoint.travel == TravelType::Walk => {
                let along = (right - left).as_dvec3();
                let left = left.as_dvec3();
                let ahead = feet.move_towards(waypoint.aim, STAND_OFF) - left;
                ahead.distance(along * (ahead.dot(along) / along.length_squared().max(1.0)).clamp(0.0, 1.0))
            }
            _ => f64::MAX,
        };
        let id = *self.corridor.iter().min_by(|&&a, &&b| distance(&links[a]).total_cmp(&distance(&links[b])))?;
        Some(if waypoint.travel == TravelType::Walk {
            PathFailure::Polygon(links[id].to)
        } else {
            PathFailure::Link(id)
        })
    }

    /// Tries a random move for a moment: a jump, a crouch, or a step to either side.
    fn unstick(&mut self, perception: &Perception, input: MoveInput, random: &mut Random) -> MoveInput {
        if perception.now().0.is_multiple_of(UNSTICK_TICKS) {
            let turn = DVec2::new(random.between(-0.4..1.0), random.between(-1.5..1.5)).normalize_or(DVec2::X);
            let direction = turn.rotate(input.run.truncate().normalize_or(DVec2::X));
            let is_safe = |place| {
                raycast_floor(perception.mesh, place, direction, RUN_UP, |floor| !floor.is_harmful()) > RUN_UP / 4.0
            };
            let direction = if perception.place().is_some_and(is_safe) { direction } else { DVec2::ZERO };
            let pose = random.below(4);
            self.unstick = MoveInput { jump: pose < 2, crouch: pose == 2, ..run_at(direction * RUN_SPEED) };
        }
        let run = if self.unstick.run == DVec3::ZERO { input.run } else { self.unstick.run };
        MoveInput { run, swim: run, crouch: self.unstick.crouch || input.crouch, ..self.unstick }
    }
}

/// The two waypoints that take the bot back from `take_off` and up to it again, if `waypoint` is a long jump from
/// there.
fn run_up(perception: &Perception, take_off: &Waypoint, waypoint: &Waypoint) -> Option<[Waypoint; 2]> {
    let (back, length) = (take_off.feet - waypoint.aim).truncate().normalize_and_length();
    if waypoint.travel != TravelType::Jump || length < LONG_JUMP - (waypoint.aim.z - take_off.feet.z).min(FALL_HEIGHT) {
        return None;
    }
    let place = locate(perception.mesh, take_off.feet, |floor| {
        floor.conditions.iter().all(|condition| take_off.conditions.contains(condition))
    })?;
    let conditions = &perception.mesh.polygons()[place.polygon].conditions;
    let space = raycast_floor(perception.mesh, place, back, RUN_UP + STEP_HEIGHT, |floor| {
        !floor.is_harmful() && floor.conditions == *conditions
    });
    let feet = take_off.feet + back.extend(0.0) * (space - STEP_HEIGHT);
    let walk =
        |feet| Waypoint { feet, aim: feet, travel: TravelType::Walk, is_low: false, conditions: conditions.clone() };
    (space > FALL_HEIGHT).then(|| [walk(feet), walk(take_off.feet)])
}

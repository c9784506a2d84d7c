//! Path following: steers along a path, and when the bot is stuck reports the link or polygon at fault.

use glam::{DVec2, DVec3};
use halfspace_engine::level::BodySize;
use halfspace_engine::level::parts::{Link, LinkId, LinkShape, TravelType};
use halfspace_engine::math::Random;
use halfspace_engine::navigation::{BodyState, NavPoint, PathFollower, Waypoint, string_pull};
use halfspace_engine::physics::{MoveInput, STEP_HEIGHT};
use halfspace_sim::RUN_SPEED;
use halfspace_sim::protocol::Tick;

use super::descent::{Descent, descend};
use super::jumping::{RUN_UP, air_control, run_up};
use super::lifts::{Lift, waiting_place};
use super::mesh_raycast::raycast_floor;
use super::movers::{Passage, Ride, current_ride, passage};
use super::pushers::{is_in_pusher, steer_when_thrown};
use super::steering::{arrive_at, run_at};
use super::swimming::short_cut;
use super::traversal::traverse;
use super::turntables::Crossing;
use crate::path_failure::PathFailure;
use crate::perception::Perception;

/// The seconds without progress after which the bot tries to get unstuck, gives up, and gives up waiting for a mover.
const UNSTICK_SECONDS: f64 = 0.5;
const STUCK_SECONDS: f64 = 2.2;
const WAIT_SECONDS: f64 = 45.0;
/// After this many seconds on one leg, the bot gives up at the first stall.
const MAX_LEG_SECONDS: f64 = 75.0;
/// Getting nearer by less than this is no progress.
const MIN_PROGRESS: f64 = 6.0;
/// Each attempt to get unstuck lasts this many ticks.
const UNSTICK_TICKS: u32 = 18;
/// The bot starts to brake this far from a segment that it must wait for, and waits this far back.
const BRAKING_DISTANCE: f64 = 72.0;
const STAND_OFF: f64 = 12.0;
/// Landing this far below both the take-off point and the next waypoint counts as a fall.
const FALL_HEIGHT: f64 = 2.0 * STEP_HEIGHT;
/// A swimmer looks for a short cut once in this many ticks.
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
    planned: Tick,
    leg_began: Tick,
    /// Where the bot last stood or swam.
    last_ground: DVec3,
    could_steer: bool,
    is_waiting: bool,
    /// Whether it is crossing a turntable.
    is_crossing: bool,
    /// The waypoint of the push link on which a pusher last threw the bot.
    thrown_to: Option<usize>,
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
            planned: perception.now(),
            leg_began: perception.now(),
            last_ground: perception.feet(),
            could_steer: true,
            is_waiting: false,
            is_crossing: false,
            thrown_to: None,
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
            && !self.is_crossing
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

    /// The way to face, while the path goes up a ladder.
    pub(crate) fn ladder_facing(&self) -> Option<DVec3> {
        let top = self.follower.next_waypoint().filter(|waypoint| waypoint.travel == TravelType::Climb)?;
        (top.feet - self.waypoints[self.index() - 1].feet).with_z(0.0).try_normalize()
    }

    /// The points that the rest of the path goes through.
    pub(super) fn corners(&self) -> impl Iterator<Item = DVec3> {
        self.follower.waypoints().map(|waypoint| waypoint.aim)
    }

    pub(crate) fn follow(&mut self, perception: &Perception, random: &mut Random) -> PathStatus {
        if self.teleports != perception.me.teleports {
            let was_meant = self.follower.waypoints().take(3).any(may_teleport);
            return PathStatus::Failed(self.failure(perception, self.last_ground).filter(|_| !was_meant));
        }
        if let Some(status) = self.cross_turntable(perception) {
            return status;
        }
        self.take_short_cuts(perception);
        let feet = perception.feet();
        let can_steer = perception.can_steer();
        let is_swimming = perception.is_swimming();
        if !can_steer && let Some(take_off) = self.take_off_ahead() {
            self.could_steer = false;
            return PathStatus::Moving(air_control(perception, take_off));
        }
        let motion =
            BodyState { feet, velocity: perception.me.velocity, is_on_ground: perception.me.on_ground, is_swimming };
        let Some(input) = self.follower.steer(motion, RUN_SPEED) else { return PathStatus::Arrived };
        let has_landed = can_steer && !std::mem::replace(&mut self.could_steer, can_steer);
        self.could_steer = can_steer;
        let may_sink = is_swimming && self.waypoints[self.index()].travel != TravelType::Jump;
        if has_landed && !may_sink && self.has_fallen(feet) {
            return PathStatus::Failed(self.failure(perception, self.last_ground));
        }
        self.last_ground = if can_steer { feet } else { self.last_ground };
        let descent = self.descend_by_lift(perception);
        let index = self.index();
        let (state, wait) = descent.map_or_else(|| self.wait(perception), |(state, _)| (state, None));
        if state == Passage::Blocked && can_steer {
            let is_carried_off = perception.ground_mover().is_some_and(|id| perception.memory[id].is_moving());
            // If a new path is already blocked, the next plan would only find it again.
            let is_new = perception.now() == self.planned;
            return PathStatus::Failed(self.failure(perception, feet).filter(|_| is_carried_off || is_new));
        }

        if self.waypoints[index].travel == TravelType::Push && is_in_pusher(perception) {
            self.thrown_to = Some(index);
        }
        let distance = feet.distance(self.target(index));
        let is_waiting = state != Passage::Open || self.waypoints[index].travel == TravelType::Ride;
        if index != self.progress.waypoint {
            self.leg_began = perception.now();
        }
        if index != self.progress.waypoint
            || (has_landed && self.thrown_to == Some(index))
            || distance < self.progress.distance - MIN_PROGRESS
            || is_waiting != self.is_waiting
        {
            self.progress = Progress { waypoint: index, distance, when: perception.now() };
            self.is_waiting = is_waiting;
        }
        let stalled = perception.now().seconds() - self.progress.when.seconds();
        let is_pushing = state == Passage::Opening && !self.is_any_moving(perception);
        let is_stuck = stalled > if is_waiting && !is_pushing { WAIT_SECONDS } else { STUCK_SECONDS };
        // A mover that comes and goes restarts the stuck timer each time.
        let is_overdue = perception.now() > self.leg_began.after(MAX_LEG_SECONDS) && stalled > UNSTICK_SECONDS;
        if (can_steer || self.ladder_facing().is_some()) && (is_stuck || is_overdue) {
            return PathStatus::Failed(self.failure(perception, feet));
        }
        let input = match (descent, wait) {
            (Some((_, input)), _) => input,
            (_, Some(spot)) => MoveInput { crouch: input.crouch, ..arrive_at(perception, spot) },
            _ if self.thrown_to == Some(index) => steer_when_thrown(perception, &self.waypoints[index]),
            _ => traverse(perception, self.waypoints[index - 1].feet, &self.waypoints[index], input),
        };
        let should_unstick = stalled > UNSTICK_SECONDS && !is_waiting && can_steer;
        PathStatus::Moving(if should_unstick { self.unstick(perception, input, random) } else { input })
    }

    /// Steers while this leg is on a turntable, or the bot is about to step on one.
    fn cross_turntable(&mut self, perception: &Perception) -> Option<PathStatus> {
        let index = self.index();
        let is_near_next = self.waypoints.get(index)?.feet.distance(perception.feet()) < BRAKING_DISTANCE;
        let ahead =
            || Crossing::at(perception, &self.waypoints, index + 1).filter(|_| is_near_next || self.is_crossing);
        let crossing = Crossing::at(perception, &self.waypoints, index).or_else(ahead);
        self.is_crossing = crossing.is_some();
        let crossing = crossing?;
        if crossing.is_lost() || perception.now() > self.leg_began.after(MAX_LEG_SECONDS) {
            return Some(PathStatus::Failed(self.failure(perception, self.last_ground)));
        }
        self.progress = Progress::none(perception.now());
        if crossing.is_over() {
            self.is_crossing = false;
            self.skip_to(crossing.after, perception.feet());
            return None;
        }
        Some(PathStatus::Moving(crossing.input()))
    }

    /// The end of the current leg, if a jump begins there. The bot must land before it gets there.
    fn take_off_ahead(&self) -> Option<DVec3> {
        let [walk, next, ..] = &self.waypoints[self.index()..] else { return None };
        (walk.travel == TravelType::Walk && next.travel == TravelType::Jump).then_some(walk.feet)
    }

    /// The point that the bot is making for on the way to waypoint `index`.
    fn target(&self, index: usize) -> DVec3 {
        if self.thrown_to == Some(index) { self.waypoints[index].feet } else { self.waypoints[index].aim }
    }

    /// The passage state and the move input, while the path leads down by a lift and off it at the bottom.
    fn descend_by_lift(&mut self, perception: &Perception) -> Option<(Passage, MoveInput)> {
        let index = self.index();
        let Descent { skipped, steering } = descend(perception, &self.waypoints[index..])?;
        if skipped > 0 {
            self.skip_to(index + skipped, perception.feet());
        }
        steering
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
        } else if perception.is_swimming()
            && perception.now().0.is_multiple_of(SHORT_CUT_TICKS)
            && let Some(ahead) = short_cut(perception, &self.waypoints[index..])
        {
            self.skip_to(index + ahead, perception.feet());
        }
    }

    /// The worst passage state of this segment and the next, and where to stand if that or a ride must be waited out.
    fn wait(&self, perception: &Perception) -> (Passage, Option<DVec3>) {
        let index = self.index();
        let feet = perception.feet();
        let from = self.waypoints[index - 1].feet;
        let waypoint = &self.waypoints[index];
        let state = match passage(perception, from, waypoint) {
            // The bot is already where a mover is closing in, so it had better run on.
            Passage::Blocked if is_way_out(&self.waypoints[index - 1], waypoint) => Passage::Open,
            state => state,
        };
        if waypoint.travel == TravelType::Ride
            && let Some(Ride { mover, seat, .. }) = current_ride(perception, waypoint)
        {
            let is_left_behind = perception.can_steer()
                && perception.ground_mover() != Some(mover)
                && self.waypoints[index - 1].conditions.iter().any(|condition| condition.is_at_stop)
                && seat.distance(feet) > FALL_HEIGHT;
            let resting = Lift::under(perception, &self.waypoints[index - 1]).filter(|lift| lift.height == 0.0);
            let seat = match resting {
                _ if state == Passage::Closed => waiting_place(perception, waypoint, from),
                Some(lift) => lift.starting_place(seat),
                None => seat,
            };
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
            Passage::Closed => (state, Some(waiting_place(perception, waypoint, back_from(index - 1)))),
            Passage::Open if feet.distance(waypoint.feet) < BRAKING_DISTANCE || self.is_waiting_for(index) => {
                let Some(next) = self.waypoints.get(index + 1) else { return (state, None) };
                let state = passage(perception, waypoint.feet, next);
                (state, (state >= Passage::Closed).then(|| waiting_place(perception, next, back_from(index))))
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
        let was_meant = self.index() > 1 && self.waypoints[self.index() - 1].feet.distance(feet) < FALL_HEIGHT;
        feet.z < self.last_ground.z.min(self.target(self.index()).z) - FALL_HEIGHT && !was_meant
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

/// Whether the leg to `waypoint` may lead through a teleporter.
fn may_teleport(waypoint: &Waypoint) -> bool {
    matches!(waypoint.travel, TravelType::Teleport | TravelType::Push) || waypoint.aim != waypoint.feet
}

/// Whether the leg from `from` to `waypoint` is a walk that needs only what `from` does: that some movers stay away.
fn is_way_out(from: &Waypoint, waypoint: &Waypoint) -> bool {
    waypoint.travel == TravelType::Walk
        && waypoint.conditions.iter().all(|condition| !condition.is_at_stop && from.conditions.contains(condition))
}

//! Crossing a turntable. The mesh has it only at a few angles, and it rests at none, so the bot predicts where its floor
//! will be, and runs when there is floor all the way.

use std::ops::Range;

use glam::{DQuat, DVec3};
use halfspace_engine::collision::{Ellipsoid, Obstacles};
use halfspace_engine::geometry::{Bounds, Pose};
use halfspace_engine::level::parts::TravelType;
use halfspace_engine::navigation::Waypoint;
use halfspace_engine::physics::{MoveInput, STEP_HEIGHT};
use halfspace_sim::RUN_SPEED;
use halfspace_sim::entity_graph::{EntityNodeId, MoverType};

use super::steering::arrive_at;
use crate::perception::Perception;

/// The floor is tested with this shape, at this spacing.
const PROBE: Ellipsoid = Ellipsoid::new(2.0, 2.0);
const SPACING: f64 = 8.0;
/// A body's foot spans a gap of this many samples.
const MAX_GAP_SAMPLES: u32 = 3;
/// A place to stand must have floor this far to each side.
const FOOTING: f64 = 10.0;
/// The mesh lets a body overhang an edge, so the places to stand are this far from where the path crosses one.
const INSET: f64 = 44.0;
/// A path may leave an arm by its corner, so the place to wait is also looked for these many degrees round from there.
const SEAT_ANGLES: [f64; 7] = [0.0, 4.0, -4.0, 8.0, -8.0, 16.0, -16.0];
/// The bot is across once it is this near its landing.
const ARRIVAL: f64 = 16.0;
/// The share of the running speed that the bot makes, with its start.
const PACE: f64 = 0.75;

/// The part of a path that lies on a turntable which is turning.
pub(super) struct Crossing<'a> {
    perception: &'a Perception<'a>,
    id: EntityNodeId,
    /// The index of the first waypoint beyond it.
    pub(super) after: usize,
    /// Where the path steps on, and where the bot stands on the far bank.
    edge: DVec3,
    landing: DVec3,
    /// Where it leaves from, on the turntable as that was built.
    seat: DVec3,
}

impl<'a> Crossing<'a> {
    /// The crossing that begins with the leg to `waypoints[first]`, if the bot walks both on and off.
    pub(super) fn at(perception: &'a Perception<'a>, waypoints: &[Waypoint], first: usize) -> Option<Self> {
        let (id, _) = turntable_under(perception, waypoints.get(first)?)?;
        let is_aboard =
            |index: &usize| turntable_under(perception, &waypoints[*index]).is_some_and(|(under, _)| under == id);
        let aboard: Range<usize> = first..(first..waypoints.len()).find(|index| !is_aboard(index))?;
        let is_on_foot = |waypoint: &Waypoint| {
            matches!(waypoint.travel, TravelType::Walk | TravelType::Step | TravelType::Ride | TravelType::Door)
        };
        let exit = &waypoints[aboard.end - 1];
        let (_, pose) = turntable_under(perception, exit)?;
        let hub = (pose.pivot + pose.offset).with_z(exit.feet.z);
        waypoints[first..=aboard.end].iter().all(is_on_foot).then(|| Self {
            perception,
            id,
            after: aboard.end,
            edge: waypoints[first - 1].feet,
            landing: exit.feet.move_towards(waypoints[aboard.end].feet, INSET),
            seat: pose.inverse_transform_point(exit.feet.move_towards(hub, INSET)),
        })
    }

    pub(super) fn is_over(&self) -> bool {
        self.perception.ground_mover() != Some(self.id) && self.perception.feet().distance(self.landing) < ARRIVAL
    }

    /// Whether the bot has fallen off.
    pub(super) fn is_lost(&self) -> bool {
        self.perception.feet().z < self.edge.z.min(self.landing.z) - 2.0 * STEP_HEIGHT
    }

    pub(super) fn input(&self) -> MoveInput {
        let perception = self.perception;
        let pose = perception.memory[self.id].pose;
        let hub = (pose.pivot + pose.offset).with_z(perception.feet().z);
        let seat = pose.transform_point(self.seat);
        let is_aboard = perception.ground_mover() == Some(self.id);
        let is_on_far_bank =
            !is_aboard && perception.feet().distance(self.landing) < perception.feet().distance(self.edge);
        let boarding_place = self.edge.move_towards(hub, INSET);
        let goal = match () {
            () if is_on_far_bank || self.can_run_to(self.landing, true) => self.landing,
            // On the turntable, the bot and its way turn together.
            () if is_aboard => {
                let seats = SEAT_ANGLES.map(|angle| hub + DQuat::from_rotation_z(angle.to_radians()) * (seat - hub));
                seats.into_iter().find(|&seat| self.can_run_to(seat, false)).unwrap_or(hub)
            }

            () if self.can_run_to(boarding_place, true) => boarding_place,
            () => self.edge + (self.edge - hub).with_z(0.0).normalize_or_zero() * INSET / 2.0,
        };
        arrive_at(perception, goal)
    }

    /// Whether there is floor on the straight way to `goal`, and room to stand there: as the turntable will be when the
    /// bot passes each point if it `turns`, and otherwise as it is.
    fn can_run_to(&self, goal: DVec3, turns: bool) -> bool {
        let from = self.perception.feet();
        let samples = (from.distance(goal) / SPACING).ceil().max(1.0);
        let seconds_to = |point: DVec3| if turns { from.distance(point) / (RUN_SPEED * PACE) } else { 0.0 };
        let mut gap = 0;
        for point in (1..=samples as u32).map(|sample| from.lerp(goal, f64::from(sample) / samples)) {
            gap = if self.has_floor(point, seconds_to(point)) { 0 } else { gap + 1 };
            if gap > MAX_GAP_SAMPLES {
                return false;
            }
        }
        let around = [DVec3::X, DVec3::Y, DVec3::NEG_X, DVec3::NEG_Y].map(|side| goal + side * FOOTING);
        around.into_iter().all(|point| self.has_floor(point, seconds_to(goal)))
    }

    /// Whether a floor is within a step of `point`, `seconds` from now.
    fn has_floor(&self, point: DVec3, seconds: f64) -> bool {
        let Perception { level, graph, memory, .. } = *self.perception;
        let belief = &memory[self.id];
        let turn = Pose {
            rotation: DQuat::from_rotation_z(belief.yaw_rate * seconds),
            pivot: belief.pose.pivot + belief.pose.offset,
            offset: DVec3::ZERO,
        };
        let top = point + DVec3::Z * (STEP_HEIGHT + PROBE.tall());
        let down = DVec3::NEG_Z * 2.0 * STEP_HEIGHT;
        let region = Bounds::around([top, top + down]).grown(PROBE.wide());
        let mut obstacles = Obstacles::within(region);
        obstacles.add_world(level.geometry(), ());
        for &id in graph.solid_movers.iter().filter(|&&id| !memory[id].is_gone) {
            let pose = if graph.carrier(id) == self.id { memory[id].pose.then(&turn) } else { memory[id].pose };
            if let Some(model) = graph.nodes[id].model {
                obstacles.add_model(level.geometry(), model, pose, ());
            }
        }
        obstacles.overlaps(PROBE, top).next().is_none() && obstacles.sweep(PROBE, top, down).is_some()
    }
}

/// The turning turntable that the leg to `waypoint` lies on, and its pose as the mesh has it there.
fn turntable_under(perception: &Perception, waypoint: &Waypoint) -> Option<(EntityNodeId, Pose)> {
    waypoint.conditions.iter().filter(|condition| condition.is_at_stop).find_map(|&condition| {
        let id = perception.graph.find_mover(condition).filter(|&id| perception.memory[id].is_moving())?;
        let mover =
            perception.graph.nodes[id].mover().filter(|it| matches!(it.mover_type, MoverType::Rotator { .. }))?;
        Some((id, mover.stops.get(usize::from(condition.stop))?.pose))
    })
}

//! Obstacle avoidance: steers round the bodies that are not in the navigation mesh, which are other players, machines
//! and explosive boxes.

use glam::DVec3;
use halfspace_engine::physics::MoveInput;
use halfspace_sim::protocol::ThingKind;

use super::mesh_raycast::raycast_floor;
use super::steering::run_at;
use crate::perception::Perception;

/// The bot begins to turn aside this far from touching a body, and passes with this margin.
const AVOID_DISTANCE: f64 = 48.0;
const PASSING_MARGIN: f64 = 6.0;
/// The floor clearance needed on the side that the bot turns to.
const MIN_CLEARANCE: f64 = 32.0;

/// `input`, turned along the tangent to the nearest body in the way, on whichever side has floor.
pub(crate) fn avoid_bodies(perception: &Perception, input: MoveInput) -> MoveInput {
    let (heading, speed) = input.run.truncate().normalize_and_length();
    let me = perception.me;
    let in_the_way = bodies(perception).filter_map(|(centre, radii)| {
        let offset = centre - me.position;
        let reach = radii + me.shape.radii();
        let along = offset.truncate().dot(heading);
        let beside = heading.perp_dot(offset.truncate());
        let blocks = along > 0.0
            && along < reach.x + AVOID_DISTANCE
            && beside.abs() < reach.x
            && offset.z.abs() < reach.z - PASSING_MARGIN;
        blocks.then_some((along, offset.truncate(), reach.x + PASSING_MARGIN, beside))
    });
    let turned = in_the_way.min_by(|a, b| a.0.total_cmp(&b.0)).and_then(|(_, offset, reach, beside)| {
        let (toward, distance) = offset.normalize_and_length();
        let sine = (reach / distance).min(1.0);
        let place = perception.place()?;
        let tangent = |side: f64| toward * (1.0 - sine * sine).sqrt() + toward.perp() * (sine * side);
        let has_floor = |direction: &_| {
            raycast_floor(perception.mesh, place, *direction, MIN_CLEARANCE, |floor| !floor.is_harmful())
                >= MIN_CLEARANCE
        };
        [-beside.signum(), beside.signum()].map(tangent).into_iter().find(has_floor)
    });
    turned.map_or(input, |direction| MoveInput { jump: input.jump, crouch: input.crouch, ..run_at(direction * speed) })
}

/// The centre and radii of each body to avoid.
fn bodies<'a>(perception: &'a Perception) -> impl Iterator<Item = (DVec3, DVec3)> + 'a {
    let snapshot = perception.snapshot;
    let rules = perception.rules;
    let players = snapshot.players.iter().filter(|view| view.health > 0 && view.id != perception.me.id);
    let machines = snapshot.machines.iter().filter(|view| view.health > 0).filter_map(|view| {
        let row = rules.machines.get(view.kind)?;
        Some((row.centre(view.position), row.shape().radii()))
    });
    let boxes = snapshot.things.iter().filter_map(|thing| {
        let ThingKind::Prop(kind) = thing.kind else { return None };
        rules.props.get(kind).map(|row| (thing.position, DVec3::new(row.radius, row.radius, row.half_height)))
    });
    players.map(|view| (view.position, view.shape.radii())).chain(machines).chain(boxes)
}

//! Steps round the bodies that the mesh knows nothing of: other players, machines and explosive boxes.

use glam::DVec3;
use halfspace_engine::physics::Intent;

use super::{room, running};
use crate::senses::Senses;
use halfspace_sim::protocol::ThingKind;

/// It begins to turn aside this far from touching, and passes this far off.
const NOTICE: f64 = 48.0;
const BERTH: f64 = 6.0;
/// It needs this much floor to turn aside onto.
const ROOM: f64 = 32.0;

/// `intent`, turned to graze the nearest body in its way on whichever side has floor.
pub(crate) fn swerve(senses: &Senses, intent: Intent) -> Intent {
    let ((heading, speed), me) = (intent.run.truncate().normalize_and_length(), senses.me);
    let in_the_way = bodies(senses).filter_map(|(centre, radii)| {
        let (offset, reach) = (centre - me.position, radii + me.shape.radii());
        let (along, beside) = (offset.truncate().dot(heading), heading.perp_dot(offset.truncate()));
        let blocks =
            along > 0.0 && along < reach.x + NOTICE && beside.abs() < reach.x && offset.z.abs() < reach.z - BERTH;
        blocks.then_some((along, offset.truncate(), reach.x + BERTH, beside))
    });
    let turned = in_the_way.min_by(|a, b| a.0.total_cmp(&b.0)).and_then(|(_, offset, reach, beside)| {
        let (toward, distance) = offset.normalize_and_length();
        let (sine, place) = ((reach / distance).min(1.0), senses.place()?);
        let tangent = |side: f64| toward * (1.0 - sine * sine).sqrt() + toward.perp() * (sine * side);
        let has_floor = |way: &_| room(senses.mesh, place, *way, ROOM, |floor| !floor.is_harmful()) >= ROOM;
        [-beside.signum(), beside.signum()].map(tangent).into_iter().find(has_floor)
    });
    turned.map_or(intent, |way| Intent { jump: intent.jump, crouch: intent.crouch, ..running(way * speed) })
}

/// The centre and radii of each.
fn bodies<'a>(senses: &'a Senses) -> impl Iterator<Item = (DVec3, DVec3)> + 'a {
    let (snapshot, rules) = (senses.snapshot, senses.rules);
    let players = snapshot.players.iter().filter(|view| view.health > 0 && view.id != senses.me.id);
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

//! Ride, teleport and push links, on which the level moves the body: lifts, trains and doors that carry it, teleporters
//! and pushers.

use std::collections::BTreeMap;

use glam::DVec3;
use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::parts::{Link, LinkShape, MoverConditions, NavPolygon, PolygonId, TravelType};
use halfspace_engine::navigation::{NavPoint, locate};
use halfspace_engine::physics::GRAVITY;

use super::brush_entities::{BrushEntity, EntityKind};
use super::ledges::Ledge;
use super::link_context::{FOOT_LIFT, LinkContext, Links, platform};

/// Places to ride on one mover are at least this far apart.
const RIDE_SPACING: f64 = 96.0;
/// The time step, in seconds, and the most steps with which a thrown body's flight is simulated.
const FLIGHT_STEP: f64 = 1.0 / 30.0;
const MAX_FLIGHT_STEPS: usize = 300;
/// No body goes faster along any axis.
const MAX_SPEED: f64 = 2000.0;
/// How far from the top of its flight a thrown body can steer to a ledge: sideways, and down.
const AIR_CONTROL_REACH: DVec3 = DVec3::new(128.0, 128.0, 512.0);

pub(super) fn link(context: &LinkContext, ledges: &[Ledge], links: &mut Links) {
    let mut tops: BTreeMap<(u32, u8), Vec<PolygonId>> = BTreeMap::new();
    for (id, polygon) in context.mesh.polygons().iter_enumerated() {
        let middle = NavPoint { polygon: id, feet: polygon.winding.centre() };
        match context.trigger(id).map(|brush_entity| (brush_entity, &brush_entity.kind)) {
            Some((brush_entity, EntityKind::Teleport { .. })) => {
                links[id].extend(teleport(context, brush_entity, middle))
            }
            Some((_, EntityKind::Push { .. })) => links[id].extend(push_links(context, middle, ledges)),
            _ => {}
        }
        if let Some(stop) = platform(polygon).filter(|_| !context.always_teleports(id)) {
            tops.entry(stop).or_default().push(id);
        }
    }
    for brush_entity in &context.entities.all {
        let EntityKind::Mover(mover) = &brush_entity.kind else { continue };
        for &stops in &mover.rides {
            let tops = tops.get(&(brush_entity.entity, stops[0])).map_or(&[][..], Vec::as_slice);
            for (from, link) in rides(context, brush_entity, stops, tops) {
                links[from].push(link);
            }
        }
    }
}

fn passive_link(from: NavPoint, travel: TravelType, aim: DVec3, to: NavPoint) -> Link {
    let shape = LinkShape::OffMesh { start: from.feet.as_vec3(), aim: aim.as_vec3(), end: to.feet.as_vec3() };
    Link { to: to.polygon, travel, shape, is_low: false, is_precarious: false, conditions: MoverConditions::new() }
}

fn teleport(context: &LinkContext, teleporter: &BrushEntity, from: NavPoint) -> Option<Link> {
    let conditions = (!teleporter.always_teleports()).then(|| teleporter.condition(0, true)).into_iter().collect();
    Some(Link {
        conditions,
        ..passive_link(from, TravelType::Teleport, from.feet, context.teleport_destination(teleporter)?)
    })
}

/// The ride links from one stop to another, given the mover's top polygons at the first stop. Spots near the mover's
/// middle are preferred.
fn rides(context: &LinkContext, mover: &BrushEntity, stops: [u8; 2], tops: &[PolygonId]) -> Vec<(PolygonId, Link)> {
    let displacement = mover.stops[usize::from(stops[1])] - mover.stops[usize::from(stops[0])];
    let middle = mover.bounds.centre() + mover.stops[usize::from(stops[0])];
    let spot = |&polygon: &PolygonId| {
        let floor = context.polygon(polygon);
        let is_in_middle = floor.winding.outside_by(floor.at(middle.truncate()), floor.plane.normal) < 0.0;
        NavPoint { polygon, feet: if is_in_middle { floor.at(middle.truncate()) } else { floor.winding.centre() } }
    };
    let mut spots: Vec<NavPoint> = tops.iter().map(spot).collect();
    let off_centre = |spot: &NavPoint| (spot.feet - middle).truncate().length_squared();
    spots.sort_by(|a, b| off_centre(a).total_cmp(&off_centre(b)));
    let mut taken: Vec<(NavPoint, Link)> = Vec::new();
    for spot in spots {
        let is_clear =
            |&pose: &_| context.trace(pose, spot.feet + FOOT_LIFT, spot.feet + displacement + FOOT_LIFT).is_none();
        if taken.iter().all(|(other, _)| other.feet.distance(spot.feet) >= RIDE_SPACING)
            && let Some(pose) = context.poses.into_iter().rev().find(is_clear)
            && let Some(to) =
                context.place(spot.feet + displacement, |polygon| platform(polygon) == Some((mover.entity, stops[1])))
        {
            taken.push((
                spot,
                Link { is_low: pose != context.poses[1], ..passive_link(spot, TravelType::Ride, to.feet, to) },
            ));
        }
    }
    taken.into_iter().map(|(spot, link)| (spot.polygon, link)).collect()
}

/// Where a pusher throws a body that stands at `from`, and the ledges that it can steer to from the top of its flight.
fn push_links(context: &LinkContext, from: NavPoint, ledges: &[Ledge]) -> Vec<Link> {
    let pose = context.poses[1];
    let (apex, rest) = simulate_flight(context, from.feet + FOOT_LIFT);
    let region = Bounds { min: apex - AIR_CONTROL_REACH, max: apex + AIR_CONTROL_REACH.with_z(0.0) };
    let is_in_reach = |stand: &NavPoint| {
        let over = stand.feet.with_z(apex.z);
        stand.feet.z > from.feet.z
            && context.trace(pose, apex, over).or_else(|| context.trace(pose, over, stand.feet + FOOT_LIFT)).is_none()
    };
    let steered =
        ledges.iter().map(|ledge| ledge.stand).filter(|stand| region.contains(stand.feet)).filter(is_in_reach);
    let landing = rest.and_then(|rest| locate(&context.mesh, rest, |polygon| platform(polygon).is_none()));
    let mut ends: Vec<NavPoint> =
        landing.into_iter().chain(steered).filter(|end| end.polygon != from.polygon).collect();
    ends.sort_by_key(|end| end.polygon);
    ends.dedup_by_key(|end| end.polygon);
    ends.into_iter().map(|end| passive_link(from, TravelType::Push, end.feet, end)).collect()
}

/// The highest point of a thrown body's flight, and where it lands if it does.
fn simulate_flight(context: &LinkContext, mut feet: DVec3) -> (DVec3, Option<DVec3>) {
    let pose = context.poses[1];
    let mut velocity = DVec3::ZERO;
    let mut apex = feet;
    for _ in 0..MAX_FLIGHT_STEPS {
        let push = context.entities.near(Bounds::around([feet]), pose).find_map(|placement| {
            match placement.brush_entity.kind {
                EntityKind::Push { velocity } if !placement.brush_entity.onion.fits(pose, feet) => Some(velocity),
                _ => None,
            }
        });
        velocity = push.unwrap_or(velocity).clamp(DVec3::splat(-MAX_SPEED), DVec3::splat(MAX_SPEED));
        velocity.z -= GRAVITY * FLIGHT_STEP;
        // Once to meet a surface, and once more to slide along it.
        for _ in 0..2 {
            let (next, hit) = context.move_until_blocked(pose, feet, feet + velocity * FLIGHT_STEP);
            feet = next;
            match hit {
                Some(normal) if normal.z >= NavPolygon::MIN_NORMAL_Z && push.is_none() => return (apex, Some(feet)),
                Some(normal) => velocity -= normal * normal.dot(velocity),
                None => break,
            }
        }
        apex = if feet.z >= apex.z { feet } else { apex };
    }
    (apex, None)
}

//! Jumps into a teleporter or a pusher that hangs in the air: up from the floor beneath it, or across from a ledge.
//! Such a link's aim is a point in the trigger.

use glam::DVec3;
use halfspace_engine::collision::contents;
use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::parts::{Link, PolygonId, TravelType};
use halfspace_engine::navigation::{NavPoint, closest_point};
use rayon::prelude::*;

use super::brush_entities::{BrushEntity, EntityKind};
use super::expand::expanded_bounds;
use super::flight::Flight;
use super::islands::Connections;
use super::jumps::{Arc, can_jump_from};
use super::ledges::Ledge;
use super::link_context::{FOOT_LIFT, LinkContext, NewLinks, passive_link, trace};

/// The furthest from a trigger that a jump or a swim into it begins.
const REACH: f64 = 512.0;
/// A jump aims this far into the space where the body touches the trigger, sideways and up or down.
const AIM_DEPTH: DVec3 = DVec3::new(48.0, 48.0, 4.0);
/// From each island, this many of the nearest places are tried.
const CANDIDATES_PER_ISLAND: usize = 4;

pub(super) fn find(context: &LinkContext, ledges: &[Ledge], connections: &Connections) -> NewLinks {
    let triggers = context.entities.all.par_iter();
    let triggers = triggers.filter(|it| matches!(it.kind, EntityKind::Teleport { .. } | EntityKind::Push { .. }));
    triggers.flat_map_iter(|trigger| links_into(context, trigger, ledges, connections)).collect()
}

/// For each island that cannot walk into `trigger`, the links from its nearest place that has any.
fn links_into(context: &LinkContext, trigger: &BrushEntity, ledges: &[Ledge], connections: &Connections) -> NewLinks {
    let space = expanded_bounds(trigger.bounds, context.poses[1]);
    let depth = AIM_DEPTH.min(space.size() / 2.0);
    let aim = |feet: DVec3| feet.max(space.min + depth).min(space.max - depth);
    let is_covered = |&id: &_| context.trigger(id).is_some_and(|other| other.entity == trigger.entity);
    let covered: Vec<_> = context.mesh.polygons_near(space).filter(is_covered).collect();

    let beneath = context.mesh.polygons_near(Bounds { min: space.min - DVec3::Z * REACH, ..space }).map(|polygon| {
        let floor = context.polygon(polygon);
        NavPoint { polygon, feet: closest_point(floor, aim(floor.winding.centre()).truncate()) }
    });
    let around = ledges.iter().filter(|ledge| {
        space.grown(REACH).contains(ledge.stand.feet)
            && (aim(ledge.stand.feet) - ledge.stand.feet).dot(ledge.outward) > 0.0
    });
    let leads_to = |from: PolygonId, to: PolygonId| {
        !connections.lacks(from, to) && context.polygon(from).conditions == context.polygon(to).conditions
    };
    let needs_link = |from: &NavPoint| {
        can_jump_from(context, from.polygon)
            && context.trigger(from.polygon).is_none()
            && !covered.iter().any(|&polygon| leads_to(from.polygon, polygon))
    };
    let mut places: Vec<NavPoint> = beneath.chain(around.map(|ledge| ledge.stand)).filter(needs_link).collect();
    let island = |place: &NavPoint| connections.islands.of(place.polygon);
    places.sort_by_key(|place| (island(place), aim(place.feet).distance_squared(place.feet).to_bits()));

    let links_from = |&from: &NavPoint| {
        let aim = aim(from.feet);
        let approach = approach(context, trigger, from.feet, aim)?;
        let mut conditions = context.movers_crossed(context.poses[1], &approach);
        let (travel, ends) = if let EntityKind::Teleport { is_switched, .. } = trigger.kind {
            conditions.extend(is_switched.then(|| trigger.condition(0, true)));
            conditions.sort_unstable();
            (TravelType::Jump, vec![context.teleport_destination(trigger)?])
        } else {
            let flight = Flight::simulate(context, *approach.last()?);
            (
                TravelType::Push,
                flight.teleported_to(context).map_or_else(|| flight.ends(context, from, ledges), |end| vec![end]),
            )
        };
        let links =
            ends.into_iter().map(|end| Link { conditions: conditions.clone(), ..passive_link(from, travel, aim, end) });
        let is_new = |link: &Link| {
            connections.lacks(from.polygon, link.to) && context.can_connect(from.polygon, &link.conditions, link.to)
        };
        let links: NewLinks = links.filter(is_new).map(|link| (from.polygon, link)).collect();
        Some(links)
    };
    let islands = places.chunk_by(|a, b| island(a) == island(b));
    islands.filter_map(|same| same.iter().take(CANDIDATES_PER_ISLAND).find_map(links_from)).flatten().collect()
}

/// The trajectory of a jump or swim from `feet` towards `aim`, until just after it touches `trigger`. `None` if it does
/// not get that far.
fn approach(context: &LinkContext, trigger: &BrushEntity, feet: DVec3, aim: DVec3) -> Option<Vec<DVec3>> {
    let pose = context.poses[1];
    let is_afloat = |feet: DVec3| contents(context.level, feet + DVec3::Z * pose.half_height()).is_liquid();
    let course = if is_afloat(feet) {
        is_afloat(aim).then(|| vec![feet + FOOT_LIFT, aim])?
    } else {
        let arc = Arc::new(context, feet, aim)?;
        let is_in_range = arc.gap.truncate().length() <= arc.ballistics.max_length(arc.headroom, arc.gap.z);
        is_in_range.then(|| arc.trajectory().to_vec())?
    };
    let mut trajectory = vec![course[0]];
    for segment in course.windows(2) {
        let touch = trace(trigger.onion(), pose, segment[0], segment[1]);
        let end =
            touch.map_or(segment[1], |hit| segment[0].lerp(segment[1], hit.fraction).move_towards(segment[1], 1.0));
        if context.trace(pose, segment[0], end).is_some() {
            return None;
        }
        trajectory.push(end);
        if touch.is_some() {
            return Some(trajectory);
        }
    }
    None
}

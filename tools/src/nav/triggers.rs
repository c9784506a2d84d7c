//! Teleport and push links from the polygons that a teleporter or a pusher covers.

use halfspace_engine::level::parts::{Link, PolygonId, TravelType};
use halfspace_engine::navigation::NavPoint;

use super::brush_entities::{BrushEntity, EntityKind};
use super::flight::Flight;
use super::ledges::Ledge;
use super::link_context::{FOOT_LIFT, LinkContext, NewLinks, passive_link};

pub(super) fn find(context: &LinkContext, ledges: &[Ledge]) -> NewLinks {
    let mut links = NewLinks::new();
    for (from, trigger) in covered_places(context) {
        if let EntityKind::Teleport { .. } = trigger.kind {
            links.extend(teleport(context, trigger, from).map(|link| (from.polygon, link)));
        } else {
            let ends = Flight::simulate(context, from.feet + FOOT_LIFT).ends(context, from, ledges);
            links.extend(ends.into_iter().map(|end| push(from, end)));
        }
    }
    links
}

/// The links on which a pusher throws a body into a teleporter.
pub(super) fn pushes_into_teleporters(context: &LinkContext) -> NewLinks {
    let pushed = covered_places(context).filter(|(_, trigger)| matches!(trigger.kind, EntityKind::Push { .. }));
    let link =
        |from: NavPoint| Some(push(from, Flight::simulate(context, from.feet + FOOT_LIFT).teleported_to(context)?));
    pushed.filter_map(|(from, _)| link(from)).collect()
}

/// The middle of each polygon that a trigger covers, with the trigger.
fn covered_places<'a>(context: &'a LinkContext) -> impl Iterator<Item = (NavPoint, &'a BrushEntity)> {
    context.mesh.polygons().iter_enumerated().filter_map(|(polygon, floor)| {
        context.trigger(polygon).map(|trigger| (NavPoint { polygon, feet: floor.winding.centre() }, trigger))
    })
}

fn push(from: NavPoint, to: NavPoint) -> (PolygonId, Link) {
    (from.polygon, passive_link(from, TravelType::Push, to.feet, to))
}

fn teleport(context: &LinkContext, teleporter: &BrushEntity, from: NavPoint) -> Option<Link> {
    let conditions = (!teleporter.always_teleports()).then(|| teleporter.condition(0, true)).into_iter().collect();
    Some(Link {
        conditions,
        ..passive_link(from, TravelType::Teleport, from.feet, context.teleport_destination(teleporter)?)
    })
}

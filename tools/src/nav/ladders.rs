//! Climb links: from the floor at the foot of a ladder onto each ledge that it passes. The way down is a drop.

use glam::DVec3;
use halfspace_engine::level::Ladder;
use halfspace_engine::level::parts::TravelType;
use halfspace_engine::navigation::NavPoint;
use halfspace_engine::physics::STEP_HEIGHT;

use super::expand::expanded_bounds;
use super::ledges::{landings, standing_place, step_off};
use super::link_context::{LinkContext, NewLinks};
use super::walks::BoundaryEdge;
use crate::revision::CompilerRevision;

/// A climber's speed carries it onto a ledge that is this far above the ladder's end.
const CARRY_HEIGHT: f64 = 8.0;
/// A link keeps this far from the ends of its edge, where a body would scrape along a wall.
const CORNER_INSET: f64 = 4.0;
/// The cosine of the greatest angle between the way that a climber faces and the way onto the ledge.
const MIN_ALIGNMENT: f64 = 0.5;

pub(super) fn find(context: &LinkContext, edges: &[BoundaryEdge]) -> NewLinks {
    let level = context.level;
    let entities = if level.revision().navigates_later_entities() { level.entities() } else { &[] };
    let ladders = entities.iter().filter_map(|entity| Ladder::of(entity, level));
    let pairs = ladders.flat_map(|ladder| edges.iter().map(move |edge| (ladder, edge)));
    pairs.filter_map(|(ladder, edge)| links_onto(context, &ladder, edge)).flatten().collect()
}

fn links_onto(context: &LinkContext, ladder: &Ladder, edge: &BoundaryEdge) -> Option<NewLinks> {
    // Where the feet of a body that touches the ladder can be.
    let reach = expanded_bounds(ladder.bounds, context.poses[1]);
    let [start, end] = edge.ends;
    let (along, length) = (end - start).normalize_and_length();
    let inset = CORNER_INSET.min(length / 2.0);
    let feet =
        start + along * (ladder.bounds.centre().with_z(start.z) - start).dot(along).max(inset).min(length - inset);
    let faces_ledge = ladder.facing_from(feet).dot(edge.outward) < -MIN_ALIGNMENT;
    if !faces_ledge || !reach.contains(feet - DVec3::Z * CARRY_HEIGHT) {
        return None;
    }
    let edge_point = NavPoint { polygon: edge.polygon, feet };
    let (pose, trajectory) = step_off(context, edge_point, edge.outward)?;
    let top = standing_place(context, edge_point, edge.outward).unwrap_or(edge_point);
    let links = landings(context, &trajectory).into_iter().filter_map(|(bottom, trajectory)| {
        let is_at_foot = reach.contains(feet.with_z(bottom.feet.z)) && feet.z - bottom.feet.z > STEP_HEIGHT;
        let link = is_at_foot.then(|| context.off_mesh_link(bottom, TravelType::Climb, pose, &trajectory, top))??;
        Some((bottom.polygon, link))
    });
    Some(links.collect())
}

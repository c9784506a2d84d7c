//! Hard climbs: the ways onto a ledge that take a player's whole jump or water jump, and those from a floor so narrow
//! that the ledge's evenly spaced drops miss it.

use super::agent::Ballistics;
use glam::DVec3;
use halfspace_engine::collision::contents;
use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::parts::{Link, LinkShape, PolygonId};
use halfspace_engine::navigation::NavPoint;
use halfspace_engine::physics::STEP_HEIGHT;
use rayon::prelude::*;

use super::islands::{Connections, LinkSpacing};
use super::ledges::{ClimbLimits, EASY_BANK, STEP_OFF_DISTANCES, drop_and_return, landings, standing_place, step_off};
use super::link_context::{LinkContext, NewLinks};
use super::walks::{BoundaryEdge, span_over};

/// A water jump gets onto a bank that is less than this far above the liquid.
const MAX_BANK: f64 = 36.5;

/// The climbs onto `edges`, and the drops back, between islands that nothing else joins.
pub(super) fn find(context: &LinkContext, edges: &[BoundaryEdge], connections: &Connections) -> NewLinks {
    let limits = ClimbLimits { rise: Ballistics::max_rise, bank: MAX_BANK };
    let links_at = |(edge, fraction): (&BoundaryEdge, f64)| {
        let edge_point = NavPoint { polygon: edge.polygon, feet: edge.ends[0].lerp(edge.ends[1], fraction) };
        let (pose, trajectory) = step_off(context, edge_point, edge.outward)?;
        let top = standing_place(context, edge_point, edge.outward).unwrap_or(edge_point);
        let links = landings(context, &trajectory)
            .into_iter()
            .flat_map(|(bottom, trajectory)| drop_and_return(context, [top, bottom], pose, trajectory, limits));
        Some(links.filter(|(from, link)| connections.lacks(*from, link.to)).collect::<NewLinks>())
    };
    let links_of = |edge| {
        let fractions = over_floors(context, edge, connections).chain(is_high_bank(context, edge).then_some(0.5));
        fractions.filter_map(move |fraction| links_at((edge, fraction))).flatten()
    };
    let links: NewLinks = edges.par_iter().flat_map_iter(links_of).collect();
    let mut spacing = LinkSpacing::new(connections.islands);
    let admit = |(polygon, link): (PolygonId, Link)| {
        let LinkShape::OffMesh { start, .. } = link.shape else { return None };
        spacing.admit(NavPoint { polygon, feet: start.as_dvec3() }, link.to, || Some(link))
    };
    links.into_iter().filter_map(admit).collect()
}

/// For each floor that is a jump below `edge` and does not lead onto it, the fraction along the edge that is over it.
fn over_floors(context: &LinkContext, edge: &BoundaryEdge, connections: &Connections) -> impl Iterator<Item = f64> {
    let depth = context.environment.ballistics(edge.ends[0], edge.ends[1]).max_rise();
    let [start, end] = edge.ends.map(|end| end + edge.outward * STEP_OFF_DISTANCES[0]);
    let region = Bounds::around([start - DVec3::Z * depth, end - DVec3::Z * depth, start.max(end), start.min(end)]);
    let floors = context.mesh.polygons_near(region).filter(|&floor| connections.lacks(floor, edge.polygon));
    let spans = floors.map(move |floor| span_over(context.polygon(floor), start, end, -STEP_HEIGHT, depth));
    spans.filter(|span| !span.is_empty()).map(|span| span.start.midpoint(span.end))
}

/// Whether there is a liquid below `edge` that only the highest water jump gets out of.
fn is_high_bank(context: &LinkContext, edge: &BoundaryEdge) -> bool {
    let beyond = edge.ends[0].midpoint(edge.ends[1]) + edge.outward * STEP_OFF_DISTANCES[0];
    let is_wet = |depth: f64| contents(context.level, beyond - DVec3::Z * depth).is_liquid();
    is_wet(MAX_BANK) && !is_wet(EASY_BANK)
}

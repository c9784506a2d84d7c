//! Walk links: joins each polygon to its neighbours just beyond its edges, within a step of its height. The unlinked
//! stretches of edge are the boundary of the mesh.

use std::ops::Range;

use glam::{DVec2, DVec3};
use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::parts::{Link, LinkShape, MoverConditions, NavPolygon, PolygonId, TravelType};
use halfspace_engine::physics::STEP_HEIGHT;
use rayon::prelude::*;

use super::link_context::{FOOT_LIFT, LinkContext, Links, SKIN, platform};
use super::merge::MIN_WIDTH;

/// How far beyond an edge to look for a neighbour: across any sliver that merging dropped.
const NEIGHBOUR_REACH: f64 = 2.5 * MIN_WIDTH;
/// Shorter stretches of an edge are where two polygons meet at a corner.
const MIN_LENGTH: f64 = 0.25;
/// Smaller changes of height are not steps.
const MIN_STEP: f64 = 0.5;
/// A sloping step that stays lower than this is only uneven ground.
const MIN_LEDGE_HEIGHT: f64 = 8.0;

/// A stretch of a polygon's edge that cannot be walked over: a wall or a ledge, or the edge of a teleporter.
#[derive(Clone, Copy)]
pub(super) struct BoundaryEdge {
    pub(super) polygon: PolygonId,
    pub(super) ends: [DVec3; 2],
    /// The horizontal unit vector that leads off the polygon.
    pub(super) outward: DVec3,
    /// Whether there is floor beyond the edge, which a body must avoid unless it means to go there.
    pub(super) is_hazard: bool,
}

pub(super) fn find(context: &LinkContext) -> (Links, Vec<BoundaryEdge>) {
    let polygons = (0..context.mesh.polygons().len()).into_par_iter().map(PolygonId::new);
    let (links, edges): (Vec<_>, Vec<_>) = polygons.map(|polygon| link_polygon(context, polygon)).unzip();
    (Links::from_vec(links), edges.concat())
}

fn link_polygon(context: &LinkContext, id: PolygonId) -> (Vec<Link>, Vec<BoundaryEdge>) {
    let polygon = context.polygon(id);
    let mut links = Vec::new();
    let mut edges = Vec::new();
    if context.always_teleports(id) {
        return (links, edges);
    }
    let margin = DVec3::new(2.0 * NEIGHBOUR_REACH, 2.0 * NEIGHBOUR_REACH, STEP_HEIGHT + MIN_STEP);
    let reach = |bounds: Bounds| Bounds { min: bounds.min - margin, max: bounds.max + margin };
    let near = context.mesh.polygons_near(reach(polygon.winding.bounds())).filter(|&other| other != id);
    let near: Vec<(PolygonId, Bounds)> = near.map(|other| (other, context.polygon(other).winding.bounds())).collect();
    let mut covered: Vec<Range<f64>> = Vec::new();
    for (start, end) in polygon.winding.edges() {
        let (along, length) = (end - start).truncate().normalize_and_length();
        let outward = -along.perp().extend(0.0);
        let region = reach(Bounds::around([start, end]));
        let ends = |part: &Range<f64>| [part.end, part.start].map(|fraction| start.lerp(end, fraction));
        let is_long = |part: &Range<f64>| (part.end - part.start) * length > MIN_LENGTH;
        for &(to, _) in near.iter().filter(|(_, bounds)| bounds.touches(&region)) {
            let other = context.polygon(to);
            let beyond = outward * NEIGHBOUR_REACH;
            let within = |rise| span_over(other, start + beyond, end + beyond, rise, STEP_HEIGHT);
            let part = within(STEP_HEIGHT);
            if !is_long(&part) || !context.can_connect(id, &MoverConditions::new(), to) {
                continue;
            }
            let is_sloping = (end.z - start.z).abs() > MIN_STEP;
            let safe_part = if is_sloping { within(step_height_from(context, polygon)) } else { part.clone() };
            let link = link(context, polygon, to, ends(if is_long(&safe_part) { &safe_part } else { &part }), outward);
            links.push(Link { is_precarious: !is_long(&safe_part), ..link });
            // The side of a ramp is a step that grows into a ledge, and a body that walks along it never steps up.
            let [left, right] = ends(&part).map(|end| end.z - other.at(end.truncate()).z);
            let is_ramp_side = left.max(right) > MIN_LEDGE_HEIGHT && (left - right).abs() > MIN_STEP;
            if is_ramp_side || context.always_teleports(to) || (other.is_harmful() && !polygon.is_harmful()) {
                edges.push(BoundaryEdge { polygon: id, ends: ends(&part), outward, is_hazard: true });
            }
            // A lift may be away, and then this edge is a ledge.
            if platform(other).is_none_or(|stop| Some(stop) == platform(polygon)) {
                covered.push(part);
            }
        }
        covered.sort_by(|a, b| a.start.total_cmp(&b.start));
        let mut reached = 0.0;
        for part in covered.drain(..).chain(std::iter::once(1.0..1.0)) {
            if is_long(&(reached..part.start)) {
                edges.push(BoundaryEdge { polygon: id, ends: ends(&(reached..part.start)), outward, is_hazard: false });
            }
            reached = part.end.max(reached);
        }
    }
    (links, edges)
}

/// How high a body can step sideways off a slope. A round body stands lower on a slope than its box does.
fn step_height_from(context: &LinkContext, slope: &NavPolygon) -> f64 {
    let tilt = slope.plane.normal.truncate().abs().element_sum() / slope.plane.normal.z;
    (STEP_HEIGHT - context.poses[0].radius() * tilt).max(MIN_LEDGE_HEIGHT / 2.0)
}

/// The range of fractions from `start` to `end` that lie over `polygon`, where the polygon is at most `rise` up and
/// `fall` down.
pub(super) fn span_over(polygon: &NavPolygon, start: DVec3, end: DVec3, rise: f64, fall: f64) -> Range<f64> {
    let sides = polygon.winding.edges().map(|(corner, next)| {
        let outside_by =
            |point: DVec3| -> f64 { DVec2::perp_dot((point - corner).truncate(), (next - corner).truncate()) };
        [outside_by(start), outside_by(end)]
    });
    let rises = [start, end].map(|point| polygon.at(point.truncate()).z - point.z);
    let steps = [(1.0, rise), (-1.0, fall)].map(|(sign, limit)| rises.map(|rise| rise * sign - limit - SKIN / 2.0));
    where_all_negative(sides.chain(steps))
}

/// The range within 0 to 1 in which none of some linear functions is positive. Each is given by its values at 0 and 1.
pub(super) fn where_all_negative(lines: impl IntoIterator<Item = [f64; 2]>) -> Range<f64> {
    let narrowed =
        lines.into_iter().try_fold(0.0..1.0, |range: Range<f64>, [first, last]| match (first > 0.0, last > 0.0) {
            (true, true) => None,
            (true, false) => Some(range.start.max(first / (first - last))..range.end),
            (false, true) => Some(range.start..range.end.min(first / (first - last))),
            (false, false) => Some(range),
        });
    narrowed.unwrap_or(0.0..0.0)
}

fn link(context: &LinkContext, from: &NavPolygon, to: PolygonId, ends: [DVec3; 2], outward: DVec3) -> Link {
    let other = context.polygon(to);
    let middle = ends[0].midpoint(ends[1]);
    let rise = other.at(middle.truncate()).z - middle.z;
    let is_step = rise.abs() > MIN_STEP;
    // The body must be at the upper height while it is still over the lower floor.
    let straddle = middle + DVec3::Z * rise.max(0.0) - outward * NEIGHBOUR_REACH * rise.signum() + FOOT_LIFT * 3.0;
    let is_low = is_step && context.is_for_players() && !context.onion.fits(context.poses[1], straddle);
    let travel = match () {
        () if other.conditions.iter().any(|condition| !from.conditions.contains(condition)) => TravelType::Door,
        () if (is_low || other.is_low) && !from.is_low => TravelType::Crouch,
        () if is_step => TravelType::Step,
        () => TravelType::Walk,
    };
    Link {
        to,
        travel,
        shape: LinkShape::Portal(ends.map(|end| end.as_vec3())),
        is_low,
        is_precarious: false,
        conditions: MoverConditions::new(),
    }
}

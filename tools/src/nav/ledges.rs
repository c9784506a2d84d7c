//! Drop links: walks a body off each boundary edge of the mesh to see where it lands. That also finds the jumps and
//! swims back up, and the ledges for other links.

use super::agent::Ballistics;
use glam::DVec3;
use halfspace_engine::collision::contents;
use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::BodySize;
use halfspace_engine::level::parts::{Link, LinkShape, PolygonId, TravelType};
use halfspace_engine::navigation::{NavPoint, locate_within};
use halfspace_engine::physics::STEP_HEIGHT;
use rayon::prelude::*;

use super::edge_margins::{EdgeMargins, overhang};
use super::link_context::{FOOT_LIFT, LinkContext, Links, SKIN, platform};
use super::walks::BoundaryEdge;

/// A boundary edge is sampled at points no further apart than this.
const SPACING: f64 = 48.0;
/// How far past the boundary edge a body goes before it falls: clear of the ledge if there is room; down a tight hole;
/// or over the steep chamfer of a step.
pub(super) const STEP_OFF_DISTANCES: [f64; 3] = [6.0, 0.5, STEP_HEIGHT];
/// A swimmer easily gets out onto a bank that is less than this far above the liquid.
pub(super) const EASY_BANK: f64 = 32.0;

/// The highest ledge that a player is to jump onto, and the highest bank.
#[derive(Clone, Copy)]
pub(super) struct ClimbLimits {
    pub(super) rise: fn(Ballistics) -> f64,
    pub(super) bank: f64,
}

/// A point of a boundary edge with a drop beyond it and a safe place to stand behind it.
#[derive(Clone, Copy)]
pub(super) struct Ledge {
    pub(super) stand: NavPoint,
    /// The horizontal unit vector that points over the ledge.
    pub(super) outward: DVec3,
}

/// The results for one boundary edge.
#[derive(Default)]
struct EdgeScan {
    links: Vec<(PolygonId, Link)>,
    ledges: Vec<Ledge>,
    /// The parts of the edge that paths must keep away from.
    dangerous_edges: Vec<BoundaryEdge>,
}

/// Adds the links. Returns the ledges, and the stretches of `edges` that have a drop beyond them.
pub(super) fn link(
    context: &LinkContext,
    edges: &[BoundaryEdge],
    links: &mut Links,
) -> (Vec<Ledge>, Vec<BoundaryEdge>) {
    let scans: Vec<EdgeScan> =
        edges.par_iter().filter_map(|edge| scan_edge(context, edge, &links[edge.polygon])).collect();
    let mut dangerous_edges: Vec<BoundaryEdge> = scans.iter().flat_map(|scan| &scan.dangerous_edges).copied().collect();
    let margins = EdgeMargins::new(context, dangerous_edges.clone());
    margins.narrow_portals(links);
    let ledges = scans.iter().flat_map(|scan| &scan.ledges);
    let ledges =
        ledges.filter(|ledge| !margins.is_precarious(ledge.stand.polygon, ledge.stand.feet)).copied().collect();
    for (from, mut link) in scans.into_iter().flat_map(|scan| scan.links) {
        if let LinkShape::OffMesh { start, end, .. } = link.shape {
            let ends = [(from, start), (link.to, end)];
            link.is_precarious =
                ends.into_iter().any(|(polygon, feet)| margins.is_precarious(polygon, feet.as_dvec3()));
        }
        if !context.always_teleports(from) {
            links[from].push(link);
        }
    }
    dangerous_edges.retain(|edge| !edge.is_hazard);
    (ledges, dangerous_edges)
}

fn scan_edge(context: &LinkContext, edge: &BoundaryEdge, walks: &[Link]) -> Option<EdgeScan> {
    if edge.is_hazard {
        return Some(EdgeScan { dangerous_edges: vec![*edge], ..EdgeScan::default() });
    }
    let mut scan = EdgeScan::default();
    let limits = ClimbLimits { rise: Ballistics::easy_rise, bank: EASY_BANK };
    let count = (edge.ends[0].distance(edge.ends[1]) / SPACING).ceil();
    for index in 0..count as usize {
        let at = |fraction: f64| edge.ends[0].lerp(edge.ends[1], (index as f64 + fraction) / count);
        let edge_point = NavPoint { polygon: edge.polygon, feet: at(0.5) };
        let Some((pose, trajectory)) = step_off(context, edge_point, edge.outward) else { continue };
        let is_ledge = trajectory.last().is_some_and(|rest| edge_point.feet.z - rest.z > STEP_HEIGHT + SKIN);
        let stand = is_ledge.then(|| standing_place(context, edge_point, edge.outward)).flatten();
        if is_ledge {
            scan.dangerous_edges.push(BoundaryEdge { ends: [at(0.0), at(1.0)], ..*edge });
            scan.ledges.extend(stand.map(|stand| Ledge { stand, outward: edge.outward }));
        }
        for (landing, trajectory) in landings(context, &trajectory) {
            if landing.polygon != edge.polygon && !walks.iter().any(|walk| walk.to == landing.polygon) {
                let ends = [stand.unwrap_or(edge_point), landing];
                scan.links.extend(drop_and_return(context, ends, pose, trajectory, limits));
            }
        }
    }
    (!scan.dangerous_edges.is_empty() || !scan.links.is_empty()).then_some(scan)
}

/// The trajectory of a body that walks off the mesh at `edge_point`, in the tallest pose that fits. `None` if a wall is
/// there.
pub(super) fn step_off(context: &LinkContext, edge_point: NavPoint, outward: DVec3) -> Option<(BodySize, Vec<DVec3>)> {
    let start = context.polygon(edge_point.polygon).at((edge_point.feet - outward * SKIN).truncate()) + FOOT_LIFT;
    let is_open =
        |lift: f64| context.onion.fits(context.poses[0], start + outward * STEP_OFF_DISTANCES[1] + DVec3::Z * lift);
    if !is_open(0.0) && !is_open(STEP_HEIGHT) {
        return None;
    }
    let poses = &context.poses[..if context.is_for_players() { 2 } else { 1 }];
    poses.iter().rev().find_map(|&pose| {
        STEP_OFF_DISTANCES.into_iter().find_map(|distance| {
            let is_clear = |from: &DVec3| context.trace(pose, *from, *from + outward * distance).is_none();
            let raised =
                || Some(context.move_until_blocked(pose, start, start + DVec3::Z * STEP_HEIGHT).0).filter(is_clear);
            let from = Some(start).filter(is_clear).or_else(raised)?;
            let mut trajectory = vec![start, from, from + outward * distance];
            context.fall(pose, &mut trajectory);
            // A body that slid back to where it began went up a steep slope, not over anything.
            let rest = *trajectory.last()? - start;
            (rest.dot(outward) > STEP_OFF_DISTANCES[1] / 2.0 || rest.z < -STEP_HEIGHT).then_some((pose, trajectory))
        })
    })
}

/// The place behind `edge_point` where a body's centre is over the floor, or nearly.
pub(super) fn standing_place(context: &LinkContext, edge_point: NavPoint, outward: DVec3) -> Option<NavPoint> {
    let depth = overhang(context, outward);
    let own_platform = platform(context.polygon(edge_point.polygon));
    let feet = context.polygon(edge_point.polygon).at((edge_point.feet - outward * depth).truncate());
    let region = Bounds::around([feet]).grown(depth / 2.0);
    let place = locate_within(&context.mesh, feet, region, |polygon| platform(polygon) == own_platform)?;
    let lift = DVec3::Z * (place.feet.z - edge_point.feet.z).max(0.0) + FOOT_LIFT;
    let is_behind = context
        .trace(context.poses[0], edge_point.feet + lift - outward * SKIN, place.feet.lerp(edge_point.feet, SKIN) + lift)
        .is_none();
    is_behind.then_some(place)
}

/// Each floor that a body on `trajectory` may land on, with the trajectory up to there: the lifts that it passes, and
/// where it comes to rest.
pub(super) fn landings(context: &LinkContext, trajectory: &[DVec3]) -> Vec<(NavPoint, Vec<DVec3>)> {
    let mut found = Vec::new();
    for (index, segment) in
        trajectory.windows(2).enumerate().skip(2).filter(|(_, segment)| segment[0].truncate() == segment[1].truncate())
    {
        for polygon in context.mesh.polygons_near(Bounds::around([segment[0], segment[1] - FOOT_LIFT * 2.0])) {
            let floor = context.polygon(polygon);
            let feet = context.polygon(polygon).at(segment[0].truncate());
            let is_passed = feet.z <= segment[0].z && floor.winding.outside_by(feet, floor.plane.normal) <= 0.0;
            if platform(floor).is_some() && is_passed {
                found.push((NavPoint { polygon, feet }, [&trajectory[..=index], &[feet + FOOT_LIFT]].concat()));
            }
        }
    }
    let rest = trajectory.last().and_then(|&rest| context.place(rest, |polygon| platform(polygon).is_none()));
    found.extend(rest.map(|rest| (rest, trajectory.to_vec())));
    found
}

/// The link from `top` to `bottom` along `trajectory`, and the one back if a player can jump or swim up.
pub(super) fn drop_and_return(
    context: &LinkContext,
    [top, bottom]: [NavPoint; 2],
    pose: BodySize,
    trajectory: Vec<DVec3>,
    limits: ClimbLimits,
) -> impl Iterator<Item = (PolygonId, Link)> {
    let depth = top.feet.z - bottom.feet.z;
    let is_flooded = |is_wet: &dyn Fn(DVec3) -> bool| {
        let waist = DVec3::Z * pose.half_height();
        is_wet(bottom.feet + waist)
            && trajectory.iter().skip(2).all(|point| {
                is_wet(point.with_z((point.z + waist.z).min(top.feet.z - limits.bank).max(bottom.feet.z + waist.z)))
            })
    };
    let down = context.off_mesh_link(
        top,
        if depth > STEP_HEIGHT { TravelType::Drop } else { TravelType::Step },
        pose,
        &trajectory,
        bottom,
    );
    let can_climb = depth > STEP_HEIGHT && context.is_for_players();
    let is_wet = |point: DVec3| contents(context.level, point).is_liquid();
    let up = match depth {
        _ if !can_climb => None,
        _ if is_flooded(&is_wet) => Some(TravelType::Swim),
        _ => {
            (depth <= (limits.rise)(context.environment.ballistics(bottom.feet, top.feet))).then_some(TravelType::Jump)
        }
    };
    let link_up = |travel| context.off_mesh_link(bottom, travel, pose, &trajectory, top);
    let swim_in_flood = || {
        let mut floods = context.environment.floods.iter().filter(|_| can_climb);
        let flood = floods.find(|flood| is_flooded(&|point| flood.covers(context.level, point) || is_wet(point)))?;
        let mut link = link_up(TravelType::Swim)?;
        link.conditions.push(flood.condition);
        link.conditions.sort_unstable();
        Some(link)
    };
    let up = up.map_or_else(swim_in_flood, link_up);
    [(top.polygon, down), (bottom.polygon, up)].into_iter().filter_map(|(from, link)| Some((from, link?)))
}

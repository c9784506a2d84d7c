//! Links each polygon to those that lie just beyond its edges, within a step of its height. What is left of the edges
//! is the rim of the mesh.

use std::ops::Range;

use glam::{DVec2, DVec3};
use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::parts::{Link, Needs, Polygon, PolygonId, Travel, Way};
use halfspace_engine::physics::STEP_HEIGHT;
use rayon::prelude::*;

use super::merge::MIN_WIDTH;
use super::site::{GAP, Links, Site, UP, platform};

/// How far beyond an edge to look: across any sliver that was left out.
const BEYOND: f64 = 2.5 * MIN_WIDTH;
/// Shorter stretches of an edge are where two polygons meet at a corner.
const MIN_LENGTH: f64 = 0.25;
/// Smaller changes of height are not steps.
const FLUSH: f64 = 0.5;
/// A sloping step that stays lower than this is only uneven ground.
const KERB: f64 = 8.0;

/// A stretch of a polygon's edge that cannot be walked over: a wall or a ledge, or the edge of a teleporter.
#[derive(Clone, Copy)]
pub(super) struct Rim {
    pub(super) polygon: PolygonId,
    pub(super) ends: [DVec3; 2],
    /// The level unit vector that leads off the polygon.
    pub(super) out: DVec3,
    /// Whether there is floor beyond it, but a body must keep away unless it means to go there.
    pub(super) is_hazard: bool,
}

pub(super) fn find(site: &Site) -> (Links, Vec<Rim>) {
    let polygons = (0..site.mesh.polygons().len()).into_par_iter().map(PolygonId::new);
    let (links, rims): (Vec<_>, Vec<_>) = polygons.map(|polygon| around(site, polygon)).unzip();
    (Links::from_vec(links), rims.concat())
}

fn around(site: &Site, id: PolygonId) -> (Vec<Link>, Vec<Rim>) {
    let (polygon, mut links, mut rims) = (site.polygon(id), Vec::new(), Vec::new());
    if site.is_trap(id) {
        return (links, rims);
    }
    let margin = DVec3::new(2.0 * BEYOND, 2.0 * BEYOND, STEP_HEIGHT + FLUSH);
    let reach = |bounds: Bounds| Bounds { min: bounds.min - margin, max: bounds.max + margin };
    let near = site.mesh.polygons_near(reach(polygon.winding.bounds())).filter(|&other| other != id);
    let near: Vec<(PolygonId, Bounds)> = near.map(|other| (other, site.polygon(other).winding.bounds())).collect();
    let mut covered: Vec<Range<f64>> = Vec::new();
    for (start, end) in polygon.winding.edges() {
        let (along, length) = (end - start).truncate().normalize_and_length();
        let (out, region) = (-along.perp().extend(0.0), reach(Bounds::around([start, end])));
        let ends = |part: &Range<f64>| [part.end, part.start].map(|share| start.lerp(end, share));
        let is_long = |part: &Range<f64>| (part.end - part.start) * length > MIN_LENGTH;
        for &(to, _) in near.iter().filter(|(_, bounds)| bounds.touches(&region)) {
            let other = site.polygon(to);
            let within = |rise| over(other, start + out * BEYOND, end + out * BEYOND, rise);
            let part = within(STEP_HEIGHT);
            if !is_long(&part) || !site.can_join(id, &Needs::new(), to) {
                continue;
            }
            let is_sloping = (end.z - start.z).abs() > FLUSH;
            let sure = if is_sloping { within(step_from(site, polygon)) } else { part.clone() };
            let link = link(site, polygon, to, ends(if is_long(&sure) { &sure } else { &part }), out);
            links.push(Link { is_precarious: !is_long(&sure), ..link });
            // The side of a ramp is a step that grows into a ledge, and a body that skirts it is never lifted.
            let [left, right] = ends(&part).map(|end| end.z - other.at(end.truncate()).z);
            let is_ramp_side = left.max(right) > KERB && (left - right).abs() > FLUSH;
            if is_ramp_side || site.is_trap(to) || (other.is_harmful() && !polygon.is_harmful()) {
                rims.push(Rim { polygon: id, ends: ends(&part), out, is_hazard: true });
            }
            // A lift may not be there, and then this is a ledge.
            if platform(other).is_none_or(|stop| Some(stop) == platform(polygon)) {
                covered.push(part);
            }
        }
        covered.sort_by(|a, b| a.start.total_cmp(&b.start));
        let mut reached = 0.0;
        for part in covered.drain(..).chain(std::iter::once(1.0..1.0)) {
            if is_long(&(reached..part.start)) {
                rims.push(Rim { polygon: id, ends: ends(&(reached..part.start)), out, is_hazard: false });
            }
            reached = part.end.max(reached);
        }
    }
    (links, rims)
}

/// How high a body can step sideways off a slope. A round one stands lower there than its box does.
fn step_from(site: &Site, slope: &Polygon) -> f64 {
    let tilt = slope.plane.normal.truncate().abs().element_sum() / slope.plane.normal.z;
    (STEP_HEIGHT - site.poses[0].radius() * tilt).max(KERB / 2.0)
}

/// The shares of the way from `start` to `end` that are over `polygon`, where it is at most `rise` up or a step down.
fn over(polygon: &Polygon, start: DVec3, end: DVec3, rise: f64) -> Range<f64> {
    let sides = polygon.winding.edges().map(|(corner, next)| {
        let outside_by =
            |point: DVec3| -> f64 { DVec2::perp_dot((point - corner).truncate(), (next - corner).truncate()) };
        [outside_by(start), outside_by(end)]
    });
    let rises = [start, end].map(|point| polygon.at(point.truncate()).z - point.z);
    let steps = [(1.0, rise), (-1.0, STEP_HEIGHT)].map(|(sign, most)| rises.map(|rise| rise * sign - most - GAP / 2.0));
    where_all_negative(sides.chain(steps))
}

/// Where, between 0 and 1, none of some straight lines is above zero. Each is given by its values at 0 and 1.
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

fn link(site: &Site, from: &Polygon, to: PolygonId, ends: [DVec3; 2], out: DVec3) -> Link {
    let (other, middle) = (site.polygon(to), ends[0].midpoint(ends[1]));
    let rise = other.at(middle.truncate()).z - middle.z;
    let is_step = rise.abs() > FLUSH;
    // The body must be at the upper height while it is still over the lower floor.
    let straddle = middle + DVec3::Z * rise.max(0.0) - out * BEYOND * rise.signum() + UP * 3.0;
    let is_low = is_step && site.is_for_players() && !site.onion.fits(site.poses[1], straddle);
    let travel = match () {
        () if other.needs.iter().any(|need| !from.needs.contains(need)) => Travel::Door,
        () if (is_low || other.is_low) && !from.is_low => Travel::Crouch,
        () if is_step => Travel::Step,
        () => Travel::Walk,
    };
    Link {
        to,
        travel,
        way: Way::Portal(ends.map(|end| end.as_vec3())),
        is_low,
        is_precarious: false,
        needs: Needs::new(),
    }
}

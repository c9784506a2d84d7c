//! Walks a body off the rim of the mesh to see where it lands. That finds the drops, and with them the jumps and swims
//! back up.

use glam::DVec3;
use halfspace_engine::collision::contents;
use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::BodySize;
use halfspace_engine::level::parts::{Link, PolygonId, Travel, Way};
use halfspace_engine::navigation::{Place, locate_within};
use halfspace_engine::physics::STEP_HEIGHT;
use rayon::prelude::*;

use super::brinks::{Brinks, overhang};
use super::jumps::MAX_RISE;
use super::site::{GAP, Links, Site, UP, platform};
use super::walks::Rim;

/// A rim is tried at points no further apart than this.
const SPACING: f64 = 48.0;
/// How far past the rim a body goes before it falls: clear of the ledge if there is room; down a tight hole; or over
/// the steep chamfer of a step.
const STRIDES: [f64; 3] = [6.0, 0.5, STEP_HEIGHT];
/// The highest that a bank can be above a liquid for a swimmer to get out.
const MAX_BANK: f64 = 32.0;

/// A point of the rim that has a fall beyond it and a firm place to stand behind it.
#[derive(Clone, Copy)]
pub(super) struct Ledge {
    pub(super) stand: Place,
    /// The level unit vector that leads over it.
    pub(super) out: DVec3,
}

/// What was found at one rim.
#[derive(Default)]
struct Survey {
    links: Vec<(PolygonId, Link)>,
    ledges: Vec<Ledge>,
    /// The parts of it to keep away from.
    brinks: Vec<Rim>,
}

pub(super) fn link(site: &Site, rims: &[Rim], links: &mut Links) -> Vec<Ledge> {
    let surveys: Vec<Survey> = rims.par_iter().filter_map(|rim| survey(site, rim, &links[rim.polygon])).collect();
    let brinks = Brinks::new(site, surveys.iter().flat_map(|survey| &survey.brinks).copied().collect());
    brinks.narrow_portals(links);
    let ledges = surveys.iter().flat_map(|survey| &survey.ledges);
    let ledges = ledges.filter(|ledge| !brinks.is_precarious(ledge.stand.polygon, ledge.stand.feet)).copied().collect();
    for (from, mut link) in surveys.into_iter().flat_map(|survey| survey.links) {
        if let Way::Leap { start, end, .. } = link.way {
            let ends = [(from, start), (link.to, end)];
            link.is_precarious = ends.into_iter().any(|(polygon, feet)| brinks.is_precarious(polygon, feet.as_dvec3()));
        }
        links[from].extend((!site.is_trap(from)).then_some(link));
    }
    ledges
}

fn survey(site: &Site, rim: &Rim, walks: &[Link]) -> Option<Survey> {
    if rim.is_hazard {
        return Some(Survey { brinks: vec![*rim], ..Survey::default() });
    }
    let mut survey = Survey::default();
    let count = (rim.ends[0].distance(rim.ends[1]) / SPACING).ceil();
    for index in 0..count as usize {
        let at = |share: f64| rim.ends[0].lerp(rim.ends[1], (index as f64 + share) / count);
        let edge = Place { polygon: rim.polygon, feet: at(0.5) };
        let Some((pose, trail)) = step_off(site, edge, rim.out) else { continue };
        let is_ledge = trail.last().is_some_and(|rest| edge.feet.z - rest.z > STEP_HEIGHT + GAP);
        let stand = is_ledge.then(|| foothold(site, edge, rim.out)).flatten();
        if is_ledge {
            survey.brinks.push(Rim { ends: [at(0.0), at(1.0)], ..*rim });
            survey.ledges.extend(stand.map(|stand| Ledge { stand, out: rim.out }));
        }
        for (landing, trail) in landings(site, &trail) {
            if landing.polygon != rim.polygon && !walks.iter().any(|walk| walk.to == landing.polygon) {
                survey.links.extend(both_ways(site, stand.unwrap_or(edge), landing, pose, trail));
            }
        }
    }
    (!survey.brinks.is_empty() || !survey.links.is_empty()).then_some(survey)
}

/// The way of a body that walks over the rim at `edge`, in the tallest pose that can. None if a wall is there.
fn step_off(site: &Site, edge: Place, out: DVec3) -> Option<(BodySize, Vec<DVec3>)> {
    let start = site.polygon(edge.polygon).at((edge.feet - out * GAP).truncate()) + UP;
    let is_open = |lift: f64| site.onion.fits(site.poses[0], start + out * STRIDES[1] + DVec3::Z * lift);
    if !is_open(0.0) && !is_open(STEP_HEIGHT) {
        return None;
    }
    let poses = &site.poses[..if site.is_for_players() { 2 } else { 1 }];
    poses.iter().rev().find_map(|&pose| {
        STRIDES.into_iter().find_map(|stride| {
            let is_clear = |from: &DVec3| site.trace(pose, *from, *from + out * stride).is_none();
            let raised = || Some(site.advance(pose, start, start + DVec3::Z * STEP_HEIGHT).0).filter(is_clear);
            let from = Some(start).filter(is_clear).or_else(raised)?;
            let mut trail = vec![start, from, from + out * stride];
            site.fall(pose, &mut trail);
            // A body that slid back to where it began went up a steep slope, not over anything.
            let rest = *trail.last()? - start;
            (rest.dot(out) > STRIDES[1] / 2.0 || rest.z < -STEP_HEIGHT).then_some((pose, trail))
        })
    })
}

/// The place behind `edge` where a body's centre is over the floor, or nearly.
fn foothold(site: &Site, edge: Place, out: DVec3) -> Option<Place> {
    let (depth, own) = (overhang(site, out), platform(site.polygon(edge.polygon)));
    let feet = site.polygon(edge.polygon).at((edge.feet - out * depth).truncate());
    let region = Bounds::around([feet]).grown(depth / 2.0);
    let place = locate_within(&site.mesh, feet, region, |polygon| platform(polygon) == own)?;
    let lift = DVec3::Z * (place.feet.z - edge.feet.z).max(0.0) + UP;
    let is_behind =
        site.trace(site.poses[0], edge.feet + lift - out * GAP, place.feet.lerp(edge.feet, GAP) + lift).is_none();
    is_behind.then_some(place)
}

/// Each floor that a body on `trail` may land on, with its way there: the lifts that it passes, and where it stops.
fn landings(site: &Site, trail: &[DVec3]) -> Vec<(Place, Vec<DVec3>)> {
    let mut found = Vec::new();
    for (index, leg) in trail.windows(2).enumerate().skip(2).filter(|(_, leg)| leg[0].truncate() == leg[1].truncate()) {
        for polygon in site.mesh.polygons_near(Bounds::around([leg[0], leg[1] - UP * 2.0])) {
            let (floor, feet) = (site.polygon(polygon), site.polygon(polygon).at(leg[0].truncate()));
            let is_passed = feet.z <= leg[0].z && floor.winding.outside_by(feet, floor.plane.normal) <= 0.0;
            if platform(floor).is_some() && is_passed {
                found.push((Place { polygon, feet }, [&trail[..=index], &[feet + UP]].concat()));
            }
        }
    }
    let rest = trail.last().and_then(|&rest| site.place(rest, |polygon| platform(polygon).is_none()));
    found.extend(rest.map(|rest| (rest, trail.to_vec())));
    found
}

/// The link from `top` to `bottom` along `trail`, and the one back if a player can jump or swim up.
fn both_ways(
    site: &Site,
    top: Place,
    bottom: Place,
    pose: BodySize,
    trail: Vec<DVec3>,
) -> impl Iterator<Item = (PolygonId, Link)> {
    let depth = top.feet.z - bottom.feet.z;
    let is_wet = |point: DVec3| contents(site.level, point).is_liquid();
    let is_flooded = || {
        let waist = DVec3::Z * pose.half_height();
        is_wet(bottom.feet + waist)
            && trail.iter().skip(2).all(|point| {
                is_wet(point.with_z((point.z + waist.z).min(top.feet.z - MAX_BANK).max(bottom.feet.z + waist.z)))
            })
    };
    let down = site.leap(top, if depth > STEP_HEIGHT { Travel::Drop } else { Travel::Step }, pose, &trail, bottom);
    let up = match depth {
        _ if depth <= STEP_HEIGHT || !site.is_for_players() => None,
        _ if is_flooded() => Some(Travel::Swim),
        _ => (depth <= MAX_RISE).then_some(Travel::Jump),
    };
    let up = up.and_then(|travel| site.leap(bottom, travel, pose, &trail, top));
    [(top.polygon, down), (bottom.polygon, up)].into_iter().filter_map(|(from, link)| Some((from, link?)))
}

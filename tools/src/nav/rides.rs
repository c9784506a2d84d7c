//! The links on which the level moves the body: lifts, trains and doors that carry it, teleporters and pushers.

use std::collections::BTreeMap;

use glam::DVec3;
use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::parts::{Link, Needs, Polygon, PolygonId, Travel, Way};
use halfspace_engine::navigation::{Place, locate};
use halfspace_engine::physics::GRAVITY;

use super::fixtures::{Fixture, Kind};
use super::ledges::Ledge;
use super::site::{Links, Site, UP, platform};

/// Places to ride on one mover are at least this far apart.
const RIDE_SPACING: f64 = 96.0;
/// A thrown body is followed in steps this long, for at most this many.
const FLIGHT_STEP: f64 = 1.0 / 30.0;
const MAX_FLIGHT_STEPS: usize = 300;
/// No body goes faster along any axis.
const MAX_SPEED: f64 = 2000.0;
/// How far from the top of its flight a thrown body can steer to a ledge: sideways, and down.
const STEERING: DVec3 = DVec3::new(128.0, 128.0, 512.0);

pub(super) fn link(site: &Site, ledges: &[Ledge], links: &mut Links) {
    let mut tops: BTreeMap<(u32, u8), Vec<PolygonId>> = BTreeMap::new();
    for (id, polygon) in site.mesh.polygons().iter_enumerated() {
        let middle = Place { polygon: id, feet: polygon.winding.centre() };
        match site.trigger(id).map(|fixture| (fixture, &fixture.kind)) {
            Some((fixture, Kind::Teleport { .. })) => links[id].extend(teleport(site, fixture, middle)),
            Some((_, Kind::Push { .. })) => links[id].extend(throws(site, middle, ledges)),
            _ => {}
        }
        if let Some(stop) = platform(polygon).filter(|_| !site.is_trap(id)) {
            tops.entry(stop).or_default().push(id);
        }
    }
    for fixture in &site.fixtures.all {
        let Kind::Mover(mover) = &fixture.kind else { continue };
        for &stops in &mover.rides {
            let tops = tops.get(&(fixture.entity, stops[0])).map_or(&[][..], Vec::as_slice);
            rides(site, fixture, stops, tops).into_iter().for_each(|(from, link)| links[from].push(link));
        }
    }
}

fn carried(from: Place, travel: Travel, aim: DVec3, to: Place) -> Link {
    let way = Way::Leap { start: from.feet.as_vec3(), aim: aim.as_vec3(), end: to.feet.as_vec3() };
    Link { to: to.polygon, travel, way, is_low: false, is_precarious: false, needs: Needs::new() }
}

fn teleport(site: &Site, teleporter: &Fixture, from: Place) -> Option<Link> {
    let needs = (!teleporter.is_trap()).then(|| teleporter.need(0, true)).into_iter().collect();
    Some(Link { needs, ..carried(from, Travel::Teleport, from.feet, site.arrival(teleporter)?) })
}

/// The rides from one stop to another, given the mover's `tops` at the first. Those nearest its middle are best.
fn rides(site: &Site, mover: &Fixture, stops: [u8; 2], tops: &[PolygonId]) -> Vec<(PolygonId, Link)> {
    let path = mover.stops[usize::from(stops[1])] - mover.stops[usize::from(stops[0])];
    let middle = mover.bounds.centre() + mover.stops[usize::from(stops[0])];
    let seat = |&polygon: &PolygonId| {
        let floor = site.polygon(polygon);
        let is_in_middle = floor.winding.outside_by(floor.at(middle.truncate()), floor.plane.normal) < 0.0;
        Place { polygon, feet: if is_in_middle { floor.at(middle.truncate()) } else { floor.winding.centre() } }
    };
    let mut seats: Vec<Place> = tops.iter().map(seat).collect();
    let off_centre = |seat: &Place| (seat.feet - middle).truncate().length_squared();
    seats.sort_by(|a, b| off_centre(a).total_cmp(&off_centre(b)));
    let mut taken: Vec<(Place, Link)> = Vec::new();
    for seat in seats {
        let is_clear = |&pose: &_| site.trace(pose, seat.feet + UP, seat.feet + path + UP).is_none();
        if taken.iter().all(|(other, _)| other.feet.distance(seat.feet) >= RIDE_SPACING)
            && let Some(pose) = site.poses.into_iter().rev().find(is_clear)
            && let Some(to) =
                site.place(seat.feet + path, |polygon| platform(polygon) == Some((mover.entity, stops[1])))
        {
            taken.push((seat, Link { is_low: pose != site.poses[1], ..carried(seat, Travel::Ride, to.feet, to) }));
        }
    }
    taken.into_iter().map(|(seat, link)| (seat.polygon, link)).collect()
}

/// Where a pusher throws a body that stands at `from`, and the ledges that it can steer to from the top of its flight.
fn throws(site: &Site, from: Place, ledges: &[Ledge]) -> Vec<Link> {
    let (pose, (apex, rest)) = (site.poses[1], flight(site, from.feet + UP));
    let region = Bounds { min: apex - STEERING, max: apex + STEERING.with_z(0.0) };
    let is_in_reach = |stand: &Place| {
        let over = stand.feet.with_z(apex.z);
        stand.feet.z > from.feet.z
            && site.trace(pose, apex, over).or_else(|| site.trace(pose, over, stand.feet + UP)).is_none()
    };
    let steered =
        ledges.iter().map(|ledge| ledge.stand).filter(|stand| region.contains(stand.feet)).filter(is_in_reach);
    let landing = rest.and_then(|rest| locate(&site.mesh, rest, |polygon| platform(polygon).is_none()));
    let mut ends: Vec<Place> = landing.into_iter().chain(steered).filter(|end| end.polygon != from.polygon).collect();
    ends.sort_by_key(|end| end.polygon);
    ends.dedup_by_key(|end| end.polygon);
    ends.into_iter().map(|end| carried(from, Travel::Push, end.feet, end)).collect()
}

/// The highest point of a thrown body's flight, and where it lands if it does.
fn flight(site: &Site, mut feet: DVec3) -> (DVec3, Option<DVec3>) {
    let (pose, mut velocity, mut apex) = (site.poses[1], DVec3::ZERO, feet);
    for _ in 0..MAX_FLIGHT_STEPS {
        let push = site.fixtures.near(Bounds::around([feet]), pose).find_map(|at| match at.fixture.kind {
            Kind::Push { velocity } if !at.fixture.onion.fits(pose, feet) => Some(velocity),
            _ => None,
        });
        velocity = push.unwrap_or(velocity).clamp(DVec3::splat(-MAX_SPEED), DVec3::splat(MAX_SPEED));
        velocity.z -= GRAVITY * FLIGHT_STEP;
        // Once to meet a surface, and once more to slide along it.
        for _ in 0..2 {
            let (next, hit) = site.advance(pose, feet, feet + velocity * FLIGHT_STEP);
            feet = next;
            match hit {
                Some(normal) if normal.z >= Polygon::MIN_NORMAL_Z && push.is_none() => return (apex, Some(feet)),
                Some(normal) => velocity -= normal * normal.dot(velocity),
                None => break,
            }
        }
        apex = if feet.z >= apex.z { feet } else { apex };
    }
    (apex, None)
}

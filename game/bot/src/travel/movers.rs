//! When a leg that needs a door, lift or train may begin, and where to stand while one carries the bot.

use glam::{DVec2, DVec3};
use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::parts::{Need, Polygon, Travel};
use halfspace_engine::navigation::{Waypoint, locate};

use super::room;
use crate::memory::{Known, Stops};
use crate::senses::Senses;
use halfspace_sim::RUN_SPEED;
use halfspace_sim::outline::{PartId, Route};

/// A mover is out of the way of a leap once it has gone this share of the way to another stop.
const MOSTLY: f64 = 0.8;
/// A train may not wait, so one steps on or off when it will arrive within the time that takes, up to this.
const LONGEST_LEAD: f64 = 0.6;
/// It waits with its centre this far outside the shaft of a lift.
const ELBOW_ROOM: f64 = 22.0;

/// Whether a leg may begin.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Gate {
    Open,
    /// One may walk up to it, and will be held up there for a while.
    Opening,
    /// It will open, and must be waited for.
    Shut,
    /// It will not.
    Barred,
}

/// The state of a leg that begins at `from`.
pub(super) fn gate(senses: &Senses, from: DVec3, leg: &Waypoint) -> Gate {
    let gate = |&need: &Need| {
        let Some(id) = senses.chart.subject(need) else { return Gate::Open };
        if !senses.memory.outlook(senses.chart, id).overlaps(Stops::ANY.meeting(need)) {
            return Gate::Barred;
        }
        let known = &senses.memory[id];
        let Some(route) = senses.chart.parts[id].route().filter(|_| !known.is_gone) else { return Gate::Open };
        let Some(stop) = route.stops.get(usize::from(need.stop)).map(|stop| stop.offset) else { return Gate::Barred };
        match leg.travel {
            Travel::Ride if need.is_there => Gate::Open,
            _ if need.is_there && is_arriving(known, route, need.stop.into(), from.distance(leg.aim)) => Gate::Open,
            _ if need.is_there => Gate::Shut,
            _ if has_left(known, route, stop) => Gate::Open,
            Travel::Walk | Travel::Step | Travel::Ride => Gate::Opening,
            _ => Gate::Shut,
        }
    };
    leg.needs.iter().map(gate).max().unwrap_or(Gate::Open)
}

/// Whether a mover is at `stop`, or is gliding there in the time that it takes to run `distance`.
fn is_arriving(known: &Known, route: &Route, stop: usize, distance: f64) -> bool {
    let (left, lead) = (route.stops[stop].offset - known.offset, (distance / RUN_SPEED).min(LONGEST_LEAD) / 2.0);
    let is_gliding = known.is_moving() && left.z.abs() < 1.0 && known.bound_for(route) == stop;
    known.is_at(route, stop) || (is_gliding && left.length() < route.speed * lead)
}

fn has_left(known: &Known, route: &Route, stop: DVec3) -> bool {
    let others = route.stops.iter().map(|other| other.offset.distance(stop)).filter(|&apart| apart > 0.0);
    known.offset.distance(stop) > others.fold(f64::MAX, f64::min) * MOSTLY
}

/// The mover that a ride is on, where its seat is now, and whether the ride is over.
pub(super) fn ride(senses: &Senses, leg: &Waypoint) -> Option<(PartId, DVec3, bool)> {
    let need = *leg.needs.iter().find(|need| need.is_there)?;
    let id = senses.chart.subject(need)?;
    let (known, route) = (&senses.memory[id], senses.chart.parts[id].route()?);
    let seat = leg.feet - route.stops.get(usize::from(need.stop))?.offset + known.offset;
    Some((id, seat, is_arriving(known, route, need.stop.into(), RUN_SPEED)))
}

/// `spot`, or the nearest place to it that is not under the lift that `leg` waits for. A body there would keep it up.
pub(super) fn clear_of_lifts(senses: &Senses, leg: &Waypoint, spot: DVec3) -> DVec3 {
    let awaited = leg.needs.iter().filter(|need| need.is_there).filter_map(|&need| senses.chart.subject(need));
    let mut overhead =
        awaited.map(|id| senses.chart.parts[id].bounds.moved(senses.memory[id].offset).grown(ELBOW_ROOM));
    let is_over = |lift: &Bounds| lift.max.z > spot.z + 2.0 * ELBOW_ROOM && lift.contains(spot.with_z(lift.max.z));
    let (Some(lift), Some(place)) = (overhead.find(is_over), locate(senses.mesh, spot, |floor| senses.is_there(floor)))
    else {
        return spot;
    };
    let (low, high) = (spot - lift.min, lift.max - spot);
    let ways = [(DVec2::NEG_X, low.x), (DVec2::NEG_Y, low.y), (DVec2::X, high.x), (DVec2::Y, high.y)];
    let is_safe = |floor: &Polygon| !floor.is_harmful() && senses.is_there(floor);
    let open = ways.into_iter().filter(|&(way, far)| room(senses.mesh, place, way, far, is_safe) >= far);
    open.min_by(|a, b| a.1.total_cmp(&b.1)).map_or(spot, |(way, far)| spot + way.extend(0.0) * far)
}

//! Dives: how long a path keeps a swimmer from air, and what that costs.

use glam::DVec3;
use halfspace_engine::level::Level;
use halfspace_engine::level::parts::{Link, LinkShape, NavMesh, NavPolygon, PolygonId};
use halfspace_sim::BREATH_SECONDS;

use crate::air::{SWIM_SPEED, ascent_seconds};

/// The height of a standing player's eye, or a crouching one's.
const EYE_HEIGHTS: [f64; 2] = [46.0, 26.0];
/// The cost of each second of a dive beyond half a breath, which leaves too little to come back the same way.
const ONE_WAY_COST: f64 = 200.0;
/// The further cost of each second beyond `SAFE_SECONDS`.
const DROWNING_COST: f64 = 3000.0;
const SAFE_SECONDS: f64 = BREATH_SECONDS - 2.0;
/// The distance between the places at which a measured dive looks for air.
const SAMPLE_SPACING: f64 = 64.0;

/// A dive, at the far side of a link.
pub(super) struct Dive {
    /// The seconds since the last breath.
    pub(super) seconds: f64,
    /// The longest that a breath was held on the way, if that was measured.
    pub(super) length: f64,
    /// What the link adds to the cost.
    pub(super) cost: f64,
}

/// For each polygon, the seconds that it takes to swim straight up to air from its middle; `None` under a roof.
#[derive(Clone, Debug)]
pub(crate) struct AirMap(Vec<Option<f64>>);

impl AirMap {
    pub(super) fn new(level: &Level, mesh: &NavMesh) -> Self {
        let ascents = mesh.polygons().iter().map(|floor| {
            let eye = eye_over(floor, floor.winding.centre());
            if floor.contents.is_liquid() { ascent_seconds(level, eye) } else { Some(0.0) }
        });
        Self(ascents.collect())
    }

    /// Continues a dive that had lasted `seconds` at `entry` on `from` through `link`, with a breath wherever there is
    /// air overhead.
    pub(super) fn dive(&self, seconds: f64, from: PolygonId, entry: DVec3, link: &Link) -> Dive {
        let ascent = self.0[link.to.index()];
        if self.0[from.index()] == Some(0.0) {
            return Dive { seconds: ascent.unwrap_or(0.0), length: 0.0, cost: 0.0 };
        }
        let arrival = seconds + entry.distance(exit_of(link)) / SWIM_SPEED;
        let (seconds, cost) = match ascent {
            // In open water the swimmer breathes as it goes.
            Some(ascent) if self.0[from.index()].is_some() => (ascent, 0.0),
            Some(ascent) => (ascent, cost(arrival + ascent) - cost(seconds)),
            None => (arrival, cost(arrival) - cost(seconds)),
        };
        Dive { seconds, length: 0.0, cost }
    }
}

/// As [`AirMap::dive`], but it looks for air all along the way, since one polygon may lie only partly under a roof.
/// That is too slow for a bot that is playing.
pub(super) fn measure_dive(level: &Level, seconds: f64, floor: &NavPolygon, entry: DVec3, link: &Link) -> Dive {
    let mut dive = Dive { seconds: 0.0, length: 0.0, cost: 0.0 };
    if !floor.contents.is_liquid() {
        return dive;
    }
    // The line must stay on the floor: a climb out of the water would lift it into the roof.
    let exit = if let LinkShape::OffMesh { start, .. } = link.shape { start.as_dvec3() } else { exit_of(link) };
    let steps = (entry.distance(exit) / SAMPLE_SPACING).ceil().max(1.0);
    let ascent_at = |step: f64| ascent_seconds(level, eye_over(floor, entry.lerp(exit, step / steps)));
    let mut had_air = ascent_at(0.0).is_some();
    dive.seconds = seconds;
    for step in 1..=steps as u32 {
        let ascent = ascent_at(step.into());
        let held = dive.seconds + entry.distance(exit) / steps / SWIM_SPEED + ascent.unwrap_or(0.0);
        if !had_air || ascent.is_none() {
            dive.length = dive.length.max(held);
            dive.cost += cost(held) - cost(dive.seconds);
        }
        dive.seconds = ascent.unwrap_or(held);
        had_air = ascent.is_some();
    }
    dive
}

fn eye_over(floor: &NavPolygon, feet: DVec3) -> DVec3 {
    feet + DVec3::Z * EYE_HEIGHTS[usize::from(floor.is_low)]
}

fn exit_of(link: &Link) -> DVec3 {
    match link.shape {
        LinkShape::Portal([left, right]) => left.midpoint(right).as_dvec3(),
        LinkShape::OffMesh { aim, .. } => aim.as_dvec3(),
    }
}

fn cost(seconds: f64) -> f64 {
    (seconds - BREATH_SECONDS / 2.0).max(0.0) * ONE_WAY_COST + (seconds - SAFE_SECONDS).max(0.0) * DROWNING_COST
}

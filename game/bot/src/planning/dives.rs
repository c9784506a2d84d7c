//! Dives: how long a path keeps a swimmer from air, and what that costs.

use glam::DVec3;
use halfspace_engine::level::Level;
use halfspace_engine::level::parts::{Link, LinkShape, NavMesh, PolygonId};
use halfspace_sim::BREATH_SECONDS;

use crate::air::{SWIM_SPEED, ascent_seconds};

/// The height of a standing player's eye, or a crouching one's.
const EYE_HEIGHTS: [f64; 2] = [46.0, 26.0];
/// The cost of each second of a dive beyond half a breath, which leaves too little to come back the same way.
const ONE_WAY_COST: f64 = 200.0;
/// The further cost of each second beyond `SAFE_SECONDS`.
const DROWNING_COST: f64 = 3000.0;
const SAFE_SECONDS: f64 = BREATH_SECONDS - 2.0;

/// A dive, at the far side of a link.
pub(super) struct Dive {
    /// The seconds since the last breath.
    pub(super) seconds: f64,
    /// How long the breath that was held through the link lasted, or has lasted so far.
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
            let eye = floor.winding.centre() + DVec3::Z * EYE_HEIGHTS[usize::from(floor.is_low)];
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
        let exit = match link.shape {
            LinkShape::Portal([left, right]) => left.midpoint(right),
            LinkShape::OffMesh { aim, .. } => aim,
        };
        let arrival = seconds + entry.distance(exit.as_dvec3()) / SWIM_SPEED;
        let length = match ascent {
            // In open water the swimmer breathes as it goes.
            Some(ascent) if self.0[from.index()].is_some() => return Dive { seconds: ascent, length: 0.0, cost: 0.0 },
            ascent => arrival + ascent.unwrap_or(0.0),
        };
        Dive { seconds: ascent.unwrap_or(arrival), length, cost: cost(length) - cost(seconds) }
    }
}

fn cost(seconds: f64) -> f64 {
    (seconds - BREATH_SECONDS / 2.0).max(0.0) * ONE_WAY_COST + (seconds - SAFE_SECONDS).max(0.0) * DROWNING_COST
}

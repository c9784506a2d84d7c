//! What each link is worth to a bot: what it is to any player, and more where the bot has come to grief.

use std::collections::BTreeMap;

use halfspace_engine::level::Contents;
use halfspace_engine::level::parts::{LinkId, Mesh, Polygon, PolygonId, Travel, Way};
use halfspace_engine::navigation::{Place, Traveller};

use super::atlas::Atlas;
use halfspace_sim::outline::PartId;

/// Lava kills, so any other way is better. So is any that does not end in a pit with no way out.
const LAVA_TOLL: f64 = 100_000.0;
const DEAD_END_TOLL: f64 = 200_000.0;
/// A fall of more than this hurts, and each unit more is worth a walk of `FALL_TOLL`.
const SAFE_FALL: f64 = 260.0;
const FALL_TOLL: f64 = 6.0;
/// What a first failure adds. Each further one multiplies that by `GRUDGE`, up to `MAX_GRUDGE`.
const FAILURE_TOLL: f64 = 150.0;
const GRUDGE: f64 = 3.0;
const MAX_GRUDGE: f64 = 50_000.0;

/// Where a bot has failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Snag {
    Leap(LinkId),
    Floor(PolygonId),
    Stance(PartId, PolygonId),
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Tolls(BTreeMap<Snag, f64>);

impl Tolls {
    pub(crate) fn blame(&mut self, snag: Snag) {
        self.0.entry(snag).and_modify(|toll| *toll = (*toll * GRUDGE).min(MAX_GRUDGE)).or_insert(FAILURE_TOLL);
    }

    /// The cost of a link, apart from its needs and the walk to it.
    pub(super) fn of(&self, mesh: &Mesh, atlas: &Atlas, from: PolygonId, id: LinkId) -> Option<f64> {
        let link = &mesh.links()[id];
        let (here, beyond) = (&mesh.polygons()[from], &mesh.polygons()[link.to]);
        let mut toll = Traveller::PLAYER.toll(here, link, beyond)? + self.grudge(Snag::Floor(link.to));
        if beyond.medium == Contents::Lava && here.medium != Contents::Lava {
            toll += LAVA_TOLL;
        }
        if atlas.is_dead_end(link.to) && !atlas.is_dead_end(from) {
            toll += DEAD_END_TOLL;
        }
        if let Way::Leap { start, end, .. } = link.way {
            let is_hard = matches!(link.travel, Travel::Drop | Travel::Jump) && !beyond.medium.is_liquid();
            let excess = if is_hard { (f64::from(start.z - end.z) - SAFE_FALL).max(0.0) } else { 0.0 };
            toll += excess * FALL_TOLL + self.grudge(Snag::Leap(id));
        }
        Some(toll)
    }

    pub(super) fn of_stance(&self, part: PartId, place: Place) -> f64 {
        self.grudge(Snag::Stance(part, place.polygon))
    }

    fn grudge(&self, snag: Snag) -> f64 {
        self.0.get(&snag).copied().unwrap_or(0.0)
    }
}

/// The cost of each unit of the way over `polygon`.
pub(super) fn pace(polygon: &Polygon) -> f64 {
    Traveller::PLAYER.pace(polygon)
}

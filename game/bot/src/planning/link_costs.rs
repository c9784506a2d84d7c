//! Link costs: a player's base cost for each navigation link, plus penalties for hazards and for the bot's own
//! failures.

use std::collections::BTreeMap;

use halfspace_engine::level::parts::{LinkId, LinkShape, NavMesh, NavPolygon, PolygonId, TravelType};
use halfspace_engine::level::{Contents, Level};
use halfspace_engine::navigation::{NavAgent, NavPoint};
use halfspace_engine::physics::GRAVITY;
use halfspace_sim::entity_graph::EntityNodeId;

use super::dives::AirMap;
use super::spot_cache::SpotCache;
use crate::path_failure::PathFailure;

/// Lava kills and a dead end traps, so any other path is better than either.
const LAVA_COST: f64 = 100_000.0;
const DEAD_END_COST: f64 = 200_000.0;
/// Under ordinary gravity, a fall of more than this hurts, and each further unit costs `FALL_COST`.
const SAFE_FALL: f64 = 260.0;
const FALL_COST: f64 = 6.0;
/// The penalty for a first failure. Each further one multiplies it by `PENALTY_GROWTH`, up to `MAX_PENALTY`.
const FIRST_PENALTY: f64 = 150.0;
const PENALTY_GROWTH: f64 = 3.0;
const MAX_PENALTY: f64 = 50_000.0;

#[derive(Clone, Debug)]
pub(crate) struct LinkCosts {
    penalties: BTreeMap<PathFailure, f64>,
    pub(super) air: AirMap,
    /// The level's gravity, as a multiple of the ordinary one.
    gravity_scale: f64,
}

impl LinkCosts {
    pub(super) fn new(level: &Level, mesh: &NavMesh) -> Self {
        Self { penalties: BTreeMap::new(), air: AirMap::new(level, mesh), gravity_scale: level.gravity() / GRAVITY }
    }

    pub(crate) fn penalise(&mut self, failure: PathFailure) {
        self.penalties
            .entry(failure)
            .and_modify(|cost| *cost = (*cost * PENALTY_GROWTH).min(MAX_PENALTY))
            .or_insert(FIRST_PENALTY);
    }

    /// The cost of a link, apart from its mover conditions and the walk to it.
    pub(super) fn of(&self, mesh: &NavMesh, spot_cache: &SpotCache, from: PolygonId, id: LinkId) -> Option<f64> {
        let link = &mesh.links()[id];
        let here = &mesh.polygons()[from];
        let next = &mesh.polygons()[link.to];
        let mut cost = NavAgent::PLAYER.link_cost(here, link, next)? + self.penalty(PathFailure::Polygon(link.to));
        if next.contents == Contents::Lava && here.contents != Contents::Lava {
            cost += LAVA_COST;
        }
        if spot_cache.is_dead_end(link.to) && !spot_cache.is_dead_end(from) {
            cost += DEAD_END_COST;
        }
        if let LinkShape::OffMesh { start, aim, .. } = link.shape {
            let is_hard = matches!(link.travel, TravelType::Drop | TravelType::Jump) && !next.contents.is_liquid();
            let excess =
                if is_hard { (f64::from(start.z - aim.z) * self.gravity_scale - SAFE_FALL).max(0.0) } else { 0.0 };
            cost += excess * FALL_COST + self.penalty(PathFailure::Link(id));
        }
        Some(cost)
    }

    pub(super) fn spot_penalty(&self, node: EntityNodeId, place: NavPoint) -> f64 {
        self.penalty(PathFailure::Activation(node, place.polygon))
    }

    fn penalty(&self, failure: PathFailure) -> f64 {
        self.penalties.get(&failure).copied().unwrap_or(0.0)
    }
}

/// The cost of each unit of the way over `polygon`.
pub(super) fn unit_cost(polygon: &NavPolygon) -> f64 {
    NavAgent::PLAYER.cost_per_unit(polygon)
}

//! Activation spots: where a player can stand to activate an entity, and what to do there.

use glam::DVec3;
use halfspace_engine::level::parts::{LinkId, MoverCondition, MoverConditions, NavMesh, NavPolygon};
use halfspace_engine::level::{BodySize, PlayableLevel};
use halfspace_engine::navigation::NavPoint;
use halfspace_sim::Scenario;

use super::timed_doors::LateDoor;
use crate::entity_graph::EntityGraph;
use crate::memory::Memory;
use crate::perception::locate_below;

/// The extra cost of activating an entity by a jump, a fall, the use key or a shot.
pub(super) const INDIRECT_COST: f64 = 150.0;

#[derive(Clone, Debug)]
pub(crate) struct ActivationSpot {
    pub(crate) place: NavPoint,
    pub(crate) action: SpotAction,
    /// The movers that must be out of the line of sight.
    pub(super) conditions: MoverConditions,
    /// The state of the movers that brings the entity within reach, if it rests on one.
    pub(super) rest_conditions: MoverConditions,
    /// The doors that the entity opens for too short a time to be reached from here.
    pub(super) late_doors: Vec<LateDoor>,
    pub(super) extra_cost: f64,
}

impl ActivationSpot {
    /// A spot with nothing to do but stand at `place`.
    pub(super) fn at(place: NavPoint) -> Self {
        Self {
            place,
            action: SpotAction::Reach(place.feet),
            conditions: MoverConditions::new(),
            rest_conditions: MoverConditions::new(),
            late_doors: Vec::new(),
            extra_cost: 0.0,
        }
    }

    /// What the spot needs, beyond what its polygon does.
    pub(super) fn all_conditions(&self) -> impl Iterator<Item = MoverCondition> + Clone {
        self.conditions.iter().chain(&self.rest_conditions).copied()
    }

    /// The spot for an entity that is there only under `conditions`; none if its floor is then not there.
    pub(super) fn resting_under(self, mesh: &NavMesh, conditions: &MoverConditions) -> Option<Self> {
        let contradict = |a: &MoverCondition, b: &MoverCondition| {
            a.entity == b.entity
                && if a.stop == b.stop { a.is_at_stop != b.is_at_stop } else { a.is_at_stop && b.is_at_stop }
        };
        let mut own = mesh.polygons()[self.place.polygon].conditions.iter().chain(&self.conditions);
        let is_possible = !own.any(|own| conditions.iter().any(|other| contradict(own, other)));
        is_possible.then(|| Self { rest_conditions: conditions.clone(), ..self })
    }
}

/// What to do from an activation spot.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum SpotAction {
    /// Lean, jump or swim until the feet are here.
    Reach(DVec3),
    /// Take this off-mesh link, which passes through the entity.
    TakeLink(LinkId),
    /// Look here, and press the use key or fire.
    Aim(DVec3),
}

/// Finds activation spots in one level.
#[derive(Clone, Copy)]
pub(crate) struct SpotFinder<'a> {
    pub(crate) level: &'a PlayableLevel,
    pub(crate) mesh: &'a NavMesh,
    pub(crate) graph: &'a EntityGraph,
}

impl<'a> SpotFinder<'a> {
    pub(crate) fn new(level: &'a PlayableLevel, graph: &'a EntityGraph) -> Self {
        Self { level, mesh: level.navigation().mesh(BodySize::Standing), graph }
    }

    /// Where players come to rest after entering the level.
    pub(crate) fn starts(self, scenario: &'a Scenario, memory: &'a Memory) -> impl Iterator<Item = NavPoint> {
        scenario.player_starts().filter_map(move |centre| {
            let is_there = |floor: &NavPolygon| {
                floor.conditions.iter().all(|&condition| memory.is_condition_met(self.graph, condition))
            };
            locate_below(self.mesh, centre - DVec3::Z * BodySize::Standing.half_height(), is_there)
        })
    }
}

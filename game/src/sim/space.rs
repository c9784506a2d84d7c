//! What is in the way: the world, the movers and the bodies, gathered for physics.

use glam::DVec3;
use halfspace_engine::collision::{Obstacles, contents};
use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::parts::BrushModelId;
use halfspace_engine::physics::{Body, Intent};
use serde::{Deserialize, Serialize};

use super::motion::PLAYER_BUILD;
use super::{Scenario, World};
use crate::protocol::PlayerId;

/// Steps from a place that is too deep in something to be nudged out, to others that are tried in turn.
const SEARCH_STEPS: [f64; 2] = [12.0, 24.0];

/// Whose an obstacle is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) enum Owner {
    World,
    Mover(usize),
    Player(PlayerId),
}

impl World {
    /// Everything solid in `region` whose owner is `wanted`.
    pub(super) fn obstacles<'a>(
        &self,
        scenario: &'a Scenario,
        region: Bounds,
        wanted: impl Fn(Owner) -> bool,
    ) -> Obstacles<'a, Owner> {
        let (geometry, mut obstacles) = (scenario.level().geometry(), Obstacles::within(region));
        if wanted(Owner::World) {
            obstacles.add_world(geometry, Owner::World);
        }
        for (index, model, offset) in self.solid_movers(scenario, region) {
            if wanted(Owner::Mover(index)) {
                obstacles.add_model(geometry, model, offset, Owner::Mover(index));
            }
        }
        for (id, player) in self.players().filter(|(id, player)| player.is_alive() && wanted(Owner::Player(*id))) {
            obstacles.add_body(player.motion.body.shape(), player.motion.body.position(), Owner::Player(id));
        }
        obstacles
    }

    /// Each solid mover whose box touches `region`, with its brushes and their offset.
    pub(super) fn solid_movers(
        &self,
        scenario: &Scenario,
        region: Bounds,
    ) -> impl Iterator<Item = (usize, BrushModelId, DVec3)> {
        scenario.movers.iter().zip(&self.movers).enumerate().filter_map(move |(index, (plan, mover))| {
            let is_near = plan.bounds.moved(mover.offset).touches(&region) && plan.is_solid() && !mover.removed;
            is_near.then_some((index, plan.model, mover.offset))
        })
    }

    /// A standing body for player `id` at or near `centre`, clear of all brushes, and of other players if it can be.
    pub(super) fn room_near(&self, scenario: &Scenario, id: PlayerId, centre: DVec3) -> Option<Body<Owner>> {
        let directions = [DVec3::Z, DVec3::X, DVec3::NEG_X, DVec3::Y, DVec3::NEG_Y, DVec3::NEG_Z];
        let around = SEARCH_STEPS.into_iter().flat_map(|step| directions.map(|direction| centre + direction * step));
        std::iter::once(centre).chain(around).find_map(|centre| {
            let mut body = Body::new(PLAYER_BUILD, centre);
            let region = body.region(&Intent::default(), 0.0);
            let all = self.obstacles(scenario, region, |owner| owner != Owner::Player(id));
            let brushes = self.obstacles(scenario, region, |owner| !matches!(owner, Owner::Player(_)));
            let is_clear = body.nudge_free(&all) || body.nudge_free(&brushes);
            body.find_ground(&brushes);
            (is_clear && !contents(scenario.level(), body.position()).is_solid()).then_some(body)
        })
    }
}

/// Whether any brush of `model` touches `region`. Triggers and buttons feel the box around a body, as their
/// mappers expect.
pub(super) fn touches(scenario: &Scenario, model: BrushModelId, region: Bounds) -> bool {
    let geometry = scenario.level().geometry();
    let model = &geometry.models[model];
    model.bounds.touches(&region)
        && model.solids.iter().map(|solid| &geometry.solids[solid].hull).any(|hull| {
            hull.bounds.touches(&region) && hull.facets.iter().all(|facet| region.heights(&facet.plane).0 <= 0.0)
        })
}

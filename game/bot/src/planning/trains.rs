//! Running trains as obstacles. The mesh knows a train only at its stops, but between them one can fill a corridor.

use glam::DVec3;
use halfspace_engine::collision::ray_model;
use halfspace_engine::geometry::Bounds;
use halfspace_sim::entity_graph::{EntityNodeId, MoverType};

use crate::perception::Perception;

/// The extra cost of a path that runs into a train.
const COLLISION_COST: f64 = 10_000.0;
/// A train that reaches this far above the floor cannot be jumped over.
const BARRIER_HEIGHT: DVec3 = DVec3::new(0.0, 0.0, 48.0);
/// A train that only grazes the bot by this much does not hit it.
const GRAZE: f64 = 2.0;

/// The trains that are between stops, other than the one that the bot rides.
pub(crate) struct RunningTrains<'a> {
    perception: &'a Perception<'a>,
    trains: Vec<EntityNodeId>,
}

impl<'a> RunningTrains<'a> {
    pub(super) fn new(perception: &'a Perception<'a>) -> Self {
        let is_running = |&id: &EntityNodeId| {
            let belief = &perception.memory[id];
            perception.graph.nodes[id].mover().is_some_and(|mover| {
                matches!(mover.mover_type, MoverType::Train { .. })
                    && !belief.is_gone
                    && !(0..mover.stops.len()).any(|stop| belief.is_at(mover, stop))
                    && perception.ground_mover() != Some(id)
            })
        };
        Self { perception, trains: perception.graph.solid_movers.iter().copied().filter(is_running).collect() }
    }

    /// The extra cost of a straight walk between two points on the floor.
    pub(super) fn walk_cost(&self, from: DVec3, to: DVec3) -> f64 {
        let Perception { level, graph, memory, .. } = *self.perception;
        let blocks = |&id: &EntityNodeId| {
            let node = &graph.nodes[id];
            let [from, to] = [from, to].map(|feet| feet + BARRIER_HEIGHT - memory[id].offset);
            node.bounds.touches(&Bounds::around([from, to]))
                && node.model.is_some_and(|model| ray_model(level.geometry(), model, from, to).is_some())
        };
        if self.trains.iter().any(blocks) { COLLISION_COST } else { 0.0 }
    }

    /// Whether a train will run into the bot before its next stop.
    pub(super) fn is_one_oncoming(&self) -> bool {
        let Perception { graph, memory, me, .. } = *self.perception;
        let body = me.shape.bounds(me.position).grown(-GRAZE);
        self.trains.iter().any(|&id| {
            let node = &graph.nodes[id];
            let belief = &memory[id];
            let Some(mover) = node.mover() else { return false };
            let train = node.bounds.moved(belief.offset);
            let (direction, left) =
                (mover.stops[belief.next_stop(mover)].offset - belief.offset).normalize_and_length();
            let ahead = (me.position - train.centre()).dot(direction);
            ahead > 0.0 && train.moved(direction * ahead.min(left)).touches(&body)
        })
    }
}

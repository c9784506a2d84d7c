//! Indirect kills: the machines that can be destroyed without a shot, by a crusher, lightning, lava or a hurt trigger.

use halfspace_engine::collision::contents;
use halfspace_engine::level::parts::{MoverCondition, MoverConditions};
use halfspace_engine::level::{Contents, Level};
use halfspace_sim::entity_graph::{Activation, EntityNode, EntityNodeId, EntityRole};

use super::resting_places::{RestingPlace, resting_places};
use crate::entity_graph::EntityGraph;
use crate::memory::Memory;

/// A mover must come this far into a machine's box to crush it.
const CRUSH_DEPTH: f64 = 8.0;

/// One way to destroy a machine.
#[derive(Clone, Debug)]
pub(super) struct IndirectKill {
    pub(super) victim: EntityNodeId,
    /// Whether the victim must be awake. If not, it must not have left its place.
    pub(super) needs_awake: bool,
    /// The entity that has to be used, if any.
    pub(super) weapon: Option<EntityNodeId>,
    pub(super) conditions: MoverConditions,
}

/// The indirect kills of the machines whose death has an effect. `memory` is that of the start of the level.
pub(super) fn indirect_kills(level: &Level, graph: &EntityGraph, memory: &Memory) -> Vec<IndirectKill> {
    let select = |is_wanted: fn(&EntityRole) -> bool| -> Vec<EntityNodeId> {
        (0..graph.nodes.len()).filter(|&id| is_wanted(&graph.nodes[id].role)).collect()
    };
    let hurts = select(|role| *role == EntityRole::Hurt);
    let bolts = select(|role| matches!(role, EntityRole::Lightning { .. }));
    let mut kills = Vec::new();
    for &victim in graph.activatables.iter().filter(|&&id| graph.nodes[id].activation == Activation::Kill) {
        let machine = &graph.nodes[victim];
        let kill = |weapon, conditions| IndirectKill { victim, needs_awake: false, weapon, conditions };
        let crushers = graph.solid_movers.iter().filter(|&&id| crushes(level, &graph.nodes[id], machine));
        kills.extend(crushers.map(|&id| kill(Some(id), MoverConditions::new())));
        // Lightning strikes only bosses, and only they are immune to what they stand in.
        if matches!(machine.role, EntityRole::Machine { is_boss: true, .. }) {
            let strike = |&id| IndirectKill { needs_awake: true, ..kill(Some(id), open_electrodes(graph, id)) };
            kills.extend(bolts.iter().map(strike));
            continue;
        }
        let is_deadly = |place: &RestingPlace| {
            let body = machine.bounds.moved(place.offset);
            // A machine that is placed in lava is immune to it.
            let has_fallen = !place.conditions.is_empty();
            (has_fallen && contents(level, body.centre().with_z(body.min.z + 1.0)) == Contents::Lava)
                || hurts.iter().any(|&id| graph.nodes[id].touches(level, body))
        };
        let places = resting_places(level, graph, memory, victim).into_iter();
        kills.extend(places.filter(is_deadly).map(|place| kill(None, place.conditions)));
    }
    kills
}

/// Whether `crusher` moves into `machine`. A mover that rises only lifts it.
fn crushes(level: &Level, crusher: &EntityNode, machine: &EntityNode) -> bool {
    let Some((first, others)) = crusher.mover().and_then(|mover| mover.stops.split_first()) else { return false };
    let core = machine.bounds.grown(-CRUSH_DEPTH);
    let touches = |pose| crusher.touches_at(level, pose, core);
    others.iter().any(|stop| stop.offset.z <= first.offset.z && touches(&stop.pose)) && !touches(&first.pose)
}

/// The conditions under which the lightning `id` strikes.
fn open_electrodes(graph: &EntityGraph, id: EntityNodeId) -> MoverConditions {
    let EntityRole::Lightning { electrodes } = &graph.nodes[id].role else { return MoverConditions::new() };
    let open = |&door: &EntityNodeId| MoverCondition { entity: graph.nodes[door].entity, stop: 1, is_at_stop: true };
    electrodes.iter().map(open).collect()
}

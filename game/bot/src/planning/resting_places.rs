//! Resting places: where an item, a box or a machine ends up once it has fallen, and where it rides or falls to when
//! the mover under it moves or is removed.

use glam::DVec3;
use halfspace_engine::collision::{Ellipsoid, Obstacles};
use halfspace_engine::geometry::{Bounds, Pose};
use halfspace_engine::level::Level;
use halfspace_engine::level::parts::{MoverCondition, MoverConditions};
use halfspace_sim::entity_graph::{EntityNode, EntityNodeId, EntityRole, RouteStop};

use crate::entity_graph::EntityGraph;
use crate::memory::Memory;

/// No fall is followed further than this.
const MAX_FALL: f64 = 4096.0;
/// A thing that rests on a mover is lifted by this much, so that a floor flush with the mover does not stop it.
const CLEARANCE: DVec3 = DVec3::Z;
/// A thing is followed onto this many movers, one after another, and to this many places.
const MAX_SUPPORTS: usize = 3;
const MAX_PLACES: usize = 32;

/// Where an entity is while some movers are in a given state.
#[derive(Clone, Debug)]
pub(super) struct RestingPlace {
    /// From where it was built or placed.
    pub(super) offset: DVec3,
    pub(super) conditions: MoverConditions,
}

/// The places where the entity `id` is or can come to be.
pub(super) fn resting_places(
    level: &Level,
    graph: &EntityGraph,
    memory: &Memory,
    id: EntityNodeId,
) -> Vec<RestingPlace> {
    let node = &graph.nodes[id];
    let offset = node.mover().map_or(memory[id].offset, |mover| mover.stops[0].pose.offset);
    if let Some(places) = carried_places(graph, node) {
        return places;
    }
    let present = RestingPlace { offset, conditions: MoverConditions::new() };
    let is_machine = match node.role {
        EntityRole::Machine { .. } => true,
        EntityRole::Item { .. } | EntityRole::Prop { .. } => false,
        _ => return vec![present],
    };
    let radii = node.bounds.size() / 2.0;
    let shape = Ellipsoid::new(radii.x, radii.z);
    let mut body = FallingBody { level, graph, memory, node, shape, is_machine, moved: Vec::new(), places: Vec::new() };
    // A machine may fly, and a thing that overlaps a wall may stick in it.
    let centre = node.bounds.centre() + offset;
    if is_machine || body.obstacles(shape.bounds(centre)).overlaps(shape, centre + CLEARANCE).next().is_some() {
        body.places.push(present);
    }
    if !(is_machine && memory[id].has_moved) {
        body.fall(centre, &MoverConditions::new());
    }
    body.places
}

/// The places of an attached mover: one at each stop of the mover that carries it.
fn carried_places(graph: &EntityGraph, node: &EntityNode) -> Option<Vec<RestingPlace>> {
    let carrier = &graph.nodes[graph.carrier(node.mover()?.parent?)];
    let place = |(stop, at): (u8, &RouteStop)| RestingPlace {
        offset: Pose::IDENTITY.displacement(&at.pose, node.bounds.centre()),
        conditions: MoverConditions::from_slice(&[MoverCondition { entity: carrier.entity, stop, is_at_stop: true }]),
    };
    Some((0..=u8::MAX).zip(&carrier.mover()?.stops).take(MAX_PLACES).map(place).collect())
}

struct FallingBody<'a> {
    level: &'a Level,
    graph: &'a EntityGraph,
    memory: &'a Memory,
    node: &'a EntityNode,
    shape: Ellipsoid,
    is_machine: bool,
    /// The movers that have gone from under it.
    moved: Vec<EntityNodeId>,
    places: Vec<RestingPlace>,
}

impl<'a> FallingBody<'a> {
    /// Adds the places that follow from a fall from `centre`, which happens under `conditions`.
    fn fall(&mut self, centre: DVec3, conditions: &MoverConditions) {
        let down = DVec3::NEG_Z * MAX_FALL;
        let hit = self.obstacles(self.swept(centre, down)).sweep(self.shape, centre, down);
        let path = down * hit.map_or(0.0, |(hit, _)| hit.fraction);
        match (self.teleport(centre, path), hit) {
            (Some(destination), _) => self.add(destination, conditions.clone()),
            (None, Some((_, Some(mover)))) if self.moved.len() < MAX_SUPPORTS => {
                self.ride(centre + path, mover, conditions)
            }
            _ => self.add(centre + path, conditions.clone()),
        }
    }

    /// Adds the places that follow from resting at `centre` on the mover `id`.
    fn ride(&mut self, centre: DVec3, id: EntityNodeId, conditions: &MoverConditions) {
        let node = &self.graph.nodes[id];
        let Some(mover) = node.mover() else { return };
        let stops = || (0..=u8::MAX).zip(&mover.stops);
        let condition = |stop, is_at_stop| MoverCondition { entity: node.entity, stop, is_at_stop };
        self.moved.push(id);
        for (index, stop) in stops() {
            let mut conditions = conditions.clone();
            conditions.push(condition(index, true));
            let path = self.memory[id].pose.displacement(&stop.pose, centre);
            let mut world = Obstacles::within(self.swept(centre + CLEARANCE, path));
            world.add_world(self.level.geometry(), ());
            match world.sweep(self.shape, centre + CLEARANCE, path) {
                Some((hit, ())) => self.fall(centre + CLEARANCE + path * hit.fraction, &conditions),
                None => self.add(self.teleport(centre, path).unwrap_or(centre + path), conditions),
            }
        }
        // Only a named mover can be removed.
        if self.level.entities()[node.entity as usize].get("targetname").is_some() {
            let gone = stops().map(|(index, _)| condition(index, false));
            self.fall(centre, &conditions.iter().copied().chain(gone).collect());
        }
        self.moved.pop();
    }

    fn add(&mut self, centre: DVec3, conditions: MoverConditions) {
        let offset = centre - self.node.bounds.centre();
        let is_covered =
            |place: &RestingPlace| place.conditions.is_empty() && place.offset.distance(offset) < self.shape.wide();
        if self.places.len() < MAX_PLACES && !self.places.iter().any(is_covered) {
            self.places.push(RestingPlace { offset, conditions });
        }
    }

    /// Where a teleporter that is always on sends a machine that moves along `path`.
    fn teleport(&self, centre: DVec3, path: DVec3) -> Option<DVec3> {
        let swept = self.is_machine.then(|| self.swept(centre, path))?;
        self.graph.nodes.iter().find_map(|node| match node.role {
            EntityRole::Teleporter { to, needs_use: false } if node.bounds.touches(&swept) => Some(to),
            _ => None,
        })
    }

    fn swept(&self, centre: DVec3, path: DVec3) -> Bounds {
        self.shape.bounds(centre).union(self.shape.bounds(centre + path))
    }

    /// The world, and the movers where they are believed to be.
    fn obstacles(&self, region: Bounds) -> Obstacles<'a, Option<EntityNodeId>> {
        let mut obstacles = Obstacles::within(region.grown(CLEARANCE.z));
        obstacles.add_world(self.level.geometry(), None);
        for &id in self.graph.solid_movers.iter().filter(|&id| !self.memory[*id].is_gone && !self.moved.contains(id)) {
            if let Some(model) = self.graph.nodes[id].model {
                obstacles.add_model(self.level.geometry(), model, self.memory[id].pose, Some(id));
            }
        }
        obstacles
    }
}

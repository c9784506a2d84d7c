//! Caches what the bot derives from the navigation mesh: each entity's activation spots, and which polygons are dead
//! ends.

use std::collections::BTreeSet;

use glam::DVec3;
use halfspace_engine::bit_set::BitSet;
use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::parts::{NavMesh, PolygonId};
use halfspace_sim::entity_graph::{Activation, EntityNodeId, EntityRole};

use super::activation_spot::{ActivationSpot, SpotFinder};
use super::indirect_kills::{IndirectKill, indirect_kills};
use super::resting_places::{RestingPlace, resting_places};
use super::sight_spots::SightTarget;
use super::timed_doors::Deadlines;
use super::touch_spots::WALL_SLACK;
use crate::memory::Memory;

/// Activation spots are found again once a machine has moved this far, or an item has fallen this far.
const MACHINE_TOLERANCE: f64 = 96.0;
const ITEM_TOLERANCE: f64 = 8.0;
/// How far the use key reaches from the eye, with a little to spare.
const USE_REACH: f64 = 58.0;
/// The furthest from a target that a spot to shoot from is searched for: at first, and if none of those can be reached.
const SHOT_RANGE: f64 = 1200.0;
const LONG_SHOT_RANGE: f64 = 2048.0;
/// The extra cost of activating a lift from off it, since it may then leave without the bot.
const OFF_LIFT_COST: f64 = 600.0;

/// One entity's activation spots.
#[derive(Clone, Debug, Default)]
struct EntitySpots {
    /// The entity's offset when they were found; none before that.
    found_at: Option<DVec3>,
    places: Vec<RestingPlace>,
    spots: Vec<ActivationSpot>,
    /// The polygons that have been tried for a long shot.
    tried: Option<BitSet>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct SpotCache {
    entities: Vec<EntitySpots>,
    by_polygon: BTreeSet<(PolygonId, EntityNodeId, usize)>,
    /// The polygons that have ever had a spot, to skip most look-ups in `by_polygon`.
    has_spots: BitSet,
    /// The polygons from which any path leads to an exit.
    reaches_exit: BitSet,
    pub(super) indirect_kills: Vec<IndirectKill>,
}

impl SpotCache {
    /// In a level with no exit, a dead end is a polygon with no path back to the `starts`.
    pub(crate) fn new(finder: SpotFinder, memory: &Memory, starts: &[PolygonId]) -> Self {
        let mut spot_cache = Self {
            entities: vec![EntitySpots::default(); finder.graph.nodes.len()],
            has_spots: BitSet::new(finder.mesh.polygons().len()),
            indirect_kills: indirect_kills(finder.level, finder.graph, memory),
            ..Self::default()
        };
        spot_cache.update(finder, memory);
        let exits = finder.graph.exits().flat_map(|exit| spot_cache.spots(exit)).map(|spot| spot.place.polygon);
        let exits: Vec<PolygonId> = exits.collect();
        spot_cache.reaches_exit = polygons_leading_to(finder.mesh, if exits.is_empty() { starts } else { &exits });
        spot_cache
    }

    /// Finds the spots of the activatable entities that have none yet, or have moved.
    pub(crate) fn update(&mut self, finder: SpotFinder, memory: &Memory) {
        for &id in finder.graph.activatables.iter().filter(|&&id| !memory[id].is_spent) {
            let (offset, tolerance) = match &finder.graph.nodes[id].role {
                EntityRole::Mover(mover) => (mover.stops[0].pose.offset, ITEM_TOLERANCE),
                EntityRole::Machine { .. } => (memory[id].offset, MACHINE_TOLERANCE),
                _ => (memory[id].offset, ITEM_TOLERANCE),
            };
            if self.entities[id].found_at.is_some_and(|found_at| found_at.distance(offset) < tolerance) {
                continue;
            }
            let places = resting_places(finder.level, finder.graph, memory, id);
            let fresh = EntitySpots { found_at: Some(offset), places, ..EntitySpots::default() };
            for (index, spot) in std::mem::replace(&mut self.entities[id], fresh).spots.iter().enumerate() {
                self.by_polygon.remove(&(spot.place.polygon, id, index));
            }
            self.add_spots(finder, id, |offset| spots_at(finder, id, offset));
        }
    }

    /// Searches the `reached` polygons for lines of fire to the `wanted` entities, whose nearest spots may all be out
    /// of reach. It tries at most `budget` polygons, and each only once for an entity. Returns whether it found any.
    pub(super) fn find_long_shots(
        &mut self,
        finder: SpotFinder,
        wanted: impl Iterator<Item = EntityNodeId>,
        reached: &[PolygonId],
        mut budget: usize,
    ) -> bool {
        let polygons = finder.mesh.polygons();
        let known = self.by_polygon.len();
        for id in wanted {
            let node = &finder.graph.nodes[id];
            let EntitySpots { found_at: Some(offset), tried, .. } = &mut self.entities[id] else { continue };
            if budget == 0 || !matches!(node.activation, Activation::Shoot | Activation::Kill) {
                continue;
            }
            let near = node.bounds.moved(*offset).grown(LONG_SHOT_RANGE);
            let tried = tried.get_or_insert_with(|| BitSet::new(polygons.len()));
            let is_new = |id: &PolygonId| tried.insert(id.index()) && polygons[*id].winding.bounds().touches(&near);
            let floors: Vec<PolygonId> = reached.iter().copied().filter(is_new).take(budget).collect();
            budget -= floors.len();
            self.add_spots(finder, id, |offset| {
                finder.sight_spots_on(SightTarget { node, offset, range: LONG_SHOT_RANGE }, &floors)
            });
        }
        self.by_polygon.len() > known
    }

    /// Adds the spots that `find` gives for the offset of each of an entity's resting places.
    fn add_spots(&mut self, finder: SpotFinder, id: EntityNodeId, find: impl Fn(DVec3) -> Vec<ActivationSpot>) {
        let EntitySpots { places, spots, .. } = &mut self.entities[id];
        let deadlines = Deadlines::of(finder.graph, id);
        for place in places {
            for spot in find(place.offset) {
                let Some(spot) = spot.resting_under(finder.mesh, &place.conditions) else { continue };
                self.by_polygon.insert((spot.place.polygon, id, spots.len()));
                self.has_spots.insert(spot.place.polygon.index());
                spots.push(ActivationSpot { late_doors: deadlines.late_doors(finder.mesh, spot.place), ..spot });
            }
        }
    }

    pub(crate) fn spots(&self, id: EntityNodeId) -> &[ActivationSpot] {
        &self.entities[id].spots
    }

    /// Each entity that can be activated from `polygon`, with the index of the spot.
    pub(super) fn spots_on(&self, polygon: PolygonId) -> impl Iterator<Item = (EntityNodeId, usize)> {
        let all = || self.by_polygon.range((polygon, 0, 0)..(polygon, EntityNodeId::MAX, 0));
        self.has_spots.contains(polygon.index()).then(all).into_iter().flatten().map(|&(_, node, index)| (node, index))
    }

    pub(crate) fn is_dead_end(&self, polygon: PolygonId) -> bool {
        !self.reaches_exit.contains(polygon.index())
    }
}

/// The polygons from which links lead to one of `goals`, assuming that every mover is where they need it.
pub(super) fn polygons_leading_to(mesh: &NavMesh, goals: &[PolygonId]) -> BitSet {
    let polygons = mesh.polygons().iter_enumerated();
    let links =
        polygons.flat_map(|(from, polygon)| polygon.links.iter().map(move |link| (mesh.links()[link].to, from)));
    let mut backwards: Vec<(PolygonId, PolygonId)> = links.collect();
    backwards.sort_unstable();
    let mut leading = BitSet::new(mesh.polygons().len());
    let mut open = goals.to_vec();
    while let Some(polygon) = open.pop() {
        if leading.insert(polygon.index()) {
            let first = backwards.partition_point(|&(to, _)| to < polygon);
            open.extend(backwards[first..].iter().take_while(|&&(to, _)| to == polygon).map(|&(_, from)| from));
        }
    }
    leading
}

/// The activation spots of an entity that is `offset` from where it was built.
fn spots_at(finder: SpotFinder, id: EntityNodeId, offset: DVec3) -> Vec<ActivationSpot> {
    let node = &finder.graph.nodes[id];
    let bounds = node.bounds.moved(offset);
    let touches = |body: Bounds| node.touches(finder.level, body.moved(-offset));
    let mut spots = match node.activation {
        Activation::None => Vec::new(),
        Activation::Touch { .. } | Activation::Take => {
            let reach = bounds.grown(node.margin);
            let long_reach = finder.long_reach_spots(node, offset);
            [finder.touch_spots(reach, touches), finder.link_spots(reach, touches), long_reach].concat()
        }
        Activation::Press | Activation::Unlock => {
            let touching = finder.touch_spots(bounds.grown(WALL_SLACK), |body| touches(body.grown(WALL_SLACK)));
            [touching, finder.sight_spots(SightTarget { node, offset, range: USE_REACH })].concat()
        }
        Activation::Shoot | Activation::Kill => {
            // What opens a timed door is often meant to be shot from beside that door.
            let floors = Deadlines::of(finder.graph, id).floors_near_doors(finder.mesh);
            let beside_doors = finder.sight_spots_on(SightTarget { node, offset, range: LONG_SHOT_RANGE }, &floors);
            [finder.sight_spots(SightTarget { node, offset, range: SHOT_RANGE }), beside_doors].concat()
        }
    };
    let graph = finder.graph;
    // Directly, or through one other entity.
    let targets = |mover| node.uses.iter().any(|&used| used == mover || graph.nodes[used].uses.contains(&mover));
    let is_aboard = |spot: &ActivationSpot| {
        let conditions = finder.mesh.polygons()[spot.place.polygon].conditions.iter();
        conditions.filter(|condition| condition.is_at_stop).filter_map(|&it| graph.find_mover(it)).any(targets)
    };
    if spots.iter().any(is_aboard) {
        for spot in spots.iter_mut().filter(|spot| !is_aboard(spot)) {
            spot.extra_cost += OFF_LIFT_COST;
        }
    }
    spots
}

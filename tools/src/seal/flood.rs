//! Floods the rooms of a tree from the void and from the entities. Where the two floods meet, the level leaks.

use glam::DVec3;
use halfspace_engine::geometry::{Bounds, MAX_COORDINATE};
use halfspace_engine::level::Entity;
use index_vec::{IndexVec, index_vec};

use super::trail::{self, Leak};
use crate::csg;
use crate::diagnostic::Remark;
use crate::portals::{Opening, RoomId, Structure};
use crate::tolerance::{HAIRLINE, THICKNESS};

/// An entity that is further out is taken to be here, well in the void.
const FURTHEST: f64 = 2.0 * MAX_COORDINATE;

/// The rooms of a structure as a graph.
pub(super) struct Flood<'a> {
    structure: &'a Structure,
    /// Each room's openings, with the room beyond.
    pub ways: IndexVec<RoomId, Vec<(&'a Opening, RoomId)>>,
    universe: Bounds,
}

/// A point entity in open space.
pub(super) struct Occupant<'a> {
    pub entity: &'a Entity,
    pub origin: DVec3,
    pub room: RoomId,
}

impl<'a> Flood<'a> {
    pub(super) fn new(structure: &'a Structure, universe: Bounds) -> Self {
        let mut ways = index_vec![Vec::new(); structure.rooms.len()];
        for opening in &structure.openings {
            let [front, back] = opening.rooms;
            ways[front].push((opening, back));
            ways[back].push((opening, front));
        }
        Self { structure, ways, universe }
    }

    /// Whether each room is inside, and the leak if there is one.
    pub(super) fn inside(
        &self,
        entities: &[Entity],
        warnings: &mut Vec<Remark>,
    ) -> (IndexVec<RoomId, bool>, Option<Leak>) {
        let rooms = &self.structure.rooms;
        let open = || rooms.indices().filter(|&room| rooms[room].is_open);
        let void = self.spread(open().filter(|&room| self.is_at_the_edge(room)), |opening, _| is_wide(opening));
        let occupants = entities.iter().filter_map(|entity| self.occupant(entity));
        let (mut outside, within): (Vec<Occupant>, Vec<Occupant>) = occupants.partition(|occupant| void[occupant.room]);
        if !within.is_empty() {
            // An entity left at 0 0 0 or stuck on a wall's outer face says nothing about where the inside is.
            outside.retain(|occupant| occupant.origin != DVec3::ZERO && !self.touches_a_wall(occupant.origin));
        }
        let mut seeds: Vec<RoomId> = within.iter().chain(&outside).map(|occupant| occupant.room).collect();
        if seeds.is_empty() {
            warnings.push(Remark::new(entities[0].line, "no entity is in open space, so leaks cannot be found"));
            let is_sealed = open().any(|room| !void[room] && !self.is_thin(room));
            seeds.extend(open().filter(|&room| !(is_sealed && void[room])));
        }
        // Every way into a thin room may be narrow, yet it is no crack in a wall if it is not in the void.
        let inside = self.spread(seeds, |opening, room| is_wide(opening) || (!void[room] && self.is_thin(room)));
        (inside, trail::shortest(self, &outside))
    }

    /// The rooms that are reached from `seeds` through the openings that `passes` allows.
    fn spread(
        &self,
        seeds: impl IntoIterator<Item = RoomId>,
        passes: impl Fn(&Opening, RoomId) -> bool,
    ) -> IndexVec<RoomId, bool> {
        let (mut reached, mut pending) = (index_vec![false; self.ways.len()], Vec::from_iter(seeds));
        while let Some(room) = pending.pop() {
            if !std::mem::replace(&mut reached[room], true) {
                let ways = self.ways[room].iter().filter(|&&(opening, next)| !reached[next] && passes(opening, next));
                pending.extend(ways.map(|&(_, next)| next));
            }
        }
        reached
    }

    fn occupant<'e>(&self, entity: &'e Entity) -> Option<Occupant<'e>> {
        let origin = entity.vector("origin").filter(|_| entity.model.is_none() && !csg::is_world(entity))?;
        // An origin may be any number, and a trail must be one that can be drawn.
        let origin = origin.clamp(DVec3::splat(-FURTHEST), DVec3::splat(FURTHEST));
        let room = *self.structure.tree.leaf_at(origin);
        self.structure.rooms[room].is_open.then_some(Occupant { entity, origin, room })
    }

    fn touches_a_wall(&self, point: DVec3) -> bool {
        let around = DVec3::AXES.into_iter().flat_map(|axis| [point + axis * THICKNESS, point - axis * THICKNESS]);
        around.map(|near| self.structure.tree.leaf_at(near)).any(|&room| !self.structure.rooms[room].is_open)
    }

    pub(super) fn is_at_the_edge(&self, room: RoomId) -> bool {
        let (bounds, inner) = (self.structure.rooms[room].space.bounds, self.universe.grown(-1.0));
        !inner.contains(bounds.min) || !inner.contains(bounds.max)
    }

    fn is_thin(&self, room: RoomId) -> bool {
        let space = &self.structure.rooms[room].space;
        space.outside_by(space.centre()) > -HAIRLINE
    }
}

pub(super) fn is_wide(opening: &Opening) -> bool {
    opening.winding.width() > HAIRLINE
}

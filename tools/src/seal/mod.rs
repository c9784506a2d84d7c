//! Tells the inside of a level from the void, and fills the void.
//!
//! A first, rough tree of all the structural walls is flooded from the entities. The real tree is then grown from only
//! the walls that face the inside, so nothing that a mapper left outside makes a cell.

mod trail;

use glam::DVec3;
use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::Entity;
use halfspace_engine::level::parts::BrushModelId;
use index_vec::{IndexVec, index_vec};
use rayon::prelude::*;
pub(crate) use trail::Leak;

use crate::bsp::{self, Weights};
use crate::csg::{self, Brush, Brushwork, Polygon, Role, Skin, Union};
use crate::diagnostic::Remark;
use crate::faces;
use crate::portals::{Opening, RoomId, Structure};
use crate::tolerance::{HAIRLINE, THICKNESS};

/// The structural tree with the void filled. With a leak, the void that the entities reach stays open.
pub(crate) fn seal(work: &Brushwork, warnings: &mut Vec<Remark>) -> (Structure, Option<Leak>) {
    let world = &work.models[BrushModelId::WORLD];
    let is_wall = |brush: &&Brush| brush.role == Role::Structural && brush.fill.is_opaque();
    let union = Union::new(world.iter().filter(is_wall), &work.planes);
    let bare = union.surface().into_iter().map(|wall| Polygon { skin: Skin::Hidden, ..wall });
    let mut walls = faces::merge(bare.collect(), &work.planes);
    let universe = bsp::universe(csg::bounds(world));
    let is_open = |point: DVec3| !union.fill_at(point).is_opaque();
    let rough = Structure::grow(universe.clone(), walls.clone(), (&work.planes, &Weights::quick()), is_open);

    let (inside, leak) = Flood::new(&rough, universe.bounds).inside(&work.entities, warnings);
    walls.extend(world.iter().flat_map(|brush| &brush.sides).filter(|side| side.skin == Skin::Hint).cloned());
    let faces_inside = |wall: &Polygon| {
        let mut found = false;
        rough.tree.leaves_before(&wall.winding, work.planes[wall.plane].normal, |&room| found |= inside[room]);
        found
    };
    let walls = walls.into_par_iter().filter(faces_inside).collect();
    let is_inside = |point: DVec3| inside[*rough.tree.leaf_at(point)];
    (Structure::grow(universe, walls, (&work.planes, &Weights::structural()), is_inside), leak)
}

/// The rooms of a structure as a graph.
struct Flood<'a> {
    structure: &'a Structure,
    /// Each room's openings, with the room beyond.
    ways: IndexVec<RoomId, Vec<(&'a Opening, RoomId)>>,
    universe: Bounds,
}

/// A point entity in open space.
struct Occupant<'a> {
    entity: &'a Entity,
    origin: DVec3,
    room: RoomId,
}

impl<'a> Flood<'a> {
    fn new(structure: &'a Structure, universe: Bounds) -> Self {
        let mut ways = index_vec![Vec::new(); structure.rooms.len()];
        for opening in &structure.openings {
            let [front, back] = opening.rooms;
            ways[front].push((opening, back));
            ways[back].push((opening, front));
        }
        Self { structure, ways, universe }
    }

    /// Whether each room is inside, and the leak if there is one.
    fn inside(&self, entities: &[Entity], warnings: &mut Vec<Remark>) -> (IndexVec<RoomId, bool>, Option<Leak>) {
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
        let room = *self.structure.tree.leaf_at(origin);
        self.structure.rooms[room].is_open.then_some(Occupant { entity, origin, room })
    }

    fn touches_a_wall(&self, point: DVec3) -> bool {
        let around = DVec3::AXES.into_iter().flat_map(|axis| [point + axis * THICKNESS, point - axis * THICKNESS]);
        around.map(|near| self.structure.tree.leaf_at(near)).any(|&room| !self.structure.rooms[room].is_open)
    }

    fn is_at_the_edge(&self, room: RoomId) -> bool {
        let (bounds, inner) = (self.structure.rooms[room].space.bounds, self.universe.grown(-1.0));
        !inner.contains(bounds.min) || !inner.contains(bounds.max)
    }

    fn is_thin(&self, room: RoomId) -> bool {
        let space = &self.structure.rooms[room].space;
        space.outside_by(space.centre()) > -HAIRLINE
    }
}

fn is_wide(opening: &Opening) -> bool {
    opening.winding.width() > HAIRLINE
}

//! The structural tree with its portals: the openings between its open leaves, which are called rooms until the
//! outside has been filled and those that are left become cells.

use glam::DVec3;
use halfspace_engine::geometry::Plane;
use halfspace_engine::geometry::polyhedron::Polyhedron;
use halfspace_engine::geometry::winding::Winding;
use index_vec::IndexVec;
use rayon::prelude::*;

use crate::bsp::{self, Split, Tree, Verdict, Weights};
use crate::csg::{Fill, Planes, Polygon, Union};
use crate::limits::{Excess, Quota};
use crate::tolerance::EXACT;

/// Dividing makes at most about this many times as many rooms, since the PVS takes time by their square,
const MOST_GROWTH: f64 = 1.25;
/// and this many more, so that a level of one hall is divided too.
const SPARE_ROOMS: f64 = 128.0;

index_vec::define_index_type! {
    /// A leaf of the structural tree.
    pub(crate) struct RoomId = u32;
}

pub(crate) struct Room {
    pub space: Polyhedron,
    pub is_open: bool,
}

pub(crate) struct Opening {
    pub plane: Plane,
    /// In front of the plane, and behind it.
    pub rooms: [RoomId; 2],
    pub winding: Winding,
}

pub(crate) struct Structure {
    pub tree: Tree<RoomId>,
    pub rooms: IndexVec<RoomId, Room>,
    pub openings: Vec<Opening>,
}

impl Structure {
    /// Splits `space` by `walls`, which are sides of `union`, and joins the leaves whose points are open.
    pub(crate) fn grow(
        space: Polyhedron,
        walls: Vec<Polygon>,
        rules: (&Planes, &Weights),
        union: &Union,
        is_open: impl Fn(DVec3) -> bool + Sync,
    ) -> Result<Self, Excess> {
        let cells = Quota::of_cells();
        let room = |space: &Polyhedron| {
            let open = bsp::vote(space, &is_open);
            cells.spend(usize::from(open))?;
            let rim = if open { None } else { union.rim(space, Fill::SKY, &is_open) };
            Ok(rim.map_or_else(|| Verdict::Whole(Room { is_open: open, space: space.clone() }), Verdict::Mixed))
        };
        let (tree, mut rooms) = (bsp::grow(space, walls, 0, rules, &room)?.tree, IndexVec::new());
        let longest = longest_side(&tree, rules.1.room_size);
        let undivided = tree.parts().filter_map(Tree::leaf).count();
        let tree = tree.grafted(&mut |room| divided(room, longest)).numbered(&mut rooms);
        cells.spend(rooms.len() - undivided)?;
        let openings = tree.splits().par_iter().flat_map_iter(|split| openings(split, &rooms)).collect();
        Ok(Self { tree, rooms, openings })
    }
}

/// How long a room may be: as `wanted`, unless a vast hall or sky would then make too many.
fn longest_side(tree: &Tree<Room>, wanted: f64) -> f64 {
    let rooms: Vec<&Room> = tree.parts().filter_map(Tree::leaf).filter(|room| room.is_open).collect();
    let sizes = || rooms.iter().map(|room| room.space.bounds.size());
    let budget = rooms.len() as f64 * MOST_GROWTH + SPARE_ROOMS;
    let mut longest = wanted;
    while sizes().map(|size| (size / longest).ceil().element_product()).sum::<f64>() > budget {
        longest *= 1.1;
    }
    longest
}

/// An open room in parts no longer than `longest`. A cell sees all that any point of it does, so small ones see less.
fn divided(room: Room, longest: f64) -> Tree<Room> {
    let (bounds, axis) = (room.space.bounds, room.space.bounds.size().max_position());
    let parts = (bounds.size()[axis] / longest).ceil();
    let distance = (bounds.min[axis] + bounds.size()[axis] * (parts / 2.0).floor() / parts).round();
    let plane = Plane { normal: DVec3::AXES[axis], distance };
    match (room.is_open && parts > 1.0).then(|| room.space.split(&plane)).flatten() {
        Some((halves, cut)) => {
            let children = halves.map(|space| divided(Room { space, is_open: true }, longest));
            Tree::Split(Box::new(Split { plane, cut, polygons: Vec::new(), children }))
        }
        None => Tree::Leaf(room),
    }
}

/// A split's cut, divided among the leaves in front of it and then among those behind it.
fn openings(split: &Split<RoomId>, rooms: &IndexVec<RoomId, Room>) -> Vec<Opening> {
    let (plane, mut found) = (split.plane, Vec::new());
    split.children[0].scatter(split.cut.clone(), plane.normal, EXACT, &mut |&front, piece| {
        if rooms[front].is_open {
            split.children[1].scatter(piece, -plane.normal, EXACT, &mut |&back, winding| {
                if rooms[back].is_open && winding.width() > EXACT {
                    found.push(Opening { plane, rooms: [front, back], winding });
                }
            });
        }
    });
    found
}

//! The walls that seal a level. A recipe says where the air is, and walls are put round all of it, so it cannot leak.

use glam::IVec3;

use super::brush::{Brush, Point, Texture, block};

const THICKNESS: i32 = 16;

/// A box of air. Rooms that touch or overlap are open to each other.
pub(super) struct Room {
    pub(super) air: [Point; 2],
    pub(super) floor: Texture,
    pub(super) walls: Texture,
    pub(super) ceiling: Texture,
}

type Cuboid = [IVec3; 2];

/// Where two rooms want the same wall, the earlier has it.
pub(super) fn enclose(rooms: &[Room]) -> Vec<Brush> {
    let mut taken: Vec<Cuboid> = rooms.iter().map(|room| room.air.map(IVec3::from)).collect();
    let mut brushes = Vec::new();
    for room in rooms {
        let [low, high] = room.air.map(IVec3::from);
        let outside = [low - THICKNESS, high + THICKNESS];
        let carve = |pieces: Vec<Cuboid>, &hole| pieces.into_iter().flat_map(|piece| subtract(piece, hole)).collect();
        for [from, to] in [[low, high]].iter().chain(&taken).fold(vec![outside], carve) {
            let texture = match (to.z <= low.z, from.z >= high.z) {
                (true, _) => room.floor,
                (_, true) => room.ceiling,
                _ => room.walls,
            };
            brushes.push(block(from.into(), to.into(), texture));
        }
        taken.push(outside);
    }
    brushes
}

/// What is left of `rest` outside `hole`, with floors and ceilings cut off first.
fn subtract(mut rest: Cuboid, hole: Cuboid) -> Vec<Cuboid> {
    if rest[0].max(hole[0]).cmpge(rest[1].min(hole[1])).any() {
        return vec![rest];
    }
    let mut pieces = Vec::new();
    for (axis, end) in [2, 1, 0].into_iter().flat_map(|axis| [(axis, 0), (axis, 1)]) {
        let cut = hole[end][axis];
        if rest[0][axis] < cut && cut < rest[1][axis] {
            let mut piece = rest;
            (piece[1 - end][axis], rest[end][axis]) = (cut, cut);
            pieces.push(piece);
        }
    }
    pieces
}

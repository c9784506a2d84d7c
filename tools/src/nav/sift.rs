//! Cuts a floor into the parts where a body has room and the parts where it has not, by passing it down an onion tree.

use glam::DVec3;
use halfspace_engine::geometry::Plane;
use halfspace_engine::geometry::winding::{Side, Winding};
use halfspace_engine::level::BodySize;
use halfspace_engine::level::parts::{Layer, Onion};

use super::onion::THICKNESS;

/// How much room there is somewhere.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Room {
    None,
    /// Enough to crouch in.
    Low,
    Full,
}

/// What to sift for.
#[derive(Clone, Copy)]
pub(super) struct Sieve<'a> {
    pub(super) onion: &'a Onion,
    /// How far the tree's brushes have moved.
    pub(super) offset: DVec3,
    /// The body's lowest pose and its tallest.
    pub(super) poses: [BodySize; 2],
    /// Whether to judge what is just under the floor, and not what is just over it.
    pub(super) looks_under: bool,
}

impl Sieve<'_> {
    /// The parts of `floor` with the room at each. It is cut only where the room changes.
    pub(super) fn parts(&self, layer: Layer, floor: Winding) -> Vec<(Room, Winding)> {
        let mut parts = Vec::new();
        if let Some(room) = self.sift(layer, &floor, &mut parts) {
            parts.push((room, floor));
        }
        parts
    }

    /// The room over `floor` if it is the same all over. Otherwise its parts are added to `parts`.
    fn sift(&self, mut layer: Layer, floor: &Winding, parts: &mut Vec<(Room, Winding)>) -> Option<Room> {
        let [low, tall] = self.poses;
        while let Some((plane, children)) = self.onion.split(layer, low).or_else(|| self.onion.split(layer, tall)) {
            let plane = Plane { distance: plane.distance + plane.normal.dot(self.offset), ..*plane };
            layer = match floor.side(&plane, THICKNESS) {
                Side::Front => children[0],
                Side::Back => children[1],
                Side::On => children[usize::from(self.looks_under)],
                Side::Both => {
                    let halves = floor.cut(&plane, THICKNESS);
                    let rooms = [0, 1].map(|side| self.sift(children[side], &halves[side], parts));
                    if rooms[0] == rooms[1] {
                        return rooms[0];
                    }
                    parts.extend(rooms.into_iter().zip(halves).filter_map(|(room, half)| Some((room?, half))));
                    return None;
                }
            };
        }
        Some(match (layer.solid.has(low), layer.solid.has(tall)) {
            (true, _) => Room::None,
            (false, true) => Room::Low,
            (false, false) => Room::Full,
        })
    }
}

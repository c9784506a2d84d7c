//! Finds the floors of one size of body: where a gentle plane of an onion tree has solid under it and room over it.
//! They are then cut wherever a door, lift or trigger makes a difference.

use glam::DVec3;
use halfspace_engine::geometry::Plane;
use halfspace_engine::geometry::winding::Winding;
use halfspace_engine::level::BodySize;
use halfspace_engine::level::parts::{Layer, Needs, Onion, Polygon};

use super::fixtures::{Fixtures, Kind, Placement};
use super::onion::THICKNESS;
use super::sift::{Room, Sieve};

/// A convex part of a floor.
#[derive(Clone)]
pub(super) struct Piece {
    pub(super) plane: Plane,
    pub(super) winding: Winding,
    pub(super) traits: Traits,
}

/// All that must be the same for two pieces on a plane to become one.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Traits {
    pub(super) is_low: bool,
    pub(super) hurts: bool,
    pub(super) needs: Needs,
    /// What must be out of the way for a body to stand upright.
    headroom_needs: Needs,
    /// The teleporter or pusher that covers it, among the fixtures.
    pub(super) trigger: Option<usize>,
}

/// The lowest and the tallest pose of the bodies that use the mesh for `size`.
pub(super) fn poses(size: BodySize) -> [BodySize; 2] {
    [size, if size == BodySize::Crouching { BodySize::Standing } else { size }]
}

pub(super) fn find(onion: &Onion, fixtures: &Fixtures, size: BodySize) -> Vec<Piece> {
    let sieve = Sieve { onion, offset: DVec3::ZERO, poses: poses(size), looks_under: false };
    let mut pieces = of_tree(sieve);
    for fixture in fixtures.all.iter().filter(|fixture| fixture.is_solid()) {
        let tops = of_tree(Sieve { onion: &fixture.onion, ..sieve });
        for (top, (stop, &offset)) in tops.iter().flat_map(|top| std::iter::repeat(top).zip((0..).zip(&fixture.stops)))
        {
            let plane = Plane { distance: top.plane.distance + top.plane.normal.dot(offset), ..top.plane };
            let parts = sieve.parts(onion.root, top.winding.iter().map(|&corner| corner + offset).collect());
            pieces.extend(parts.into_iter().filter(|(room, _)| *room != Room::None).map(|(room, winding)| {
                let is_low = top.traits.is_low || room == Room::Low;
                let needs = Needs::from_slice(&[fixture.need(stop, true)]);
                Piece { plane, winding, traits: Traits { is_low, needs, ..Traits::default() } }
            }));
        }
    }
    let cut_up = |piece: Piece| {
        let near = fixtures.near(piece.winding.bounds(), size);
        near.fold(vec![piece], |parts, placement| {
            parts.into_iter().flat_map(|part| cut(part, placement, size)).collect()
        })
    };
    pieces.into_iter().flat_map(cut_up).filter_map(|piece| settled(piece, fixtures)).collect()
}

fn of_tree(sieve: Sieve) -> Vec<Piece> {
    let mut pieces = Vec::new();
    visit(sieve, sieve.onion.root, &mut Vec::new(), &mut pieces);
    pieces
}

/// `path` holds the planes around `layer`, facing out.
fn visit(sieve: Sieve, layer: Layer, path: &mut Vec<Plane>, pieces: &mut Vec<Piece>) {
    let size = sieve.poses[0];
    let Some((&plane, [over, under])) = sieve.onion.split(layer, size) else { return };
    let may_be_floor = !over.solid.has(size) && (under.solid.has(size) || under.mixed.has(size));
    let section = || path.iter().rev().try_fold(Winding::covering(&plane), |rest, side| rest.behind(side, THICKNESS));
    if let Some(section) = (may_be_floor && plane.normal.z >= Polygon::MIN_NORMAL_Z).then(section).flatten() {
        let ground = Sieve { poses: [size; 2], looks_under: true, ..sieve }.parts(under, section);
        let ground = ground.into_iter().filter(|(room, _)| *room == Room::None);
        let parts = ground.flat_map(|(_, ground)| sieve.parts(over, ground)).filter(|(room, _)| *room != Room::None);
        pieces.extend(parts.map(|(room, winding)| Piece {
            plane,
            winding,
            traits: Traits { is_low: room == Room::Low, ..Traits::default() },
        }));
    }
    for (child, outward) in [(over, plane.flipped()), (under, plane)] {
        path.push(outward);
        visit(sieve, child, path, pieces);
        path.pop();
    }
}

/// The parts of `piece` that are in a fixture at one of its stops, marked so, and the rest.
fn cut(piece: Piece, Placement { index, fixture, stop, offset }: Placement, size: BodySize) -> Vec<Piece> {
    if piece.traits.needs.iter().any(|need| need.is_there && need.entity == fixture.entity) {
        return vec![piece];
    }
    let sieve = Sieve { onion: &fixture.onion, offset, poses: poses(size), looks_under: false };
    let mark = |(room, winding)| {
        let mut traits = piece.traits.clone();
        match (&fixture.kind, room) {
            (_, Room::Full) => {}
            (Kind::Mover(_), Room::Low) => traits.headroom_needs.push(fixture.need(stop, false)),
            (Kind::Mover(_), Room::None) => traits.needs.push(fixture.need(stop, false)),
            (_, Room::Low) if traits.is_low => {}
            (Kind::Hurt, _) => traits.hurts = true,
            (Kind::Teleport { .. } | Kind::Push { .. }, _) => traits.trigger = traits.trigger.or(Some(index)),
        }
        Piece { plane: piece.plane, winding, traits }
    };
    sieve.parts(fixture.onion.root, piece.winding.clone()).into_iter().map(mark).collect()
}

/// The piece with its needs in their final form; none if they can never be met.
fn settled(mut piece: Piece, fixtures: &Fixtures) -> Option<Piece> {
    let Traits { is_low, needs, headroom_needs, .. } = &mut piece.traits;
    let mut upright: Needs = needs.iter().copied().chain(headroom_needs.drain(..)).collect();
    upright.sort_unstable();
    if fixtures.can_meet(&upright) {
        *needs = upright;
    } else {
        *is_low = true;
    }
    needs.sort_unstable();
    fixtures.can_meet(needs).then_some(piece)
}

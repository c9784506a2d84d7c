//! Joins pieces of floor that share a whole edge, for as long as they stay convex.

use glam::DVec3;
use halfspace_engine::geometry::winding::Winding;
use rustc_hash::FxHashMap;

use super::floors::Piece;
use super::onion::THICKNESS;

/// Corners that round alike at this scale are one. It is odd, so that no mapper's grid falls where rounding is unsure.
const STEPS_PER_UNIT: f64 = 37.0;
/// Narrower pieces are what rounding left between others. Links reach across them.
pub(super) const MIN_WIDTH: f64 = 0.04;

pub(super) fn merged(pieces: Vec<Piece>) -> Vec<Piece> {
    let mut kinds = FxHashMap::default();
    let mut owners: FxHashMap<(usize, [[i32; 2]; 2]), usize> = FxHashMap::default();
    let mut done: Vec<Option<Piece>> = Vec::new();
    for mut piece in pieces {
        let plane = piece.plane.normal.extend(piece.plane.distance).to_array().map(f64::to_bits);
        let count = kinds.len();
        let kind = *kinds.entry((plane, piece.traits.clone())).or_insert(count);
        let key = |start, end| (kind, [rounded(start), rounded(end)]);
        let grown = |ours: &Winding, done: &[Option<Piece>]| {
            ours.edges().enumerate().find_map(|(edge, (start, end))| {
                let neighbour = *owners.get(&key(end, start))?;
                Some((neighbour, joined(ours, edge, &done[neighbour].as_ref()?.winding)?))
            })
        };
        while let Some((neighbour, winding)) = grown(&piece.winding, &done) {
            (done[neighbour], piece.winding) = (None, winding);
        }
        owners.extend(piece.winding.edges().map(|(start, end)| (key(start, end), done.len())));
        done.push(Some(piece));
    }
    done.into_iter().flatten().filter(|piece| piece.winding.width() > MIN_WIDTH).collect()
}

fn rounded(corner: DVec3) -> [i32; 2] {
    [corner.x, corner.y].map(|along| (along * STEPS_PER_UNIT + 0.25).floor() as i32)
}

/// `ours` and `theirs` as one, if that is convex. They share our edge number `edge`.
fn joined(ours: &Winding, edge: usize, theirs: &Winding) -> Option<Winding> {
    let start = theirs.iter().position(|&corner| rounded(corner) == rounded(ours[edge]))?;
    // Each runs round from one end of the shared edge to just before the other.
    let ring = |winding: &Winding, first: usize| -> Winding {
        (0..winding.len() - 1).map(|step| winding[(first + step) % winding.len()]).collect()
    };
    let (ours, theirs) = (ring(ours, edge + 1), ring(theirs, start));
    let mut corners = Vec::with_capacity(ours.len() + theirs.len());
    for (ring, other) in [(&ours, &theirs), (&theirs, &ours)] {
        let (before, after) = (other.last()?.truncate(), ring.get(1)?.truncate());
        let bulge = (ring[0].truncate() - before).perp_dot((after - before).normalize_or_zero());
        if bulge < -THICKNESS {
            return None;
        }
        corners.extend(&ring[usize::from(bulge <= THICKNESS)..]);
    }
    (corners.len() >= 3).then(|| corners.into_iter().collect())
}

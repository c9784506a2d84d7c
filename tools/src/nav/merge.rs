//! Polygon merging: joins floor fragments that share a whole edge, as long as the result is convex.

use glam::DVec3;
use halfspace_engine::geometry::winding::Winding;
use rustc_hash::FxHashMap;

use super::floors::Fragment;
use super::onion::THICKNESS;

/// Corners that round to the same point at this scale are the same corner. The scale is odd, so that no mapper's grid
/// falls on a rounding boundary.
const STEPS_PER_UNIT: f64 = 37.0;
/// Narrower fragments are slivers left by rounding, and are dropped. Links reach across the gaps.
pub(super) const MIN_WIDTH: f64 = 0.04;

pub(super) fn merged(fragments: Vec<Fragment>) -> Vec<Fragment> {
    let mut groups = FxHashMap::default();
    let mut owners: FxHashMap<(usize, [[i32; 2]; 2]), usize> = FxHashMap::default();
    let mut done: Vec<Option<Fragment>> = Vec::new();
    for mut fragment in fragments {
        let plane = fragment.plane.normal.extend(fragment.plane.distance).to_array().map(f64::to_bits);
        let count = groups.len();
        let group = *groups.entry((plane, fragment.attributes.clone())).or_insert(count);
        let key = |start, end| (group, [rounded(start), rounded(end)]);
        let merge_with_neighbour = |ours: &Winding, done: &[Option<Fragment>]| {
            ours.edges().enumerate().find_map(|(edge, (start, end))| {
                let neighbour = *owners.get(&key(end, start))?;
                Some((neighbour, joined(ours, edge, &done[neighbour].as_ref()?.winding)?))
            })
        };
        while let Some((neighbour, winding)) = merge_with_neighbour(&fragment.winding, &done) {
            done[neighbour] = None;
            fragment.winding = winding;
        }
        owners.extend(fragment.winding.edges().map(|(start, end)| (key(start, end), done.len())));
        done.push(Some(fragment));
    }
    done.into_iter().flatten().filter(|fragment| fragment.winding.width() > MIN_WIDTH).collect()
}

fn rounded(corner: DVec3) -> [i32; 2] {
    [corner.x, corner.y].map(|along| (along * STEPS_PER_UNIT + 0.25).floor() as i32)
}

/// `ours` and `theirs` as one, if that is convex. They share our edge number `edge`.
fn joined(ours: &Winding, edge: usize, theirs: &Winding) -> Option<Winding> {
    let start = theirs.iter().position(|&corner| rounded(corner) == rounded(ours[edge]))?;
    // Each ring runs from one end of the shared edge to just before the other.
    let ring = |winding: &Winding, first: usize| -> Winding {
        (0..winding.len() - 1).map(|step| winding[(first + step) % winding.len()]).collect()
    };
    let ours = ring(ours, edge + 1);
    let theirs = ring(theirs, start);
    let mut corners = Vec::with_capacity(ours.len() + theirs.len());
    for (ring, other) in [(&ours, &theirs), (&theirs, &ours)] {
        let before = other.last()?.truncate();
        let after = ring.get(1)?.truncate();
        let bulge = (ring[0].truncate() - before).perp_dot((after - before).normalize_or_zero());
        if bulge < -THICKNESS {
            return None;
        }
        corners.extend(&ring[usize::from(bulge <= THICKNESS)..]);
    }
    (corners.len() >= 3).then(|| corners.into_iter().collect())
}

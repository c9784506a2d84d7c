//! Links ledges that face each other across a gap, where a running player's arc is clear. Only jumps between floors
//! that no walk joins are looked for, and of those the shortest in each stretch.

use std::collections::BTreeMap;

use glam::DVec3;
use halfspace_engine::geometry::Bounds;
use halfspace_engine::geometry::box_tree::BoxTree;
use halfspace_engine::level::parts::{Link, PolygonId, Travel, Way};
use halfspace_engine::physics::{GRAVITY, JUMP_SPEED};
use index_vec::IndexVec;
use rayon::prelude::*;

use super::ledges::Ledge;
use super::site::{Links, Site, UP};

/// How high a jump goes.
const APEX: f64 = JUMP_SPEED * JUMP_SPEED / (2.0 * GRAVITY);
/// The highest ledge to jump onto. The rest of the apex is time to get over it.
pub(super) const MAX_RISE: f64 = APEX - 2.0;
/// The furthest to jump down.
const MAX_FALL: f64 = 256.0;
/// A player's running speed.
const RUN_SPEED: f64 = 320.0;
/// The share of it that a body gains between a foothold and its ledge. A longer jump needs a run-up.
const STANDING_START: f64 = 0.85;
/// No jump within the other limits is longer.
const MAX_LENGTH: f64 = 400.0;
/// The least cosine between a jump and the ledges that it crosses. A run along a ledge gains too little on it.
const MIN_SQUARENESS: f64 = 0.3;
/// An arc is tested as this many straight legs.
const LEGS: usize = 6;
/// From each ledge, this many of the nearest on each other floor are tried.
const TRIES: usize = 2;
/// Jumps between the same two floors begin at least this far apart.
const SPACING: f64 = 128.0;

pub(super) fn link(site: &Site, ledges: &[Ledge], links: &mut Links) {
    let floors = floors(site, links);
    let is_firm = |ledge: &&Ledge| {
        let polygon = site.polygon(ledge.stand.polygon);
        !polygon.is_low && !polygon.is_harmful() && !site.is_trap(ledge.stand.polygon)
    };
    let ledges: Vec<&Ledge> = ledges.iter().filter(is_firm).collect();
    let index = BoxTree::new(ledges.iter().map(|ledge| Bounds::around([ledge.stand.feet])));
    let floor = |ledge: usize| floors[ledges[ledge].stand.polygon];
    let nearest = |from: usize| {
        let (feet, reach) = (ledges[from].stand.feet, DVec3::splat(MAX_LENGTH));
        let region = Bounds { min: feet - reach.with_z(MAX_FALL), max: feet + reach.with_z(MAX_RISE) };
        let others = index.touching(region).filter(|&to| floor(to) != floor(from));
        let mut jumps: Vec<Jump> =
            others.filter_map(|to| Some((strain(ledges[from], ledges[to])?.to_bits(), from, to))).collect();
        jumps.sort_unstable_by_key(|&jump| (floor(jump.2), jump));
        jumps
            .chunk_by(|a, b| floor(a.2) == floor(b.2))
            .flat_map(|same| same.iter().take(TRIES))
            .copied()
            .collect::<Vec<_>>()
    };
    let mut jumps: Vec<Jump> = (0..ledges.len()).into_par_iter().flat_map_iter(nearest).collect();
    jumps.sort_unstable();

    let mut made: BTreeMap<[PolygonId; 2], Vec<DVec3>> = BTreeMap::new();
    for (_, from, to) in jumps {
        let (starts, start) = (made.entry([floor(from), floor(to)]).or_default(), ledges[from].stand);
        if starts.iter().all(|other| other.distance(start.feet) >= SPACING)
            && let Some(link) = jump(site, ledges[from], ledges[to])
        {
            starts.push(start.feet);
            links[start.polygon].push(link);
        }
    }
}

/// The bits of a jump's strain, and the ledges that it is from and to.
type Jump = (u64, usize, usize);

/// For each polygon, the first of those that it is joined to by plain, safe walking.
fn floors(site: &Site, links: &Links) -> IndexVec<PolygonId, PolygonId> {
    let mut floors: IndexVec<PolygonId, Option<PolygonId>> = links.iter().map(|_| None).collect();
    for first in links.indices() {
        let (kind, mut open) = (site.polygon(first), vec![first]);
        while let Some(id) = open.pop() {
            let is_alike = site.polygon(id).needs == kind.needs && site.polygon(id).is_harmful() == kind.is_harmful();
            if floors[id].is_none() && is_alike {
                floors[id] = Some(first);
                let walks = links[id].iter().filter(|link| matches!(link.way, Way::Portal(_)) && !link.is_precarious);
                open.extend(walks.map(|link| link.to));
            }
        }
    }
    floors.into_iter().flatten().collect()
}

/// The seconds until a body that leaves the ground at `speed` comes down to `rise`; NaN if it never gets that high.
fn airtime(speed: f64, rise: f64) -> f64 {
    (speed + (speed * speed - 2.0 * GRAVITY * rise).sqrt()) / GRAVITY
}

/// The share of a full run that the jump needs; none if that is too much, or the ledges do not face each other.
fn strain(from: &Ledge, to: &Ledge) -> Option<f64> {
    let path = to.stand.feet - from.stand.feet;
    let (ahead, behind) = (path.dot(from.out), -path.dot(to.out));
    let least = ahead.min(behind);
    if least <= 0.0 || least * least < path.truncate().length_squared() * MIN_SQUARENESS * MIN_SQUARENESS {
        return None;
    }
    Some(path.truncate().length() / (RUN_SPEED * airtime(JUMP_SPEED, path.z))).filter(|&strain| strain <= 1.0)
}

fn jump(site: &Site, from: &Ledge, to: &Ledge) -> Option<Link> {
    let (pose, start, path) = (site.poses[1], from.stand.feet + UP, to.stand.feet - from.stand.feet);
    // Under a ceiling the jump is as a lower one would be.
    let headroom = site.advance(pose, start, start + DVec3::Z * APEX).0.z - start.z;
    let speed = (2.0 * GRAVITY * headroom).sqrt();
    let seconds = Some(airtime(speed, path.z)).filter(|seconds| path.truncate().length() <= RUN_SPEED * seconds)?;
    let trail: [DVec3; LEGS + 1] = std::array::from_fn(|leg| {
        let share = leg as f64 / LEGS as f64;
        start + (path * share).with_z((speed - GRAVITY * seconds * share / 2.0) * seconds * share)
    });
    // The foothold may be against a wall, so the body need only get near it.
    let is_clear = |leg: usize| {
        site.trace(pose, trail[leg], trail[leg + 1]).is_none_or(|hit| leg + 1 == LEGS && hit.fraction > 0.9)
    };
    let link = (0..LEGS).all(is_clear).then(|| site.leap(from.stand, Travel::Jump, pose, &trail, to.stand))??;
    Some(Link { is_precarious: path.truncate().length() > STANDING_START * RUN_SPEED * seconds, ..link })
}

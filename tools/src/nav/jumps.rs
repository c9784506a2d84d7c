//! Jump links: joins ledges that face each other across a gap, where a running player's arc is clear. Jumps are made
//! only between islands (sets of polygons joined by walking), and only the easiest along each stretch of ledge.

use std::collections::BTreeMap;

use glam::DVec3;
use halfspace_engine::geometry::Bounds;
use halfspace_engine::geometry::box_tree::BoxTree;
use halfspace_engine::level::parts::{Link, LinkShape, PolygonId, TravelType};
use halfspace_engine::physics::{GRAVITY, JUMP_SPEED};
use index_vec::IndexVec;
use rayon::prelude::*;

use super::agent::{JUMP_HEIGHT, MAX_JUMP_RISE};
use super::ledges::Ledge;
use super::link_context::{FOOT_LIFT, LinkContext, Links};

/// The furthest to jump down.
const MAX_FALL: f64 = 256.0;
/// A player's running speed.
const RUN_SPEED: f64 = 320.0;
/// The fraction of the running speed that a body gains between its standing place and the ledge. A longer jump needs a
/// run-up.
const STANDING_START_SPEED: f64 = 0.85;
/// No jump within the other limits is longer.
const MAX_LENGTH: f64 = 400.0;
/// The least cosine between a jump and the outward direction of each ledge. A jump that runs nearly along a ledge
/// gets too little clear of it.
const MIN_CROSSING_COSINE: f64 = 0.3;
/// An arc is traced as this many straight segments.
const ARC_SEGMENTS: usize = 6;
/// From each ledge, this many of the easiest jumps to each other island are tried.
const CANDIDATES_PER_ISLAND: usize = 2;
/// Jumps between the same two islands begin at least this far apart.
const SPACING: f64 = 128.0;

pub(super) fn link(context: &LinkContext, ledges: &[Ledge], links: &mut Links) {
    let islands = islands(context, links);
    let can_jump_from = |ledge: &&Ledge| {
        let polygon = context.polygon(ledge.stand.polygon);
        !polygon.is_low && !polygon.is_harmful() && !context.always_teleports(ledge.stand.polygon)
    };
    let ledges: Vec<&Ledge> = ledges.iter().filter(can_jump_from).collect();
    let index = BoxTree::new(ledges.iter().map(|ledge| Bounds::around([ledge.stand.feet])));
    let island = |ledge: usize| islands[ledges[ledge].stand.polygon];
    let easiest_from = |from: usize| {
        let feet = ledges[from].stand.feet;
        let reach = DVec3::splat(MAX_LENGTH);
        let region = Bounds { min: feet - reach.with_z(MAX_FALL), max: feet + reach.with_z(MAX_JUMP_RISE) };
        let others = index.touching(region).filter(|&to| island(to) != island(from));
        let mut jumps: Vec<Candidate> =
            others.filter_map(|to| Some((speed_fraction(ledges[from], ledges[to])?.to_bits(), from, to))).collect();
        jumps.sort_unstable_by_key(|&jump| (island(jump.2), jump));
        jumps
            .chunk_by(|a, b| island(a.2) == island(b.2))
            .flat_map(|same| same.iter().take(CANDIDATES_PER_ISLAND))
            .copied()
            .collect::<Vec<_>>()
    };
    let mut jumps: Vec<Candidate> = (0..ledges.len()).into_par_iter().flat_map_iter(easiest_from).collect();
    jumps.sort_unstable();

    let mut starts_by_islands: BTreeMap<[PolygonId; 2], Vec<DVec3>> = BTreeMap::new();
    for (_, from, to) in jumps {
        let starts = starts_by_islands.entry([island(from), island(to)]).or_default();
        let start = ledges[from].stand;
        if starts.iter().all(|other| other.distance(start.feet) >= SPACING)
            && let Some(link) = jump(context, ledges[from], ledges[to])
        {
            starts.push(start.feet);
            links[start.polygon].push(link);
        }
    }
}

/// The bits of a jump's `speed_fraction`, which sort as the number does, and the indices of its two ledges.
type Candidate = (u64, usize, usize);

/// Each polygon's island, identified by its first polygon. An island is a flood fill over the safe walk links.
fn islands(context: &LinkContext, links: &Links) -> IndexVec<PolygonId, PolygonId> {
    let mut islands: IndexVec<PolygonId, Option<PolygonId>> = links.iter().map(|_| None).collect();
    for first in links.indices() {
        let seed = context.polygon(first);
        let mut open = vec![first];
        while let Some(id) = open.pop() {
            let is_alike = context.polygon(id).conditions == seed.conditions
                && context.polygon(id).is_harmful() == seed.is_harmful();
            if islands[id].is_none() && is_alike {
                islands[id] = Some(first);
                let walks =
                    links[id].iter().filter(|link| matches!(link.shape, LinkShape::Portal(_)) && !link.is_precarious);
                open.extend(walks.map(|link| link.to));
            }
        }
    }
    islands.into_iter().flatten().collect()
}

/// The seconds until a body that leaves the ground at `speed` comes down to `rise`; NaN if it never gets that high.
fn airtime(speed: f64, rise: f64) -> f64 {
    (speed + (speed * speed - 2.0 * GRAVITY * rise).sqrt()) / GRAVITY
}

/// The fraction of the running speed that the jump needs. `None` if that is over 1, or the ledges do not face each
/// other.
fn speed_fraction(from: &Ledge, to: &Ledge) -> Option<f64> {
    let displacement = to.stand.feet - from.stand.feet;
    let ahead = displacement.dot(from.outward);
    let behind = -displacement.dot(to.outward);
    let least = ahead.min(behind);
    if least <= 0.0
        || least * least < displacement.truncate().length_squared() * MIN_CROSSING_COSINE * MIN_CROSSING_COSINE
    {
        return None;
    }
    Some(displacement.truncate().length() / (RUN_SPEED * airtime(JUMP_SPEED, displacement.z)))
        .filter(|&speed_fraction| speed_fraction <= 1.0)
}

fn jump(context: &LinkContext, from: &Ledge, to: &Ledge) -> Option<Link> {
    let pose = context.poses[1];
    let start = from.stand.feet + FOOT_LIFT;
    let displacement = to.stand.feet - from.stand.feet;
    // A jump under a low ceiling is treated as a weaker jump that just reaches the ceiling.
    let headroom = context.move_until_blocked(pose, start, start + DVec3::Z * JUMP_HEIGHT).0.z - start.z;
    let speed = (2.0 * GRAVITY * headroom).sqrt();
    let seconds = Some(airtime(speed, displacement.z))
        .filter(|seconds| displacement.truncate().length() <= RUN_SPEED * seconds)?;
    let trajectory: [DVec3; ARC_SEGMENTS + 1] = std::array::from_fn(|segment| {
        let fraction = segment as f64 / ARC_SEGMENTS as f64;
        start + (displacement * fraction).with_z((speed - GRAVITY * seconds * fraction / 2.0) * seconds * fraction)
    });
    // The landing place may be against a wall, so the body need only get near it.
    let is_clear = |segment: usize| {
        context
            .trace(pose, trajectory[segment], trajectory[segment + 1])
            .is_none_or(|hit| segment + 1 == ARC_SEGMENTS && hit.fraction > 0.9)
    };
    let link = (0..ARC_SEGMENTS)
        .all(is_clear)
        .then(|| context.off_mesh_link(from.stand, TravelType::Jump, pose, &trajectory, to.stand))??;
    Some(Link { is_precarious: displacement.truncate().length() > STANDING_START_SPEED * RUN_SPEED * seconds, ..link })
}

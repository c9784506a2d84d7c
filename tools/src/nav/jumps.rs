//! Jump links: joins ledges that face each other across a gap, where a running player's arc is clear. Only the easiest
//! jump along each stretch of ledge is made.

use glam::DVec3;
use halfspace_engine::geometry::Bounds;
use halfspace_engine::geometry::box_tree::BoxTree;
use halfspace_engine::level::parts::{Link, PolygonId, TravelType};
use halfspace_engine::navigation::locate_within;
use halfspace_engine::physics::{JUMP_SPEED, STEP_HEIGHT};
use rayon::prelude::*;

use super::agent::{Ballistics, RUN_SPEED};
use super::islands::{Connections, Islands, LinkSpacing};
use super::ledges::Ledge;
use super::link_context::{FOOT_LIFT, LinkContext, NewLinks};

/// The furthest to jump down, and along: in an easy jump, and in a long one.
const EASY_REACH: DVec3 = DVec3::new(400.0, 400.0, 256.0);
const LONG_REACH: DVec3 = DVec3::new(1024.0, 1024.0, 512.0);
/// The fraction of the running speed that a body gains between its standing place and the ledge. A longer jump needs a
/// run-up.
const STANDING_START_SPEED: f64 = 0.85;
/// A long jump needs this much floor behind the ledge, unless it is at most this fraction of the longest.
const RUN_UP: f64 = 28.0;
const NO_RUN_UP_SPEED: f64 = 0.7;
/// The least cosine between a jump and the outward direction of each ledge. A jump that runs nearly along a ledge
/// gets too little clear of it.
const MIN_CROSSING_COSINE: f64 = 0.3;
/// An arc is traced as this many straight segments.
const ARC_SEGMENTS: usize = 6;
/// From each ledge, this many of the easiest jumps to each other island are tried.
const CANDIDATES_PER_ISLAND: usize = 2;

/// The jumps that go from edge to edge.
pub(super) fn easy(context: &LinkContext, ledges: &[Ledge], islands: &Islands) -> NewLinks {
    let difficulty = |from: &Ledge, to: &Ledge| {
        let is_apart = islands.of(from.stand.polygon) != islands.of(to.stand.polygon);
        let gap = is_apart.then(|| gap(from, to))??;
        Some(
            gap.truncate().length()
                / (RUN_SPEED
                    * context.environment.ballistics(from.stand.feet, to.stand.feet).airtime(JUMP_SPEED, gap.z)),
        )
    };
    link_ledges(context, ledges, islands, EASY_REACH, difficulty, easy_jump)
}

/// The jumps that are too long or deep to be easy, between islands that nothing else joins.
pub(super) fn long(context: &LinkContext, ledges: &[Ledge], connections: &Connections) -> NewLinks {
    let difficulty = |from: &Ledge, to: &Ledge| {
        let gap = gap(from, to)?;
        let length = gap.truncate().length();
        let ballistics = context.environment.ballistics(from.stand.feet, to.stand.feet);
        let difficulty = length / ballistics.max_length(ballistics.jump_height(), gap.z);
        (difficulty <= 1.0 && connections.lacks(from.stand.polygon, to.stand.polygon)).then_some(difficulty)
    };
    let lightest = context.environment.lightest();
    let longest = lightest.max_length(lightest.jump_height(), -LONG_REACH.z);
    let reach = LONG_REACH.min(DVec3::new(longest, longest, LONG_REACH.z));
    link_ledges(context, ledges, connections.islands, reach, difficulty, long_jump)
}

/// Tries `jump` between the ledges within `reach` of each other whose `difficulty` is at most 1, the easiest first.
fn link_ledges(
    context: &LinkContext,
    ledges: &[Ledge],
    islands: &Islands,
    reach: DVec3,
    difficulty: impl Fn(&Ledge, &Ledge) -> Option<f64> + Sync,
    jump: fn(&LinkContext, &Ledge, &Ledge) -> Option<Link>,
) -> NewLinks {
    let ledges: Vec<&Ledge> = ledges.iter().filter(|ledge| can_jump_from(context, ledge.stand.polygon)).collect();
    let index = BoxTree::new(ledges.iter().map(|ledge| Bounds::around([ledge.stand.feet])));
    let island = |ledge: usize| islands.of(ledges[ledge].stand.polygon);
    let easiest_from = |from: usize| {
        let feet = ledges[from].stand.feet;
        let region = Bounds {
            min: feet - reach,
            max: feet + reach.with_z(context.environment.ballistics(feet, feet).easy_rise()),
        };
        let candidate = |to: usize| {
            let difficulty = difficulty(ledges[from], ledges[to]).filter(|&difficulty| difficulty <= 1.0)?;
            Some((difficulty.to_bits(), from, to))
        };
        let mut jumps: Vec<Candidate> = index.touching(region).filter_map(candidate).collect();
        jumps.sort_unstable_by_key(|&jump| (island(jump.2), jump));
        jumps
            .chunk_by(|a, b| island(a.2) == island(b.2))
            .flat_map(|same| same.iter().take(CANDIDATES_PER_ISLAND))
            .copied()
            .collect::<Vec<_>>()
    };
    let mut jumps: Vec<Candidate> = (0..ledges.len()).into_par_iter().flat_map_iter(easiest_from).collect();
    jumps.sort_unstable();

    let mut spacing = LinkSpacing::new(islands);
    let ends = jumps.into_iter().map(|(_, from, to)| (ledges[from], ledges[to]));
    ends.filter_map(|(from, to)| spacing.admit(from.stand, to.stand.polygon, || jump(context, from, to))).collect()
}

/// The bits of a jump's difficulty, which sort as the number does, and the indices of its two ledges.
type Candidate = (u64, usize, usize);

pub(super) fn can_jump_from(context: &LinkContext, id: PolygonId) -> bool {
    let polygon = context.polygon(id);
    !polygon.is_low && !polygon.is_harmful() && !context.always_teleports(id)
}

/// The way from one ledge to another, if they face each other.
fn gap(from: &Ledge, to: &Ledge) -> Option<DVec3> {
    let gap = to.stand.feet - from.stand.feet;
    let ahead = gap.dot(from.outward);
    let behind = -gap.dot(to.outward);
    let least = ahead.min(behind);
    let is_oblique = least * least < gap.truncate().length_squared() * MIN_CROSSING_COSINE * MIN_CROSSING_COSINE;
    (least > 0.0 && !is_oblique).then_some(gap)
}

fn easy_jump(context: &LinkContext, from: &Ledge, to: &Ledge) -> Option<Link> {
    let arc = Arc::new(context, from.stand.feet, to.stand.feet)?;
    let length = arc.gap.truncate().length();
    let link = (length <= RUN_SPEED * arc.seconds).then(|| arc.link(context, from, to))??;
    Some(Link { is_precarious: length > STANDING_START_SPEED * RUN_SPEED * arc.seconds, ..link })
}

fn long_jump(context: &LinkContext, from: &Ledge, to: &Ledge) -> Option<Link> {
    let arc = Arc::new(context, from.stand.feet, to.stand.feet)?;
    let fraction = arc.gap.truncate().length() / arc.ballistics.max_length(arc.headroom, arc.gap.z);
    let is_in_range = fraction <= NO_RUN_UP_SPEED || (fraction <= 1.0 && has_run_up(context, from, arc.gap));
    is_in_range.then(|| arc.link(context, from, to))?
}

/// Whether there is floor behind a ledge to reach full speed on, for a jump along `gap`.
fn has_run_up(context: &LinkContext, ledge: &Ledge, gap: DVec3) -> bool {
    let start = ledge.stand.feet - gap.with_z(0.0).normalize_or_zero() * RUN_UP;
    let [raised_start, raised_end] = [start, ledge.stand.feet].map(|feet| feet + DVec3::Z * STEP_HEIGHT / 2.0);
    let region = Bounds { min: start - DVec3::Z * STEP_HEIGHT, max: raised_start }.grown(1.0);
    context.trace(context.poses[1], raised_end, raised_start).is_none()
        && locate_within(&context.mesh, start, region, |floor| !floor.is_harmful()).is_some()
}

/// The parabola of a jump, at whatever horizontal speed it needs. A jump under a low ceiling is treated as a weaker
/// jump that just reaches the ceiling.
pub(super) struct Arc {
    start: DVec3,
    pub(super) gap: DVec3,
    /// How high it goes.
    pub(super) headroom: f64,
    seconds: f64,
    pub(super) ballistics: Ballistics,
}

impl Arc {
    /// `None` if `to` is too high.
    pub(super) fn new(context: &LinkContext, from: DVec3, to: DVec3) -> Option<Self> {
        let ballistics = context.environment.ballistics(from, to);
        let start = from + FOOT_LIFT;
        let top = context.move_until_blocked(context.poses[1], start, start + DVec3::Z * ballistics.jump_height()).0;
        let headroom = top.z - start.z;
        let gap = to - from;
        let seconds = ballistics.airtime(ballistics.speed_to_reach(headroom), gap.z);
        seconds.is_finite().then_some(Self { start, gap, headroom, seconds, ballistics })
    }

    pub(super) fn trajectory(&self) -> [DVec3; ARC_SEGMENTS + 1] {
        let Self { start, gap, headroom, seconds, ballistics } = *self;
        let speed = ballistics.speed_to_reach(headroom);
        std::array::from_fn(|segment| {
            let fraction = segment as f64 / ARC_SEGMENTS as f64;
            let rise = (speed - ballistics.gravity * seconds * fraction / 2.0) * seconds * fraction;
            start + (gap * fraction).with_z(rise)
        })
    }

    fn link(&self, context: &LinkContext, from: &Ledge, to: &Ledge) -> Option<Link> {
        let pose = context.poses[1];
        let trajectory = self.trajectory();
        // The landing place may be against a wall, so the body need only get near it.
        let is_clear = |segment: usize| {
            context
                .trace(pose, trajectory[segment], trajectory[segment + 1])
                .is_none_or(|hit| segment + 1 == ARC_SEGMENTS && hit.fraction > 0.9)
        };
        (0..ARC_SEGMENTS)
            .all(is_clear)
            .then(|| context.off_mesh_link(from.stand, TravelType::Jump, pose, &trajectory, to.stand))?
    }
}

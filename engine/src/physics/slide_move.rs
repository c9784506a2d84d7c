//! Slide move: sweep until something is hit, clip the velocity to it, and continue for the remaining time.
//!
//! A body rests exactly on what it touches. It needs no gap, because a sweep is stopped only by moving deeper.

use glam::{DVec3, Vec3Swizzles};
use smallvec::SmallVec;

use super::ground::{Ground, GroundContact, REST_EPSILON, StepLimit};
use super::tracer::Tracer;
use crate::collision::Hit;

/// The most contacts in one move. A corner takes three; the rest allow for curves and seams.
const MAX_BUMPS: usize = 8;
/// A velocity that enters a plane by at most this fraction of its speed counts as parallel to it. It is above rounding
/// error, and below what a sweep counts as moving deeper.
const PARALLEL_EPSILON: f64 = 1e-11;
/// A body that rises faster than this skims up a slope instead of landing on it.
const SKIM_SPEED: f64 = 180.0;
/// How far a body may be slid sideways off something steep to find ground.
const MAX_SIDESTEP: f64 = 2.0;

type Normals = SmallVec<[DVec3; MAX_BUMPS]>;

/// How a slide move responds to contacts.
#[derive(Clone, Copy)]
pub(super) enum SlideMode {
    /// Keeps its horizontal speed over the ground, which has this normal at first. Steep surfaces cannot lift it.
    Walking(DVec3),
    /// Stops on landing on ground within the limit.
    Flying(StepLimit),
    /// Slides along everything alike.
    Pushed,
}

/// How a slide ended.
pub(super) struct SlideResult<T> {
    pub(super) position: DVec3,
    pub(super) velocity: DVec3,
    /// The ground that ended a flight, with the seconds that were left.
    pub(super) landing: Option<(Ground<T>, f64)>,
    /// The first contact that was too steep to stand on.
    pub(super) blocker: Option<Hit>,
}

impl<T: Copy> Tracer<'_, T> {
    /// Moves for `seconds`.
    pub(super) fn slide_move(
        &self,
        from: DVec3,
        mut wish: DVec3,
        mut seconds: f64,
        mut mode: SlideMode,
    ) -> SlideResult<T> {
        let mut result = SlideResult { position: from, velocity: wish, landing: None, blocker: None };
        let mut normals = Normals::new();
        for _ in 0..MAX_BUMPS {
            if result.velocity == DVec3::ZERO {
                break;
            }
            let delta = mode.follow_slope(result.velocity) * seconds;
            let Some((hit, tag)) = self.obstacles.sweep(self.shape, result.position, delta) else {
                result.position += delta;
                break;
            };
            result.position += delta * hit.fraction;
            seconds -= seconds * hit.fraction;
            if hit.normal.z < self.min_ground_normal {
                result.blocker.get_or_insert(hit);
            }
            match &mut mode {
                SlideMode::Walking(ground) if hit.normal.z >= self.min_ground_normal => *ground = hit.normal,
                SlideMode::Walking(_) | SlideMode::Pushed => normals.push(hit.normal),
                SlideMode::Flying(step_limit) => {
                    let ground_contact = self.ground_contact(&hit, tag, *step_limit);
                    if let GroundContact::BlockedLedge = ground_contact {
                        // The ellipsoid would ride up over the edge, so the edge is treated as the wall below it.
                        wish = clip_velocity(wish, &[hit.normal.with_z(0.0).normalize_or_zero()]);
                    }
                    normals.push(hit.normal);
                    let ground = match ground_contact {
                        GroundContact::Standable(ground) => Some(ground),
                        _ => wedge_normal(&normals, self.min_ground_normal)
                            .map(|normal| Ground::under(self.shape, result.position, normal, tag)),
                    };
                    if let Some(ground) = ground.filter(|_| result.velocity.z <= SKIM_SPEED) {
                        // Keep the unclipped velocity: the walk move that follows clips it, and clipping twice would
                        // jitter.
                        result.landing = Some((ground, seconds));
                        result.velocity = wish;
                        break;
                    }
                }
            }
            result.velocity = mode.clipped(wish, &normals);
        }
        result
    }

    /// Sets the body at `from` down on ground that is no lower than `lowest`, or up on an edge that it overhangs.
    pub(super) fn snap_to_ground(&self, from: DVec3, lowest: f64, step_limit: StepLimit) -> Option<(DVec3, Ground<T>)> {
        // An edge at that height is found when the body's widest part gets there.
        let probe =
            self.slide_move(from, DVec3::NEG_Z * (from.z - lowest).max(0.0), 1.0, SlideMode::Flying(step_limit));
        let (ground, _) = probe.landing?;
        let sidestep = probe.position.xy().distance(from.xy());
        if ground.point.z < lowest || sidestep > MAX_SIDESTEP {
            return None;
        }
        let mut rest = self.lift_onto_ground(probe.position, &ground);
        // Only the probe slides round what is beside the foot. A body that was moved too would walk back, and jitter.
        if sidestep > 0.0 && self.obstacles.sweep(self.shape, from, DVec3::Z * (rest.z - from.z)).is_none() {
            rest = from.with_z(rest.z);
        }
        Some((if rest.distance(from) < REST_EPSILON { from } else { rest }, ground))
    }
}

impl SlideMode {
    /// The 3D velocity. A walking body's velocity is horizontal, and the ground's slope adds the vertical part.
    fn follow_slope(self, velocity: DVec3) -> DVec3 {
        match self {
            Self::Walking(ground) => velocity.with_z(-ground.xy().dot(velocity.xy()) / ground.z),
            _ => velocity,
        }
    }

    /// The nearest velocity to `wish` that enters none of the planes.
    fn clipped(self, wish: DVec3, normals: &[DVec3]) -> DVec3 {
        let Self::Walking(ground) = self else { return clip_velocity(wish, normals) };
        // Seen from above, each plane is a wall along the line where it meets the ground.
        let wall = |normal: &DVec3| (*normal - ground * (normal.z / ground.z)).with_z(0.0).normalize_or_zero();
        clip_velocity(wish, &normals.iter().map(wall).collect::<Normals>())
    }
}

/// Clips `wish` to the nearest vector that enters none of the planes: along one of them, along the crease of two, or
/// zero. The result changes smoothly with the planes, so corners do not jitter.
fn clip_velocity(wish: DVec3, normals: &[DVec3]) -> DVec3 {
    let slack = -PARALLEL_EPSILON * wish.length();
    let is_free = |vector: &DVec3| normals.iter().all(|normal| normal.dot(*vector) >= slack);
    if is_free(&wish) {
        return wish;
    }
    let entered = normals.iter().filter(|normal| normal.dot(wish) < 0.0);
    let on_planes = entered.map(|&normal| wish - normal * normal.dot(wish));
    let pairs = normals.iter().enumerate().flat_map(|(index, &a)| normals[..index].iter().map(move |&b| (a, b)));
    // Taking the difference first keeps the crease of two nearly parallel planes accurate.
    let creases = pairs.map(|(a, b)| a.cross(b - a * a.dot(b).signum()).normalize_or_zero());
    let on_creases = creases.map(|crease| crease * crease.dot(wish));
    let longest = on_planes.chain(on_creases).filter(is_free).max_by(|a, b| a.dot(wish).total_cmp(&b.dot(wish)));
    longest.filter(|vector| vector.length() > -slack).unwrap_or(DVec3::ZERO)
}

/// If planes that are each too steep support a body between them: the normal of the equivalent ground.
fn wedge_normal(normals: &[DVec3], min_ground_normal: f64) -> Option<DVec3> {
    let support = (clip_velocity(DVec3::NEG_Z, normals) + DVec3::Z).normalize_or_zero();
    (normals.len() > 1 && support.z >= min_ground_normal).then_some(support)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn direction() -> impl Strategy<Value = DVec3> {
        prop::array::uniform3(-1.0..1.0).prop_map(|xyz| DVec3::from(xyz).normalize_or(DVec3::Z))
    }

    proptest! {
        #[test]
        fn no_unblocked_vector_is_nearer_than_the_clipped_one(
            wish in direction(),
            normals in prop::collection::vec(direction(), 1..5),
            candidates in prop::collection::vec(direction(), 32),
        ) {
            let clipped = clip_velocity(wish, &normals);
            prop_assert!(normals.iter().all(|normal| normal.dot(clipped) > -1e-10));
            let is_free = |candidate: &&DVec3| normals.iter().all(|normal| normal.dot(**candidate) >= 0.0);
            for candidate in candidates.iter().filter(is_free) {
                prop_assert!(candidate.dot(wish) <= clipped.length() + 1e-9);
            }
        }
    }
}

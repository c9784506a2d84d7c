//! The one slide move: go until something is hit, turn along it, and go on for the rest of the time.
//!
//! A body rests exactly on what it touches. It needs no gap, because a sweep is stopped only by moving deeper.

use glam::{DVec3, Vec3Swizzles};
use smallvec::SmallVec;

use super::ground::{Footing, Ground, Reach, WALKABLE};
use crate::collision::{Ellipsoid, Hit, Obstacles};

/// The most things that one move turns along. A corner takes three; the rest allow for curves and seams.
const MAX_BUMPS: usize = 8;
/// The share of its speed by which a velocity may point into a plane and count as along it. It is above rounding,
/// and below what a sweep takes for moving deeper.
const ALONG: f64 = 1e-11;
/// A body that rises faster than this skims up a slope instead of landing on it.
const SKIM_SPEED: f64 = 180.0;

type Normals = SmallVec<[DVec3; MAX_BUMPS]>;

/// How a move takes what it hits.
#[derive(Clone, Copy)]
pub(super) enum Gait {
    /// Keeps its level speed over ground, which has this normal at first. Nothing steep can lift it.
    Walking(DVec3),
    /// Ends on ground that is within reach.
    Flying(Reach),
    /// Slides along everything alike.
    Shoved,
}

/// How a slide ended.
pub(super) struct Slid<T> {
    pub(super) position: DVec3,
    pub(super) velocity: DVec3,
    /// The ground that ended a flight, with the seconds that were left.
    pub(super) landing: Option<(Ground<T>, f64)>,
    /// The first thing too steep to stand on that turned it.
    pub(super) blocker: Option<Hit>,
}

/// A shape among obstacles.
pub(super) struct Slider<'a, T> {
    pub(super) obstacles: &'a Obstacles<'a, T>,
    pub(super) shape: Ellipsoid,
}

impl<T: Copy> Slider<'_, T> {
    /// How far a straight move by `path` gets.
    pub(super) fn straight(&self, from: DVec3, path: DVec3) -> DVec3 {
        from + path * self.obstacles.sweep(self.shape, from, path).map_or(1.0, |(hit, _)| hit.fraction)
    }

    /// Moves for `seconds`.
    pub(super) fn slide(&self, from: DVec3, mut wanted: DVec3, mut seconds: f64, mut gait: Gait) -> Slid<T> {
        let mut slid = Slid { position: from, velocity: wanted, landing: None, blocker: None };
        let mut normals = Normals::new();
        for _ in 0..MAX_BUMPS {
            if slid.velocity == DVec3::ZERO {
                break;
            }
            let path = gait.lifted(slid.velocity) * seconds;
            let Some((hit, tag)) = self.obstacles.sweep(self.shape, slid.position, path) else {
                slid.position += path;
                break;
            };
            slid.position += path * hit.fraction;
            seconds -= seconds * hit.fraction;
            if hit.normal.z < WALKABLE {
                slid.blocker.get_or_insert(hit);
            }
            match &mut gait {
                Gait::Walking(ground) if hit.normal.z >= WALKABLE => *ground = hit.normal,
                Gait::Walking(_) | Gait::Shoved => normals.push(hit.normal),
                Gait::Flying(reach) => {
                    let footing = self.footing(&hit, tag, *reach);
                    if let Footing::OutOfReach = footing {
                        // The round foot would ride up over the edge, so the edge acts as the wall below it would.
                        wanted = along(wanted, &[hit.normal.with_z(0.0).normalize_or_zero()]);
                    }
                    normals.push(hit.normal);
                    let ground = match footing {
                        Footing::Firm(ground) => Some(ground),
                        _ => cradle(&normals).map(|normal| Ground::under(self.shape, slid.position, normal, tag)),
                    };
                    if let Some(ground) = ground.filter(|_| slid.velocity.z <= SKIM_SPEED) {
                        // The walk that follows meets the walls afresh. To turn twice along them would shake.
                        (slid.landing, slid.velocity) = (Some((ground, seconds)), wanted);
                        break;
                    }
                }
            }
            slid.velocity = gait.turned(wanted, &normals);
        }
        slid
    }
}

impl Gait {
    /// The true velocity. A walker's own is level, and the ground lifts it.
    fn lifted(self, velocity: DVec3) -> DVec3 {
        match self {
            Self::Walking(ground) => velocity.with_z(-ground.xy().dot(velocity.xy()) / ground.z),
            _ => velocity,
        }
    }

    /// The nearest velocity to `wanted` that enters none of the planes.
    fn turned(self, wanted: DVec3, normals: &[DVec3]) -> DVec3 {
        let Self::Walking(ground) = self else { return along(wanted, normals) };
        // Seen from above, each plane is a wall along the line where it meets the ground.
        let wall = |normal: &DVec3| (*normal - ground * (normal.z / ground.z)).with_z(0.0).normalize_or_zero();
        along(wanted, &normals.iter().map(wall).collect::<Normals>())
    }
}

/// The nearest vector to `wanted` that points into none of the planes: along one of them, along the crease of two,
/// or zero. It changes smoothly with the planes, which is why no corner shakes.
fn along(wanted: DVec3, normals: &[DVec3]) -> DVec3 {
    let slack = -ALONG * wanted.length();
    let is_free = |vector: &DVec3| normals.iter().all(|normal| normal.dot(*vector) >= slack);
    if is_free(&wanted) {
        return wanted;
    }
    let entered = normals.iter().filter(|normal| normal.dot(wanted) < 0.0);
    let on_planes = entered.map(|&normal| wanted - normal * normal.dot(wanted));
    let pairs = normals.iter().enumerate().flat_map(|(index, &a)| normals[..index].iter().map(move |&b| (a, b)));
    // Taking the difference first keeps the crease of two nearly parallel planes accurate.
    let creases = pairs.map(|(a, b)| a.cross(b - a * a.dot(b).signum()).normalize_or_zero());
    let on_creases = creases.map(|crease| crease * crease.dot(wanted));
    let longest = on_planes.chain(on_creases).filter(is_free).max_by(|a, b| a.dot(wanted).total_cmp(&b.dot(wanted)));
    longest.filter(|vector| vector.length() > -slack).unwrap_or(DVec3::ZERO)
}

/// If planes that are each too steep hold a body up between them: the normal of the ground that they amount to.
fn cradle(normals: &[DVec3]) -> Option<DVec3> {
    let support = (along(DVec3::NEG_Z, normals) + DVec3::Z).normalize_or_zero();
    (normals.len() > 1 && support.z >= WALKABLE).then_some(support)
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
        fn no_free_vector_is_nearer_than_the_turned_one(
            wanted in direction(),
            normals in prop::collection::vec(direction(), 1..5),
            rivals in prop::collection::vec(direction(), 32),
        ) {
            let turned = along(wanted, &normals);
            prop_assert!(normals.iter().all(|normal| normal.dot(turned) > -1e-10));
            for rival in rivals.iter().filter(|rival| normals.iter().all(|normal| normal.dot(**rival) >= 0.0)) {
                prop_assert!(rival.dot(wanted) <= turned.length() + 1e-9);
            }
        }
    }
}

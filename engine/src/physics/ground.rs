//! What a body can stand on, and how it is set down there.
//!
//! A body collides as an ellipsoid but stands as if its foot were flat: on an edge it is held at the height of the
//! surface that ends there, however far it overhangs, and it never rolls off.

use glam::{DVec3, Vec3Swizzles};
use serde::{Deserialize, Serialize};

use super::slide::{Gait, Slider};
use crate::collision::{Ellipsoid, Hit};

/// The tallest ledge that is walked up or down.
pub const STEP_HEIGHT: f64 = 18.0;
/// The least `z` of the ground's normal: 45 degrees, and a hair for brushes that are meant to be exactly that.
pub(super) const WALKABLE: f64 = 0.707;
/// An edge whose contact points up by less than this is beside the body, not under it.
const UNDERFOOT: f64 = 0.05;
/// A contact within about two degrees of a facet is on the facet. So a badly matched seam is no edge.
const ON_FACET: f64 = 0.9995;
/// How far in from its edge a ledge must be flat and have headroom.
const TOEHOLD: f64 = 0.25;
/// The most that the slope underfoot adds to a step: what it rises between the foot and a ledge that the body touches.
const MAX_RUN_UP: f64 = 9.0;
/// Heights that a mapper means to be equal may differ by this much.
const LEVEL: f64 = 1.0 / 32.0;
/// How far a body may be slid sideways off something steep to find ground.
const MAX_SIDESTEP: f64 = 2.0;
/// A body nearer than this to its resting place is left alone, so that rounding never moves it.
const AT_REST: f64 = 1e-6;

/// What a body stands on.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Ground<T> {
    /// Where it is held up.
    pub point: DVec3,
    /// The normal of the surface there.
    pub normal: DVec3,
    /// Whose the surface is.
    pub tag: T,
}

impl<T> Ground<T> {
    /// The plane with `normal` that touches the shape at `centre`.
    pub(super) fn under(shape: Ellipsoid, centre: DVec3, normal: DVec3, tag: T) -> Self {
        Self { point: centre + shape.to_contact(normal), normal, tag }
    }

    /// How much the surface rises over the level part of `path`.
    pub(super) fn rise(&self, path: DVec3) -> f64 {
        -self.normal.xy().dot(path.xy()) / self.normal.z
    }
}

/// How high a ledge may be for a body to get onto it.
#[derive(Clone, Copy)]
pub(super) struct Reach {
    /// The limit follows this plane uphill, but by no more than `run_up`.
    limit: Ground<()>,
    run_up: f64,
}

impl Reach {
    /// Up to `height`.
    pub(super) fn up_to(height: f64) -> Self {
        Self { limit: Ground { point: DVec3::Z * height, normal: DVec3::Z, tag: () }, run_up: 0.0 }
    }

    /// A step above `ground`, for a body that has since `climbed` some way along it.
    pub(super) fn step_from<T>(ground: &Ground<T>, climbed: f64) -> Self {
        let limit = Ground { point: ground.point + DVec3::Z * STEP_HEIGHT, normal: ground.normal, tag: () };
        Self { limit, run_up: MAX_RUN_UP + climbed.max(0.0) }
    }

    /// The limit for a ledge at `point`.
    pub(super) fn at(&self, point: DVec3) -> f64 {
        self.limit.point.z + self.limit.rise(point - self.limit.point).max(0.0).min(self.run_up) + LEVEL
    }
}

/// What a contact offers the foot.
pub(super) enum Footing<T> {
    /// A surface, or the edge of one, to stand on.
    Firm(Ground<T>),
    /// The edge of a ledge that is too high, or has no room above it.
    OutOfReach,
    /// A steep slope, a wall or a ceiling.
    None,
}

impl<T: Copy> Slider<'_, T> {
    /// Judges a contact.
    pub(super) fn footing(&self, hit: &Hit, tag: T, reach: Reach) -> Footing<T> {
        if hit.normal.z < UNDERFOOT {
            return Footing::None;
        }
        let firm = |normal| Footing::Firm(Ground { point: hit.point, normal, tag });
        match (self.surface(hit), hit.normal.z >= WALKABLE) {
            (surface, true) => firm(if surface.z >= WALKABLE { surface } else { hit.normal }),
            (surface, false) if surface.z < WALKABLE => Footing::None,
            (surface, false) if hit.point.z <= reach.at(hit.point) && self.has_headroom(hit) => firm(surface),
            _ => Footing::OutOfReach,
        }
    }

    /// The normal of the facet that is touched or, at an edge or corner, of the flattest one that ends there.
    fn surface(&self, hit: &Hit) -> DVec3 {
        if hit.normal == DVec3::Z {
            return DVec3::Z;
        }
        let rank = |normal: &DVec3| match normal.dot(hit.normal) {
            likeness if likeness > ON_FACET => 1.0 + likeness,
            _ => normal.z,
        };
        self.obstacles.facets_at(hit.point).max_by(|a, b| rank(a).total_cmp(&rank(b))).unwrap_or(hit.normal)
    }

    /// Whether the ledge at an edge is open to the body's full height.
    fn has_headroom(&self, edge: &Hit) -> bool {
        let inward = -edge.normal.with_z(0.0).normalize_or_zero() * TOEHOLD;
        let needle = Ellipsoid::new(0.0, self.shape.tall() - TOEHOLD - LEVEL);
        self.obstacles.overlaps(needle, edge.point + inward + DVec3::Z * self.shape.tall()).next().is_none()
    }

    /// Sets the body at `from` down on ground that is no lower than `lowest`, or up on an edge that it overhangs.
    pub(super) fn settle(&self, from: DVec3, lowest: f64, reach: Reach) -> Option<(DVec3, Ground<T>)> {
        // An edge at that height is found when the body's widest part gets there.
        let probe = self.slide(from, DVec3::NEG_Z * (from.z - lowest).max(0.0), 1.0, Gait::Flying(reach));
        let (ground, _) = probe.landing?;
        let sidestep = probe.position.xy().distance(from.xy());
        if ground.point.z < lowest || sidestep > MAX_SIDESTEP {
            return None;
        }
        let mut rest = self.stand(probe.position, &ground);
        // Only the probe has to go round what is beside the foot. A body that was moved too would walk back, and shake.
        if sidestep > 0.0 && self.obstacles.sweep(self.shape, from, DVec3::Z * (rest.z - from.z)).is_none() {
            rest = from.with_z(rest.z);
        }
        Some((if rest.distance(from) < AT_REST { from } else { rest }, ground))
    }

    /// Lifts a body that touches `ground` to where it would rest if the surface went on beneath it.
    pub(super) fn stand(&self, touching: DVec3, ground: &Ground<T>) -> DVec3 {
        let sunk = ground.point.z - self.shape.to_contact(ground.normal).z - touching.z;
        if sunk > AT_REST { self.straight(touching, DVec3::Z * sunk) } else { touching }
    }
}

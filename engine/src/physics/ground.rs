//! Ground detection: which contacts a body can stand on, and how high a ledge it can step onto.
//!
//! A body collides as an ellipsoid but stands as if its foot were flat: on an edge it is held at the height of the
//! surface that ends there, however far it overhangs, and it never rolls off.

use glam::{DVec3, Vec3Swizzles};
use serde::{Deserialize, Serialize};

use super::tracer::Tracer;
use crate::collision::{Ellipsoid, Hit};

/// The tallest ledge that is walked up or down, by default.
pub const STEP_HEIGHT: f64 = 18.0;
/// The default least `z` of a walkable normal: 45 degrees, with a margin for brushes that are meant to be exactly that.
pub(super) const MIN_WALK_NORMAL: f64 = 0.707;
/// A contact whose normal's `z` is below this is beside the body, not under it.
const MIN_SUPPORT_NORMAL: f64 = 0.05;
/// A contact within about two degrees of a facet's normal is on that facet, so a badly matched seam is not an edge.
const ON_FACET_COSINE: f64 = 0.9995;
/// How far in from its edge a ledge must be flat and have headroom.
const LEDGE_INSET: f64 = 0.25;
/// The most that the slope underfoot adds to the step height: its rise between the foot and a ledge that the body
/// touches.
const MAX_SLOPE_RISE: f64 = 9.0;
/// Heights that a mapper means to be equal may differ by this much.
const HEIGHT_EPSILON: f64 = 1.0 / 32.0;
/// A body nearer than this to its resting place is left alone, so that rounding never moves it.
pub(super) const REST_EPSILON: f64 = 1e-6;

/// What a body stands on.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Ground<T> {
    /// The point of support.
    pub point: DVec3,
    /// The normal of the surface there.
    pub normal: DVec3,
    /// The surface's owner.
    pub tag: T,
}

impl<T> Ground<T> {
    /// The plane with `normal` that touches the shape at `centre`.
    pub(super) fn under(shape: Ellipsoid, centre: DVec3, normal: DVec3, tag: T) -> Self {
        Self { point: centre + shape.contact_offset(normal), normal, tag }
    }

    /// How much the surface rises over the horizontal part of `delta`.
    pub(super) fn rise(&self, delta: DVec3) -> f64 {
        -self.normal.xy().dot(delta.xy()) / self.normal.z
    }
}

/// How high a ledge may be for a body to get onto it.
#[derive(Clone, Copy)]
pub(super) struct StepLimit {
    /// The limit follows this plane uphill, but by no more than `max_slope_rise`.
    limit: Ground<()>,
    max_slope_rise: f64,
}

impl StepLimit {
    /// Up to `height`.
    pub(super) fn up_to(height: f64) -> Self {
        Self { limit: Ground { point: DVec3::Z * height, normal: DVec3::Z, tag: () }, max_slope_rise: 0.0 }
    }

    /// A step above `ground`, for a body that has since `climbed` some way along it.
    pub(super) fn step_from<T>(ground: &Ground<T>, step_height: f64, climbed: f64) -> Self {
        let limit = Ground { point: ground.point + DVec3::Z * step_height, normal: ground.normal, tag: () };
        Self { limit, max_slope_rise: MAX_SLOPE_RISE + climbed.max(0.0) }
    }

    /// The limit for a ledge at `point`.
    pub(super) fn at(&self, point: DVec3) -> f64 {
        self.limit.point.z
            + self.limit.rise(point - self.limit.point).max(0.0).min(self.max_slope_rise)
            + HEIGHT_EPSILON
    }
}

/// A contact, classified by whether it can be stood on.
pub(super) enum GroundContact<T> {
    /// A surface, or the edge of one, to stand on.
    Standable(Ground<T>),
    /// The edge of a ledge that is too high, or has no room above it.
    BlockedLedge,
    /// A steep slope, a wall or a ceiling.
    None,
}

impl<T: Copy> Tracer<'_, T> {
    /// Classifies a contact.
    pub(super) fn ground_contact(&self, hit: &Hit, tag: T, step_limit: StepLimit) -> GroundContact<T> {
        if hit.normal.z < MIN_SUPPORT_NORMAL {
            return GroundContact::None;
        }
        let standable = |normal| GroundContact::Standable(Ground { point: hit.point, normal, tag });
        match (self.surface_normal(hit), hit.normal.z >= self.min_ground_normal) {
            (surface_normal, true) => {
                standable(if surface_normal.z >= self.min_ground_normal { surface_normal } else { hit.normal })
            }
            (surface_normal, false) if surface_normal.z < self.min_ground_normal => GroundContact::None,
            (surface_normal, false) if hit.point.z <= step_limit.at(hit.point) && self.has_headroom(hit) => {
                standable(surface_normal)
            }
            _ => GroundContact::BlockedLedge,
        }
    }

    /// The normal of the facet that is touched or, at an edge or corner, of the flattest one that ends there.
    fn surface_normal(&self, hit: &Hit) -> DVec3 {
        if hit.normal == DVec3::Z {
            return DVec3::Z;
        }
        let rank = |normal: &DVec3| match normal.dot(hit.normal) {
            cosine if cosine > ON_FACET_COSINE => 1.0 + cosine,
            _ => normal.z,
        };
        self.obstacles.facet_normals_at(hit.point).max_by(|a, b| rank(a).total_cmp(&rank(b))).unwrap_or(hit.normal)
    }

    /// Whether the ledge at an edge is open to the body's full height.
    fn has_headroom(&self, edge: &Hit) -> bool {
        let inward = -edge.normal.with_z(0.0).normalize_or_zero() * LEDGE_INSET;
        let probe = Ellipsoid::new(0.0, self.shape.tall() - LEDGE_INSET - HEIGHT_EPSILON);
        self.obstacles.overlaps(probe, edge.point + inward + DVec3::Z * self.shape.tall()).next().is_none()
    }

    /// Lifts a body that touches `ground` to where it would rest if the surface went on beneath it.
    pub(super) fn lift_onto_ground(&self, touching: DVec3, ground: &Ground<T>) -> DVec3 {
        let sunk = ground.point.z - self.shape.contact_offset(ground.normal).z - touching.z;
        if sunk > REST_EPSILON { self.move_straight(touching, DVec3::Z * sunk) } else { touching }
    }
}

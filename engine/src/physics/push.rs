//! Depenetration and pushing: moves a body out of what it overlaps, and along with a mover that carries or pushes it.

use glam::DVec3;

use super::body::Body;
use super::slide_move::SlideMode;
use crate::collision::{Ellipsoid, Obstacles};
use crate::geometry::Bounds;

/// The furthest that one depenetration moves a body.
pub(super) const MAX_DEPENETRATION: f64 = 12.0;
/// Penetration up to this depth is ignored. A gap that is built to fit a body exactly may be this much too tight.
const PENETRATION_SLOP: f64 = 1.0 / 64.0;
/// Leaving a wedge alternates between its sides, so it takes several iterations.
const MAX_ITERATIONS: usize = 16;

impl<T: Copy> Body<T> {
    /// Whether `shape` at `centre` is clear of `obstacles`.
    pub fn fits(obstacles: &Obstacles<T>, shape: Ellipsoid, centre: DVec3) -> bool {
        obstacles.overlaps(shape, centre).all(|overlap| overlap.depth <= PENETRATION_SLOP)
    }

    /// The box whose obstacles [`Body::depenetrate`] needs, after a [push](Body::push) by `delta`.
    pub fn push_region(&self, delta: DVec3) -> Bounds {
        self.bounds().grown(delta.length() + MAX_DEPENETRATION)
    }

    /// Moves the body a short way out of whatever it overlaps. If that fails, it stays put and returns false.
    pub fn depenetrate(&mut self, obstacles: &Obstacles<T>) -> bool {
        let mut position = self.position;
        for _ in 0..MAX_ITERATIONS {
            let deepest = obstacles.overlaps(self.shape(), position).max_by(|a, b| a.depth.total_cmp(&b.depth));
            let Some(overlap) = deepest.filter(|overlap| overlap.depth > PENETRATION_SLOP) else {
                self.translate(position - self.position);
                return true;
            };
            position += overlap.normal * overlap.depth;
            // The centre stays within the old shape, so it cannot have passed through a wall that was not touched.
            if position.distance(self.position) > MAX_DEPENETRATION.min(self.shape().wide()).min(self.shape().tall()) {
                break;
            }
        }
        false
    }

    /// Moves the body by `delta`, sliding along `obstacles`. Its velocity is kept.
    pub fn push(&mut self, obstacles: &Obstacles<T>, delta: DVec3) {
        let result = self.tracer(obstacles).slide_move(self.position, delta, 1.0, SlideMode::Pushed);
        self.translate(result.position - self.position);
    }

    fn translate(&mut self, delta: DVec3) {
        self.position += delta;
        self.peak_foot_height += delta.z.max(0.0);
        if let Some(ground) = &mut self.ground {
            ground.point += delta;
        }
    }
}

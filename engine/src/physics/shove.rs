//! Moving a body against its will: out of what it overlaps, and along with what carries or pushes it.

use glam::DVec3;

use super::body::Body;
use super::slide::Gait;
use crate::collision::{Ellipsoid, Obstacles};
use crate::geometry::Bounds;

/// The furthest that a body is moved in one go to get it out of something.
pub(super) const MAX_NUDGE: f64 = 12.0;
/// A body that is no deeper than this in something is clear of it. Gaps that are built to fit a body exactly may
/// be that much too tight.
const SNUG: f64 = 1.0 / 64.0;
/// Getting out of a wedge goes from side to side, so it takes several nudges.
const MAX_NUDGES: usize = 16;

impl<T: Copy> Body<T> {
    /// Whether `shape` at `centre` is clear of `obstacles`.
    pub fn fits(obstacles: &Obstacles<T>, shape: Ellipsoid, centre: DVec3) -> bool {
        obstacles.overlaps(shape, centre).all(|overlap| overlap.depth <= SNUG)
    }

    /// The box whose obstacles [`Body::nudge_free`] needs, after a [shove](Body::shove) by `path`.
    pub fn shove_region(&self, path: DVec3) -> Bounds {
        self.bounds().grown(path.length() + MAX_NUDGE)
    }

    /// Moves the body a short way out of whatever it overlaps. If that fails, it stays put and returns false.
    pub fn nudge_free(&mut self, obstacles: &Obstacles<T>) -> bool {
        let mut position = self.position;
        for _ in 0..MAX_NUDGES {
            let deepest = obstacles.overlaps(self.shape(), position).max_by(|a, b| a.depth.total_cmp(&b.depth));
            let Some(overlap) = deepest.filter(|overlap| overlap.depth > SNUG) else {
                self.displace(position - self.position);
                return true;
            };
            position += overlap.normal * overlap.depth;
            // The centre stays within the old shape, so it cannot have passed through a wall that was not touched.
            if position.distance(self.position) > MAX_NUDGE.min(self.shape().wide()).min(self.shape().tall()) {
                break;
            }
        }
        false
    }

    /// Moves the body by `path`, sliding along `obstacles`. Its velocity is kept.
    pub fn shove(&mut self, obstacles: &Obstacles<T>, path: DVec3) {
        let slid = self.among(obstacles).slide(self.position, path, 1.0, Gait::Shoved);
        self.displace(slid.position - self.position);
    }

    fn displace(&mut self, path: DVec3) {
        self.position += path;
        self.peak += path.z.max(0.0);
        if let Some(ground) = &mut self.ground {
            ground.point += path;
        }
    }
}

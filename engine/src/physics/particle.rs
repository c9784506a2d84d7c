//! Particle physics: a small sphere that falls, bounces and comes to rest, such as a spark or a casing. It collides by
//! plane shifting.

use glam::DVec3;

use super::GRAVITY;
use super::ground::MIN_WALK_NORMAL;
use crate::collision::{Impact, Sphere, TraversalCache, shift_subtree};
use crate::level::Level;

/// A particle that leaves a floor slower than this comes to rest. It is above what gravity adds in a tick.
const REST_SPEED: f64 = 20.0;

/// A sphere in flight through the static world.
///
/// ```
/// # use halfspace_engine::{math::DVec3, physics::Particle};
/// let mut smoke = Particle::new(DVec3::ZERO, DVec3::X * 40.0, 2.0);
/// smoke.gravity = -30.0;
/// smoke.drag = 1.5;
/// smoke.bounce = 0.0;
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Particle {
    /// In units a second. Setting it wakes a resting particle.
    pub velocity: DVec3,
    /// Its downward acceleration; negative for a particle that rises.
    pub gravity: f64,
    /// The fraction of its speed that it loses to the air in a second.
    pub drag: f64,
    /// The coefficient of restitution: the fraction of its speed into a surface that it keeps when it bounces.
    #[doc(alias = "restitution")]
    pub bounce: f64,
    /// The fraction of its speed along a surface that it loses at each bounce.
    pub friction: f64,
    position: DVec3,
    radius: f64,
    cache: TraversalCache,
    landed: bool,
}

impl Particle {
    /// A particle under ordinary gravity that bounces like a pebble.
    pub fn new(position: DVec3, velocity: DVec3, radius: f64) -> Self {
        Self {
            velocity,
            gravity: GRAVITY,
            drag: 0.0,
            bounce: 0.4,
            friction: 0.3,
            position,
            radius,
            cache: TraversalCache::EMPTY,
            landed: false,
        }
    }

    /// Its centre.
    pub fn position(&self) -> DVec3 {
        self.position
    }

    /// Whether it has stopped, on a floor or because it was made inside a wall.
    pub fn is_resting(&self) -> bool {
        self.landed && self.velocity == DVec3::ZERO
    }

    /// Advances it by `seconds`, or as far as its first bounce, which is returned.
    ///
    /// It caches the planes near it, so if it is moved to another level it may miss a wall.
    #[inline]
    pub fn advance(&mut self, level: &Level, seconds: f64) -> Option<Impact> {
        if self.is_resting() {
            return None;
        }
        self.velocity.z -= self.gravity * seconds;
        self.velocity *= (1.0 - self.drag * seconds).max(0.0);
        let step = self.velocity * seconds;
        let impact = self.trace_to(level, self.position + step);
        self.position += step * impact.map_or(1.0, |impact| impact.fraction);
        self.landed = false;
        impact.inspect(|impact| self.rebound(impact))
    }

    #[inline]
    fn trace_to(&mut self, level: &Level, to: DVec3) -> Option<Impact> {
        let root = self.cache.subtree(level.geometry(), self.position, to, self.radius)?;
        let sweep = |radius| shift_subtree(level, root, &Sphere { radius }, self.position, to);
        // A spark is often made nearer to a wall than its radius. It flies as a point until it is clear.
        sweep(self.radius).and_then(|impact| if impact.starts_inside() { sweep(0.0) } else { Some(impact) })
    }

    fn rebound(&mut self, impact: &Impact) {
        let into = impact.normal * self.velocity.dot(impact.normal);
        self.velocity = (self.velocity - into) * (1.0 - self.friction) - into * self.bounce;
        let settles = impact.normal.z >= MIN_WALK_NORMAL && self.velocity.length() < REST_SPEED;
        if settles || impact.starts_inside() {
            self.velocity = DVec3::ZERO;
            self.landed = true;
        }
    }
}

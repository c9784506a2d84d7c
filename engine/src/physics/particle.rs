//! A small ball that falls, bounces and comes to rest: a spark, a drop, a casing. It collides by plane shifting.

use glam::DVec3;

use super::GRAVITY;
use super::ground::WALKABLE;
use crate::collision::{Impact, Sphere, Vicinity, shift_below};
use crate::level::Level;

/// A ball that leaves a floor slower than this stays on it. It is above what gravity adds in a tick.
const REST_SPEED: f64 = 20.0;

/// A ball in flight through the static world.
///
/// ```
/// # use halfspace_engine::{math::DVec3, physics::Particle};
/// let mut smoke = Particle::new(DVec3::ZERO, DVec3::X * 40.0, 2.0);
/// (smoke.gravity, smoke.drag, smoke.bounce) = (-30.0, 1.5, 0.0);
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Particle {
    /// In units a second. Setting it wakes a resting particle.
    pub velocity: DVec3,
    /// How fast it gains downward speed; negative for what rises.
    pub gravity: f64,
    /// The share of its speed that it loses to the air in a second.
    pub drag: f64,
    /// The share of its speed into a surface with which it leaves it.
    pub bounce: f64,
    /// The share of its speed along a surface that it loses at each bounce.
    pub friction: f64,
    position: DVec3,
    radius: f64,
    vicinity: Vicinity,
    landed: bool,
}

impl Particle {
    /// A particle under ordinary gravity that bounces like a pebble.
    pub fn new(position: DVec3, velocity: DVec3, radius: f64) -> Self {
        let (gravity, drag, bounce, friction) = (GRAVITY, 0.0, 0.4, 0.3);
        Self { velocity, gravity, drag, bounce, friction, position, radius, vicinity: Vicinity::UNKNOWN, landed: false }
    }

    /// Its centre.
    pub fn position(&self) -> DVec3 {
        self.position
    }

    /// Whether it has stopped, on a floor or because it was made inside a wall.
    pub fn is_resting(&self) -> bool {
        self.landed && self.velocity == DVec3::ZERO
    }

    /// Moves it on by `seconds`, or as far as its first bounce, which is returned.
    ///
    /// It remembers the walls near it, so in another level it may miss one.
    #[inline]
    pub fn advance(&mut self, level: &Level, seconds: f64) -> Option<Impact> {
        if self.is_resting() {
            return None;
        }
        self.velocity.z -= self.gravity * seconds;
        self.velocity *= (1.0 - self.drag * seconds).max(0.0);
        let step = self.velocity * seconds;
        let impact = self.look_ahead(level, self.position + step);
        self.position += step * impact.map_or(1.0, |impact| impact.fraction);
        self.landed = false;
        impact.inspect(|impact| self.rebound(impact))
    }

    #[inline]
    fn look_ahead(&mut self, level: &Level, to: DVec3) -> Option<Impact> {
        let root = self.vicinity.subtree(level.geometry(), self.position, to, self.radius)?;
        let sweep = |radius| shift_below(level, root, &Sphere { radius }, self.position, to);
        // A spark is often made nearer to a wall than its radius. It flies as a point until it is clear.
        sweep(self.radius).and_then(|impact| if impact.starts_inside() { sweep(0.0) } else { Some(impact) })
    }

    fn rebound(&mut self, impact: &Impact) {
        let into = impact.normal * self.velocity.dot(impact.normal);
        self.velocity = (self.velocity - into) * (1.0 - self.friction) - into * self.bounce;
        let settles = impact.normal.z >= WALKABLE && self.velocity.length() < REST_SPEED;
        if settles || impact.starts_inside() {
            (self.velocity, self.landed) = (DVec3::ZERO, true);
        }
    }
}

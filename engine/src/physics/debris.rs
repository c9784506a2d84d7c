//! A convex piece that tumbles and settles on a face. Plane shifting sweeps it without turning it, so each step is
//! a sweep and then a turn, and the turn is kept only if the piece still fits.

use glam::{DQuat, DVec3};
use smallvec::SmallVec;

use super::GRAVITY;
use crate::collision::{Convex, Shape, shift};
use crate::level::Level;

/// Enough to slide into the corner between three surfaces.
const MAX_BUMPS: usize = 3;
/// The share of a corner's speed into a surface with which it leaves it.
const BOUNCE: f64 = 0.35;
/// A corner that lands slower than this does not bounce, or the piece would never lie still.
const BOUNCE_SPEED: f64 = 60.0;
/// Coulomb's coefficient, about that of iron on concrete.
const FRICTION: f64 = 0.6;
/// Corners within this share of the radius from a surface bear on it together, so that a face lies without rocking.
const CONTACT_DEPTH: f64 = 0.025;
/// Rounds over the bearing corners; each corrects what the others disturbed.
const CONTACT_ROUNDS: usize = 8;
/// The share of its spin that it loses in each contact, for the rolling resistance that corners lack.
const ROLLING_LOSS: f64 = 0.04;
/// A piece none of whose points moves faster than this is calm.
const CALM_SPEED: f64 = 6.0;
/// It must stay calm this long to rest: long enough for one that balances on an edge to topple.
const CALM_SECONDS: f64 = 0.4;

/// A rigid piece in the static world, with its centre of mass at its shape's reference point.
///
/// ```
/// # use halfspace_engine::{collision::Convex, level::Level, math::DVec3, physics::Debris};
/// # fn demo(level: &Level, wreck: DVec3) {
/// let mut plate = Debris::new(Convex::cuboid(DVec3::new(8.0, 6.0, 1.0)), wreck, DVec3::Z * 300.0, DVec3::X * 9.0);
/// // Each tick:
/// let knock = plate.advance(level, 1.0 / 60.0);
/// let (position, orientation) = (plate.position(), plate.orientation());
/// # }
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Debris {
    shape: Convex,
    turned: Convex,
    position: DVec3,
    orientation: DQuat,
    velocity: DVec3,
    spin: DVec3,
    /// The normals of the last two surfaces touched, the latest first. It is lifted off them to make room for a turn.
    supports: [DVec3; 2],
    calm: f64,
}

impl Debris {
    /// A piece in flight. `spin` is its axis, as long as its radians a second.
    pub fn new(shape: Convex, position: DVec3, velocity: DVec3, spin: DVec3) -> Self {
        let (turned, orientation) = (shape.clone(), DQuat::IDENTITY);
        Self { shape, turned, position, orientation, velocity, spin, supports: [DVec3::Z; 2], calm: 0.0 }
    }

    /// The piece as it is after being turned to `orientation`.
    pub fn oriented(self, orientation: DQuat) -> Self {
        Self { turned: self.shape.turned(orientation), orientation, ..self }
    }

    /// Its centre of mass.
    pub fn position(&self) -> DVec3 {
        self.position
    }

    /// How its shape is turned.
    pub fn orientation(&self) -> DQuat {
        self.orientation
    }

    /// Whether it lies still. A resting piece costs nothing.
    pub fn is_resting(&self) -> bool {
        self.calm >= CALM_SECONDS
    }

    /// Moves it on by `seconds`. Returns the speed of its hardest knock, or 0 if it touched nothing.
    pub fn advance(&mut self, level: &Level, seconds: f64) -> f64 {
        if self.is_resting() {
            return 0.0;
        }
        self.velocity.z -= GRAVITY * seconds;
        let (position, orientation) = (self.position, self.orientation);
        let knock = self.fly(level, seconds);
        self.turn(level, seconds);
        // Judged by how far it got, since a piece that is jammed in a corner keeps trying.
        let swing = 2.0 * (self.orientation - orientation).length() * self.shape.radius();
        let is_calm = self.position.distance(position) + swing < CALM_SPEED * seconds;
        self.calm = if is_calm { self.calm + seconds } else { 0.0 };
        knock
    }

    fn fly(&mut self, level: &Level, mut seconds: f64) -> f64 {
        let mut knock = 0.0f64;
        for _ in 0..MAX_BUMPS {
            let step = self.velocity * seconds;
            let mut impact = shift(level, &self.turned, self.position, self.position + step);
            if impact.is_some_and(|impact| impact.starts_inside()) {
                // A piece that broke off against a wall flies as a point until it is clear.
                impact = shift(level, &Convex::new(&[]), self.position, self.position + step);
            }
            self.position += step * impact.map_or(1.0, |impact| impact.fraction);
            let Some(impact) = impact else { break };
            if impact.starts_inside() {
                (self.velocity, self.spin) = (DVec3::ZERO, DVec3::ZERO);
                break;
            }
            knock = knock.max(-self.velocity.dot(impact.normal));
            self.strike(impact.normal);
            seconds *= 1.0 - impact.fraction;
            // A toppling piece still sinks towards the surface; the turn will make room for that.
            if self.velocity.dot(impact.normal) < 0.0 {
                let along = self.velocity.reject_from_normalized(impact.normal) * seconds;
                self.position += along * free_share(level, &self.turned, self.position, along).unwrap_or(0.0);
                break;
            }
        }
        knock
    }

    /// Applies impulses at the corners that bear on a surface, taking the piece's inertia for a ball's.
    fn strike(&mut self, normal: DVec3) {
        let radius = self.shape.radius();
        let agility = 1.0 / (0.3 * radius * radius).max(f64::EPSILON);
        let depth = self.turned.extent(normal).0 + CONTACT_DEPTH * radius;
        let bearing = self.turned.corners().iter().filter(|corner| corner.dot(normal) <= depth);
        let bounce = if -self.velocity.dot(normal) > BOUNCE_SPEED { BOUNCE } else { 0.0 };
        let leaving = -self.velocity.dot(normal) * bounce;
        // Each corner's totals are limited, not its changes, so that a later round can take back what was too much.
        let mut contacts: SmallVec<[(DVec3, f64, DVec3); 4]> = bearing.map(|&at| (at, 0.0, DVec3::ZERO)).collect();
        for _ in 0..CONTACT_ROUNDS {
            for (corner, pushed, gripped) in &mut contacts {
                let mass = |along: DVec3| 1.0 / (1.0 + corner.cross(along).length_squared() * agility);
                let motion = self.velocity + self.spin.cross(*corner);
                let push = (*pushed + (leaving - motion.dot(normal)) * mass(normal)).max(0.0);
                let slide = motion.reject_from_normalized(normal);
                let grip = (*gripped - slide * mass(slide.normalize_or_zero())).clamp_length_max(push * FRICTION);
                let impulse = normal * (push - *pushed) + grip - *gripped;
                (*pushed, *gripped) = (push, grip);
                self.velocity += impulse;
                self.spin += corner.cross(impulse) * agility;
            }
        }
        self.spin *= 1.0 - ROLLING_LOSS;
        if normal != self.supports[0] {
            self.supports = [normal, self.supports[0]];
        }
    }

    fn turn(&mut self, level: &Level, seconds: f64) {
        let orientation = (DQuat::from_scaled_axis(self.spin * seconds) * self.orientation).normalize();
        let turned = self.shape.turned(orientation);
        if free_share(level, &turned, self.position, DVec3::ZERO).is_none() {
            // No corner moves further than this, so from that high the turned piece can be set down again.
            let height = self.spin.length() * seconds * self.shape.radius();
            let set_down = |lift: DVec3| {
                free_share(level, &self.turned, self.position, lift).filter(|&share| share == 1.0)?;
                Some(lift * (1.0 - free_share(level, &turned, self.position + lift, -lift)?))
            };
            let [last, other] = self.supports;
            match set_down(last * height).or_else(|| set_down((last + other) * height)) {
                Some(rise) => self.position += rise,
                None => return self.spin *= 0.5,
            }
        }
        (self.orientation, self.turned) = (orientation, turned);
    }
}

/// How much of `step` is clear for `shape`; none if it does not fit at `from`.
fn free_share(level: &Level, shape: &Convex, from: DVec3, step: DVec3) -> Option<f64> {
    shift(level, shape, from, from + step).map_or(Some(1.0), |hit| (!hit.starts_inside()).then_some(hit.fraction))
}

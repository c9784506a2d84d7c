//! Rigid-body debris: a convex piece that tumbles and settles on a face. Plane shifting cannot rotate a shape during a
//! sweep, so each step is a sweep and then a rotation, which is kept only if the piece still fits.

use glam::{DQuat, DVec3};
use smallvec::SmallVec;

use crate::collision::{Convex, Shape, shift};
use crate::level::Level;

/// Enough to slide into the corner between three surfaces.
const MAX_BUMPS: usize = 3;
/// The coefficient of restitution.
const RESTITUTION: f64 = 0.35;
/// A corner that lands slower than this does not bounce, or the piece would never lie still.
const BOUNCE_SPEED: f64 = 60.0;
/// Coulomb's coefficient, about that of iron on concrete.
const FRICTION: f64 = 0.6;
/// Corners within this fraction of the radius from a surface are all contacts, so that a face lies without rocking.
const CONTACT_DEPTH: f64 = 0.025;
/// Iterations of the sequential impulse solver.
const SOLVER_ITERATIONS: usize = 8;
/// The fraction of angular velocity lost at each contact. It stands in for rolling resistance, which corners lack.
const ROLLING_LOSS: f64 = 0.04;
/// A piece starts to fall asleep when none of its points moves faster than this.
const SLEEP_SPEED: f64 = 6.0;
/// How long it must stay that slow to sleep: long enough for a piece that balances on an edge to topple.
const SLEEP_SECONDS: f64 = 0.4;

/// A rigid piece in the static world, with its centre of mass at its shape's reference point.
///
/// ```
/// # use halfspace_engine::{collision::Convex, level::Level, math::DVec3, physics::Debris};
/// # fn demo(level: &Level, wreck: DVec3) {
/// let mut plate = Debris::new(Convex::cuboid(DVec3::new(8.0, 6.0, 1.0)), wreck, DVec3::Z * 300.0, DVec3::X * 9.0);
/// // Each tick:
/// let impact_speed = plate.advance(level, 1.0 / 60.0);
/// let position = plate.position();
/// let orientation = plate.orientation();
/// # }
/// ```
#[derive(Clone, Debug, PartialEq)]
#[doc(alias("RigidBody", "gib"))]
pub struct Debris {
    shape: Convex,
    /// `shape` at the current orientation.
    rotated: Convex,
    position: DVec3,
    orientation: DQuat,
    velocity: DVec3,
    angular_velocity: DVec3,
    /// The normals of the last two surfaces touched, the latest first. The piece is lifted off them to make room to
    /// rotate.
    supports: [DVec3; 2],
    sleep_timer: f64,
}

impl Debris {
    /// A piece in flight. `spin` is its angular velocity, in radians a second.
    pub fn new(shape: Convex, position: DVec3, velocity: DVec3, spin: DVec3) -> Self {
        let rotated = shape.clone();
        let orientation = DQuat::IDENTITY;
        Self {
            shape,
            rotated,
            position,
            orientation,
            velocity,
            angular_velocity: spin,
            supports: [DVec3::Z; 2],
            sleep_timer: 0.0,
        }
    }

    /// The piece rotated to `orientation`.
    pub fn oriented(self, orientation: DQuat) -> Self {
        Self { rotated: self.shape.turned(orientation), orientation, ..self }
    }

    /// Its centre of mass.
    pub fn position(&self) -> DVec3 {
        self.position
    }

    /// The rotation of its shape.
    pub fn orientation(&self) -> DQuat {
        self.orientation
    }

    /// Whether it lies still. A resting piece costs nothing.
    #[doc(alias = "is_sleeping")]
    pub fn is_resting(&self) -> bool {
        self.sleep_timer >= SLEEP_SECONDS
    }

    /// Advances it by `seconds`. Returns the speed of its hardest impact, or 0 if it touched nothing.
    pub fn advance(&mut self, level: &Level, seconds: f64) -> f64 {
        if self.is_resting() {
            return 0.0;
        }
        self.velocity.z -= level.gravity() * seconds;
        let position = self.position;
        let orientation = self.orientation;
        let impact_speed = self.translate(level, seconds);
        self.rotate(level, seconds);
        // Measured by displacement, since a piece that is jammed in a corner keeps its velocity.
        let arc = 2.0 * (self.orientation - orientation).length() * self.shape.radius();
        let is_slow = self.position.distance(position) + arc < SLEEP_SPEED * seconds;
        self.sleep_timer = if is_slow { self.sleep_timer + seconds } else { 0.0 };
        impact_speed
    }

    fn translate(&mut self, level: &Level, mut seconds: f64) -> f64 {
        let mut impact_speed = 0.0f64;
        for _ in 0..MAX_BUMPS {
            let step = self.velocity * seconds;
            let mut impact = shift(level, &self.rotated, self.position, self.position + step);
            if impact.is_some_and(|impact| impact.starts_inside()) {
                // A piece that broke off against a wall flies as a point until it is clear.
                impact = shift(level, &Convex::new(&[]), self.position, self.position + step);
            }
            self.position += step * impact.map_or(1.0, |impact| impact.fraction);
            let Some(impact) = impact else { break };
            if impact.starts_inside() {
                self.velocity = DVec3::ZERO;
                self.angular_velocity = DVec3::ZERO;
                break;
            }
            impact_speed = impact_speed.max(-self.velocity.dot(impact.normal));
            self.resolve_contacts(impact.normal);
            seconds *= 1.0 - impact.fraction;
            // A toppling piece still sinks towards the surface; the rotation will make room for that.
            if self.velocity.dot(impact.normal) < 0.0 {
                let along = self.velocity.reject_from_normalized(impact.normal) * seconds;
                self.position += along * free_fraction(level, &self.rotated, self.position, along).unwrap_or(0.0);
                break;
            }
        }
        impact_speed
    }

    /// Applies impulses at the corners that touch a surface, using a sphere's inertia for the piece's.
    fn resolve_contacts(&mut self, normal: DVec3) {
        let radius = self.shape.radius();
        let inverse_inertia = 1.0 / (0.3 * radius * radius).max(f64::EPSILON);
        let depth = self.rotated.extent(normal).0 + CONTACT_DEPTH * radius;
        let touching = self.rotated.corners().iter().filter(|corner| corner.dot(normal) <= depth);
        let bounce = if -self.velocity.dot(normal) > BOUNCE_SPEED { RESTITUTION } else { 0.0 };
        let rebound_speed = -self.velocity.dot(normal) * bounce;
        // Each corner's accumulated impulse is clamped, not its increments, so that a later iteration can undo an
        // excess.
        let mut contacts: SmallVec<[(DVec3, f64, DVec3); 4]> = touching.map(|&at| (at, 0.0, DVec3::ZERO)).collect();
        for _ in 0..SOLVER_ITERATIONS {
            for (corner, total_normal, total_friction) in &mut contacts {
                let mass = |along: DVec3| 1.0 / (1.0 + corner.cross(along).length_squared() * inverse_inertia);
                let motion = self.velocity + self.angular_velocity.cross(*corner);
                let normal_impulse = (*total_normal + (rebound_speed - motion.dot(normal)) * mass(normal)).max(0.0);
                let slide = motion.reject_from_normalized(normal);
                let friction_impulse = (*total_friction - slide * mass(slide.normalize_or_zero()))
                    .clamp_length_max(normal_impulse * FRICTION);
                let impulse = normal * (normal_impulse - *total_normal) + friction_impulse - *total_friction;
                *total_normal = normal_impulse;
                *total_friction = friction_impulse;
                self.velocity += impulse;
                self.angular_velocity += corner.cross(impulse) * inverse_inertia;
            }
        }
        self.angular_velocity *= 1.0 - ROLLING_LOSS;
        if normal != self.supports[0] {
            self.supports = [normal, self.supports[0]];
        }
    }

    fn rotate(&mut self, level: &Level, seconds: f64) {
        let orientation = (DQuat::from_scaled_axis(self.angular_velocity * seconds) * self.orientation).normalize();
        let rotated = self.shape.turned(orientation);
        if free_fraction(level, &rotated, self.position, DVec3::ZERO).is_none() {
            // No corner moves further than this, so from that height the rotated piece can be set down again.
            let height = self.angular_velocity.length() * seconds * self.shape.radius();
            let set_down = |lift: DVec3| {
                free_fraction(level, &self.rotated, self.position, lift).filter(|&fraction| fraction == 1.0)?;
                Some(lift * (1.0 - free_fraction(level, &rotated, self.position + lift, -lift)?))
            };
            let [last, other] = self.supports;
            match set_down(last * height).or_else(|| set_down((last + other) * height)) {
                Some(rise) => self.position += rise,
                None => {
                    self.angular_velocity *= 0.5;
                    return;
                }
            }
        }
        self.orientation = orientation;
        self.rotated = rotated;
    }
}

/// The fraction of `step` that is clear for `shape`; `None` if it does not fit at `from`.
fn free_fraction(level: &Level, shape: &Convex, from: DVec3, step: DVec3) -> Option<f64> {
    shift(level, shape, from, from + step).map_or(Some(1.0), |hit| (!hit.starts_inside()).then_some(hit.fraction))
}

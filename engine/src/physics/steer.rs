//! How a body's intent becomes its velocity, in Quake's manner: friction, acceleration, jumps, air control, swimming.

use glam::DVec3;

use super::body::Body;
use super::ground::{Reach, STEP_HEIGHT, WALKABLE};
use super::shove::MAX_NUDGE;
use crate::collision::{Obstacles, contents};
use crate::geometry::Bounds;
use crate::level::Level;

/// The pull on a falling body, in units a second squared.
pub const GRAVITY: f64 = 800.0;
/// Rises 45.6 units.
pub const JUMP_SPEED: f64 = 270.0;
/// The wished speed is gained this many times over in a second.
const ACCELERATION: f64 = 10.0;
/// The present speed is lost this many times over in a second.
const FRICTION: f64 = 4.0;
/// Below this, friction is that of this speed, so that a body stops instead of slowing for ever.
const STOP_SPEED: f64 = 100.0;
/// In the air, speed is only added up to this much along the wish: enough to steer, and to gain by turning.
const AIR_SPEED: f64 = 30.0;
/// The shares of the wished speed that are left to a crouched body and to a swimmer.
const CROUCH_PACE: f64 = 0.5;
const SWIM_PACE: f64 = 0.7;
/// How fast a swimmer who does nothing sinks, and how fast one who jumps or crouches goes up or down.
const SINK_SPEED: f64 = 40.0;
const STROKE_SPEED: f64 = 160.0;
/// How near a swimmer must be to a bank to leap, the lifts that it tries, and how fast it then goes forward.
const BANK_REACH: f64 = 8.0;
const BANK_LIFTS: [f64; 3] = [32.0, 48.0, 64.0];
const LEAP_SPEED: f64 = 80.0;

/// What a body is trying to do.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Intent {
    /// The level velocity that it wants on foot.
    pub run: DVec3,
    /// The velocity that it wants in a liquid.
    pub swim: DVec3,
    /// Whether it jumps, or swims up.
    pub jump: bool,
    /// Whether it crouches, or swims down.
    pub crouch: bool,
}

/// What a body did in a step of time.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Stride {
    /// The height that its centre gained at once, by a step or by standing up. An eye should ease over it.
    pub stepped: f64,
    /// Whether it jumped.
    pub jumped: bool,
    /// How fast it was falling, if it landed.
    pub landed: Option<f64>,
    /// Whether it is up to its waist in a liquid.
    pub swimming: bool,
}

impl<T: Copy> Body<T> {
    /// The box whose obstacles [`Body::advance`] needs.
    pub fn region(&self, intent: &Intent, seconds: f64) -> Bounds {
        let gain = intent.run.length().max(intent.swim.length()) * ACCELERATION * seconds + JUMP_SPEED;
        let (travel, shape) = ((self.velocity.length() + gain) * seconds, self.build.standing);
        // Up and down it looks for ledges, their headroom and banks; and a slope adds as much as it travels.
        let upright = (shape.tall() + STEP_HEIGHT).max(BANK_LIFTS[2]) + travel;
        let margin = DVec3::new(0.0, 0.0, upright) + shape.radii() + travel + BANK_REACH.max(MAX_NUDGE);
        Bounds { min: self.position - margin, max: self.position + margin }
    }

    /// Lives through `seconds` among `obstacles`, which must hold all that is in its [region](Body::region).
    pub fn advance(&mut self, intent: &Intent, level: &Level, obstacles: &Obstacles<T>, seconds: f64) -> Stride {
        self.nudge_free(obstacles);
        let mut stride = Stride { stepped: self.change_pose(intent.crouch, obstacles), ..Stride::default() };
        self.leap = self.leap.filter(|_| self.velocity.z > 0.0);
        stride.swimming = contents(level, self.position).is_liquid();

        if let Some(bank) = self.leap {
            self.velocity = (bank * LEAP_SPEED).with_z(self.velocity.z);
        } else if stride.swimming {
            self.swim(intent, seconds);
            stride.jumped = self.leap_for_bank(intent, level, obstacles);
        } else if self.ground.is_some() {
            stride.jumped = intent.jump;
            self.run(intent, seconds);
        } else {
            // Steering into a steep slope would hold a body on it.
            let wish = intent.run - self.downhill * intent.run.dot(self.downhill).min(0.0);
            self.accelerate(wish, AIR_SPEED, seconds);
        }

        // Half of gravity before the move and half after follows the parabola exactly, at any length of step.
        let is_afloat = stride.swimming && self.leap.is_none();
        let fall = DVec3::Z * if is_afloat { 0.0 } else { GRAVITY * seconds * 0.5 };
        self.launch(self.velocity);
        if let Some(ground) = self.ground {
            stride.stepped += self.walk(obstacles, ground, seconds);
        } else {
            self.velocity -= fall;
            let falling = -self.velocity.z;
            stride.stepped += self.fly(obstacles, seconds);
            match self.ground {
                Some(_) => stride.landed = Some(falling.max(0.0)),
                None => self.velocity -= fall,
            }
        }
        stride
    }

    fn run(&mut self, intent: &Intent, seconds: f64) {
        if intent.jump {
            self.velocity.z = JUMP_SPEED;
        } else {
            self.velocity.z = 0.0;
            self.brake(STOP_SPEED, seconds);
        }
        self.accelerate(intent.run * if self.crouched { CROUCH_PACE } else { 1.0 }, f64::MAX, seconds);
    }

    fn swim(&mut self, intent: &Intent, seconds: f64) {
        let mut wish = intent.swim * SWIM_PACE;
        if intent.jump != intent.crouch {
            wish.z = if intent.jump { STROKE_SPEED } else { -STROKE_SPEED };
        } else if wish == DVec3::ZERO && self.ground.is_none() {
            wish.z = -SINK_SPEED;
        }
        self.brake(if self.ground.is_some() && wish == DVec3::ZERO { STOP_SPEED } else { 0.0 }, seconds);
        self.accelerate(wish, f64::MAX, seconds);
        (self.peak, self.downhill) = (self.foot() + STEP_HEIGHT, DVec3::ZERO);
    }

    /// Leaps if the body is at the surface and swims at a wall that it could get over.
    fn leap_for_bank(&mut self, intent: &Intent, level: &Level, obstacles: &Obstacles<T>) -> bool {
        let (slider, heading) = (self.among(obstacles), intent.run.normalize_or_zero());
        if heading == DVec3::ZERO || contents(level, self.position + DVec3::Z * slider.shape.tall()).is_liquid() {
            return false;
        }
        let ahead = |from, distance: f64| obstacles.sweep(slider.shape, from, heading * distance).map(|(hit, _)| hit);
        let wall = ahead(self.position, BANK_REACH * 0.5).filter(|hit| hit.normal.dot(heading) < -WALKABLE);
        let is_step =
            |point: DVec3| self.ground.is_some_and(|ground| point.z <= Reach::step_from(&ground, 0.0).at(point));
        if wall.is_none_or(|wall| is_step(wall.point)) {
            return false;
        }
        let is_over = |&lift: &f64| {
            let lifted = slider.straight(self.position, DVec3::Z * lift);
            ahead(lifted, slider.shape.wide() + BANK_REACH * 0.5).is_none_or(|hit| hit.normal.z >= WALKABLE)
        };
        let Some(lift) = BANK_LIFTS.into_iter().find(is_over) else { return false };
        self.velocity.z = (2.0 * GRAVITY * (lift + BANK_REACH * 0.5)).sqrt();
        self.leap = Some(heading);
        true
    }

    fn brake(&mut self, least: f64, seconds: f64) {
        let speed = self.velocity.length();
        let loss = speed.max(least) * FRICTION * seconds;
        self.velocity = if loss < speed { self.velocity * (1.0 - loss / speed) } else { DVec3::ZERO };
    }

    /// Adds speed along `wish`, until there is as much that way as wished or as `limit` allows.
    fn accelerate(&mut self, wish: DVec3, limit: f64, seconds: f64) {
        let (direction, speed) = (wish.normalize_or_zero(), wish.length());
        let lacking = speed.min(limit) - self.velocity.dot(direction);
        let most = speed * ACCELERATION * seconds;
        // A wish that is not a number, as a forged save can bring about, would make `clamp` panic.
        if most >= 0.0 {
            self.velocity += direction * lacking.clamp(0.0, most);
        }
    }

    /// Crouches, or stands if there is room. Returns how far the centre rose.
    fn change_pose(&mut self, crouch: bool, obstacles: &Obstacles<T>) -> f64 {
        if crouch == self.crouched {
            return 0.0;
        }
        // On the ground the foot stays where it is. In the air the centre does, so a crouch tucks the legs up.
        let start = self.position;
        let growth = self.ground.map_or(0.0, |_| self.build.standing.tall() - self.build.crouching.tall());
        if crouch {
            self.crouched = true;
            self.position = self.among(obstacles).straight(start, DVec3::NEG_Z * growth);
        } else if Self::fits(obstacles, self.build.standing, start + DVec3::Z * growth) {
            (self.crouched, self.position) = (false, start + DVec3::Z * growth);
        }
        self.position.z - start.z
    }
}

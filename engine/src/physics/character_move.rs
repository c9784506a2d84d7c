//! Player and machine movement, as in Quake's pmove: friction, acceleration, jumping, air control, swimming and water
//! jumps.

use glam::DVec3;

use super::body::Body;
use super::ground::{MIN_WALK_NORMAL, StepLimit};
use super::push::MAX_DEPENETRATION;
use crate::collision::Obstacles;
use crate::geometry::Bounds;
use crate::level::Level;

/// How fast a swimmer who does nothing sinks, and how fast one who jumps or crouches goes up or down.
const SINK_SPEED: f64 = 40.0;
const SWIM_VERTICAL_SPEED: f64 = 160.0;
/// Water jump: the greatest distance to the bank, the heights that are tried, and the forward speed.
const WATER_JUMP_REACH: f64 = 8.0;
const WATER_JUMP_HEIGHTS: [f64; 3] = [32.0, 48.0, 64.0];
const WATER_JUMP_SPEED: f64 = 80.0;

/// The wish velocities and buttons for one move.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct MoveInput {
    /// The horizontal wish velocity on foot.
    pub run: DVec3,
    /// The wish velocity in a liquid.
    pub swim: DVec3,
    /// Whether it jumps, or swims up.
    pub jump: bool,
    /// Whether it crouches, or swims down.
    pub crouch: bool,
    /// The acceleration of its fall, for this move only, as in a zone of low gravity.
    pub gravity: Option<f64>,
}

/// What happened in one move.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct MoveResult {
    /// The height that the centre gained instantly, by a step or by standing up. The view should smooth it.
    pub stepped: f64,
    /// Whether it jumped.
    pub jumped: bool,
    /// How fast it was falling, if it landed.
    pub landed: Option<f64>,
    /// Whether it is up to its waist in a liquid.
    pub swimming: bool,
    /// The degrees of yaw by which the mover underfoot turned it.
    pub turned: f64,
    /// The entity of a mover that left it no room. The game should put the mover back, or remove the body.
    pub crushed_by: Option<usize>,
}

impl<T: Copy> Body<T> {
    /// The box whose obstacles [`Body::advance`] needs.
    pub fn region(&self, input: &MoveInput, seconds: f64) -> Bounds {
        let acceleration = self.settings.acceleration.max(self.settings.air_acceleration);
        let gain = input.run.length().max(input.swim.length()) * acceleration * seconds + self.settings.jump_speed;
        let travel = (self.velocity.length() + gain) * seconds;
        let shape = self.shapes.standing;
        // Vertical probes look for ledges, their headroom and banks; and a slope adds as much height as the body
        // travels.
        let vertical = (shape.tall() + self.settings.step_height).max(WATER_JUMP_HEIGHTS[2]) + travel;
        let margin = DVec3::new(0.0, 0.0, vertical) + shape.radii() + travel + WATER_JUMP_REACH.max(MAX_DEPENETRATION);
        Bounds { min: self.position - margin, max: self.position + margin }
    }

    /// Moves the body for `seconds` among `obstacles`, which must hold everything in its [region](Body::region).
    #[doc(alias = "pmove")]
    pub fn advance(&mut self, input: &MoveInput, level: &Level, obstacles: &Obstacles<T>, seconds: f64) -> MoveResult {
        self.depenetrate(obstacles);
        let mut result = MoveResult { stepped: self.update_crouch(input.crouch, obstacles), ..MoveResult::default() };
        self.water_jump = self.water_jump.filter(|_| self.velocity.z > 0.0);
        result.swimming = obstacles.contents(level, self.position).is_liquid();

        if let Some(bank) = self.water_jump {
            self.velocity = (bank * WATER_JUMP_SPEED).with_z(self.velocity.z);
        } else if result.swimming {
            self.water_accelerate(input, seconds);
            result.jumped = self.try_water_jump(input, level, obstacles);
        } else if self.ground.is_some() {
            result.jumped = input.jump;
            self.ground_accelerate(input, seconds);
        } else {
            self.air_accelerate(input, seconds);
        }

        // Half of gravity before the move and half after follows the parabola exactly, at any length of step.
        let is_afloat = result.swimming && self.water_jump.is_none();
        let fall = DVec3::Z * if is_afloat { 0.0 } else { self.gravity(input, level) * seconds * 0.5 };
        self.set_velocity(self.velocity);
        if let Some(ground) = self.ground {
            result.stepped += self.walk_move(obstacles, ground, seconds);
        } else {
            self.velocity -= fall;
            let falling = -self.velocity.z;
            result.stepped += self.air_move(obstacles, seconds);
            match self.ground {
                Some(_) => result.landed = Some(falling.max(0.0)),
                None => self.velocity -= fall,
            }
        }
        result
    }

    /// As [`advance`](Self::advance), for a body on a ladder: it moves at `velocity`, and does not fall.
    pub fn climb(&mut self, velocity: DVec3, level: &Level, obstacles: &Obstacles<T>, seconds: f64) -> MoveResult {
        self.depenetrate(obstacles);
        self.ground = None;
        self.water_jump = None;
        self.peak_foot_height = self.foot_height() + self.settings.step_height;
        self.velocity = velocity;
        let stepped = self.update_crouch(false, obstacles) + self.air_move(obstacles, seconds);
        MoveResult { stepped, swimming: obstacles.contents(level, self.position).is_liquid(), ..MoveResult::default() }
    }

    fn gravity(&self, input: &MoveInput, level: &Level) -> f64 {
        input.gravity.or(self.settings.gravity).unwrap_or_else(|| level.gravity())
    }

    fn air_accelerate(&mut self, input: &MoveInput, seconds: f64) {
        let kept = (1.0 - self.settings.air_friction * seconds).max(0.0);
        self.velocity *= DVec3::new(kept, kept, 1.0);
        // Steering into a steep slope would hold a body on it.
        let wish = input.run - self.downhill * input.run.dot(self.downhill).min(0.0);
        self.accelerate(wish, self.settings.air_speed, self.settings.air_acceleration, seconds);
    }

    fn ground_accelerate(&mut self, input: &MoveInput, seconds: f64) {
        if input.jump {
            self.velocity.z = self.settings.jump_speed;
        } else {
            self.velocity.z = 0.0;
            self.apply_friction(self.settings.stop_speed, seconds);
        }
        let wish = input.run * if self.crouched { self.settings.crouch_speed_scale } else { 1.0 };
        self.accelerate(wish, f64::MAX, self.settings.acceleration, seconds);
    }

    fn water_accelerate(&mut self, input: &MoveInput, seconds: f64) {
        let mut wish = input.swim * self.settings.swim_speed_scale;
        if input.jump != input.crouch {
            wish.z = if input.jump { SWIM_VERTICAL_SPEED } else { -SWIM_VERTICAL_SPEED };
        } else if wish == DVec3::ZERO && self.ground.is_none() {
            wish.z = -SINK_SPEED;
        }
        let is_stopping = self.ground.is_some() && wish == DVec3::ZERO;
        self.apply_friction(if is_stopping { self.settings.stop_speed } else { 0.0 }, seconds);
        self.accelerate(wish, f64::MAX, self.settings.acceleration, seconds);
        self.peak_foot_height = self.foot_height() + self.settings.step_height;
        self.downhill = DVec3::ZERO;
    }

    /// Starts a water jump if the body is at the surface and swims at a wall that it could get over.
    fn try_water_jump(&mut self, input: &MoveInput, level: &Level, obstacles: &Obstacles<T>) -> bool {
        let tracer = self.tracer(obstacles);
        let heading = input.run.normalize_or_zero();
        if heading == DVec3::ZERO
            || obstacles.contents(level, self.position + DVec3::Z * tracer.shape.tall()).is_liquid()
        {
            return false;
        }
        let ahead = |from, distance: f64| obstacles.sweep(tracer.shape, from, heading * distance).map(|(hit, _)| hit);
        let wall =
            ahead(self.position, WATER_JUMP_REACH * 0.5).filter(|hit| hit.normal.dot(heading) < -MIN_WALK_NORMAL);
        let step_limit = self.ground.map(|ground| StepLimit::step_from(&ground, self.settings.step_height, 0.0));
        let is_step = |point: DVec3| step_limit.is_some_and(|limit| point.z <= limit.at(point));
        if wall.is_none_or(|wall| is_step(wall.point)) {
            return false;
        }
        let is_over = |&lift: &f64| {
            let lifted = tracer.move_straight(self.position, DVec3::Z * lift);
            ahead(lifted, tracer.shape.wide() + WATER_JUMP_REACH * 0.5)
                .is_none_or(|hit| hit.normal.z >= tracer.min_ground_normal)
        };
        let Some(lift) = WATER_JUMP_HEIGHTS.into_iter().find(is_over) else { return false };
        self.velocity.z = (2.0 * self.gravity(input, level) * (lift + WATER_JUMP_REACH * 0.5)).sqrt();
        self.water_jump = Some(heading);
        true
    }

    fn apply_friction(&mut self, stop_speed: f64, seconds: f64) {
        let speed = self.velocity.length();
        let loss = speed.max(stop_speed) * self.settings.friction * seconds;
        self.velocity = if loss < speed { self.velocity * (1.0 - loss / speed) } else { DVec3::ZERO };
    }

    /// Quake's acceleration: adds speed along `wish`, up to the lesser of the wish speed and `limit`.
    fn accelerate(&mut self, wish: DVec3, limit: f64, acceleration: f64, seconds: f64) {
        let direction = wish.normalize_or_zero();
        let speed = wish.length();
        let add_speed = speed.min(limit) - self.velocity.dot(direction);
        let accel_speed = speed * acceleration * seconds;
        // A NaN wish velocity, which a forged save can cause, would make `clamp` panic.
        if accel_speed >= 0.0 {
            self.velocity += direction * add_speed.clamp(0.0, accel_speed);
        }
    }

    /// Crouches, or stands if there is room. Returns how far the centre rose.
    fn update_crouch(&mut self, crouch: bool, obstacles: &Obstacles<T>) -> f64 {
        if crouch == self.crouched {
            return 0.0;
        }
        // On the ground the foot stays where it is. In the air the centre does, so a crouch tucks the legs up.
        let start = self.position;
        let growth = self.ground.map_or(0.0, |_| self.shapes.standing.tall() - self.shapes.crouching.tall());
        if crouch {
            self.crouched = true;
            self.position = self.tracer(obstacles).move_straight(start, DVec3::NEG_Z * growth);
        } else if Self::fits(obstacles, self.shapes.standing, start + DVec3::Z * growth) {
            self.crouched = false;
            self.position = start + DVec3::Z * growth;
        }
        self.position.z - start.z
    }
}

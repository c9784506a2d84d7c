//! The promised character controller: a [`Body`] that checks its arguments, gathers its own obstacles and rides movers.

use glam::DVec3;

use super::body::{Body, BodyShape};
use super::carry::MoverMove;
use super::character_move::{MoveInput, MoveResult};
use super::ground::Ground;
use super::move_settings::{MAX_RATE, MoveSettings};
use crate::collision::{Collider, CollisionWorld, Ellipsoid, Obstacles};
use crate::error::{ArgumentError, check_range, check_vector};
use crate::geometry::{MAX_COORDINATE, Pose};

/// A smaller body would be no larger than the tolerances of ground detection.
const MIN_RADIUS: f64 = 1.0;
const MAX_RADIUS: f64 = 4096.0;
/// A longer move is cut into steps, so that friction and the broad phase hold.
const MAX_STEP_SECONDS: f64 = 1.0 / 30.0;
/// Bounds the number of those steps.
const MAX_SECONDS: f64 = 10.0;

/// A body that walks, jumps, crouches, swims and climbs in a [`CollisionWorld`]. It is an upright ellipsoid that
/// slides along what it hits, and stands as if its foot were flat.
///
/// ```
/// use halfspace_engine::collision::{CollisionWorld, Ellipsoid};
/// use halfspace_engine::math::DVec3;
/// use halfspace_engine::physics::{CharacterController, MoveInput, MoveSettings};
///
/// # fn demo(world: &CollisionWorld, start: DVec3) -> Result<(), halfspace_engine::ArgumentError> {
/// let mut hero = CharacterController::new(Ellipsoid::new(12.0, 20.0), start, MoveSettings::default())?;
/// // Each tick, after moving the movers:
/// let input = MoveInput { run: DVec3::X * 320.0, ..MoveInput::default() };
/// if let Some(speed) = hero.advance(world, &input, 1.0 / 60.0)?.landed {
///     println!("landed at {} at a speed of {speed}", hero.feet());
/// }
/// # Ok(())
/// # }
/// ```
#[derive(Clone, Debug, PartialEq)]
#[doc(alias("pmove", "kinematic body"))]
pub struct CharacterController {
    body: Body<Collider>,
    own_collider: Option<Collider>,
    is_swimming: bool,
    /// Where the movers were at the last move, in the level's order. `None` until the first move from a new place.
    mover_poses: Option<Vec<(usize, Pose)>>,
}

impl CharacterController {
    /// A body at rest, with its lowest point at `feet`. It keeps its shape when it crouches.
    ///
    /// # Errors
    /// If a radius is not from 1 to 4,096, or `feet` or a setting is out of range.
    pub fn new(shape: Ellipsoid, feet: DVec3, settings: MoveSettings) -> Result<Self, ArgumentError> {
        check_range("a body's horizontal radius", shape.wide(), MIN_RADIUS..=MAX_RADIUS)?;
        check_range("a body's vertical radius", shape.tall(), MIN_RADIUS..=MAX_RADIUS)?;
        check_vector("a body's feet", feet, MAX_COORDINATE)?;
        settings.validate()?;
        let shapes = BodyShape { standing: shape, crouching: shape };
        let body = Body::with_settings(shapes, feet + DVec3::Z * shape.tall(), settings);
        Ok(Self { body, own_collider: None, is_swimming: false, mover_poses: None })
    }

    /// Gives the body a lower shape for crouching, with this vertical radius.
    ///
    /// # Errors
    /// If that is under 1, or over its standing one.
    pub fn with_crouch(mut self, tall: f64) -> Result<Self, ArgumentError> {
        let standing = self.body.shapes.standing;
        check_range("a crouched body's vertical radius", tall, MIN_RADIUS..=standing.tall())?;
        self.body.shapes.crouching = Ellipsoid::new(standing.wide(), tall);
        Ok(self)
    }

    /// Makes it pass through [`Collider::Body`] `id`, which stands for it in the world so that others collide with it.
    #[must_use]
    pub fn with_body_id(self, id: usize) -> Self {
        Self { own_collider: Some(Collider::Body(id)), ..self }
    }

    /// Its tuning.
    pub fn settings(&self) -> &MoveSettings {
        &self.body.settings
    }

    /// Changes its tuning, as on ice.
    ///
    /// # Errors
    /// If a setting is out of range.
    pub fn set_settings(&mut self, settings: MoveSettings) -> Result<(), ArgumentError> {
        settings.validate()?;
        self.body.settings = settings;
        Ok(())
    }

    /// Its current shape.
    pub fn shape(&self) -> Ellipsoid {
        self.body.shape()
    }

    /// The centre of its shape.
    pub fn centre(&self) -> DVec3 {
        self.body.position()
    }

    /// The lowest point of its shape.
    pub fn feet(&self) -> DVec3 {
        self.centre().with_z(self.body.foot_height())
    }

    /// Puts it at rest, standing, with its lowest point at `feet`.
    ///
    /// # Errors
    /// If `feet` is beyond [`MAX_COORDINATE`].
    pub fn teleport(&mut self, feet: DVec3) -> Result<(), ArgumentError> {
        check_vector("a body's feet", feet, MAX_COORDINATE)?;
        let shapes = self.body.shapes;
        self.body = Body::with_settings(shapes, feet + DVec3::Z * shapes.standing.tall(), self.body.settings);
        self.is_swimming = false;
        self.mover_poses = None;
        Ok(())
    }

    /// In units a second. On the ground it is horizontal, and leaves out the motion of the mover underfoot.
    pub fn velocity(&self) -> DVec3 {
        self.body.velocity()
    }

    /// Sets its velocity, within the speed limit, as for a knock or a second jump. Any upward part takes it off the
    /// ground.
    ///
    /// # Errors
    /// If `velocity` is not finite.
    pub fn set_velocity(&mut self, velocity: DVec3) -> Result<(), ArgumentError> {
        if !velocity.is_finite() {
            return Err(ArgumentError::new(format!("a body's velocity must be finite, not {velocity}")));
        }
        self.body.set_velocity(velocity);
        Ok(())
    }

    /// What it stood on at the end of its last move.
    pub fn ground(&self) -> Option<Ground<Collider>> {
        self.body.ground
    }

    /// Whether it is crouched. It stands up only where there is room.
    pub fn is_crouched(&self) -> bool {
        self.body.is_crouched()
    }

    /// Whether its centre was in a liquid in its last move.
    pub fn is_swimming(&self) -> bool {
        self.is_swimming
    }

    /// Moves for `seconds`. First each mover that has moved since the last call carries it or pushes it.
    ///
    /// # Errors
    /// If `seconds` is not from 0 to 10, a wish velocity is over 10,000 along an axis, or the input's gravity is not
    /// from 0 to 10,000.
    pub fn advance(
        &mut self,
        world: &CollisionWorld,
        input: &MoveInput,
        seconds: f64,
    ) -> Result<MoveResult, ArgumentError> {
        check_vector("`run`", input.run, MAX_RATE)?;
        check_vector("`swim`", input.swim, MAX_RATE)?;
        check_range("`gravity`", input.gravity.unwrap_or_default(), 0.0..=MAX_RATE)?;
        check_range("a move's seconds", seconds, 0.0..=MAX_SECONDS)?;
        let input = MoveInput { run: input.run.with_z(0.0), ..*input };
        Ok(self.move_in_steps(world, &input, seconds, |body, obstacles, seconds| {
            body.advance(&input, world.level(), obstacles, seconds)
        }))
    }

    /// As [`advance`](Self::advance), on a ladder or in flight: it moves at `velocity`, and does not fall.
    ///
    /// # Errors
    /// If `seconds` is not from 0 to 10, or `velocity` is over the speed limit.
    pub fn climb(
        &mut self,
        world: &CollisionWorld,
        velocity: DVec3,
        seconds: f64,
    ) -> Result<MoveResult, ArgumentError> {
        check_vector("a climb's velocity", velocity, self.settings().max_speed)?;
        check_range("a move's seconds", seconds, 0.0..=MAX_SECONDS)?;
        // The broad phase reaches as far as the body's velocity takes it.
        self.body.velocity = velocity;
        Ok(self.move_in_steps(world, &MoveInput::default(), seconds, |body, obstacles, seconds| {
            let result = body.climb(velocity, world.level(), obstacles, seconds);
            body.velocity = velocity;
            result
        }))
    }

    fn move_in_steps(
        &mut self,
        world: &CollisionWorld,
        input: &MoveInput,
        seconds: f64,
        step: impl Fn(&mut Body<Collider>, &Obstacles<Collider>, f64) -> MoveResult,
    ) -> MoveResult {
        let own = self.own_collider;
        let others = |other| Some(other) != own;
        if self.mover_poses.is_none() && self.body.velocity.z <= 0.0 {
            self.body.find_ground(&world.obstacles(self.body.region(input, 0.0), &others));
        }
        let mut total = self.follow_movers(world);
        let steps = (seconds / MAX_STEP_SECONDS).ceil();
        for _ in 0..steps as u32 {
            let obstacles = world.obstacles(self.body.region(input, seconds / steps), &others);
            let result = step(&mut self.body, &obstacles, seconds / steps);
            total.stepped += result.stepped;
            total.jumped |= result.jumped;
            total.landed = total.landed.or(result.landed);
            self.is_swimming = result.swimming;
        }
        MoveResult { swimming: self.is_swimming, ..total }
    }

    fn follow_movers(&mut self, world: &CollisionWorld) -> MoveResult {
        let mut result = MoveResult::default();
        let poses = self.mover_poses.get_or_insert_default();
        for (entity, after) in world.movers() {
            let Ok(index) = poses.binary_search_by_key(&entity, |&(entity, _)| entity) else { continue };
            let before = poses[index].1;
            if before == after {
                continue;
            }
            if self.body.rides(entity) {
                result.turned = before.yaw_to(&after);
            }
            if !self.body.follow_mover(world, &MoverMove { entity, before, after }, self.own_collider) {
                result.crushed_by = Some(entity);
            }
        }
        poses.clear();
        poses.extend(world.movers());
        result
    }
}

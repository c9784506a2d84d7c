//! Character controller: a body's state, and its walk move (with step up) and air move for one time step.

use glam::DVec3;
use serde::{Deserialize, Serialize};

use super::ground::{Ground, StepLimit};
use super::move_settings::MoveSettings;
use super::slide_move::SlideMode;
use super::tracer::Tracer;
use crate::collision::{Ellipsoid, Obstacles};
use crate::geometry::Bounds;

/// A step up is taken only if it gains more than this, so that rounding never decides.
const MIN_STEP_GAIN: f64 = 1e-4;
/// A body that spawns at most this far above the ground is snapped to it.
const SPAWN_SNAP_DISTANCE: f64 = 0.25;

/// A body's collision ellipsoids, standing and crouched.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct BodyShape {
    /// Its usual shape.
    pub standing: Ellipsoid,
    /// Its shape when crouched: no wider and no taller.
    pub crouching: Ellipsoid,
}

/// A player's or a machine's character controller. `T` identifies the things that it may stand on.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Body<T> {
    pub(super) position: DVec3,
    /// Horizontal while on the ground, whatever the slope.
    pub(super) velocity: DVec3,
    #[serde(rename = "build")]
    pub(super) shapes: BodyShape,
    pub(super) crouched: bool,
    pub(super) ground: Option<Ground<T>>,
    /// The greatest foot height since the body left the ground. It cannot land on a ledge above that.
    #[serde(rename = "peak")]
    pub(super) peak_foot_height: f64,
    /// The horizontal direction away from the steep slope that the body is sliding down, or zero.
    pub(super) downhill: DVec3,
    /// The direction of the bank, during a water jump.
    #[serde(rename = "leap")]
    pub(super) water_jump: Option<DVec3>,
    /// Only a controller has other than the default, and it is not stored.
    #[serde(skip)]
    pub(super) settings: MoveSettings,
}

impl<T: Copy> Body<T> {
    /// A standing body at rest, with its centre at `position`.
    pub fn new(shapes: BodyShape, position: DVec3) -> Self {
        Self::with_settings(shapes, position, MoveSettings::default())
    }

    pub(super) fn with_settings(shapes: BodyShape, position: DVec3, settings: MoveSettings) -> Self {
        let peak_foot_height = position.z - shapes.standing.tall() + settings.step_height;
        let velocity = DVec3::ZERO;
        let downhill = DVec3::ZERO;
        Self {
            position,
            velocity,
            shapes,
            crouched: false,
            ground: None,
            peak_foot_height,
            downhill,
            water_jump: None,
            settings,
        }
    }

    /// Its centre.
    pub fn position(&self) -> DVec3 {
        self.position
    }

    /// In units a second. Horizontal while on the ground, whatever the slope.
    pub fn velocity(&self) -> DVec3 {
        self.velocity
    }

    /// Sets its velocity. Any upward part takes it off the ground.
    pub fn set_velocity(&mut self, velocity: DVec3) {
        self.velocity = velocity.clamp(DVec3::splat(-self.settings.max_speed), DVec3::splat(self.settings.max_speed));
        if velocity.z > 0.0 {
            self.ground = None;
        }
    }

    /// Its current shape.
    pub fn shape(&self) -> Ellipsoid {
        if self.crouched { self.shapes.crouching } else { self.shapes.standing }
    }

    /// Whether it is crouched.
    pub fn is_crouched(&self) -> bool {
        self.crouched
    }

    /// What it stands on.
    pub fn ground(&self) -> Option<&Ground<T>> {
        self.ground.as_ref()
    }

    /// Its bounding box.
    pub fn bounds(&self) -> Bounds {
        self.shape().bounds(self.position)
    }

    /// Snaps a new body to the ground that it touches, if any, so that it can run or jump at once.
    pub fn find_ground(&mut self, obstacles: &Obstacles<T>) {
        let support = self.tracer(obstacles).snap_to_ground(
            self.position,
            self.foot_height() - SPAWN_SNAP_DISTANCE,
            StepLimit::up_to(self.peak_foot_height),
        );
        if let Some((position, ground)) = support {
            self.position = position;
            self.ground = Some(ground);
        }
    }

    pub(super) fn foot_height(&self) -> f64 {
        self.position.z - self.shape().tall()
    }

    pub(super) fn tracer<'a>(&self, obstacles: &'a Obstacles<'a, T>) -> Tracer<'a, T> {
        Tracer { obstacles, shape: self.shape(), min_ground_normal: self.settings.min_ground_normal }
    }

    /// Moves through air or water, and walks for the remaining time if it lands. Returns the height gained by stepping.
    pub(super) fn air_move(&mut self, obstacles: &Obstacles<T>, seconds: f64) -> f64 {
        let tracer = self.tracer(obstacles);
        let step_limit = StepLimit::up_to(self.peak_foot_height);
        let result = tracer.slide_move(self.position, self.velocity, seconds, SlideMode::Flying(step_limit));
        self.position = result.position;
        self.velocity = result.velocity;
        self.peak_foot_height = self.peak_foot_height.max(self.foot_height());
        let slope =
            result.blocker.filter(|hit| hit.normal.z > 0.0 && result.velocity.z < 0.0 && result.landing.is_none());
        self.downhill = slope.map_or(DVec3::ZERO, |hit| hit.normal.with_z(0.0).normalize_or_zero());

        let landing = match result.landing {
            Some((ground, seconds)) => Some((tracer.lift_onto_ground(self.position, &ground), ground, seconds)),
            // A flat foot lands on an edge as it passes it; the ellipsoid would only touch it further down.
            None if self.velocity.z <= 0.0 => tracer
                .snap_to_ground(self.position, self.foot_height(), step_limit)
                .map(|(landed_at, ground)| (landed_at, ground, 0.0)),
            None => None,
        };
        let Some((landed_at, ground, seconds)) = landing else { return 0.0 };
        self.position = landed_at;
        landed_at.z - result.position.z + self.walk_move(obstacles, ground, seconds)
    }

    /// Step slide move: along the ground, up and down steps, or off an edge. Returns the height gained by stepping.
    pub(super) fn walk_move(&mut self, obstacles: &Obstacles<T>, ground: Ground<T>, seconds: f64) -> f64 {
        let tracer = self.tracer(obstacles);
        let start = self.position;
        let wish_velocity = self.velocity.with_z(0.0);
        let step_height = self.settings.step_height;
        let lowest =
            ground.point.z.min(self.foot_height()) - step_height - wish_velocity.length() * seconds - MIN_STEP_GAIN;

        let flat = tracer.slide_move(start, wish_velocity, seconds, SlideMode::Walking(ground.normal));
        let step_limit = StepLimit::step_from(&ground, step_height, flat.position.z - start.z);
        let heading = wish_velocity.normalize_or_zero();
        let mut end = flat.position;
        let mut velocity = flat.velocity;
        let mut support = None;
        if let Some(blocker) = flat.blocker.filter(|hit| hit.point.z <= step_limit.at(hit.point)) {
            // Try two step heights: the lower fits under a low lintel, and the higher clears anything within the step
            // limit.
            for height in [blocker.point.z, step_limit.at(blocker.point)] {
                let lifted = tracer.move_straight(start, DVec3::Z * (height - self.foot_height()).max(0.0));
                let over = tracer.slide_move(lifted, wish_velocity, seconds, SlideMode::Walking(DVec3::Z));
                let gains = |position: DVec3| (position - end).dot(heading) > MIN_STEP_GAIN;
                let down =
                    gains(over.position).then(|| tracer.snap_to_ground(over.position, lowest, step_limit)).flatten();
                if let Some(down) = down.filter(|down| gains(down.0)) {
                    end = down.0;
                    velocity = over.velocity;
                    support = Some(down);
                    if over.blocker.is_none() {
                        break;
                    }
                }
            }
        }
        let support = support.or_else(|| tracer.snap_to_ground(end, lowest, step_limit));
        self.position = support.map_or(end, |support| support.0);
        self.velocity = velocity;
        self.ground = support.map(|support| support.1);
        self.peak_foot_height = self.foot_height();
        let delta = self.position - start;
        delta.z - ground.rise(delta)
    }
}

//! A walking, jumping, swimming body, and how its velocity carries it through one step of time.

use glam::DVec3;
use serde::{Deserialize, Serialize};

use super::ground::{Ground, Reach, STEP_HEIGHT};
use super::slide::{Gait, Slider};
use crate::collision::{Ellipsoid, Obstacles};
use crate::geometry::Bounds;

/// No body goes faster than this along any axis.
pub(super) const MAX_SPEED: f64 = 2000.0;
/// A step up is taken only if it gains more than this, so that rounding never decides.
const MIN_GAIN: f64 = 1e-4;
/// A body that is put down this little above the ground is on it.
const NEAR_GROUND: f64 = 0.25;

/// The shapes that a body can take.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Build {
    /// Its usual shape.
    pub standing: Ellipsoid,
    /// Its shape when crouched: no wider and no taller.
    pub crouching: Ellipsoid,
}

/// A player or a monster, as physics sees it. `T` tags the things that it may stand on.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Body<T> {
    pub(super) position: DVec3,
    /// On the ground it is level, whatever the slope.
    pub(super) velocity: DVec3,
    pub(super) build: Build,
    pub(super) crouched: bool,
    pub(super) ground: Option<Ground<T>>,
    /// The highest that its foot has been since it left the ground. It cannot land on a ledge above that.
    pub(super) peak: f64,
    /// The level direction away from the steep slope that it is sliding down, or zero.
    pub(super) downhill: DVec3,
    /// The way to the bank that it is leaping onto.
    pub(super) leap: Option<DVec3>,
}

impl<T: Copy> Body<T> {
    /// A standing body at rest, with its centre at `position`.
    pub fn new(build: Build, position: DVec3) -> Self {
        let peak = position.z - build.standing.tall() + STEP_HEIGHT;
        let (velocity, downhill) = (DVec3::ZERO, DVec3::ZERO);
        Self { position, velocity, build, crouched: false, ground: None, peak, downhill, leap: None }
    }

    /// Its centre.
    pub fn position(&self) -> DVec3 {
        self.position
    }

    /// In units a second. On the ground it is level, whatever the slope.
    pub fn velocity(&self) -> DVec3 {
        self.velocity
    }

    /// Sets its velocity. Any upward part takes it off the ground.
    pub fn launch(&mut self, velocity: DVec3) {
        self.velocity = velocity.clamp(DVec3::splat(-MAX_SPEED), DVec3::splat(MAX_SPEED));
        if velocity.z > 0.0 {
            self.ground = None;
        }
    }

    /// Its present shape.
    pub fn shape(&self) -> Ellipsoid {
        if self.crouched { self.build.crouching } else { self.build.standing }
    }

    /// Whether it is crouched.
    pub fn is_crouched(&self) -> bool {
        self.crouched
    }

    /// What it stands on.
    pub fn ground(&self) -> Option<&Ground<T>> {
        self.ground.as_ref()
    }

    /// The box around it.
    pub fn bounds(&self) -> Bounds {
        self.shape().bounds(self.position)
    }

    /// Stands a new body on the ground that it touches, if any, so that it can run or jump at once.
    pub fn find_ground(&mut self, obstacles: &Obstacles<T>) {
        let rest = self.among(obstacles).settle(self.position, self.foot() - NEAR_GROUND, Reach::up_to(self.peak));
        if let Some((position, ground)) = rest {
            (self.position, self.ground) = (position, Some(ground));
        }
    }

    pub(super) fn foot(&self) -> f64 {
        self.position.z - self.shape().tall()
    }

    pub(super) fn among<'a>(&self, obstacles: &'a Obstacles<'a, T>) -> Slider<'a, T> {
        Slider { obstacles, shape: self.shape() }
    }

    /// Goes through air or water, and walks on if it lands. Returns the height that it gained by stepping.
    pub(super) fn fly(&mut self, obstacles: &Obstacles<T>, seconds: f64) -> f64 {
        let (slider, reach) = (self.among(obstacles), Reach::up_to(self.peak));
        let slid = slider.slide(self.position, self.velocity, seconds, Gait::Flying(reach));
        (self.position, self.velocity) = (slid.position, slid.velocity);
        self.peak = self.peak.max(self.foot());
        let slope = slid.blocker.filter(|hit| hit.normal.z > 0.0 && slid.velocity.z < 0.0 && slid.landing.is_none());
        self.downhill = slope.map_or(DVec3::ZERO, |hit| hit.normal.with_z(0.0).normalize_or_zero());

        let landing = match slid.landing {
            Some((ground, seconds)) => Some((slider.stand(self.position, &ground), ground, seconds)),
            // A flat foot lands on an edge as it passes it; the round one would only touch it further down.
            None if self.velocity.z <= 0.0 => {
                slider.settle(self.position, self.foot(), reach).map(|(rest, ground)| (rest, ground, 0.0))
            }
            None => None,
        };
        let Some((rest, ground, seconds)) = landing else { return 0.0 };
        self.position = rest;
        rest.z - slid.position.z + self.walk(obstacles, ground, seconds)
    }

    /// Goes along the ground, up and down steps, or off an edge. Returns the height that it gained by stepping.
    pub(super) fn walk(&mut self, obstacles: &Obstacles<T>, ground: Ground<T>, seconds: f64) -> f64 {
        let (slider, start, wanted) = (self.among(obstacles), self.position, self.velocity.with_z(0.0));
        let lowest = ground.point.z.min(self.foot()) - STEP_HEIGHT - wanted.length() * seconds - MIN_GAIN;

        let level = slider.slide(start, wanted, seconds, Gait::Walking(ground.normal));
        let (reach, heading) = (Reach::step_from(&ground, level.position.z - start.z), wanted.normalize_or_zero());
        let (mut end, mut velocity, mut rest) = (level.position, level.velocity, None);
        if let Some(blocker) = level.blocker.filter(|hit| hit.point.z <= reach.at(hit.point)) {
            // The least lift passes under a low lintel; the most clears whatever else is in reach.
            for height in [blocker.point.z, reach.at(blocker.point)] {
                let lifted = slider.straight(start, DVec3::Z * (height - self.foot()).max(0.0));
                let over = slider.slide(lifted, wanted, seconds, Gait::Walking(DVec3::Z));
                let gains = |place: DVec3| (place - end).dot(heading) > MIN_GAIN;
                let down = gains(over.position).then(|| slider.settle(over.position, lowest, reach)).flatten();
                if let Some(down) = down.filter(|down| gains(down.0)) {
                    (end, velocity, rest) = (down.0, over.velocity, Some(down));
                    if over.blocker.is_none() {
                        break;
                    }
                }
            }
        }
        let rest = rest.or_else(|| slider.settle(end, lowest, reach));
        self.position = rest.map_or(end, |rest| rest.0);
        (self.velocity, self.ground, self.peak) = (velocity, rest.map(|rest| rest.1), self.foot());
        let path = self.position - start;
        path.z - ground.rise(path)
    }
}

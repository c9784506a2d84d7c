//! How a Command moves a player. It needs only the level and the obstacles nearby, and not the World, so a client
//! can run it ahead of the server.

use glam::DVec3;
use halfspace_engine::collision::{Ellipsoid, Obstacles};
use halfspace_engine::geometry::{Bounds, MAX_COORDINATE};
use halfspace_engine::level::Level;
use halfspace_engine::math::Angles;
use halfspace_engine::physics::{Body, Build, Intent, Stride};
use serde::{Deserialize, Serialize};

use super::check::is_sound_body;
use super::space::Owner;
use crate::protocol::{Buttons, Command, TICK_SECONDS};

pub(crate) const PLAYER_BUILD: Build =
    Build { standing: Ellipsoid::new(16.0, 28.0), crouching: Ellipsoid::new(16.0, 16.0) };
pub const RUN_SPEED: f64 = 320.0;
/// One who flies through walls goes this many times as fast.
const FLYING_PACE: f64 = 1.5;
/// The eye's height above the centre: 46 above the floor, or 26 when crouched.
const EYE_STANDING: f64 = 18.0;
const EYE_CROUCHED: f64 = 10.0;
/// The share of the eye's lag that is left after a tick. It is 90% gone in an eighth of a second.
const EYE_EASE: f64 = 0.75;
/// The eye trails by no more than this, and a lag below the second is dropped.
const MAX_EYE_LAG: f64 = 32.0;
const MIN_EYE_LAG: f64 = 1.0 / 64.0;
/// The room that the eye keeps from a ceiling.
const EYE_SHAPE: Ellipsoid = Ellipsoid::new(4.0, 4.0);

/// What is left of `command` when the player is dead.
pub(crate) fn slumped(command: Command) -> Command {
    Command { buttons: Buttons::CROUCH, ..Command::default() }.looking(command.angles())
}

/// The part of a player that its own Commands decide.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Motion {
    pub(crate) body: Body<Owner>,
    pub(crate) angles: Angles,
    /// How far the eye is above its place in the body, while it eases over a step or a change of pose.
    eye_lag: f64,
    /// Whether it flies through walls, by a cheat.
    pub(crate) flies: bool,
}

impl Motion {
    pub(crate) fn new(body: Body<Owner>, angles: Angles) -> Self {
        Self { body, angles, eye_lag: 0.0, flies: false }
    }

    /// Whether it has a player's body, with the eye near its place.
    pub(crate) fn is_sound(&self) -> bool {
        is_sound_body(&self.body, PLAYER_BUILD) && self.eye_lag.abs() <= MAX_EYE_LAG
    }

    pub(crate) fn eye(&self) -> DVec3 {
        self.body.position() + DVec3::Z * (self.eye_height() + self.eye_lag)
    }

    /// Lives through one tick. `gather` gives the obstacles in a box.
    pub(crate) fn advance<'a>(
        &mut self,
        command: Command,
        level: &Level,
        gather: impl FnOnce(Bounds) -> Obstacles<'a, Owner>,
    ) -> Stride {
        self.angles = command.angles();
        let (intent, eye_height) = (self.intent(command), self.eye_height());
        if self.flies {
            self.fly(&intent);
            return Stride::default();
        }
        let obstacles = gather(self.body.region(&intent, TICK_SECONDS));
        let stride = self.body.advance(&intent, level, &obstacles, TICK_SECONDS);

        let lag = (self.eye_lag + eye_height - self.eye_height() - stride.stepped) * EYE_EASE;
        self.eye_lag = if lag.abs() < MIN_EYE_LAG { 0.0 } else { lag.clamp(-MAX_EYE_LAG, MAX_EYE_LAG) };
        if self.eye_lag > 0.0 {
            // An eye that trails above the head must not be carried into a ceiling.
            let height = self.eye_height() + self.eye_lag;
            if let Some((hit, _)) = obstacles.sweep(EYE_SHAPE, self.body.position(), DVec3::Z * height) {
                self.eye_lag = (height * hit.fraction - self.eye_height()).max(0.0);
            }
        }
        stride
    }

    fn fly(&mut self, intent: &Intent) {
        let climb = (f64::from(intent.jump) - f64::from(intent.crouch)) * RUN_SPEED;
        let (velocity, limit) = ((intent.swim + DVec3::Z * climb) * FLYING_PACE, DVec3::splat(MAX_COORDINATE));
        self.body = Body::new(PLAYER_BUILD, (self.body.position() + velocity * TICK_SECONDS).clamp(-limit, limit));
        self.body.launch(velocity);
    }

    fn eye_height(&self) -> f64 {
        if self.body.is_crouched() { EYE_CROUCHED } else { EYE_STANDING }
    }

    fn intent(&self, command: Command) -> Intent {
        let push = |amount: i8| f64::from(amount) / f64::from(Command::FULL);
        let right = self.angles.right();
        let wish = |forward: DVec3| {
            (forward * push(command.forward) + right * push(command.right)).clamp_length_max(1.0) * RUN_SPEED
        };
        Intent {
            run: wish(DVec3::Z.cross(right)),
            swim: wish(self.angles.forward()),
            jump: command.buttons.has(Buttons::JUMP),
            crouch: command.buttons.has(Buttons::CROUCH),
        }
    }
}

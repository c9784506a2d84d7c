//! Player movement (Quake's pmove): how a Command moves a player. It needs only the level and the obstacles nearby, not
//! the World, so a client can run it for prediction.

use crate::hash::Added;
use crate::scenario::{LevelState, Scenario};
use glam::DVec3;
use halfspace_engine::collision::{Ellipsoid, Obstacles};
use halfspace_engine::geometry::{Bounds, MAX_COORDINATE};

use halfspace_engine::math::Angles;
use halfspace_engine::physics::{Body, BodyShape, MoveInput, MoveResult};
use serde::{Deserialize, Serialize};

use crate::entity_ref::EntityRef;
use crate::ladder_movement::climbing_velocity;
use crate::protocol::{Buttons, Command, TICK_SECONDS};
use crate::validation::is_valid_body;

/// A player's body, standing and crouched.
pub(crate) const PLAYER_SHAPES: BodyShape =
    BodyShape { standing: Ellipsoid::new(16.0, 28.0), crouching: Ellipsoid::new(16.0, 16.0) };
/// A player's top running speed, in units a second.
pub const RUN_SPEED: f64 = 320.0;
/// The most by which a script may multiply a player's or a machine's speed.
pub(crate) const MAX_SPEED_FACTOR: f64 = 4.0;
/// The factor on speed in noclip.
const NOCLIP_SPEED_FACTOR: f64 = 1.5;
/// The eye's height above the centre: 46 above the floor, or 26 when crouched.
const EYE_STANDING: f64 = 18.0;
const EYE_CROUCHED: f64 = 10.0;
/// View smoothing: the fraction of the eye's lag that is left after a tick. 90% is gone in an eighth of a second.
const EYE_SMOOTHING: f64 = 0.75;
/// The eye's lag is clamped to the maximum, and dropped below the minimum.
const MAX_EYE_LAG: f64 = 32.0;
const MIN_EYE_LAG: f64 = 1.0 / 64.0;
/// The clearance that the eye keeps from a ceiling.
const EYE_SHAPE: Ellipsoid = Ellipsoid::new(4.0, 4.0);

pub(crate) fn is_speed_factor(factor: Option<f64>) -> bool {
    factor.is_none_or(|factor| (0.0..=MAX_SPEED_FACTOR).contains(&factor))
}

/// The Command of a dead player: it keeps the view angles, and crouches.
pub(crate) fn dead_command(command: Command) -> Command {
    Command { buttons: Buttons::CROUCH, ..Command::default() }.with_angles(command.angles())
}

/// The part of a player's state that its own Commands decide.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct PlayerMovement {
    pub(crate) body: Body<EntityRef>,
    pub(crate) angles: Angles,
    /// How far the eye is above its normal height, while it is smoothed over a step or a crouch.
    eye_lag: f64,
    /// Whether the player flies through walls, by a cheat.
    #[serde(rename = "flies")]
    pub(crate) noclip: bool,
    /// The gravity that a `trigger_setgravity` has given it.
    #[serde(default)]
    pub(crate) gravity: Added<Option<f64>>,
    /// Whether its Commands do not move it, during a cutscene.
    #[serde(default)]
    pub(crate) is_frozen: Added<bool>,
    /// The factor on its speed that a script has set.
    #[serde(default)]
    pub(crate) speed: Added<Option<f64>>,
}

impl PlayerMovement {
    pub(crate) fn new(body: Body<EntityRef>, angles: Angles) -> Self {
        Self {
            body,
            angles,
            eye_lag: 0.0,
            noclip: false,
            gravity: Added(None),
            is_frozen: Added(false),
            speed: Added(None),
        }
    }

    /// Whether the body is a player's, and the eye's lag is in range.
    pub(crate) fn is_valid(&self) -> bool {
        is_valid_body(&self.body, PLAYER_SHAPES)
            && self.gravity.is_none_or(|gravity| gravity >= 0.0)
            && is_speed_factor(*self.speed)
            && self.eye_lag.abs() <= MAX_EYE_LAG
    }

    /// The index of the mover that the player stands on.
    pub(crate) fn ground_mover(&self) -> Option<usize> {
        if let EntityRef::Mover(index) = self.body.ground()?.tag { Some(index) } else { None }
    }

    pub(crate) fn eye(&self) -> DVec3 {
        self.body.position() + DVec3::Z * (self.eye_height() + self.eye_lag)
    }

    /// Puts the player in another body, with no smoothing of the view.
    pub(crate) fn replace_body(&mut self, body: Body<EntityRef>) {
        self.body = body;
        self.eye_lag = 0.0;
    }

    /// Simulates one tick. `gather` returns the obstacles in a box.
    pub(crate) fn advance<'a>(
        &mut self,
        command: Command,
        scenario: &Scenario,
        state: &impl LevelState,
        is_alive: bool,
        gather: impl FnOnce(Bounds) -> Obstacles<'a, EntityRef>,
    ) -> MoveResult {
        let command = if *self.is_frozen { Command::default().with_angles(self.angles) } else { command };
        self.angles = command.angles();
        let mut input = self.input(command);
        let eye_height = self.eye_height();
        if self.noclip {
            self.noclip_move(&input);
            return MoveResult::default();
        }
        *self.gravity = scenario.lasting_gravity(state, self.body.bounds()).or(*self.gravity);
        input.gravity = scenario.zone_gravity(state, self.body.position()).or(*self.gravity);
        let belt =
            self.body.ground().and_then(|ground| scenario.belt_velocity(state, ground.tag)).map(|it| it * TICK_SECONDS);
        let obstacles = gather(self.body.region(&input, TICK_SECONDS).grown(belt.map_or(0.0, DVec3::length)));
        if let Some(belt) = belt {
            self.body.push(&obstacles, belt);
        }
        let mut ladders = scenario.ladders_touching(self.body.bounds()).filter(|_| is_alive);
        let moved = match ladders.find_map(|ladder| climbing_velocity(&ladder, &self.body, command)) {
            Some(velocity) => self.body.climb(velocity, scenario.level(), &obstacles, TICK_SECONDS),
            None => self.body.advance(&input, scenario.level(), &obstacles, TICK_SECONDS),
        };

        let lag = (self.eye_lag + eye_height - self.eye_height() - moved.stepped) * EYE_SMOOTHING;
        self.eye_lag = if lag.abs() < MIN_EYE_LAG { 0.0 } else { lag.clamp(-MAX_EYE_LAG, MAX_EYE_LAG) };
        if self.eye_lag > 0.0 {
            // An eye that trails above the head must not be carried into a ceiling.
            let height = self.eye_height() + self.eye_lag;
            if let Some((hit, _)) = obstacles.sweep(EYE_SHAPE, self.body.position(), DVec3::Z * height) {
                self.eye_lag = (height * hit.fraction - self.eye_height()).max(0.0);
            }
        }
        moved
    }

    fn noclip_move(&mut self, input: &MoveInput) {
        let climb = (f64::from(input.jump) - f64::from(input.crouch)) * RUN_SPEED;
        let velocity = (input.swim + DVec3::Z * climb) * NOCLIP_SPEED_FACTOR;
        let limit = DVec3::splat(MAX_COORDINATE);
        self.body = Body::new(PLAYER_SHAPES, (self.body.position() + velocity * TICK_SECONDS).clamp(-limit, limit));
        self.body.set_velocity(velocity);
    }

    fn eye_height(&self) -> f64 {
        if self.body.is_crouched() { EYE_CROUCHED } else { EYE_STANDING }
    }

    fn input(&self, command: Command) -> MoveInput {
        let push = |amount: i8| f64::from(amount) / f64::from(Command::FULL);
        let speed = RUN_SPEED * self.speed.unwrap_or(1.0);
        let right = self.angles.right();
        let wish = |forward: DVec3| {
            (forward * push(command.forward) + right * push(command.right)).clamp_length_max(1.0) * speed
        };
        MoveInput {
            run: wish(DVec3::Z.cross(right)),
            swim: wish(self.angles.forward()),
            jump: command.buttons.has(Buttons::JUMP),
            crouch: command.buttons.has(Buttons::CROUCH),
            gravity: None,
        }
    }
}

//! View angles: turns the view as a hand on a mouse does. It accelerates, has a top speed, and eases onto its target.

use glam::{DVec2, DVec3};
use halfspace_engine::math::Angles;
use halfspace_sim::protocol::TICK_SECONDS;

/// How quickly the view turns.
#[derive(Clone, Copy, Debug)]
pub(super) struct TurnRate {
    /// The stiffness of the spring that pulls the view, in radians a second. It is critically damped.
    spring: f64,
    /// In degrees a second.
    top_speed: f64,
}

impl TurnRate {
    /// For looking along the path.
    pub(super) const TRAVEL: Self = Self { spring: 9.0, top_speed: 300.0 };

    pub(super) const fn new(spring: f64, top_speed: f64) -> Self {
        Self { spring, top_speed }
    }
}

/// A target that moves faster than this, in degrees a second, has jumped, so its speed is not matched.
const MAX_TARGET_SPEED: f64 = 180.0;

/// Each vector is yaw and pitch, in degrees or degrees a second.
#[derive(Clone, Debug, Default)]
pub(super) struct ViewController {
    view: DVec2,
    velocity: DVec2,
    target: DVec2,
}

impl ViewController {
    pub(super) fn at(angles: Angles) -> Self {
        let view = DVec2::new(angles.yaw.0, angles.pitch.0);
        Self { view, velocity: DVec2::ZERO, target: view }
    }

    pub(super) fn angles(&self) -> Angles {
        Angles::new(self.view.x, self.view.y)
    }

    /// One tick's turn towards `direction`.
    pub(super) fn turn(&mut self, direction: DVec3, rate: TurnRate) {
        let Angles { yaw, pitch } = Angles::along(direction);
        let target = DVec2::new(if direction.truncate() == DVec2::ZERO { self.view.x } else { yaw.0 }, pitch.0);
        let target_velocity = shortest_turn(target - self.target) / TICK_SECONDS;
        let target_velocity = if target_velocity.length() < MAX_TARGET_SPEED { target_velocity } else { DVec2::ZERO };
        let pull = shortest_turn(target - self.view) * rate.spring + (target_velocity - self.velocity) * 2.0;
        self.velocity = (self.velocity + pull * rate.spring * TICK_SECONDS).clamp_length_max(rate.top_speed);
        self.view += self.velocity * TICK_SECONDS;
        self.view.y = self.view.y.clamp(-90.0, 90.0);
        self.target = target;
    }
}

fn shortest_turn(turn: DVec2) -> DVec2 {
    turn.with_x((turn.x + 180.0).rem_euclid(360.0) - 180.0)
}

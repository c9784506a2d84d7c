//! Turns the view as a hand on a mouse does: it speeds up, has a top speed, and eases onto its mark.

use glam::{DVec2, DVec3};
use halfspace_engine::math::Angles;

use halfspace_sim::protocol::TICK_SECONDS;

/// How a turn is made.
#[derive(Clone, Copy)]
pub(super) struct Pace {
    /// The stiffness of the spring that pulls the view, in radians a second. It is critically damped.
    spring: f64,
    /// In degrees a second.
    top_speed: f64,
}

impl Pace {
    /// Looking along the way.
    pub(super) const STROLL: Self = Self { spring: 9.0, top_speed: 300.0 };
    /// Taking aim.
    pub(super) const AIM: Self = Self { spring: 24.0, top_speed: 600.0 };
}

/// A mark that moves faster than this, in degrees a second, has jumped and is not followed.
const FASTEST_MARK: f64 = 180.0;

/// Yaw and pitch, in degrees.
#[derive(Clone, Debug, Default)]
pub(super) struct Gaze {
    view: DVec2,
    turning: DVec2,
    mark: DVec2,
}

impl Gaze {
    pub(super) fn at(angles: Angles) -> Self {
        let view = DVec2::new(angles.yaw.0, angles.pitch.0);
        Self { view, turning: DVec2::ZERO, mark: view }
    }

    pub(super) fn angles(&self) -> Angles {
        Angles::new(self.view.x, self.view.y)
    }

    /// One tick's turn towards `direction`.
    pub(super) fn turn(&mut self, direction: DVec3, pace: Pace) {
        let Angles { yaw, pitch } = Angles::along(direction);
        let mark = DVec2::new(if direction.truncate() == DVec2::ZERO { self.view.x } else { yaw.0 }, pitch.0);
        let drift = shortest(mark - self.mark) / TICK_SECONDS;
        let drift = if drift.length() < FASTEST_MARK { drift } else { DVec2::ZERO };
        let pull = shortest(mark - self.view) * pace.spring + (drift - self.turning) * 2.0;
        self.turning = (self.turning + pull * pace.spring * TICK_SECONDS).clamp_length_max(pace.top_speed);
        self.view += self.turning * TICK_SECONDS;
        (self.view.y, self.mark) = (self.view.y.clamp(-90.0, 90.0), mark);
    }
}

fn shortest(turn: DVec2) -> DVec2 {
    turn.with_x((turn.x + 180.0).rem_euclid(360.0) - 180.0)
}

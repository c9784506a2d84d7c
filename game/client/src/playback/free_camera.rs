//! The free camera (noclip). It uses the player's controls, and also moves while the demo is paused.

use glam::DVec3;
use halfspace_engine::render::Camera;
use halfspace_sim::protocol::{Buttons, Command, PlayerView};

use crate::snapshot_source::SourceContext;
use crate::tick_accumulator::TickAccumulator;

/// In units a second: a little faster than running.
const SPEED: f64 = 400.0;
/// The speed's factor while Fire is held.
const BOOST: f64 = 3.0;

pub(super) struct FreeCamera {
    eye: DVec3,
    ticks: TickAccumulator,
    command: Command,
}

impl FreeCamera {
    /// Starts at the eyes of `player`.
    pub(super) fn new(player: Option<&PlayerView>, context: &mut SourceContext) -> Self {
        let (eye, view_angles) = player.map(|player| (player.eye, player.angles)).unwrap_or_default();
        context.controls.view_angles = view_angles;
        Self { eye, ticks: TickAccumulator::default(), command: Command::default() }
    }

    pub(super) fn fly(&mut self, seconds: f64, context: &mut SourceContext) -> Camera {
        for _ in 0..self.ticks.advance(seconds) {
            self.command = context.controls.build_command(None);
        }
        let view_angles = context.controls.view_angles_at(self.ticks.fraction());
        let Command { forward, right, buttons, .. } = self.command;
        let rise = f64::from(i8::from(buttons.has(Buttons::JUMP)) - i8::from(buttons.has(Buttons::CROUCH)));
        let planar = (view_angles.forward() * f64::from(forward) + view_angles.right() * f64::from(right))
            / f64::from(Command::FULL);
        let speed = if buttons.has(Buttons::FIRE) { SPEED * BOOST } else { SPEED };
        self.eye += (planar + DVec3::Z * rise).clamp_length_max(1.0) * speed * seconds;
        Camera::new(self.eye, view_angles)
    }
}

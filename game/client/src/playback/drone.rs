//! The free camera. It is flown with the player's own controls, through walls, and also while the demo is paused.

use glam::DVec3;
use halfspace_engine::render::Camera;

use crate::{Context, Ticker};
use halfspace_sim::protocol::{Buttons, Command, PlayerView};

/// In units a second: a little faster than running, and three times that with the trigger held.
const SPEED: f64 = 400.0;
const HASTE: f64 = 3.0;

pub(super) struct Drone {
    eye: DVec3,
    ticker: Ticker,
    command: Command,
}

impl Drone {
    /// Starts at the eyes of `player`.
    pub(super) fn launch(player: Option<&PlayerView>, context: &mut Context) -> Self {
        let (eye, view) = player.map(|player| (player.eye, player.angles)).unwrap_or_default();
        context.controls.view = view;
        Self { eye, ticker: Ticker::default(), command: Command::default() }
    }

    pub(super) fn fly(&mut self, seconds: f64, context: &mut Context) -> Camera {
        for _ in 0..self.ticker.advance(seconds) {
            self.command = context.controls.command(None);
        }
        let (view, Command { forward, right, buttons, .. }) =
            (context.controls.view_at(self.ticker.share()), self.command);
        let rise = f64::from(i8::from(buttons.has(Buttons::JUMP)) - i8::from(buttons.has(Buttons::CROUCH)));
        let level = (view.forward() * f64::from(forward) + view.right() * f64::from(right)) / f64::from(Command::FULL);
        let speed = if buttons.has(Buttons::FIRE) { SPEED * HASTE } else { SPEED };
        self.eye += (level + DVec3::Z * rise).clamp_length_max(1.0) * speed * seconds;
        Camera::new(self.eye, view)
    }
}

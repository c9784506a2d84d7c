//! A cutscene's letterbox bars, and the hint that says how to skip it.

use glam::IVec2;
use halfspace_sim::protocol::PlayerView;

use super::context::{HudContext, MARGIN};
use crate::present::canvas::Canvas;
use crate::present::colour::{ASH, faded};

const BLACK: u32 = 0xff00_0000;
const SLIDE_SECONDS: f64 = 0.35;
/// The hint fades in once the sim lets a press skip.
const HINT_DELAY_SECONDS: f64 = 0.5;

#[derive(Default)]
pub(super) struct Letterbox {
    /// When the cutscene began, unless that was before a seek or a load.
    start_time: Option<f64>,
}

impl Letterbox {
    pub(super) fn update(&mut self, before: &PlayerView, after: &PlayerView, now: f64) {
        if before.camera.is_none() && after.camera.is_some() {
            self.start_time = Some(now);
        }
    }

    pub(super) fn draw(&self, context: &HudContext, canvas: &mut Canvas) {
        let left = 1.0 - (self.age(context) / SLIDE_SECONDS).min(1.0);
        let height = (f64::from(bar_height(canvas)) * (1.0 - left * left)) as i32;
        // One unit more covers the pixels that a whole number of units leaves over.
        let size = canvas.size();
        canvas.fill(IVec2::ZERO, IVec2::new(size.x + 1, height), BLACK);
        canvas.fill(IVec2::new(0, size.y - height), IVec2::new(size.x, height) + 1, BLACK);
        canvas.top_inset = canvas.top_inset.max(height);
    }

    pub(super) fn draw_skip_hint(&self, context: &HudContext, canvas: &mut Canvas, button: &str) {
        let colour = faded(ASH, (self.age(context) - HINT_DELAY_SECONDS) / SLIDE_SECONDS);
        let corner = IVec2::new(canvas.size().x - 2 * MARGIN, (bar_height(canvas) - canvas.line_height()) / 2 + 2);
        canvas.write_right(corner, 1, colour, &format!("{button}: skip"));
    }

    fn age(&self, context: &HudContext) -> f64 {
        self.start_time.map_or(f64::INFINITY, |start| context.interp.seconds() - start)
    }
}

/// The height of each bar. At 16:9 they leave a picture of about 2.35:1.
pub(super) fn bar_height(canvas: &Canvas) -> i32 {
    canvas.size().y / 8
}

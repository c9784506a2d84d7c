//! The animated backdrop of menus and the loading screen when no level is shown: a furnace's glow and rising embers.

use glam::{DVec2, IVec2};
use halfspace_engine::math::Random;

use crate::present::canvas::Canvas;
use crate::present::colour::{FURNACE, SOOT, faded};

const COLD: u32 = 0xff14_3c44;
const HEAT: u32 = 0xffb8_3c0c;
const EMBERS: usize = 70;

/// Draws the backdrop over the whole frame.
pub fn draw_backdrop(canvas: &mut Canvas, seconds: f64) {
    let screen = canvas.size() + 1;
    canvas.fill_screen(SOOT);
    for y in 0..screen.y {
        // From -1 at the top to 1 at the bottom.
        let depth = 2.0 * f64::from(y) / f64::from(screen.y) - 1.0;
        let colour =
            if depth < 0.0 { faded(COLD, 0.7 * depth * depth) } else { faded(HEAT, 0.5 * depth * depth * depth) };
        canvas.fill(IVec2::Y * y, IVec2::new(screen.x, 1), colour);
    }
    let mut random = Random::new(0);
    for _ in 0..EMBERS {
        let across = random.unit();
        let start = random.unit();
        let speed = random.between(0.04..0.14);
        let risen = (start + seconds * speed).fract();
        let sway = 0.03 * risen * libm::sin(seconds * speed * 9.0 + start * 40.0);
        let position = DVec2::new(across + sway, 1.0 - risen * 0.9) * screen.as_dvec2();
        let size = if speed > 0.12 { 2 } else { 1 };
        canvas.fill(position.as_ivec2(), IVec2::splat(size), faded(FURNACE, 1.0 - risen));
    }
}

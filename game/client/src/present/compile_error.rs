//! A failed compile, shown in the game: the error over the view, and a leak's trail (Quake's pointfile) in the world.

use glam::{DVec3, IVec2};
use halfspace_engine::render::{Particle, Scene};

use super::canvas::{Canvas, wrap};
use super::colour::{ALARM, ASH, BONE, FURNACE};

/// Units between the dots of a trail, and the dots in one dash.
const DOT_SPACING: f64 = 3.0;
const DASH_DOTS: usize = 16;
/// The dashes move towards the leak at this many dots per second.
const DOTS_PER_SECOND: f64 = 40.0;
/// A longer trail spaces its dots further apart.
const MAX_DOTS: f64 = 8000.0;
const MAX_LINES: usize = 8;
const MARGIN: i32 = 8;
const STRIPE: i32 = 4;

/// Adds an animated dotted line along `trail`.
pub fn add_leak_trail(trail: &[DVec3], scene: &mut Scene) {
    let length: f64 = trail.windows(2).map(|segment| segment[0].distance(segment[1])).sum();
    let spacing = DOT_SPACING.max(length / MAX_DOTS);
    let dots = trail.windows(2).flat_map(|segment| {
        let count = (segment[0].distance(segment[1]) / spacing).ceil() as usize;
        (0..count).map(move |dot| segment[0].lerp(segment[1], dot as f64 / count as f64))
    });
    let phase = (scene.time * DOTS_PER_SECOND) as usize % DASH_DOTS;
    scene.particles.extend(dots.enumerate().map(|(index, position)| match (index + DASH_DOTS - phase) % DASH_DOTS {
        0..4 => Particle::new(position, 3.0, BONE),
        _ => Particle::new(position, 2.0, ALARM),
    }));
}

/// Draws an error on a panel at the top of the view. Its first line is the cause, and the rest quote the file.
pub fn draw(canvas: &mut Canvas, error: &str) {
    let width = canvas.size().x - 2 * MARGIN;
    let line_height = canvas.line_height();
    let (cause, quoted) = error.split_once('\n').unwrap_or((error, ""));
    let part = |text, colour| {
        wrap(text, |line| canvas.width_of(line) <= width - 2 * MARGIN).into_iter().map(move |line| (line, colour))
    };
    let mut lines: Vec<_> = part(cause, FURNACE).chain(part(quoted, BONE)).take(MAX_LINES).collect();
    lines.push(("Mend it and save again.".into(), ASH));
    let height = lines.len() as i32 * line_height + 2 * MARGIN + STRIPE;
    canvas.panel(IVec2::splat(MARGIN), IVec2::new(width, height));
    canvas.top_inset = MARGIN + height;
    canvas.hazard_stripes(IVec2::new(2 * MARGIN, MARGIN + 3), IVec2::new(width - 2 * MARGIN, STRIPE), ALARM);
    for (row, (line, colour)) in (0..).zip(&lines) {
        canvas.write(IVec2::new(2 * MARGIN, 2 * MARGIN + STRIPE + row * line_height), 1, *colour, line);
    }
}

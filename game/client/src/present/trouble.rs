//! What a mapper sees after a broken save: the error over the view, and a leak's way out as a trail in the world.

use glam::{DVec3, IVec2};
use halfspace_engine::render::{Particle, Scene};

use super::canvas::{ALARM, ASH, BONE, Canvas, FURNACE, wrap};

/// Units between the beads of a trail, and how many beads make one dash.
const BEAD_SPACING: f64 = 3.0;
const DASH_BEADS: usize = 16;
/// The dashes run towards the hole at this many beads a second.
const BEADS_A_SECOND: f64 = 40.0;
/// A longer trail has its beads further apart.
const MOST_BEADS: f64 = 8000.0;
const MOST_LINES: usize = 8;
const MARGIN: i32 = 8;
const STRIPE: i32 = 4;

/// Adds beads that run along `trail`.
pub fn compose_trail(trail: &[DVec3], scene: &mut Scene) {
    let length: f64 = trail.windows(2).map(|leg| leg[0].distance(leg[1])).sum();
    let spacing = BEAD_SPACING.max(length / MOST_BEADS);
    let beads = trail.windows(2).flat_map(|leg| {
        let count = (leg[0].distance(leg[1]) / spacing).ceil() as usize;
        (0..count).map(move |bead| leg[0].lerp(leg[1], bead as f64 / count as f64))
    });
    let head = (scene.time * BEADS_A_SECOND) as usize % DASH_BEADS;
    scene.particles.extend(beads.enumerate().map(|(index, position)| match (index + DASH_BEADS - head) % DASH_BEADS {
        0..4 => Particle::new(position, 3.0, BONE),
        _ => Particle::new(position, 2.0, ALARM),
    }));
}

/// Writes an error on a plate at the top of the view. Its first line is the cause, and the rest quote the file.
pub fn draw(canvas: &mut Canvas, error: &str) {
    let (width, pitch) = (canvas.size().x - 2 * MARGIN, canvas.line_height());
    let (cause, quoted) = error.split_once('\n').unwrap_or((error, ""));
    let part = |text, colour| {
        wrap(text, |line| canvas.width_of(line) <= width - 2 * MARGIN).into_iter().map(move |line| (line, colour))
    };
    let mut lines: Vec<_> = part(cause, FURNACE).chain(part(quoted, BONE)).take(MOST_LINES).collect();
    lines.push(("Mend it and save again.".into(), ASH));
    let height = lines.len() as i32 * pitch + 2 * MARGIN + STRIPE;
    canvas.panel(IVec2::splat(MARGIN), IVec2::new(width, height));
    canvas.ceiling = MARGIN + height;
    canvas.hazard(IVec2::new(2 * MARGIN, MARGIN + 3), IVec2::new(width - 2 * MARGIN, STRIPE), ALARM);
    for (row, (line, colour)) in (0..).zip(&lines) {
        canvas.write(IVec2::new(2 * MARGIN, 2 * MARGIN + STRIPE + row * pitch), 1, *colour, line);
    }
}

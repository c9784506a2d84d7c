//! The crosshair, hit markers, and the arcs that show the direction of damage.

use std::collections::VecDeque;

use glam::{DVec2, DVec3, IVec2};
use halfspace_engine::math::Angles;
use halfspace_sim::protocol::{Actor, Event};

use crate::present::canvas::Canvas;
use crate::present::colour::{ALARM, SOOT, faded};

const HIT_SECONDS: f64 = 0.18;
const KILL_SECONDS: f64 = 0.4;
const ARC_SECONDS: f64 = 1.1;
const MAX_ARCS: usize = 8;
/// A damage arc's distance from the centre, its half width, and its thickness in the middle.
const ARC_RADIUS: f64 = 58.0;
const ARC_HALF_WIDTH: f64 = 26.0;
const ARC_THICKNESS: f64 = 4.0;
const ARROWHEAD: f64 = 7.0;

#[derive(Default)]
pub(super) struct Crosshair {
    hit_until: f64,
    kill_until: f64,
    /// The source position and end time of each damage arc.
    arcs: VecDeque<(DVec3, f64)>,
}

impl Crosshair {
    pub(super) fn on_event(&mut self, now: f64, me: Actor, event: &Event) {
        match *event {
            Event::Hurt { victim, at, from, .. } if victim == me && at.truncate().distance(from.truncate()) > 1.0 => {
                // `from` may be on the player's own surface, so only its direction says where the attacker is.
                self.arcs.push_front((at + (from - at).normalize() * 512.0, now + ARC_SECONDS));
                self.arcs.truncate(MAX_ARCS);
            }
            Event::Hurt { victim, by, .. } if by == me && victim != me => self.hit_until = now + HIT_SECONDS,
            Event::Died { victim, by, .. } if by == me && victim != me => self.kill_until = now + KILL_SECONDS,
            _ => {}
        }
    }

    pub(super) fn draw(&self, canvas: &mut Canvas, now: f64, position: DVec3, view: Angles) {
        canvas.draw_image_centred(0, &canvas.ui_art.crosshair);
        if self.kill_until > now {
            draw_hit_marker(canvas, 7..14, faded(ALARM, (self.kill_until - now) / HIT_SECONDS));
        } else if self.hit_until > now {
            draw_hit_marker(canvas, 6..10, faded(u32::MAX, 2.0 * (self.hit_until - now) / HIT_SECONDS));
        }
        for &(from, until) in self.arcs.iter().filter(|(_, until)| *until > now) {
            let direction = from - position;
            let ahead = Angles::new(view.yaw.0, 0.0).forward();
            let on_screen = DVec2::new(direction.dot(view.right()), -direction.dot(ahead)).normalize_or(DVec2::NEG_Y);
            draw_damage_arc(canvas, on_screen, faded(ALARM, (2.0 * (until - now) / ARC_SECONDS).min(0.85)));
        }
    }
}

fn draw_hit_marker(canvas: &mut Canvas, reach: std::ops::Range<i32>, colour: u32) {
    let shade = colour & 0xff00_0000 | SOOT & 0x00ff_ffff;
    for (offset, colour) in [(IVec2::Y, shade), (IVec2::ZERO, colour)] {
        for direction in [[1, 1], [1, -1], [-1, 1], [-1, -1]].map(IVec2::from) {
            for step in reach.clone() {
                canvas.fill(canvas.size() / 2 + direction * step - IVec2::X + offset, IVec2::new(2, 1), colour);
            }
        }
    }
}

/// Draws a crescent with an arrowhead that points along `direction`.
fn draw_damage_arc(canvas: &mut Canvas, direction: DVec2, colour: u32) {
    let middle = (direction * ARC_RADIUS).as_ivec2();
    let reach = ARC_HALF_WIDTH as i32 + 4;
    for offset in (-reach..=reach).flat_map(|y| (-reach..=reach).map(move |x| middle + IVec2::new(x, y))) {
        let aside = offset.as_dvec2().perp_dot(direction).abs();
        let out = offset.as_dvec2().length() - ARC_RADIUS;
        let taper = 1.0 - aside * aside / (ARC_HALF_WIDTH * ARC_HALF_WIDTH);
        if (0.0..ARC_THICKNESS * taper + (ARROWHEAD - aside).max(0.0)).contains(&out) {
            canvas.fill(canvas.size() / 2 + offset, IVec2::ONE, colour);
        }
    }
}

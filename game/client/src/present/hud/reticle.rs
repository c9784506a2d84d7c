//! The middle of the view: the crosshair, the ticks that confirm a hit, and arcs that point to where harm came from.

use std::collections::VecDeque;

use glam::{DVec2, DVec3, IVec2};
use halfspace_engine::math::Angles;

use crate::present::canvas::{ALARM, Canvas, SOOT, faded};
use halfspace_sim::protocol::{Event, Who};

const HIT_SECONDS: f64 = 0.18;
const KILL_SECONDS: f64 = 0.4;
const ARC_SECONDS: f64 = 1.1;
const MAX_ARCS: usize = 8;
/// An arc's distance from the middle, its half width, and its thickness where it points.
const ARC_RADIUS: f64 = 58.0;
const ARC_HALF_WIDTH: f64 = 26.0;
const ARC_THICKNESS: f64 = 4.0;
const BARB: f64 = 7.0;

#[derive(Default)]
pub(super) struct Reticle {
    hit_until: f64,
    kill_until: f64,
    /// Where each wound came from, and when its arc is gone.
    arcs: VecDeque<(DVec3, f64)>,
}

impl Reticle {
    pub(super) fn hear(&mut self, now: f64, me: Who, event: &Event) {
        match *event {
            Event::Hurt { who, at, from, .. } if who == me && at.truncate().distance(from.truncate()) > 1.0 => {
                // A blow lands on the skin, so only its direction says where the attacker is.
                self.arcs.push_front((at + (from - at).normalize() * 512.0, now + ARC_SECONDS));
                self.arcs.truncate(MAX_ARCS);
            }
            Event::Hurt { who, by, .. } if by == me && who != me => self.hit_until = now + HIT_SECONDS,
            Event::Died { who, by, .. } if by == me && who != me => self.kill_until = now + KILL_SECONDS,
            _ => {}
        }
    }

    pub(super) fn draw(&self, canvas: &mut Canvas, now: f64, position: DVec3, view: Angles) {
        canvas.stamp_centred(0, &canvas.interface.crosshair);
        if self.kill_until > now {
            ticks(canvas, 7..14, faded(ALARM, (self.kill_until - now) / HIT_SECONDS));
        } else if self.hit_until > now {
            ticks(canvas, 6..10, faded(u32::MAX, 2.0 * (self.hit_until - now) / HIT_SECONDS));
        }
        for &(from, until) in self.arcs.iter().filter(|(_, until)| *until > now) {
            let (way, ahead) = (from - position, Angles::new(view.yaw.0, 0.0).forward());
            let on_screen = DVec2::new(way.dot(view.right()), -way.dot(ahead)).normalize_or(DVec2::NEG_Y);
            arc(canvas, on_screen, faded(ALARM, (2.0 * (until - now) / ARC_SECONDS).min(0.85)));
        }
    }
}

fn ticks(canvas: &mut Canvas, reach: std::ops::Range<i32>, colour: u32) {
    let shade = colour & 0xff00_0000 | SOOT & 0x00ff_ffff;
    for (offset, colour) in [(IVec2::Y, shade), (IVec2::ZERO, colour)] {
        for way in [[1, 1], [1, -1], [-1, 1], [-1, -1]].map(IVec2::from) {
            for step in reach.clone() {
                canvas.fill(canvas.size() / 2 + way * step - IVec2::X + offset, IVec2::new(2, 1), colour);
            }
        }
    }
}

/// A crescent with a barb on its back, which points along `way`.
fn arc(canvas: &mut Canvas, way: DVec2, colour: u32) {
    let (middle, reach) = ((way * ARC_RADIUS).as_ivec2(), ARC_HALF_WIDTH as i32 + 4);
    for offset in (-reach..=reach).flat_map(|y| (-reach..=reach).map(move |x| middle + IVec2::new(x, y))) {
        let (aside, out) = (offset.as_dvec2().perp_dot(way).abs(), offset.as_dvec2().length() - ARC_RADIUS);
        let taper = 1.0 - aside * aside / (ARC_HALF_WIDTH * ARC_HALF_WIDTH);
        if (0.0..ARC_THICKNESS * taper + (BARB - aside).max(0.0)).contains(&out) {
            canvas.fill(canvas.size() / 2 + offset, IVec2::ONE, colour);
        }
    }
}

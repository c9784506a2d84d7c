//! The console, the line of chat, and the application's own brief news.

use glam::IVec2;

use super::rows::entry;
use crate::present::canvas::{ASH, BONE, Canvas, FURNACE, SOOT, TEAL, faded};

const MARGIN: i32 = 8;
const DROP_SECONDS: f64 = 0.12;
const FADE_SECONDS: f64 = 0.4;

/// The console, which has been open for `seconds`: the end of its `log`, and what is being typed.
pub fn console(canvas: &mut Canvas, log: &[String], typed: &str, seconds: f64) {
    let (room, line) = (canvas.size(), canvas.line_height());
    let height = (f64::from(room.y * 3 / 5) * (seconds / DROP_SECONDS).min(1.0)) as i32;
    canvas.fill(IVec2::ZERO, IVec2::new(room.x + 1, height), faded(SOOT, 0.88));
    canvas.hazard(IVec2::Y * height, IVec2::new(room.x + 1, 4), FURNACE);
    let mut place = IVec2::new(MARGIN, height - line - 3);
    canvas.fill(IVec2::new(0, place.y - 4), IVec2::new(room.x + 1, line + 7), faded(TEAL, 0.1));
    canvas.write(place, 1, FURNACE, ">");
    entry(canvas, place + IVec2::X * 10, room.x - 4 * MARGIN, typed, seconds);
    place.y -= 5;
    for said in log.iter().rev().take((height / line) as usize) {
        // A tab parts a name from its meaning.
        let (name, said) = said.split_once('\t').unwrap_or(("", said));
        let indent = if name.is_empty() { 0 } else { room.x * 3 / 10 };
        let colour = if said.starts_with('>') {
            TEAL
        } else if name.is_empty() {
            BONE
        } else {
            ASH
        };
        for part in canvas.wrapped(said, room.x - 2 * MARGIN - indent).iter().rev() {
            place.y -= line;
            canvas.write(place + IVec2::X * indent, 1, colour, part);
        }
        canvas.write(place, 1, BONE, name);
    }
}

/// The line that is being typed to the other players.
pub fn chat(canvas: &mut Canvas, typed: &str, seconds: f64) {
    let room = canvas.size();
    let size = IVec2::new(room.x * 2 / 3, 22);
    let corner = IVec2::new((room.x - size.x) / 2, room.y * 2 / 3);
    canvas.panel(corner, size);
    canvas.write(corner + IVec2::new(MARGIN + 2, 7), 1, FURNACE, "Say");
    entry(canvas, corner + IVec2::new(40, 7), size.x - 54, typed, seconds);
}

/// News at the top of the frame, under any other, which goes in `seconds_left`.
pub fn toast(canvas: &mut Canvas, text: &str, seconds_left: f64) {
    let (room, line, strength) = (canvas.size(), canvas.line_height(), seconds_left / FADE_SECONDS);
    let mut lines = canvas.wrapped(text, room.x * 4 / 5);
    lines.truncate(4);
    let width = lines.iter().map(|line| canvas.width_of(line)).max().unwrap_or(0);
    let size = IVec2::new(width + 2 * MARGIN + 3, lines.len() as i32 * line + 6);
    let corner = IVec2::new(room.x - size.x - MARGIN, canvas.ceiling + MARGIN);
    canvas.ceiling += size.y + 2;
    canvas.fill(corner, size, faded(SOOT, strength.min(0.9)));
    canvas.fill(corner, size.with_x(3), faded(TEAL, strength));
    for (index, part) in (0..).zip(&lines) {
        canvas.write(corner + IVec2::new(MARGIN + 3, 5 + index * line), 1, faded(BONE, strength), part);
    }
}

//! Drawing of the drop-down console, the chat line and toast notifications.

use glam::IVec2;

use super::widgets::draw_text_input;
use crate::present::canvas::Canvas;
use crate::present::colour::{ASH, BONE, FURNACE, SOOT, TEAL, faded};

const MARGIN: i32 = 8;
const DROP_SECONDS: f64 = 0.12;
const FADE_SECONDS: f64 = 0.4;

/// Draws the console as it is `seconds` after it opened: the end of its `log`, and the input line.
pub fn draw_console(canvas: &mut Canvas, log: &[String], typed: &str, seconds: f64) {
    let screen = canvas.size();
    let line = canvas.line_height();
    let height = (f64::from(screen.y * 3 / 5) * (seconds / DROP_SECONDS).min(1.0)) as i32;
    canvas.fill(IVec2::ZERO, IVec2::new(screen.x + 1, height), faded(SOOT, 0.88));
    canvas.hazard_stripes(IVec2::Y * height, IVec2::new(screen.x + 1, 4), FURNACE);
    let mut position = IVec2::new(MARGIN, height - line - 3);
    canvas.fill(IVec2::new(0, position.y - 4), IVec2::new(screen.x + 1, line + 7), faded(TEAL, 0.1));
    canvas.write(position, 1, FURNACE, ">");
    draw_text_input(canvas, position + IVec2::X * 10, screen.x - 4 * MARGIN, typed, seconds);
    position.y -= 5;
    for text in log.iter().rev().take((height / line) as usize) {
        // A tab separates a name from its description.
        let (name, text) = text.split_once('\t').unwrap_or(("", text));
        let indent = if name.is_empty() { 0 } else { screen.x * 3 / 10 };
        let colour = if text.starts_with('>') {
            TEAL
        } else if name.is_empty() {
            BONE
        } else {
            ASH
        };
        for part in canvas.wrapped(text, screen.x - 2 * MARGIN - indent).iter().rev() {
            position.y -= line;
            canvas.write(position + IVec2::X * indent, 1, colour, part);
        }
        canvas.write(position, 1, BONE, name);
    }
}

/// Draws the chat input line.
pub fn draw_chat(canvas: &mut Canvas, typed: &str, seconds: f64) {
    let screen = canvas.size();
    let size = IVec2::new(screen.x * 2 / 3, 22);
    let corner = IVec2::new((screen.x - size.x) / 2, screen.y * 2 / 3);
    canvas.panel(corner, size);
    canvas.write(corner + IVec2::new(MARGIN + 2, 7), 1, FURNACE, "Say");
    draw_text_input(canvas, corner + IVec2::new(40, 7), size.x - 54, typed, seconds);
}

/// Draws a notification at the top right, below any others. It fades out as `seconds_left` nears 0.
pub fn draw_toast(canvas: &mut Canvas, text: &str, seconds_left: f64) {
    let screen = canvas.size();
    let line = canvas.line_height();
    let strength = seconds_left / FADE_SECONDS;
    let mut lines = canvas.wrapped(text, screen.x * 4 / 5);
    lines.truncate(4);
    let width = lines.iter().map(|line| canvas.width_of(line)).max().unwrap_or(0);
    let size = IVec2::new(width + 2 * MARGIN + 3, lines.len() as i32 * line + 6);
    let corner = IVec2::new(screen.x - size.x - MARGIN, canvas.top_inset + MARGIN);
    canvas.top_inset += size.y + 2;
    canvas.fill(corner, size, faded(SOOT, strength.min(0.9)));
    canvas.fill(corner, size.with_x(3), faded(TEAL, strength));
    for (index, part) in (0..).zip(&lines) {
        canvas.write(corner + IVec2::new(MARGIN + 3, 5 + index * line), 1, faded(BONE, strength), part);
    }
}

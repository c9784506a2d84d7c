//! Menu widgets: a row with its toggle, choice, slider, text field or key caps.

use glam::IVec2;

use super::layout::Layout;
use super::page_view::{PageView, Value};
use crate::present::canvas::Canvas;
use crate::present::colour::{ASH, BONE, FURNACE, SOOT, TEAL, faded};

/// The offset from a row's corner to its label.
const INSET: IVec2 = IVec2::new(10, 5);
/// The width of a slider's segment, including its gap.
const SEGMENT: i32 = 4;
const CAP_HEIGHT: i32 = 13;
const CAP_FACE: u32 = 0xff34_4248;
const CAP_EDGE: u32 = 0xff62_747a;

pub(super) fn draw_row(
    canvas: &mut Canvas,
    page: &PageView,
    index: usize,
    corner: IVec2,
    layout: &Layout,
    seconds: f64,
) {
    let row = &page.rows[index];
    let is_selected = index == page.selected;
    let text = corner + INSET;
    if row.value == Value::Heading {
        let heading = row.label.to_uppercase();
        let rule = canvas.width_of(&heading) + 2;
        canvas.write(text + IVec2::new(-4, 1), 1, FURNACE, &heading);
        canvas.fill(text + IVec2::new(rule, 5), IVec2::new(layout.row.x - rule - 16, 1), faded(FURNACE, 0.3));
        return;
    }
    if is_selected {
        draw_highlight(canvas, corner, layout.row - IVec2::Y, seconds);
    }
    let text_colour = if row.is_disabled {
        faded(ASH, 0.55)
    } else if is_selected {
        u32::MAX
    } else {
        BONE
    };
    let (left, width) = layout.control(&row.value);
    let start = text.with_x(left);
    let end = text.with_x(corner.x + layout.row.x - 8);
    let available = match &row.value {
        Value::None => end.x,
        Value::Note(note) => end.x - canvas.width_of(note) - 8,
        _ => left - 4,
    };
    canvas.write(text, 1, text_colour, &canvas.ellipsised(&row.label, available - text.x));

    let accent = if is_selected { FURNACE } else { faded(TEAL, 0.8) };
    let is_editing = is_selected && page.is_editing;
    match &row.value {
        Value::None | Value::Heading => {}
        Value::Note(note) => canvas.write_right(end, 1, if is_selected { BONE } else { ASH }, note),
        &Value::Toggle(is_on) => {
            draw_recess(canvas, start - IVec2::Y, IVec2::new(26, 10));
            canvas.bar(
                start + IVec2::X * if is_on { 13 } else { 1 },
                IVec2::new(12, 8),
                1.0,
                if is_on { accent } else { CAP_EDGE },
            );
            canvas.write(
                start + IVec2::X * 34,
                1,
                if is_on { text_colour } else { ASH },
                if is_on { "On" } else { "Off" },
            );
        }
        Value::Choice(choice) => {
            let choice = canvas.ellipsised(choice, width - 24);
            draw_arrow(canvas, start + IVec2::X * 4, -1, accent);
            draw_arrow(canvas, start + IVec2::X * (width - 5), 1, accent);
            canvas.write(start + IVec2::X * (width - canvas.width_of(&choice)) / 2, 1, text_colour, &choice);
        }
        Value::Slider(fraction, readout) => {
            let lit = (fraction.clamp(0.0, 1.0) * f64::from(width - SEGMENT)) as i32 / SEGMENT * SEGMENT;
            for x in (0..=width - SEGMENT).step_by(SEGMENT as usize) {
                let colour = if x < lit { accent } else { faded(ASH, 0.25) };
                canvas.fill(start + IVec2::new(x, 1), IVec2::new(SEGMENT - 1, 6), colour);
            }
            canvas.fill(start + IVec2::new(lit, -2), IVec2::new(SEGMENT - 1, 12), text_colour);
            canvas.write_right(end, 1, text_colour, readout);
        }
        Value::TextField(typed) => {
            draw_recess(canvas, start - IVec2::Y * 3, IVec2::new(width, 14));
            let position = start + IVec2::X * 4;
            let available = width - 12;
            if is_editing {
                draw_text_input(canvas, position, available, typed, seconds);
            } else {
                canvas.write(position, 1, text_colour, &canvas.ellipsised(typed, available));
            }
        }
        Value::Bindings(_) if is_editing => {
            canvas.write(start, 1, faded(FURNACE, 0.75 + pulse(seconds) / 4.0), "Press a button")
        }
        Value::Bindings(labels) if labels.is_empty() => canvas.write(start, 1, faded(ASH, 0.55), "none"),
        Value::Bindings(labels) => {
            let mut position = start - IVec2::Y * 2;
            for label in labels {
                if position.x + key_cap_width(canvas, label) <= end.x {
                    draw_key_cap(canvas, position, label);
                }
                position.x += key_cap_width(canvas, label) + 4;
            }
        }
    }
}

/// Draws the selection highlight, a glow that fades from the row's left end.
pub(super) fn draw_highlight(canvas: &mut Canvas, corner: IVec2, size: IVec2, seconds: f64) {
    const BAND: i32 = 2;
    const EMBER: u32 = 0xffd8_5410;
    for x in (0..size.x).step_by(BAND as usize) {
        let left = 1.0 - f64::from(x) / f64::from(size.x);
        let glow = (0.62 + 0.06 * pulse(seconds)) * left * left.sqrt();
        canvas.fill(corner + IVec2::X * x, IVec2::new(BAND, size.y), faded(EMBER, glow));
        for y in [0, size.y - 1] {
            canvas.fill(corner + IVec2::new(x, y), IVec2::new(BAND, 1), faded(FURNACE, 0.6 * left));
        }
    }
    canvas.fill(corner, size.with_x(3), FURNACE);
}

/// Draws text that is being edited, with its caret. If it is wider than `available`, its end is shown.
pub(super) fn draw_text_input(canvas: &mut Canvas, corner: IVec2, available: i32, typed: &str, seconds: f64) {
    let mut tails = typed.char_indices().map(|(start, _)| &typed[start..]);
    let tail = tails.find(|tail| canvas.width_of(tail) <= available).unwrap_or_default();
    canvas.write(corner, 1, u32::MAX, tail);
    if pulse(seconds) >= 0.0 {
        canvas.fill(corner + IVec2::new(canvas.width_of(tail) + 1, -1), IVec2::new(2, 10), FURNACE);
    }
}

pub(super) fn key_cap_width(canvas: &Canvas, label: &str) -> i32 {
    (canvas.width_of(label) + 7).max(CAP_HEIGHT)
}

/// Draws a key cap with its label.
pub(super) fn draw_key_cap(canvas: &mut Canvas, corner: IVec2, label: &str) {
    let size = IVec2::new(key_cap_width(canvas, label), CAP_HEIGHT);
    canvas.fill(corner + IVec2::new(0, 1), size - IVec2::Y, SOOT);
    canvas.fill(corner, size - IVec2::Y, CAP_FACE);
    canvas.fill(corner, size.with_y(1), CAP_EDGE);
    canvas.write(corner + IVec2::new((size.x - canvas.width_of(label) + 1) / 2, 2), 1, BONE, label);
}

/// Draws a recessed box.
fn draw_recess(canvas: &mut Canvas, corner: IVec2, size: IVec2) {
    canvas.fill(corner, size, SOOT);
    canvas.fill(corner + IVec2::Y * size.y, size.with_y(1), faded(CAP_EDGE, 0.6));
}

/// Draws a triangle whose vertical side starts at `top`. It points left if `direction` is -1, and right if 1.
fn draw_arrow(canvas: &mut Canvas, top: IVec2, direction: i32, colour: u32) {
    for step in 0..4 {
        canvas.fill(top + IVec2::new(step * direction, step), IVec2::new(1, 7 - 2 * step), colour);
    }
}

/// A sine wave from -1 to 1 with a period of about a second.
fn pulse(seconds: f64) -> f64 {
    libm::sin(seconds * 6.0)
}

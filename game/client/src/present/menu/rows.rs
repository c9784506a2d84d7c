//! Draws one row of a plate, with its switch, slider, field or buttons.

use glam::IVec2;

use super::{Layout, Sheet, Value};
use crate::present::canvas::{ASH, BONE, Canvas, FURNACE, SOOT, TEAL, faded};

/// From a row's corner to its label's.
const INSET: IVec2 = IVec2::new(10, 5);
/// A slider is a line of lamps, each this wide with its gap.
const SEGMENT: i32 = 4;
const CAP_HEIGHT: i32 = 13;
const CAP_FACE: u32 = 0xff34_4248;
const CAP_EDGE: u32 = 0xff62_747a;

pub(super) fn draw(canvas: &mut Canvas, sheet: &Sheet, index: usize, corner: IVec2, layout: &Layout, seconds: f64) {
    let (row, is_lit, text) = (&sheet.rows[index], index == sheet.selected, corner + INSET);
    if row.value == Value::Heading {
        let heading = row.label.to_uppercase();
        let rule = canvas.width_of(&heading) + 2;
        canvas.write(text + IVec2::new(-4, 1), 1, FURNACE, &heading);
        canvas.fill(text + IVec2::new(rule, 5), IVec2::new(layout.row.x - rule - 16, 1), faded(FURNACE, 0.3));
        return;
    }
    if is_lit {
        lamp(canvas, corner, layout.row - IVec2::Y, seconds);
    }
    let ink = if row.is_off {
        faded(ASH, 0.55)
    } else if is_lit {
        u32::MAX
    } else {
        BONE
    };
    let (left, width) = layout.control(&row.value);
    let (start, end) = (text.with_x(left), text.with_x(corner.x + layout.row.x - 8));
    let room = match &row.value {
        Value::None => end.x,
        Value::Note(note) => end.x - canvas.width_of(note) - 8,
        _ => left - 4,
    };
    canvas.write(text, 1, ink, &canvas.shortened(&row.label, room - text.x));

    let (accent, is_editing) = (if is_lit { FURNACE } else { faded(TEAL, 0.8) }, is_lit && sheet.is_editing);
    match &row.value {
        Value::None | Value::Heading => {}
        Value::Note(note) => canvas.write_right(end, 1, if is_lit { BONE } else { ASH }, note),
        &Value::Switch(is_on) => {
            well(canvas, start - IVec2::Y, IVec2::new(26, 10));
            canvas.bar(
                start + IVec2::X * if is_on { 13 } else { 1 },
                IVec2::new(12, 8),
                1.0,
                if is_on { accent } else { CAP_EDGE },
            );
            canvas.write(start + IVec2::X * 34, 1, if is_on { ink } else { ASH }, if is_on { "On" } else { "Off" });
        }
        Value::Choice(choice) => {
            let choice = canvas.shortened(choice, width - 24);
            arrow(canvas, start + IVec2::X * 4, -1, accent);
            arrow(canvas, start + IVec2::X * (width - 5), 1, accent);
            canvas.write(start + IVec2::X * (width - canvas.width_of(&choice)) / 2, 1, ink, &choice);
        }
        Value::Slider(share, readout) => {
            let lit = (share.clamp(0.0, 1.0) * f64::from(width - SEGMENT)) as i32 / SEGMENT * SEGMENT;
            for x in (0..=width - SEGMENT).step_by(SEGMENT as usize) {
                let colour = if x < lit { accent } else { faded(ASH, 0.25) };
                canvas.fill(start + IVec2::new(x, 1), IVec2::new(SEGMENT - 1, 6), colour);
            }
            canvas.fill(start + IVec2::new(lit, -2), IVec2::new(SEGMENT - 1, 12), ink);
            canvas.write_right(end, 1, ink, readout);
        }
        Value::Field(typed) => {
            well(canvas, start - IVec2::Y * 3, IVec2::new(width, 14));
            let (place, room) = (start + IVec2::X * 4, width - 12);
            if is_editing {
                entry(canvas, place, room, typed, seconds);
            } else {
                canvas.write(place, 1, ink, &canvas.shortened(typed, room));
            }
        }
        Value::Buttons(_) if is_editing => {
            canvas.write(start, 1, faded(FURNACE, 0.75 + pulse(seconds) / 4.0), "Press a button")
        }
        Value::Buttons(labels) if labels.is_empty() => canvas.write(start, 1, faded(ASH, 0.55), "none"),
        Value::Buttons(labels) => {
            let mut place = start - IVec2::Y * 2;
            for label in labels {
                if place.x + cap_width(canvas, label) <= end.x {
                    cap(canvas, place, label);
                }
                place.x += cap_width(canvas, label) + 4;
            }
        }
    }
}

/// Lights a row from its left end, like a furnace door ajar.
pub(super) fn lamp(canvas: &mut Canvas, corner: IVec2, size: IVec2, seconds: f64) {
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

/// Text that is being typed, with its caret. Where it is wider than `room`, its end shows.
pub(super) fn entry(canvas: &mut Canvas, corner: IVec2, room: i32, typed: &str, seconds: f64) {
    let mut tails = typed.char_indices().map(|(start, _)| &typed[start..]);
    let tail = tails.find(|tail| canvas.width_of(tail) <= room).unwrap_or_default();
    canvas.write(corner, 1, u32::MAX, tail);
    if pulse(seconds) >= 0.0 {
        canvas.fill(corner + IVec2::new(canvas.width_of(tail) + 1, -1), IVec2::new(2, 10), FURNACE);
    }
}

pub(super) fn cap_width(canvas: &Canvas, label: &str) -> i32 {
    (canvas.width_of(label) + 7).max(CAP_HEIGHT)
}

/// A key's cap, with its label.
pub(super) fn cap(canvas: &mut Canvas, corner: IVec2, label: &str) {
    let size = IVec2::new(cap_width(canvas, label), CAP_HEIGHT);
    canvas.fill(corner + IVec2::new(0, 1), size - IVec2::Y, SOOT);
    canvas.fill(corner, size - IVec2::Y, CAP_FACE);
    canvas.fill(corner, size.with_y(1), CAP_EDGE);
    canvas.write(corner + IVec2::new((size.x - canvas.width_of(label) + 1) / 2, 2), 1, BONE, label);
}

/// A hollow in the plate.
fn well(canvas: &mut Canvas, corner: IVec2, size: IVec2) {
    canvas.fill(corner, size, SOOT);
    canvas.fill(corner + IVec2::Y * size.y, size.with_y(1), faded(CAP_EDGE, 0.6));
}

/// A triangle whose upright side begins at `top`, and which points left or right.
fn arrow(canvas: &mut Canvas, top: IVec2, way: i32, colour: u32) {
    for step in 0..4 {
        canvas.fill(top + IVec2::new(step * way, step), IVec2::new(1, 7 - 2 * step), colour);
    }
}

/// From -1 to 1 and back, about once a second.
fn pulse(seconds: f64) -> f64 {
    libm::sin(seconds * 6.0)
}

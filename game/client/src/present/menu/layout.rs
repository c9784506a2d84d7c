//! Where the parts of a [`Sheet`] lie, in the canvas's units. Drawing and the pointer both go by it.

use glam::IVec2;

use super::{Sheet, Value};
use crate::present::Canvas;

/// Between a plate's rim and what is on it.
pub(super) const PADDING: i32 = 14;
pub(super) const HEADER: i32 = 44;
/// Two lines of help, and one of hints.
pub(super) const FOOTER: i32 = 56;
pub(super) const HINTS: i32 = 22;
/// Beside a slider, for its number.
const READOUT: i32 = 42;

const PLATE_WIDTH: i32 = 456;
const ROW_HEIGHT: i32 = 18;
const CONTROL_WIDTH: i32 = 190;
const FRONT_ROW: IVec2 = IVec2::new(250, 26);
/// Kept clear round a plate.
const SURROUND: i32 = 8;
/// More of a long error is in the terminal.
const MAX_TEXT_LINES: usize = 10;

/// What the pointer is over.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Hit {
    /// A row, and how far along its control: from 0 to 1 on it, and less over the label.
    Row(usize, f64),
    /// The hint of the way back.
    Back,
}

/// The places of a sheet's parts.
#[derive(Clone, Debug, Default)]
pub struct Layout {
    /// The plate, or the front page's column.
    pub(super) corner: IVec2,
    pub(super) size: IVec2,
    pub(super) lines: Vec<String>,
    /// The corner of the first row that is shown, and each row's size.
    pub(super) rows: IVec2,
    pub(super) row: IVec2,
    /// How many rows are shown at once.
    pub shown: usize,
    scale: f64,
}

impl Layout {
    /// Lays `sheet` out for `canvas`.
    pub fn of(sheet: &Sheet, canvas: &Canvas) -> Self {
        let (room, count, scale) = (canvas.size(), sheet.rows.len() as i32, canvas.scale().into());
        if sheet.is_front {
            let logo = canvas.interface.logo.height() as i32 + PADDING;
            let spare = room.y - logo - FOOTER / 2 - 2 * SURROUND;
            let row = FRONT_ROW.with_y((spare / count.max(1)).clamp(1, FRONT_ROW.y));
            let size = IVec2::new(row.x, logo + count * row.y);
            let corner = IVec2::new(room.x / 16, ((room.y - FOOTER / 2 - size.y) / 2).max(0));
            let rows = corner + IVec2::Y * logo;
            return Self { corner, size, lines: Vec::new(), rows, row, shown: count as usize, scale };
        }
        let width = PLATE_WIDTH.min(room.x - 2 * SURROUND);
        let mut lines = canvas.wrapped(&sheet.text, width - 2 * PADDING);
        lines.truncate(MAX_TEXT_LINES);
        let above = HEADER + lines.len() as i32 * canvas.line_height() + if lines.is_empty() { 0 } else { SURROUND };
        let below = if sheet.rows.iter().any(|row| !row.help.is_empty()) { FOOTER } else { HINTS + SURROUND };
        let shown = ((room.y - 2 * SURROUND - above - below) / ROW_HEIGHT).min(count).max(1);
        let size = IVec2::new(width, above + shown * ROW_HEIGHT + below);
        let corner = (room - size) / 2;
        let (rows, row) = (corner + IVec2::new(SURROUND, above), IVec2::new(width - 2 * SURROUND, ROW_HEIGHT));
        Self { corner, size, lines, rows, row, shown: shown as usize, scale }
    }

    /// What of `sheet` lies at this pixel.
    pub fn hit(&self, sheet: &Sheet, pixel: glam::DVec2) -> Option<Hit> {
        let unit = (pixel / self.scale).floor().as_ivec2();
        let is_in = |corner: IVec2, size: IVec2| unit.cmpge(corner).all() && unit.cmplt(corner + size).all();
        if is_in(self.rows, self.row * IVec2::new(1, self.shown as i32)) {
            let index = sheet.first + ((unit.y - self.rows.y) / self.row.y) as usize;
            return Some(Hit::Row(index, self.along(&sheet.rows.get(index)?.value, pixel)));
        }
        let back = IVec2::new(self.size.x / 5, HINTS);
        (!sheet.is_front && is_in(self.corner + self.size - back, back)).then_some(Hit::Back)
    }

    /// How far this pixel is along a row's control.
    pub fn along(&self, value: &Value, pixel: glam::DVec2) -> f64 {
        let (left, width) = self.control(value);
        (pixel.x / self.scale - f64::from(left)) / f64::from(width)
    }

    /// Where a row's control begins, and how wide it is.
    pub(super) fn control(&self, value: &Value) -> (i32, i32) {
        let width = CONTROL_WIDTH.min(self.row.x / 2);
        let left = self.rows.x + self.row.x - SURROUND - width;
        (left, (if matches!(value, Value::Slider(..)) { width - READOUT } else { width }).max(1))
    }
}

//! The layout of a [`PageView`] in canvas units, shared by drawing and hit testing.

use glam::IVec2;

use super::page_view::{PageView, Value};
use crate::present::canvas::Canvas;

/// The padding inside a panel's border.
pub(super) const PADDING: i32 = 14;
pub(super) const HEADER: i32 = 44;
/// Two lines of help, and one of hints.
pub(super) const FOOTER: i32 = 56;
pub(super) const HINTS: i32 = 22;
/// The width of a slider's numeric readout.
const READOUT: i32 = 42;

const PANEL_WIDTH: i32 = 456;
const ROW_HEIGHT: i32 = 18;
const CONTROL_WIDTH: i32 = 190;
const MAIN_MENU_ROW: IVec2 = IVec2::new(250, 26);
/// The margin round a panel.
const MARGIN: i32 = 8;
/// The rest of a long error is in the terminal.
const MAX_TEXT_LINES: usize = 10;

/// What the pointer is over.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Hit {
    /// A row's index and the position along its control: from 0 to 1 on it, and negative over the label.
    Row(usize, f64),
    /// The "back" hint.
    Back,
}

/// The positions of a page's parts.
#[derive(Clone, Debug, Default)]
pub struct Layout {
    /// The panel, or the main menu's column.
    pub(super) corner: IVec2,
    pub(super) size: IVec2,
    pub(super) lines: Vec<String>,
    /// The corner of the first visible row, and the size of each row.
    pub(super) rows: IVec2,
    pub(super) row: IVec2,
    /// How many rows are visible at once.
    pub visible_rows: usize,
    scale: f64,
}

impl Layout {
    /// Lays out `page` for `canvas`.
    pub fn new(page: &PageView, canvas: &Canvas) -> Self {
        let screen = canvas.size();
        let count = page.rows.len() as i32;
        let scale = canvas.scale().into();
        if page.is_main_menu {
            let logo = canvas.ui_art.logo.height() as i32 + PADDING;
            let spare = screen.y - logo - FOOTER / 2 - 2 * MARGIN;
            let row = MAIN_MENU_ROW.with_y((spare / count.max(1)).clamp(1, MAIN_MENU_ROW.y));
            let size = IVec2::new(row.x, logo + count * row.y);
            let corner = IVec2::new(screen.x / 16, ((screen.y - FOOTER / 2 - size.y) / 2).max(0));
            let rows = corner + IVec2::Y * logo;
            return Self { corner, size, lines: Vec::new(), rows, row, visible_rows: count as usize, scale };
        }
        let width = PANEL_WIDTH.min(screen.x - 2 * MARGIN);
        let mut lines = canvas.wrapped(&page.text, width - 2 * PADDING);
        lines.truncate(MAX_TEXT_LINES);
        let above = HEADER + lines.len() as i32 * canvas.line_height() + if lines.is_empty() { 0 } else { MARGIN };
        let below = if page.rows.iter().any(|row| !row.help.is_empty()) { FOOTER } else { HINTS + MARGIN };
        let shown = ((screen.y - 2 * MARGIN - above - below) / ROW_HEIGHT).min(count).max(1);
        let size = IVec2::new(width, above + shown * ROW_HEIGHT + below);
        let corner = (screen - size) / 2;
        let rows = corner + IVec2::new(MARGIN, above);
        let row = IVec2::new(width - 2 * MARGIN, ROW_HEIGHT);
        Self { corner, size, lines, rows, row, visible_rows: shown as usize, scale }
    }

    /// Hit-tests `pixel` against `page`.
    pub fn hit_test(&self, page: &PageView, pixel: glam::DVec2) -> Option<Hit> {
        let unit = (pixel / self.scale).floor().as_ivec2();
        let is_in = |corner: IVec2, size: IVec2| unit.cmpge(corner).all() && unit.cmplt(corner + size).all();
        if is_in(self.rows, self.row * IVec2::new(1, self.visible_rows as i32)) {
            let index = page.first_visible + ((unit.y - self.rows.y) / self.row.y) as usize;
            return Some(Hit::Row(index, self.control_fraction(&page.rows.get(index)?.value, pixel)));
        }
        let back = IVec2::new(self.size.x / 5, HINTS);
        (!page.is_main_menu && is_in(self.corner + self.size - back, back)).then_some(Hit::Back)
    }

    /// The position of `pixel` along a row's control, which spans 0 to 1.
    pub fn control_fraction(&self, value: &Value, pixel: glam::DVec2) -> f64 {
        let (left, width) = self.control(value);
        (pixel.x / self.scale - f64::from(left)) / f64::from(width)
    }

    /// The left edge and width of a row's control.
    pub(super) fn control(&self, value: &Value) -> (i32, i32) {
        let width = CONTROL_WIDTH.min(self.row.x / 2);
        let left = self.rows.x + self.row.x - MARGIN - width;
        (left, (if matches!(value, Value::Slider(..)) { width - READOUT } else { width }).max(1))
    }
}

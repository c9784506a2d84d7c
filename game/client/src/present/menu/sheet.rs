//! Draws a [`Sheet`]: the front page under its logo, or a plate of rows.

use glam::IVec2;

use super::layout::{FOOTER, HEADER, HINTS, PADDING};
use super::rows::{self, cap, lamp};
use super::{Layout, Sheet};
use crate::present::canvas::{ASH, BONE, Canvas, FURNACE, SOOT, TEAL, faded};

/// How long a page takes to arrive.
const ARRIVAL_SECONDS: f64 = 0.18;
/// The front page's words slide in from this far left, each a little after the one above.
const SLIDE: f64 = 30.0;
const STAGGER_SECONDS: f64 = 0.02;

impl Sheet {
    /// Draws it over the view, when it has been open for `seconds`.
    pub fn draw(&self, canvas: &mut Canvas, layout: &Layout, seconds: f64) {
        if self.is_front { self.draw_front(canvas, layout, seconds) } else { self.draw_plate(canvas, layout, seconds) }
    }

    fn draw_front(&self, canvas: &mut Canvas, layout: &Layout, seconds: f64) {
        let (room, left) = (canvas.size(), layout.corner.x);
        shade(canvas, left + layout.size.x);
        canvas.stamp(layout.corner, u32::MAX, &canvas.interface.logo);
        let zoom = if layout.row.y >= 20 { 2 } else { 1 };
        for (index, row) in self.rows.iter().enumerate() {
            let arrived = ((seconds - index as f64 * STAGGER_SECONDS) / ARRIVAL_SECONDS).clamp(0.0, 1.0);
            let slide = ((1.0 - arrived) * (1.0 - arrived) * SLIDE) as i32;
            let corner = layout.rows + IVec2::new(-slide, index as i32 * layout.row.y);
            let is_lit = index == self.selected;
            if is_lit {
                lamp(canvas, corner, layout.row - IVec2::Y, seconds);
            }
            let colour = if row.is_off {
                faded(ASH, 0.5)
            } else if is_lit {
                u32::MAX
            } else {
                faded(BONE, 0.85)
            };
            let inset = IVec2::new(if is_lit { PADDING + 4 } else { PADDING }, (layout.row.y - 9 * zoom) / 2);
            canvas.write(corner + inset, zoom as u32, faded(colour, arrived), &row.label);
        }
        let foot = room.y - HINTS - 2;
        canvas.fill(IVec2::new(0, foot), IVec2::new(room.x + 1, HINTS + 3), faded(SOOT, 0.75));
        canvas.fill(IVec2::new(0, foot), IVec2::new(room.x + 1, 1), faded(TEAL, 0.35));
        let end = self.draw_hints(canvas, IVec2::new(room.x - PADDING, foot + 7));
        let help = self.rows.get(self.selected).map_or("", |row| &row.help);
        canvas.write(IVec2::new(left + PADDING, foot + 8), 1, TEAL, &canvas.shortened(help, end - left - PADDING));
    }

    fn draw_plate(&self, canvas: &mut Canvas, layout: &Layout, seconds: f64) {
        let Layout { corner, size, .. } = *layout;
        let (left, inner) = (corner.x + PADDING, size.x - 2 * PADDING);
        canvas.wash(faded(SOOT, 0.45));
        canvas.fill(corner + 1, size - 2, faded(SOOT, 0.6));
        canvas.panel(corner, size);

        let title = canvas.shortened(&self.title, inner / 2);
        canvas.write(IVec2::new(left, corner.y + 12), 2, FURNACE, &title);
        let stripes = canvas.width_of(&title) * 2 + 10;
        let drawn = (f64::from(inner - stripes) * (seconds / ARRIVAL_SECONDS).min(1.0)) as i32;
        canvas.hazard(IVec2::new(left + stripes, corner.y + 18), IVec2::new(drawn, 6), faded(FURNACE, 0.55));
        canvas.fill(IVec2::new(left, corner.y + HEADER - 8), IVec2::new(inner, 1), faded(ASH, 0.3));
        for (index, line) in (0..).zip(&layout.lines) {
            canvas.write(IVec2::new(left, corner.y + HEADER + index * canvas.line_height()), 1, BONE, line);
        }

        for (place, index) in (0..).zip(self.first..self.rows.len().min(self.first + layout.shown)) {
            rows::draw(canvas, self, index, layout.rows + IVec2::Y * place * layout.row.y, layout, seconds);
        }
        self.draw_scroll_bar(canvas, layout);

        let bottom = corner.y + size.y;
        let help = self.rows.get(self.selected).map_or("", |row| &row.help);
        for (index, line) in (0..2).zip(canvas.wrapped(help, inner)) {
            canvas.write(IVec2::new(left, bottom - FOOTER + 7 + index * (canvas.line_height() - 1)), 1, TEAL, &line);
        }
        canvas.fill(IVec2::new(left, bottom - HINTS - 2), IVec2::new(inner, 1), faded(ASH, 0.3));
        self.draw_hints(canvas, IVec2::new(left + inner, bottom - HINTS + 3));
    }

    fn draw_scroll_bar(&self, canvas: &mut Canvas, layout: &Layout) {
        let (count, shown) = (self.rows.len() as i32, layout.shown as i32);
        if count > shown {
            let (corner, height) = (layout.rows + IVec2::X * (layout.row.x + 1), shown * layout.row.y);
            let thumb = (height * shown / count).max(6);
            canvas.fill(corner, IVec2::new(3, height), faded(ASH, 0.2));
            let top = (height - thumb) * self.first as i32 / (count - shown);
            canvas.fill(corner + IVec2::Y * top, IVec2::new(3, thumb), FURNACE);
        }
    }

    /// Draws them leftward from `end`, and gives where they begin.
    fn draw_hints(&self, canvas: &mut Canvas, mut end: IVec2) -> i32 {
        for (button, meaning) in self.hints.iter().rev() {
            canvas.write_right(end + IVec2::Y, 1, ASH, meaning);
            end.x -= canvas.width_of(meaning) + 4 + rows::cap_width(canvas, button);
            cap(canvas, end, button);
            end.x -= PADDING;
        }
        end.x
    }
}

/// Darkens the view behind the front page's column, which ends at `edge`, and lets it through beyond.
fn shade(canvas: &mut Canvas, edge: i32) {
    const BAND: i32 = 2;
    let room = canvas.size() + 1;
    let (dark, clear) = (edge * 2 / 3, edge * 8 / 5);
    for x in (0..clear).step_by(BAND as usize) {
        let left = (f64::from(clear - x) / f64::from(clear - dark).max(1.0)).min(1.0);
        canvas.fill(IVec2::X * x, IVec2::new(BAND, room.y), faded(SOOT, 0.85 * left * left * (3.0 - 2.0 * left)));
    }
}

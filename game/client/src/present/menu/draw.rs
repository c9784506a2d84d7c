//! Draws a [`PageView`]: the main menu under its logo, or a panel of rows.

use glam::IVec2;

use super::layout::{FOOTER, HEADER, HINTS, Layout, PADDING};
use super::page_view::PageView;
use super::widgets::{self, draw_highlight, draw_key_cap, key_cap_width};
use crate::present::canvas::Canvas;
use crate::present::colour::{ASH, BONE, FURNACE, SOOT, TEAL, faded};

/// The duration of a page's opening animation.
const OPEN_SECONDS: f64 = 0.18;
/// The main menu's rows slide in from this far left, each a little after the one above.
const SLIDE: f64 = 30.0;
const STAGGER_SECONDS: f64 = 0.02;

impl PageView {
    /// Draws the page over the view, as it is `seconds` after it opened.
    pub fn draw(&self, canvas: &mut Canvas, layout: &Layout, seconds: f64) {
        if self.is_main_menu {
            self.draw_main_menu(canvas, layout, seconds)
        } else {
            self.draw_panel(canvas, layout, seconds)
        }
    }

    fn draw_main_menu(&self, canvas: &mut Canvas, layout: &Layout, seconds: f64) {
        let screen = canvas.size();
        let left = layout.corner.x;
        draw_shade(canvas, left + layout.size.x);
        canvas.draw_image(layout.corner, u32::MAX, &canvas.ui_art.logo);
        let zoom = if layout.row.y >= 20 { 2 } else { 1 };
        for (index, row) in self.rows.iter().enumerate() {
            let opened = ((seconds - index as f64 * STAGGER_SECONDS) / OPEN_SECONDS).clamp(0.0, 1.0);
            let slide = ((1.0 - opened) * (1.0 - opened) * SLIDE) as i32;
            let corner = layout.rows + IVec2::new(-slide, index as i32 * layout.row.y);
            let is_selected = index == self.selected;
            if is_selected {
                draw_highlight(canvas, corner, layout.row - IVec2::Y, seconds);
            }
            let colour = if row.is_disabled {
                faded(ASH, 0.5)
            } else if is_selected {
                u32::MAX
            } else {
                faded(BONE, 0.85)
            };
            let inset = IVec2::new(if is_selected { PADDING + 4 } else { PADDING }, (layout.row.y - 9 * zoom) / 2);
            canvas.write(corner + inset, zoom as u32, faded(colour, opened), &row.label);
        }
        let foot = screen.y - HINTS - 2;
        canvas.fill(IVec2::new(0, foot), IVec2::new(screen.x + 1, HINTS + 3), faded(SOOT, 0.75));
        canvas.fill(IVec2::new(0, foot), IVec2::new(screen.x + 1, 1), faded(TEAL, 0.35));
        let end = self.draw_hints(canvas, IVec2::new(screen.x - PADDING, foot + 7));
        let help = self.rows.get(self.selected).map_or("", |row| &row.help);
        canvas.write(IVec2::new(left + PADDING, foot + 8), 1, TEAL, &canvas.ellipsised(help, end - left - PADDING));
    }

    fn draw_panel(&self, canvas: &mut Canvas, layout: &Layout, seconds: f64) {
        let Layout { corner, size, .. } = *layout;
        let left = corner.x + PADDING;
        let inner = size.x - 2 * PADDING;
        canvas.fill_screen(faded(SOOT, 0.45));
        canvas.fill(corner + 1, size - 2, faded(SOOT, 0.6));
        canvas.panel(corner, size);

        let title = canvas.ellipsised(&self.title, inner / 2);
        canvas.write(IVec2::new(left, corner.y + 12), 2, FURNACE, &title);
        let stripes = canvas.width_of(&title) * 2 + 10;
        let drawn = (f64::from(inner - stripes) * (seconds / OPEN_SECONDS).min(1.0)) as i32;
        canvas.hazard_stripes(IVec2::new(left + stripes, corner.y + 18), IVec2::new(drawn, 6), faded(FURNACE, 0.55));
        canvas.fill(IVec2::new(left, corner.y + HEADER - 8), IVec2::new(inner, 1), faded(ASH, 0.3));
        for (index, line) in (0..).zip(&layout.lines) {
            canvas.write(IVec2::new(left, corner.y + HEADER + index * canvas.line_height()), 1, BONE, line);
        }

        for (position, index) in
            (0..).zip(self.first_visible..self.rows.len().min(self.first_visible + layout.visible_rows))
        {
            widgets::draw_row(canvas, self, index, layout.rows + IVec2::Y * position * layout.row.y, layout, seconds);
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
        let count = self.rows.len() as i32;
        let shown = layout.visible_rows as i32;
        if count > shown {
            let corner = layout.rows + IVec2::X * (layout.row.x + 1);
            let height = shown * layout.row.y;
            let thumb = (height * shown / count).max(6);
            canvas.fill(corner, IVec2::new(3, height), faded(ASH, 0.2));
            let top = (height - thumb) * self.first_visible as i32 / (count - shown);
            canvas.fill(corner + IVec2::Y * top, IVec2::new(3, thumb), FURNACE);
        }
    }

    /// Draws the button hints leftward from `end`, and returns their left edge.
    fn draw_hints(&self, canvas: &mut Canvas, mut end: IVec2) -> i32 {
        for (button, action) in self.hints.iter().rev() {
            canvas.write_right(end + IVec2::Y, 1, ASH, action);
            end.x -= canvas.width_of(action) + 4 + key_cap_width(canvas, button);
            draw_key_cap(canvas, end, button);
            end.x -= PADDING;
        }
        end.x
    }
}

/// Darkens the view behind the main menu's column, which ends at `edge`, fading out beyond it.
fn draw_shade(canvas: &mut Canvas, edge: i32) {
    const BAND: i32 = 2;
    let screen = canvas.size() + 1;
    let dark = edge * 2 / 3;
    let clear = edge * 8 / 5;
    for x in (0..clear).step_by(BAND as usize) {
        let left = (f64::from(clear - x) / f64::from(clear - dark).max(1.0)).min(1.0);
        canvas.fill(IVec2::X * x, IVec2::new(BAND, screen.y), faded(SOOT, 0.85 * left * left * (3.0 - 2.0 * left)));
    }
}

//! 2D drawing: text, boxes and images over a frame. Coordinates are in canvas units, each a whole number of pixels, so
//! the font stays crisp at any resolution.

use glam::{IVec2, UVec2};
use halfspace_engine::asset::{Font, Image};
use halfspace_engine::render::Framebuffer;
use halfspace_engine::text::{printable, without_marks};

use super::colour::{ASH, SOOT, faded};
use crate::art::UiArt;

/// The virtual resolution. Any frame at least this large has at least this many units, so a layout that fits here fits
/// everywhere.
const MIN_UNITS: UVec2 = UVec2::new(480, 300);
/// Units between lines of text.
const LEADING: i32 = 3;
/// More than a frame can show. Levels, saves and servers supply text of any length, and it is laid out every frame.
const MAX_CHARACTERS: usize = 4096;

/// A panel's background, and the lit and shaded sides of its border.
const PANEL: u32 = 0xc812_1c20;
const BORDER: [u32; 2] = [0xff62_747a, 0xff2a_363c];

/// A 2D drawing surface over a framebuffer.
pub struct Canvas<'a> {
    frame: &'a mut Framebuffer,
    pub(super) ui_art: &'a UiArt,
    /// Pixels per unit.
    scale: u32,
    /// The first free row below the panels docked at the top. The next such panel starts here.
    pub(super) top_inset: i32,
}

impl<'a> Canvas<'a> {
    /// A canvas over `frame`.
    pub fn new(frame: &'a mut Framebuffer, ui_art: &'a UiArt) -> Self {
        let scale = (UVec2::new(frame.width(), frame.height()) / MIN_UNITS).min_element().max(1);
        Self { frame, ui_art, scale, top_inset: 0 }
    }

    /// Pixels per unit.
    pub(super) fn scale(&self) -> u32 {
        self.scale
    }

    pub(super) fn size(&self) -> IVec2 {
        (UVec2::new(self.frame.width(), self.frame.height()) / self.scale).as_ivec2()
    }

    pub(super) fn line_height(&self) -> i32 {
        self.ui_art.font.cell()[1] as i32 + LEADING
    }

    pub(super) fn width_of(&self, line: &str) -> i32 {
        self.ui_art.font.measure(&without_marks(line))[0] as i32
    }

    /// Blends `colour` over the whole frame.
    pub(super) fn fill_screen(&mut self, colour: u32) {
        self.frame.draw_box([0, 0], [self.frame.width(), self.frame.height()], colour);
    }

    pub(super) fn fill(&mut self, corner: IVec2, size: IVec2, colour: u32) {
        let size = size.max(IVec2::ZERO).as_uvec2() * self.scale;
        self.frame.draw_box((corner * self.scale as i32).into(), size.into(), colour);
    }

    /// Draws a dark steel panel with cut corners, a bevelled border and four rivets.
    pub(super) fn panel(&mut self, corner: IVec2, size: IVec2) {
        const CUT: i32 = 2;
        let [light, shade] = BORDER;
        self.fill(corner + 1, size - 2, PANEL);
        for (y, colour) in [(0, light), (size.y - 1, shade)] {
            self.fill(corner + IVec2::new(CUT, y), IVec2::new(size.x - 2 * CUT, 1), colour);
        }
        for (x, colour) in [(0, light), (size.x - 1, shade)] {
            self.fill(corner + IVec2::new(x, CUT), IVec2::new(1, size.y - 2 * CUT), colour);
        }
        self.fill(corner + IVec2::new(CUT, 1), IVec2::new(size.x - 2 * CUT, 1), faded(light, 0.25));
        for side in [IVec2::ZERO, IVec2::X, IVec2::Y, IVec2::ONE] {
            self.fill(corner + 1 + side * (size - 3), IVec2::ONE, if side.y == 0 { light } else { shade });
            let rivet = corner + 3 + side * (size - 8);
            self.fill(rivet, IVec2::splat(2), shade);
            self.fill(rivet, IVec2::ONE, ASH);
        }
    }

    /// Draws a progress bar that is filled for `fraction` of its length.
    pub(super) fn bar(&mut self, corner: IVec2, size: IVec2, fraction: f64, colour: u32) {
        let lit = (f64::from(size.x) * fraction.clamp(0.0, 1.0)).ceil() as i32;
        self.fill(corner, size, faded(ASH, 0.22));
        self.fill(corner, size.with_x(lit), colour);
        self.fill(corner, IVec2::new(lit, 1), faded(u32::MAX, 0.35));
    }

    /// The width of the badge that holds `text`.
    pub(super) fn badge_width(&self, text: &str) -> i32 {
        self.width_of(text) + 7
    }

    /// Draws a word in a frame of its own colour.
    pub(super) fn badge(&mut self, corner: IVec2, colour: u32, text: &str) {
        let size = IVec2::new(self.badge_width(text), 16);
        self.fill(corner, size, colour);
        self.fill(corner + 1, size - 2, faded(SOOT, 0.85));
        self.write(corner + IVec2::new(4, 3), 1, colour, text);
    }

    /// Draws a strip of diagonal warning stripes.
    pub(super) fn hazard_stripes(&mut self, corner: IVec2, size: IVec2, colour: u32) {
        const STRIPE: i32 = 5;
        self.fill(corner, size, SOOT);
        for y in 0..size.y {
            for start in (-(y % (2 * STRIPE))..size.x).step_by(2 * STRIPE as usize) {
                let left = start.max(0);
                let right = (start + STRIPE).min(size.x);
                self.fill(corner + IVec2::new(left, y), IVec2::new(right - left, 1), colour);
            }
        }
    }

    /// Draws `image`, multiplied by `colour`.
    pub(super) fn draw_image(&mut self, corner: IVec2, colour: u32, image: &Image) {
        self.frame.draw_image((corner * self.scale as i32).into(), self.scale, colour, image);
    }

    /// Writes a line in `font`, without a shadow.
    pub(super) fn write_in(&mut self, font: &Font, corner: IVec2, colour: u32, line: &str) {
        self.frame.draw_text((corner * self.scale as i32).into(), self.scale, colour, font, line);
    }

    /// Word-wraps `text` to `width`. A word that is too long is broken between letters.
    pub(super) fn wrapped(&self, text: &str, width: i32) -> Vec<String> {
        let mut lines = Vec::new();
        for long in wrap(text, |line| self.width_of(line) <= width) {
            lines.push(String::new());
            for letter in long.chars() {
                match lines.last_mut() {
                    Some(line) if self.width_of(&format!("{line}{letter}")) <= width => line.push(letter),
                    _ => lines.push(letter.into()),
                }
            }
        }
        lines
    }

    /// `text` on one line, cut to `width` with an ellipsis.
    pub(super) fn ellipsised(&self, text: &str, width: i32) -> String {
        let line = printable(capped_text(text));
        if self.width_of(&line) <= width {
            return line;
        }
        let starts = line.char_indices().map(|(end, _)| format!("{}..", &line[..end]));
        starts.take_while(|start| self.width_of(start) <= width).last().unwrap_or_default()
    }

    /// Writes a right-aligned line that ends at `corner`.
    pub(super) fn write_right(&mut self, corner: IVec2, zoom: u32, colour: u32, line: &str) {
        self.write(corner - IVec2::X * self.width_of(line) * zoom as i32, zoom, colour, line);
    }

    /// Draws `image` with its centre `rise` units above the frame's.
    pub(super) fn draw_image_centred(&mut self, rise: i32, image: &Image) {
        let scale = self.scale as i32;
        let frame = UVec2::new(self.frame.width(), self.frame.height()).as_ivec2();
        let corner = (frame - UVec2::new(image.width(), image.height()).as_ivec2() * scale) / 2;
        self.frame.draw_image((corner - IVec2::Y * rise * scale).into(), self.scale, u32::MAX, image);
    }

    /// Writes a line at `zoom` times the font's size, with a drop shadow that keeps it legible on any background.
    pub(super) fn write(&mut self, corner: IVec2, zoom: u32, colour: u32, line: &str) {
        let shadow = colour & 0xff00_0000 | SOOT & 0x00ff_ffff;
        for (offset, colour) in [(zoom as i32, shadow), (0, colour)] {
            let position = (corner + offset) * self.scale as i32;
            self.frame.draw_text(position.into(), self.scale * zoom, colour, &self.ui_art.font, &without_marks(line));
        }
    }

    /// Writes `text` centred and word-wrapped from row `top` down, and returns the row below it.
    pub(super) fn write_centred(&mut self, mut top: i32, zoom: u32, colour: u32, text: &str) -> i32 {
        let width = self.size().x;
        let factor = zoom as i32;
        for line in wrap(text, |line| self.width_of(line) * factor <= width * 9 / 10) {
            self.write(IVec2::new((width - self.width_of(&line) * factor) / 2, top), zoom, colour, &line);
            top += self.line_height() * factor;
        }
        top
    }
}

/// The first [`MAX_CHARACTERS`] of `text`.
pub(super) fn capped_text(text: &str) -> &str {
    text.char_indices().nth(MAX_CHARACTERS).map_or(text, |(end, _)| &text[..end])
}

/// Breaks `text` between words into lines for which `fits` holds. Its own line breaks are kept.
pub(super) fn wrap(text: &str, fits: impl Fn(&str) -> bool) -> Vec<String> {
    let mut lines = Vec::new();
    for paragraph in capped_text(text).lines() {
        let mut words = paragraph.split_whitespace();
        let mut line = words.next().unwrap_or_default().to_owned();
        for word in words {
            let longer = format!("{line} {word}");
            if fits(&longer) { line = longer } else { lines.push(std::mem::replace(&mut line, word.to_owned())) }
        }
        lines.push(line);
    }
    lines
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::art::Art;

    #[test]
    fn text_is_broken_between_words_and_keeps_its_own_breaks() {
        let lines = wrap("the gold key\n\nunreasonably far", |line| line.len() <= 8);
        assert_eq!(lines, ["the gold", "key", "", "unreasonably", "far"]);
    }

    #[test]
    fn endless_text_is_laid_out_only_as_far_as_it_could_show() {
        let mut frame = Framebuffer::new(480, 300);
        let ui_art = UiArt::new(&Art::default());
        let canvas = Canvas::new(&mut frame, &ui_art);
        let endless = "é\n".repeat(100_000);
        assert_eq!(canvas.wrapped(&endless, 100).len(), MAX_CHARACTERS / 2);
        let line = canvas.ellipsised(&endless, 100);
        assert!(line.starts_with("é é"));
        assert!(line.ends_with(".."));
        assert!(canvas.width_of(&line) <= 100);
    }
}

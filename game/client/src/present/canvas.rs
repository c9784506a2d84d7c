//! Text and boxes over a frame, laid out in units that grow with it by whole pixels, so the font stays crisp.

use glam::{IVec2, UVec2};
use halfspace_engine::asset::{Font, Image};
use halfspace_engine::render::Framebuffer;

use crate::art::Interface;
use halfspace_sim::rules::Colour;

/// A frame at least this large has at least this many units, so a layout that fits here fits everywhere.
const LEAST_UNITS: UVec2 = UVec2::new(480, 300);
/// Units between lines of text.
const LEADING: i32 = 3;
/// More than a frame has room for. Levels, saves and servers give text of any length, and it is laid out in each frame.
const MAX_CHARACTERS: usize = 4096;

pub(super) const BONE: u32 = 0xffe8_e0d0;
pub(super) const ASH: u32 = 0xff90_9c9c;
pub(super) const FURNACE: u32 = 0xffff_9028;
pub(super) const SOOT: u32 = 0xff0a_1012;
/// What is cold, safe or friendly.
pub(super) const TEAL: u32 = 0xff58_d8cc;
/// What is about to go wrong.
pub(super) const ALARM: u32 = 0xffff_4434;

/// The two keys.
pub(super) const GOLD: u32 = 0xffff_c838;
pub(super) const SILVER: u32 = 0xffa8_d8ff;

/// A plate's face, and the lit and the shaded side of its rim.
const PLATE: u32 = 0xc812_1c20;
const RIM: [u32; 2] = [0xff62_747a, 0xff2a_363c];

/// A frame that is being written on.
pub struct Canvas<'a> {
    frame: &'a mut Framebuffer,
    pub(super) interface: &'a Interface,
    /// Pixels to a unit.
    scale: u32,
    /// The first row under the plates that hang from the top so far. Whatever else belongs at the top starts here.
    pub(super) ceiling: i32,
}

impl<'a> Canvas<'a> {
    /// A canvas over `frame`.
    pub fn new(frame: &'a mut Framebuffer, interface: &'a Interface) -> Self {
        let scale = (UVec2::new(frame.width(), frame.height()) / LEAST_UNITS).min_element().max(1);
        Self { frame, interface, scale, ceiling: 0 }
    }

    /// Pixels to a unit.
    pub(super) fn scale(&self) -> u32 {
        self.scale
    }

    pub(super) fn size(&self) -> IVec2 {
        (UVec2::new(self.frame.width(), self.frame.height()) / self.scale).as_ivec2()
    }

    pub(super) fn line_height(&self) -> i32 {
        self.interface.font.cell()[1] as i32 + LEADING
    }

    pub(super) fn width_of(&self, line: &str) -> i32 {
        self.interface.font.measure(line)[0] as i32
    }

    pub(super) fn wash(&mut self, colour: u32) {
        self.frame.draw_box([0, 0], [self.frame.width(), self.frame.height()], colour);
    }

    pub(super) fn fill(&mut self, corner: IVec2, size: IVec2, colour: u32) {
        let size = size.max(IVec2::ZERO).as_uvec2() * self.scale;
        self.frame.draw_box((corner * self.scale as i32).into(), size.into(), colour);
    }

    /// A plate of dark steel with cut corners, a lit rim and four rivets.
    pub(super) fn panel(&mut self, corner: IVec2, size: IVec2) {
        const CUT: i32 = 2;
        let [light, shade] = RIM;
        self.fill(corner + 1, size - 2, PLATE);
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

    /// A gauge that is lit for `share` of its length.
    pub(super) fn bar(&mut self, corner: IVec2, size: IVec2, share: f64, colour: u32) {
        let lit = (f64::from(size.x) * share.clamp(0.0, 1.0)).ceil() as i32;
        self.fill(corner, size, faded(ASH, 0.22));
        self.fill(corner, size.with_x(lit), colour);
        self.fill(corner, IVec2::new(lit, 1), faded(u32::MAX, 0.35));
    }

    /// A strip of slanting warning stripes.
    pub(super) fn hazard(&mut self, corner: IVec2, size: IVec2, colour: u32) {
        const STRIPE: i32 = 5;
        self.fill(corner, size, SOOT);
        for y in 0..size.y {
            for start in (-(y % (2 * STRIPE))..size.x).step_by(2 * STRIPE as usize) {
                let (left, right) = (start.max(0), (start + STRIPE).min(size.x));
                self.fill(corner + IVec2::new(left, y), IVec2::new(right - left, 1), colour);
            }
        }
    }

    /// Lays `image` over the frame, multiplied by `colour`.
    pub(super) fn stamp(&mut self, corner: IVec2, colour: u32, image: &Image) {
        self.frame.draw_image((corner * self.scale as i32).into(), self.scale, colour, image);
    }

    /// Writes a line in a font of its own.
    pub(super) fn write_in(&mut self, font: &Font, corner: IVec2, colour: u32, line: &str) {
        self.frame.draw_text((corner * self.scale as i32).into(), self.scale, colour, font, line);
    }

    /// `text` as lines that are no wider than `width`, broken between words where it can be.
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

    /// As much of `text` as fits in `width`, on one line.
    pub(super) fn shortened(&self, text: &str, width: i32) -> String {
        let line = beginning(text).replace(char::is_control, " ");
        if self.width_of(&line) <= width {
            return line;
        }
        let starts = line.char_indices().map(|(end, _)| format!("{}..", &line[..end]));
        starts.take_while(|start| self.width_of(start) <= width).last().unwrap_or_default()
    }

    /// Writes a line that ends at `corner`.
    pub(super) fn write_right(&mut self, corner: IVec2, zoom: u32, colour: u32, line: &str) {
        self.write(corner - IVec2::X * self.width_of(line) * zoom as i32, zoom, colour, line);
    }

    /// Lays `image` over the frame, with its middle `rise` units above the frame's.
    pub(super) fn stamp_centred(&mut self, rise: i32, image: &Image) {
        let scale = self.scale as i32;
        let frame = UVec2::new(self.frame.width(), self.frame.height()).as_ivec2();
        let corner = (frame - UVec2::new(image.width(), image.height()).as_ivec2() * scale) / 2;
        self.frame.draw_image((corner - IVec2::Y * rise * scale).into(), self.scale, u32::MAX, image);
    }

    /// Writes a line `zoom` times the usual size, with a shadow that keeps it legible over anything.
    pub(super) fn write(&mut self, corner: IVec2, zoom: u32, colour: u32, line: &str) {
        let shadow = colour & 0xff00_0000 | SOOT & 0x00ff_ffff;
        for (offset, colour) in [(zoom as i32, shadow), (0, colour)] {
            let place = (corner + offset) * self.scale as i32;
            self.frame.draw_text(place.into(), self.scale * zoom, colour, &self.interface.font, line);
        }
    }

    /// Writes `text` in the middle from `top` down, broken between words to fit, and gives the row below it.
    pub(super) fn write_centred(&mut self, mut top: i32, zoom: u32, colour: u32, text: &str) -> i32 {
        let (across, times) = (self.size().x, zoom as i32);
        for line in wrap(text, |line| self.width_of(line) * times <= across * 9 / 10) {
            self.write(IVec2::new((across - self.width_of(&line) * times) / 2, top), zoom, colour, &line);
            top += self.line_height() * times;
        }
        top
    }
}

/// `colour` with only `share` of its opacity, or all of it past 1.
pub(super) fn faded(colour: u32, share: f64) -> u32 {
    ((f64::from(colour >> 24) * share.min(1.0)) as u32) << 24 | colour & 0x00ff_ffff
}

/// `share` of the way from one colour to another.
pub(super) fn mixed(from: u32, to: u32, share: f64) -> u32 {
    let ([from, to], share) = ([from, to].map(u32::to_le_bytes), (share.clamp(0.0, 1.0) * 256.0) as u32);
    let mix = |at: usize| ((u32::from(from[at]) * (256 - share) + u32::from(to[at]) * share) >> 8) as u8;
    u32::from_le_bytes(std::array::from_fn(mix))
}

/// A colour of the rule tables, to draw with.
pub(super) fn opaque(colour: Colour) -> u32 {
    0xff00_0000 | colour.0
}

/// As much of `text` as could ever be shown.
pub(super) fn beginning(text: &str) -> &str {
    text.char_indices().nth(MAX_CHARACTERS).map_or(text, |(end, _)| &text[..end])
}

pub(super) fn wrap(text: &str, fits: impl Fn(&str) -> bool) -> Vec<String> {
    let mut lines = Vec::new();
    for paragraph in beginning(text).lines() {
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
        let (mut frame, interface) = (Framebuffer::new(480, 300), Interface::new(&Art::default()));
        let (canvas, endless) = (Canvas::new(&mut frame, &interface), "é\n".repeat(100_000));
        assert_eq!(canvas.wrapped(&endless, 100).len(), MAX_CHARACTERS / 2);
        let line = canvas.shortened(&endless, 100);
        assert!(line.starts_with("é é") && line.ends_with("..") && canvas.width_of(&line) <= 100);
    }
}

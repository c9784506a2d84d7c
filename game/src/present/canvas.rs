//! Text and boxes over a frame, laid out in units that grow with it by whole pixels, so the font stays crisp.

use glam::{IVec2, UVec2};
use halfspace_engine::asset::Image;
use halfspace_engine::render::Framebuffer;

use crate::library::Interface;

/// A frame at least this large has at least this many units, so a layout that fits here fits everywhere.
const LEAST_UNITS: UVec2 = UVec2::new(480, 300);
/// Units between lines of text.
const LEADING: i32 = 3;

pub(super) const BONE: u32 = 0xffe8_e0d0;
pub(super) const ASH: u32 = 0xff90_9c9c;
pub(super) const FURNACE: u32 = 0xffff_9028;
pub(super) const SOOT: u32 = 0xff0a_1012;

/// A frame that is being written on.
pub struct Canvas<'a> {
    frame: &'a mut Framebuffer,
    pub(super) interface: &'a Interface,
    /// Pixels to a unit.
    scale: u32,
}

impl<'a> Canvas<'a> {
    /// A canvas over `frame`.
    pub fn new(frame: &'a mut Framebuffer, interface: &'a Interface) -> Self {
        let scale = (UVec2::new(frame.width(), frame.height()) / LEAST_UNITS).min_element().max(1);
        Self { frame, interface, scale }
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

fn wrap(text: &str, fits: impl Fn(&str) -> bool) -> Vec<String> {
    let mut lines = Vec::new();
    for paragraph in text.lines() {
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
    #[test]
    fn text_is_broken_between_words_and_keeps_its_own_breaks() {
        let lines = super::wrap("the gold key\n\nunreasonably far", |line| line.len() <= 8);
        assert_eq!(lines, ["the gold", "key", "", "unreasonably", "far"]);
    }
}

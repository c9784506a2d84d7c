//! How the player likes the game shown, and the keys that change that while it runs. None of it reaches the sim.

use std::ops::RangeInclusive;

use glam::UVec2;
use halfspace_engine::math::Degrees;
use halfspace_engine::render::{Settings, Show};

use crate::platform::Button;

/// The shape of window that the field of view is given for. A wider one sees more, and loses nothing above and below.
const WIDEST_ASPECT: f64 = 16.0 / 9.0;

const SHOWS: [(Show, &str); 4] = [
    (Show::Lit, "textures in their light"),
    (Show::Light, "light"),
    (Show::Cells, "cells"),
    (Show::Overdraw, "overdraw"),
];

/// How the game is shown and steered.
#[derive(Clone, Copy, Debug)]
pub struct Options {
    /// The window's first size.
    pub size: UVec2,
    /// Whether it starts on the whole screen.
    pub full_screen: bool,
    /// In degrees, from side to side.
    pub field_of_view: f64,
    /// The most frames in a second; 0 for no limit.
    pub frame_cap: u32,
    /// A factor on the mouse's speed.
    pub sensitivity: f64,
    /// Whether frame times and counts are shown.
    pub statistics: bool,
    /// How frames are drawn.
    pub drawing: Settings,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            size: UVec2::new(1280, 720),
            full_screen: false,
            field_of_view: 100.0,
            frame_cap: 240,
            sensitivity: 1.0,
            statistics: false,
            drawing: Settings::default(),
        }
    }
}

impl Options {
    /// The fields of view that may be chosen.
    pub const FIELDS_OF_VIEW: RangeInclusive<f64> = 50.0..=140.0;
    /// The brightnesses that may be chosen.
    pub const BRIGHTNESSES: RangeInclusive<f64> = 0.5..=2.5;
    /// The render scales that may be chosen.
    pub const PIXEL_SIZES: RangeInclusive<u32> = 1..=8;

    /// The keys that [`adjust`](Self::adjust) knows, with what they change.
    pub(super) const KEYS: [(&str, &str); 6] = [
        ("[ ]", "field of view"),
        ("- =", "brightness"),
        (", .", "render scale"),
        ("F2", "256 colours"),
        ("F3", "frame statistics"),
        ("F6", "show light, cells, overdraw"),
    ];

    /// Does what `key` is for, if anything, and says what has changed.
    pub(super) fn adjust(&mut self, key: Button) -> Option<String> {
        let within = |value: f64, range: RangeInclusive<f64>| value.clamp(*range.start(), *range.end());
        let way = if matches!(key, Button::LeftBracket | Button::Minus | Button::Comma) { -1 } else { 1 };
        let drawing = &mut self.drawing;
        Some(match key {
            Button::LeftBracket | Button::RightBracket => {
                self.field_of_view = within(self.field_of_view + 5.0 * f64::from(way), Self::FIELDS_OF_VIEW);
                format!("Field of view {:.0}", self.field_of_view)
            }
            Button::Minus | Button::Equal => {
                let tenths = (f64::from(drawing.brightness) * 10.0).round() + f64::from(way);
                drawing.brightness = within(tenths / 10.0, Self::BRIGHTNESSES) as f32;
                format!("Brightness {:.1}", drawing.brightness)
            }
            Button::Comma | Button::Period => {
                let (finest, coarsest) = Self::PIXEL_SIZES.into_inner();
                drawing.pixel_size = drawing.pixel_size.saturating_add_signed(way).clamp(finest, coarsest);
                format!("Render scale {0}x{0}", drawing.pixel_size)
            }
            Button::F2 => {
                drawing.dither ^= true;
                (if drawing.dither { "256 colours" } else { "Full colour" }).to_owned()
            }
            Button::F3 => {
                self.statistics ^= true;
                return None;
            }
            Button::F6 => {
                let (show, name) = SHOWS.iter().cycle().skip_while(|(show, _)| *show != drawing.show).nth(1)?;
                drawing.show = *show;
                format!("Showing {name}")
            }
            _ => return None,
        })
    }

    /// The angle from side to side of a frame of this size.
    pub(super) fn field_of_view_at(&self, size: UVec2) -> Degrees {
        let widening = (f64::from(size.x) / f64::from(size.y) / WIDEST_ASPECT).max(1.0);
        let half_width = libm::tan(self.field_of_view.to_radians() / 2.0) * widening;
        Degrees((2.0 * libm::atan(half_width).to_degrees()).min(170.0))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wider_window_sees_more_and_a_narrower_one_no_less() {
        let options = Options { field_of_view: 90.0, ..Options::default() };
        let seen = [[4, 3], [16, 9], [32, 9]].map(|size| options.field_of_view_at(size.into()).0.round());
        assert_eq!(seen, [90.0, 90.0, 127.0]);
    }

    #[test]
    fn keys_stop_at_the_limits() {
        let mut options = Options::default();
        let mut hammer = |key| (0..50).filter_map(|_| options.adjust(key)).last().unwrap();
        let said = [Button::RightBracket, Button::Minus, Button::Period, Button::Comma].map(&mut hammer);
        assert_eq!(said, ["Field of view 140", "Brightness 0.5", "Render scale 8x8", "Render scale 1x1"]);
    }
}

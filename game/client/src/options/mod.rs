//! How the player likes the game shown, heard and steered. None of it reaches the sim but through Commands.
//!
//! One table describes the options, and the menu, the settings file, the console and the flags all work from it.

mod file;
mod setting;
mod table;

pub use file::SettingsFile;
use glam::UVec2;
use halfspace_engine::math::Degrees;
use halfspace_engine::render::Settings;
pub use setting::{Kind, Setting};
pub use table::{SETTINGS, Section};

use super::{Action, Bindings};
use halfspace_net::DEFAULT_PORT;

/// The shape of window that the field of view is given for. A wider one sees more, and loses nothing above and below.
const WIDEST_ASPECT: f64 = 16.0 / 9.0;

/// Every option.
#[derive(Clone, Debug, PartialEq)]
#[expect(missing_docs, reason = "the table describes them")]
pub struct Options {
    pub width: u32,
    pub height: u32,
    pub full_screen: bool,
    pub field_of_view: f64,
    pub render_scale: u32,
    pub brightness: f64,
    pub dither: bool,
    pub frame_cap: u32,
    pub view_bob: f64,
    pub screen_flashes: f64,
    pub statistics: bool,
    pub threads: u32,

    pub volume: f64,
    pub effects_volume: f64,
    pub music_volume: f64,

    pub sensitivity: f64,
    pub invert_mouse: bool,

    pub turn_speed: f64,
    pub invert_stick: bool,
    pub move_dead_zone: f64,
    pub look_dead_zone: f64,
    pub response_curve: f64,
    pub aim_assist: f64,
    pub rumble: f64,

    pub name: String,
    pub address: String,
    pub port: u32,
    pub bots: u32,
    pub frag_limit: u32,

    pub bindings: Bindings,
    /// The names of the mods in use, in order.
    pub mods: Vec<String>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            width: 1280,
            height: 720,
            full_screen: false,
            field_of_view: 100.0,
            render_scale: 1,
            brightness: 1.0,
            dither: false,
            frame_cap: 240,
            view_bob: 1.0,
            screen_flashes: 1.0,
            statistics: false,
            threads: 0,
            volume: 1.0,
            effects_volume: 1.0,
            music_volume: 0.7,
            sensitivity: 1.0,
            invert_mouse: false,
            turn_speed: 240.0,
            invert_stick: false,
            move_dead_zone: 0.2,
            look_dead_zone: 0.12,
            response_curve: 2.0,
            aim_assist: 0.5,
            rumble: 1.0,
            name: "Player".into(),
            address: format!("127.0.0.1:{DEFAULT_PORT}"),
            port: DEFAULT_PORT.into(),
            bots: 3,
            frag_limit: 20,
            bindings: Bindings::default(),
            mods: Vec::new(),
        }
    }
}

impl Options {
    /// The window's first size.
    pub fn size(&self) -> UVec2 {
        UVec2::new(self.width, self.height)
    }

    /// How frames are drawn.
    pub fn drawing(&self) -> Settings {
        let mut drawing = Settings::default();
        (drawing.pixel_size, drawing.brightness) = (self.render_scale, self.brightness as f32);
        (drawing.dither, drawing.threads) = (self.dither, self.threads as usize);
        drawing
    }

    /// Gives all that is on a section's page its usual value.
    pub(crate) fn reset(&mut self, section: Section) {
        let usual = Self::default();
        let shown = SETTINGS.iter().filter(|setting| setting.section == section && !setting.label.is_empty());
        shown.for_each(|setting| setting.copy(&usual, self));
        let Some(is_pad) = section.binds_pad() else { return };
        for &action in Action::ALL {
            let kept = self.bindings.on_device(action, !is_pad);
            self.bindings.set(action, usual.bindings.on_device(action, is_pad).chain(kept).collect());
        }
    }

    /// The angle from side to side of a frame that is `aspect` times as wide as it is high.
    pub(crate) fn field_of_view_at(&self, aspect: f64) -> Degrees {
        let half_width = libm::tan(self.field_of_view.to_radians() / 2.0) * (aspect / WIDEST_ASPECT).max(1.0);
        Degrees((2.0 * libm::atan(half_width).to_degrees()).min(170.0))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wider_window_sees_more_and_a_narrower_one_no_less() {
        let options = Options { field_of_view: 90.0, ..Options::default() };
        let seen = [4.0 / 3.0, 16.0 / 9.0, 32.0 / 9.0].map(|aspect| options.field_of_view_at(aspect).0.round());
        assert_eq!(seen, [90.0, 90.0, 127.0]);
    }
}

//! The values of the options, and their defaults.

use glam::UVec2;
use halfspace_engine::math::Degrees;
use halfspace_engine::render::Settings;
use halfspace_net::DEFAULT_PORT;

use super::quality::Quality;
use crate::input::Bindings;

/// The aspect ratio that the field of view refers to. A wider window keeps the vertical angle (Hor+).
const WIDEST_ASPECT: f64 = 16.0 / 9.0;

/// The value of every option. [`SETTINGS`](super::SETTINGS) has their limits and meanings.
#[derive(Clone, Debug, PartialEq)]
pub struct Options {
    /// `picture.width`
    pub width: u32,
    /// `picture.height`
    pub height: u32,
    /// `picture.full_screen`
    pub full_screen: bool,
    /// `picture.field_of_view`
    pub field_of_view: f64,
    /// `picture.render_scale`
    pub render_scale: u32,
    /// `picture.brightness`
    pub brightness: f64,
    /// `picture.dither`
    pub dither: bool,
    /// `picture.texture_dither`
    pub texture_dither: bool,
    /// `picture.quality`, and all of `[effects]`
    pub quality: Quality,
    /// `picture.frame_cap`
    pub frame_cap: u32,
    /// `picture.view_bob`
    pub view_bob: f64,
    /// `picture.screen_flashes`
    pub screen_flashes: f64,
    /// `picture.statistics`
    pub statistics: bool,
    /// `picture.threads`
    pub threads: u32,

    /// `sound.volume`
    pub volume: f64,
    /// `sound.effects`
    pub effects_volume: f64,
    /// `sound.music`
    pub music_volume: f64,

    /// `mouse.sensitivity`
    pub sensitivity: f64,
    /// `mouse.invert`
    pub invert_mouse: bool,

    /// `gamepad.turn_speed`
    pub turn_speed: f64,
    /// `gamepad.invert`
    pub invert_stick: bool,
    /// `gamepad.move_dead_zone`
    pub move_dead_zone: f64,
    /// `gamepad.look_dead_zone`
    pub look_dead_zone: f64,
    /// `gamepad.response_curve`
    pub response_curve: f64,
    /// `gamepad.aim_assist`
    pub aim_assist: f64,
    /// `gamepad.rumble`
    pub rumble: f64,

    /// `network.name`
    pub name: String,
    /// `network.address`
    pub address: String,
    /// `network.port`
    pub port: u32,
    /// `network.bots`
    pub bots: u32,
    /// `network.frag_limit`
    pub frag_limit: u32,

    /// `racing.timer`
    pub timer: bool,
    /// `racing.ghost`
    pub ghost: bool,

    /// The key and button bindings.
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
            texture_dither: false,
            quality: Quality::default(),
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
            timer: false,
            ghost: false,
            bindings: Bindings::default(),
            mods: Vec::new(),
        }
    }
}

impl Options {
    /// The window's initial size.
    pub fn size(&self) -> UVec2 {
        UVec2::new(self.width, self.height)
    }

    /// The renderer's settings.
    pub fn render_settings(&self) -> Settings {
        let mut settings = Settings::default();
        settings.pixel_size = self.render_scale;
        settings.brightness = self.brightness as f32;
        settings.dither = self.dither;
        settings.texture_dither = self.texture_dither;
        settings.effects = self.quality.effects();
        settings.threads = self.threads as usize;
        settings
    }

    /// The horizontal field of view for a frame with this aspect ratio.
    pub(crate) fn field_of_view_at(&self, aspect: f64) -> Degrees {
        let half_width = libm::tan(self.field_of_view.to_radians() / 2.0) * (aspect / WIDEST_ASPECT).max(1.0);
        Degrees((2.0 * libm::atan(half_width).to_degrees()).min(170.0))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn horizontal_fov_grows_only_beyond_16_by_9() {
        let options = Options { field_of_view: 90.0, ..Options::default() };
        let seen = [4.0 / 3.0, 16.0 / 9.0, 32.0 / 9.0].map(|aspect| options.field_of_view_at(aspect).0.round());
        assert_eq!(seen, [90.0, 90.0, 127.0]);
    }
}

//! The table of options: each one's key, label, limits and meaning.

use halfspace_engine::render::Effect;
use halfspace_net::{MAX_NAME, MAX_PLAYERS};

use super::quality::{QUALITY_NAMES, SWITCH_NAMES};
use super::setting::{Section, Setting, SettingKind, SliderRange};
use super::values::Options;
use crate::input::Action;

const PERCENT: SliderRange = SliderRange::percent(0.0, 1.0, 0.05);
const DEAD_ZONE: SliderRange = SliderRange::percent(0.0, 0.5, 0.01);
const SIDES: [u32; 2] = [1, halfspace_engine::render::Framebuffer::MAX_SIDE];
const FRAME_CAPS: &[u32] = &[30, 60, 75, 90, 120, 144, 165, 240, 360, 0];

/// Takes each option's section, key and label; its kind, field and limits; and its meaning.
macro_rules! settings {
    ($(
        $section:ident $key:literal $label:literal
        $kind:ident($($field:ident).+ $([$effect:ident])? $(, $limit:expr)*) $help:literal
    )*) => {
        /// Every option but the bindings and the mods, in the menu's order. One with no label is not in the menu.
        pub static SETTINGS: &[Setting] = &[$(Setting {
            section: Section::$section,
            key: $key,
            label: $label,
            help: $help,
            kind: SettingKind::$kind(|options: &mut Options| &mut options.$($field).+ $([Effect::$effect as usize])? $(, $limit)*),
        }),*];
    };
}

settings! {
    Picture "full_screen" "Full screen" Toggle(full_screen)
        "Fills the whole screen."
    Picture "field_of_view" "Field of view" Number(field_of_view, SliderRange::plain(50.0, 140.0, 1.0))
        "Degrees from side to side. A window wider than 16:9 sees more."
    Picture "brightness" "Brightness" Number(brightness, SliderRange::plain(0.5, 2.5, 0.05))
        "More lifts the dark colours."
    Picture "quality" "Quality" Choice(quality.preset, QUALITY_NAMES)
        "Plain, standard or full: which effects of light show in a level that asks for them."
    Picture "render_scale" "Render scale" Integer(render_scale, [1, 8], &[1, 2, 3, 4, 5, 6, 7, 8])
        "Draws one pixel for each N by N of the window. More is faster and chunkier."
    Picture "dither" "256 colours" Toggle(dither)
        "Dithers the picture, as in 1996."
    Picture "texture_dither" "Texture dither" Toggle(texture_dither)
        "Softens the edges of near texels with a fine pattern."
    Picture "frame_cap" "Frame cap" Integer(frame_cap, [0, 10_000], FRAME_CAPS)
        "The most frames in a second. The game plays alike at any rate."
    Picture "view_bob" "View bob" Number(view_bob, PERCENT)
        "How much the view sways and kicks. Less helps against motion sickness."
    Picture "screen_flashes" "Screen flashes" Number(screen_flashes, PERCENT)
        "How strongly the screen flashes at wounds and pick-ups."
    Picture "statistics" "Frame statistics" Toggle(statistics)
        "Shows the frame time, and the cells, faces and spans drawn."
    Picture "width" "" Integer(width, SIDES, &[])
        "The window's first width, in pixels."
    Picture "height" "" Integer(height, SIDES, &[])
        "The window's first height, in pixels."
    Picture "threads" "" Integer(threads, [0, 64], &[])
        "Threads that draw; 0 is one for each core."

    Effects "relief" "Relief" Choice(quality.switches[Relief], SWITCH_NAMES)
        "Rivets and mortar catch the light. Auto follows the quality."
    Effects "gloss" "Gloss" Choice(quality.switches[Gloss], SWITCH_NAMES)
        "Metal and wet stone shine. Auto follows the quality."
    Effects "shadows" "Moving shadows" Choice(quality.switches[Shadows], SWITCH_NAMES)
        "Lamps, flashes and explosions cast shadows. Auto follows the quality."
    Effects "model_shadows" "Model shadows" Choice(quality.switches[ModelShadows], SWITCH_NAMES)
        "A machine's shadow has its outline. Auto follows the quality."
    Effects "hdr" "High range" Choice(quality.switches[Hdr], SWITCH_NAMES)
        "Highlights roll off, and the eye adapts. Auto follows the quality."
    Effects "bloom" "Bloom" Choice(quality.switches[Bloom], SWITCH_NAMES)
        "The brightest things glare. Auto follows the quality."
    Effects "shafts" "Light shafts" Choice(quality.switches[Shafts], SWITCH_NAMES)
        "Beams show in fog. Auto follows the quality."
    Effects "mipmaps" "Mip maps" Choice(quality.switches[Mipmaps], SWITCH_NAMES)
        "Distant models and grates are steady. Auto follows the quality."
    Effects "rim_light" "Rim light" Choice(quality.switches[RimLight], SWITCH_NAMES)
        "Machines stand out from the dark. Auto follows the quality."

    Sound "volume" "Volume" Number(volume, PERCENT)
        "The loudness of everything."
    Sound "effects" "Effects" Number(effects_volume, PERCENT)
        "The loudness of weapons, machines and the foundry."
    Sound "music" "Music" Number(music_volume, PERCENT)
        "The loudness of the music."

    Mouse "sensitivity" "Sensitivity" Number(sensitivity, SliderRange::plain(0.05, 20.0, 0.05))
        "At 1, a count of the mouse turns the view by 0.066 degrees."
    Mouse "invert" "Invert mouse" Toggle(invert_mouse)
        "Pushing the mouse away looks down."

    Gamepad "turn_speed" "Turn speed" Number(turn_speed, SliderRange::plain(60.0, 720.0, 10.0))
        "Degrees a second with the right stick at its rim."
    Gamepad "invert" "Invert look" Toggle(invert_stick)
        "Pushing the right stick away looks down."
    Gamepad "response_curve" "Response curve" Number(response_curve, SliderRange::plain(1.0, 4.0, 0.1))
        "1 is linear. More gives finer aim near the middle."
    Gamepad "move_dead_zone" "Move dead zone" Number(move_dead_zone, DEAD_ZONE)
        "Raise it if you walk with the left stick at rest."
    Gamepad "look_dead_zone" "Look dead zone" Number(look_dead_zone, DEAD_ZONE)
        "Raise it if the view drifts with the right stick at rest."
    Gamepad "aim_assist" "Aim assist" Number(aim_assist, PERCENT)
        "Slows the stick over a machine, and leans towards it. Never towards players."
    Gamepad "rumble" "Rumble" Number(rumble, PERCENT)
        "How hard the pad shakes."

    Network "name" "Your name" Text(name, MAX_NAME)
        "What the other players see."
    Network "address" "Address" Text(address, 80)
        "The server, as ADDRESS:PORT."
    Network "port" "Port" Integer(port, [1, 65_535], &[])
        "The UDP port that the others join."
    Network "bots" "Bots" Integer(bots, [0, MAX_PLAYERS as u32 - 1], &[0, 1, 2, 3, 4, 5, 6, 7, 9, 11, 15])
        "Players that the computer steers."
    Network "frag_limit" "Frag limit" Integer(frag_limit, [0, 1000], &[5, 10, 15, 20, 30, 50, 100, 0])
        "The score that wins a round of deathmatch."

    Racing "timer" "Timer and splits" Toggle(timer)
        "Shows the level's time, and the gap to your best run at each split."
    Racing "ghost" "Race your best run" Toggle(ghost)
        "Shows your best run of the level as a ghost."
}

impl Setting {
    /// The option that is called `section.key`, or the first that is called `key`.
    pub fn by_name(name: &str) -> Option<&'static Self> {
        SETTINGS.iter().find(|setting| setting.key == name || setting.name() == name)
    }
}

impl Options {
    /// Resets the options and bindings on a section's menu page to their defaults.
    pub(crate) fn reset(&mut self, section: Section) {
        let defaults = Self::default();
        let shown = SETTINGS.iter().filter(|setting| setting.section == section && !setting.label.is_empty());
        for setting in shown {
            setting.copy(&defaults, self);
        }
        let Some(is_pad) = section.binds_pad() else { return };
        for &action in Action::ALL {
            let kept = self.bindings.on_device(action, !is_pad);
            self.bindings.set(action, defaults.bindings.on_device(action, is_pad).chain(kept).collect());
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_effect_has_an_option_of_its_name_that_switches_it_alone() {
        for &effect in Effect::ALL {
            let mut options = Options::default();
            Setting::by_name("quality").unwrap().set_from_text(&mut options, "plain").unwrap();
            Setting::by_name(&format!("effects.{}", effect.name())).unwrap().set_from_text(&mut options, "on").unwrap();
            assert_eq!(options.render_settings().effects, halfspace_engine::render::Effects::NONE.with(effect));
        }
    }

    #[test]
    fn every_default_and_step_is_valid_in_the_file() {
        let mut options = Options::default();
        for setting in SETTINGS {
            for direction in [0].into_iter().chain([1; 400]).chain([-1; 400]) {
                let value = setting.get(&options);
                assert_eq!(setting.set(&mut options, &value), Ok(()), "{} = {value}", setting.name());
                setting.step(&mut options, direction);
            }
        }
    }
}

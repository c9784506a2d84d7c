//! The table of options: each one's key, label, limits and meaning.

use super::Options;
use super::setting::{Kind, Scale, Setting};
use halfspace_net::{MAX_NAME, MAX_PLAYERS};

/// A group of options: a page of the menu, and a table of the settings file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the names say it")]
pub enum Section {
    Picture,
    Sound,
    Mouse,
    Gamepad,
    Network,
}

impl Section {
    /// Its name in the settings file.
    pub fn key(self) -> &'static str {
        ["picture", "sound", "mouse", "gamepad", "network"][self as usize]
    }

    /// Whether its page binds a gamepad's buttons or all the others, if it binds any.
    pub fn binds_pad(self) -> Option<bool> {
        matches!(self, Self::Mouse | Self::Gamepad).then_some(self == Self::Gamepad)
    }
}

const SHARE: Scale = Scale::percent(0.0, 1.0, 0.05);
const DEAD_ZONE: Scale = Scale::percent(0.0, 0.5, 0.01);
const SIDES: [u32; 2] = [1, halfspace_engine::render::Framebuffer::MAX_SIDE];
const FRAME_CAPS: &[u32] = &[30, 60, 75, 90, 120, 144, 165, 240, 360, 0];

/// Takes each option's section, key and label; its kind, field and limits; and its meaning.
macro_rules! settings {
    ($($section:ident $key:literal $label:literal $kind:ident($field:ident $(, $limit:expr)*) $help:literal)*) => {
        /// Every option but the bindings and the mods, in the menu's order. One with no label is not in the menu.
        pub static SETTINGS: &[Setting] = &[$(Setting {
            section: Section::$section,
            key: $key,
            label: $label,
            help: $help,
            kind: Kind::$kind(|options: &mut Options| &mut options.$field $(, $limit)*),
        }),*];
    };
}

settings! {
    Picture "full_screen" "Full screen" Switch(full_screen)
        "Fills the whole screen."
    Picture "field_of_view" "Field of view" Number(field_of_view, Scale::plain(50.0, 140.0, 1.0))
        "Degrees from side to side. A window wider than 16:9 sees more."
    Picture "brightness" "Brightness" Number(brightness, Scale::plain(0.5, 2.5, 0.05))
        "More lifts the dark colours."
    Picture "render_scale" "Render scale" Whole(render_scale, [1, 8], &[1, 2, 3, 4, 5, 6, 7, 8])
        "Draws one pixel for each N by N of the window. More is faster and chunkier."
    Picture "dither" "256 colours" Switch(dither)
        "Dithers the picture, as in 1996."
    Picture "frame_cap" "Frame cap" Whole(frame_cap, [0, 10_000], FRAME_CAPS)
        "The most frames in a second. The game plays alike at any rate."
    Picture "view_bob" "View bob" Number(view_bob, SHARE)
        "How much the view sways and kicks. Less helps against motion sickness."
    Picture "screen_flashes" "Screen flashes" Number(screen_flashes, SHARE)
        "How strongly the screen flashes at wounds and pick-ups."
    Picture "statistics" "Frame statistics" Switch(statistics)
        "Shows the frame time, and the cells, faces and spans drawn."
    Picture "width" "" Whole(width, SIDES, &[])
        "The window's first width, in pixels."
    Picture "height" "" Whole(height, SIDES, &[])
        "The window's first height, in pixels."
    Picture "threads" "" Whole(threads, [0, 64], &[])
        "Threads that draw; 0 is one for each core."

    Sound "volume" "Volume" Number(volume, SHARE)
        "The loudness of everything."
    Sound "effects" "Effects" Number(effects_volume, SHARE)
        "The loudness of weapons, machines and the foundry."
    Sound "music" "Music" Number(music_volume, SHARE)
        "The loudness of the music."

    Mouse "sensitivity" "Sensitivity" Number(sensitivity, Scale::plain(0.05, 20.0, 0.05))
        "At 1, a count of the mouse turns the view by 0.066 degrees."
    Mouse "invert" "Invert mouse" Switch(invert_mouse)
        "Pushing the mouse away looks down."

    Gamepad "turn_speed" "Turn speed" Number(turn_speed, Scale::plain(60.0, 720.0, 10.0))
        "Degrees a second with the right stick at its rim."
    Gamepad "invert" "Invert look" Switch(invert_stick)
        "Pushing the right stick away looks down."
    Gamepad "response_curve" "Response curve" Number(response_curve, Scale::plain(1.0, 4.0, 0.1))
        "1 is linear. More gives finer aim near the middle."
    Gamepad "move_dead_zone" "Move dead zone" Number(move_dead_zone, DEAD_ZONE)
        "Raise it if you walk with the left stick at rest."
    Gamepad "look_dead_zone" "Look dead zone" Number(look_dead_zone, DEAD_ZONE)
        "Raise it if the view drifts with the right stick at rest."
    Gamepad "aim_assist" "Aim assist" Number(aim_assist, SHARE)
        "Slows the stick over a machine, and leans towards it. Never towards players."
    Gamepad "rumble" "Rumble" Number(rumble, SHARE)
        "How hard the pad shakes."

    Network "name" "Your name" Text(name, MAX_NAME)
        "What the other players see."
    Network "address" "Address" Text(address, 80)
        "The server, as ADDRESS:PORT."
    Network "port" "Port" Whole(port, [1, 65_535], &[])
        "The UDP port that the others join."
    Network "bots" "Bots" Whole(bots, [0, MAX_PLAYERS as u32 - 1], &[0, 1, 2, 3, 4, 5, 6, 7, 9, 11, 15])
        "Players that the computer steers."
    Network "frag_limit" "Frag limit" Whole(frag_limit, [0, 1000], &[5, 10, 15, 20, 30, 50, 100, 0])
        "The score that wins a round of deathmatch."
}

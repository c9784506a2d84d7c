//! The classes of atmosphere: sounds, music, particles, dynamic lights, fog, earthquakes, text, cutscenes and gravity.

use halfspace_engine::level::Revision;

use super::declare::{
    BuiltInClass, FACING, FIRING, PARENT, TARGETNAME, WAITING, brush_class, key, later_point, number,
};
use super::info::KeyInfo;
use super::info::KeyKind::{Colour, Target, Text, Vector};
use crate::placed_light::PlacedLight;

const SOUND: &[KeyInfo] = &[
    key("noise", Text, "", "The sound, such as `world/alarm_loop`"),
    number("volume", "1", "How loud it is"),
    number("speed", "1", "It is heard as far as 1,000 divided by this; with -1, everywhere"),
];
const MUSIC: KeyInfo =
    key("music", Text, "", "The name of a score or a recording. With none, and no number, there is silence.");
const PARTICLES: &[KeyInfo] = &[
    key("effect", Text, "", "What they are: `dust`, `sparks`, `smoke`, `steam`, `drips`, `embers` or `glitter`"),
    number("rate", "", "How many start in a second, up to 400"),
    number("radius", "0", "How far from it they may start"),
    key("_color", Colour, "", "Their colour"),
];
const MOVEDIR: KeyInfo = key("movedir", Vector, "", "A fifteenth of their velocity");
const PALETTE_INDEX: KeyInfo = number("color", "", "Their colour, by its index in Quake's palette");
const FOG: &[KeyInfo] =
    &[number("fog_density", "", "As the worldspawn's; -1 for clear air"), key("fog_color", Colour, "", "Its colour")];
const SECOND_FOG: &[KeyInfo] =
    &[number("fog_density2", "", "The second fog's density"), key("fog_color2", Colour, "", "Its colour")];
const BLEND: KeyInfo = number("speed", "1", "The seconds that the blend takes; -1 for none");
const STORY: KeyInfo = key("message", Text, "", "The text, of up to 2,000 characters");
const STORY_FLAGS: &[(u32, &str)] = &[(1, "Silent"), (2, "Does not darken the view")];
const CUTSCENE: &[KeyInfo] = &[
    key("target", Target, "", "The first `info_movie_camera`"),
    key("focal_point", Target, "", "What the cameras look at, if they do not say"),
    number("script", "", "The `script_num` of the first `info_script`"),
    number("script_delay", "1", "The seconds for a page that does not say"),
];
const DYNAMIC_LIGHT: &[KeyInfo] = &[
    number("light", "300", "How bright it is at its centre, up to 2,048. 256 shows a texture as painted."),
    key("_color", Colour, "1 1 1", "Its colour"),
    number("radius", "400", "The distance at which it ends, up to 4,096"),
    key("mangle", Vector, "", "Makes it a spotlight, with this pitch, yaw and roll. A positive pitch is down."),
    key("target", Target, "", "Makes it a spotlight that is aimed at this"),
    number("cone", "60", "The width of a spotlight's cone, from 1 to 170"),
    number("core", "", "The width of the cone's bright core, if not half of it"),
    number("shafts", "0", "How strongly its beam shows in fog, up to 16. 1 is a dusty hall."),
    number("style", "0", "1 to 11 flicker"),
];
const GRAVITY_FLAGS: &[(u32, &str)] = &[(8, "Starts off")];

pub(super) const ATMOSPHERE: &[BuiltInClass] = &[
    later_point(
        &["play_sound_triggered"],
        "Plays a sound when it is used. One that loops and has no name is on from the start.",
        &[SOUND, TARGETNAME],
        &[(1, "Loops until it is used again"), (2, "The same")],
    ),
    later_point(
        &["play_sound"],
        "Plays a sound now and then.",
        &[SOUND, &[number("delay", "2", "The least seconds between"), number("wait", "20", "The most")], TARGETNAME],
        &[],
    ),
    brush_class(
        &["trigger_changemusic"],
        "Changes the music when it is touched or used.",
        &[&[MUSIC, number("sounds", "", "Or the number of a recording, as in `track04`")], TARGETNAME, WAITING],
        &[],
    ).since(Revision::R2),
    later_point(
        &["trigger_cdtrack"],
        "Changes the music when it is used.",
        &[&[MUSIC, number("count", "", "Or the number of a recording, as in `track04`")], TARGETNAME],
        &[],
    ),
    later_point(
        &["misc_particles"],
        "A steady source of particles. Each use switches it.",
        &[
            PARTICLES,
            &[
                MOVEDIR,
                number("color", "", "Their colour, by its row in Quake's palette"),
                number("volume", "10", "How many start in each `wait`, if there is no `rate`"),
                number("wait", "0.1", "That time"),
            ],
            TARGETNAME,
        ],
        &[(1, "Starts off")],
    ),
    later_point(
        &["misc_sparks"],
        "Bursts of sparks. Each use switches it.",
        &[PARTICLES, &[number("wait", "2", "The mean of the seconds between bursts"), number("cnt", "15", "The sparks in each")], TARGETNAME],
        &[(1, "Starts off"), (2, "Blue"), (4, "Pale")],
    ),
    later_point(
        &["misc_particlespray"],
        "A spray of particles: for a while when it is used or, with no name, always.",
        &[
            PARTICLES,
            &[
                MOVEDIR,
                PALETTE_INDEX,
                number("count", "15", "How many start in each `delay`, if there is no `rate`"),
                number("delay", "0.1", "That time"),
                number("duration", "0.2", "The seconds that it lasts"),
            ],
            TARGETNAME,
        ],
        &[],
    ),
    later_point(
        &["misc_particle_stream"],
        "A line of particles to its target, which flashes when it is used.",
        &[
            PARTICLES,
            &[key("target", Target, "", "Where the line ends"), number("dmg", "", "Their colour, by its index in Quake's palette")],
            TARGETNAME,
        ],
        &[],
    ),
brush_class(
        &["func_particlefield"],
        "Its box flashes with particles when it is used. Its brushes are not seen.",
        &[PARTICLES, &[PALETTE_INDEX, number("cnt", "1", "Its number")], TARGETNAME],
        &[(1, "Only when a `func_counter` counts its number")],
    ).since(Revision::R2),
    later_point(
        &[PlacedLight::CLASS],
        "A light that is not baked, so that it can move and what moves casts its shadows. Each use switches it.",
        &[DYNAMIC_LIGHT, TARGETNAME, PARENT],
        &[(1, "Starts off"), (2, "Casts no shadows")],
    ),
    later_point(
        &["trigger_shake"],
        "Shakes the view of those who are near, when it is used.",
        &[&[number("dmg", "120", "How hard, at its centre"), number("count", "200", "Its radius"), number("wait", "1", "The seconds that it lasts")], TARGETNAME],
        &[(1, "Only the view, as always")],
    ),
    brush_class(&["trigger_fog"], "Blends a player's fog to its own.", &[FOG, &[BLEND], TARGETNAME, WAITING], &[]).since(Revision::R2),
    brush_class(
        &["trigger_fogblend"],
        "Blends a player's fog from the first to the second, as the player goes through it along `angle`.",
        &[FOG, SECOND_FOG, &[number("distance", "", "The length of the blend, if not its own")], FACING, TARGETNAME, WAITING],
        &[],
    ).since(Revision::R2),
    later_point(
        &["target_fogblend"],
        "Blends the activator's fog to the second, and at the next use back to the first.",
        &[FOG, SECOND_FOG, &[BLEND, number("speed2", "", "The same for the way back")], TARGETNAME],
        &[(1, "One way only"), (2, "To the first, at first"), (4, "For all players")],
    ),
    brush_class(&["trigger_textstory"], "Shows a screen of text to a player who is in it.", &[&[STORY], TARGETNAME, WAITING], STORY_FLAGS).since(Revision::R2),
    later_point(
        &["target_textstory"],
        "Shows a screen of text to the activator.",
        &[&[STORY, number("wait", "5", "For how many seconds")], TARGETNAME],
        STORY_FLAGS,
    ),
    brush_class(
        &["trigger_camera"],
        "Starts a cutscene for the player who touches it, and fires, once. With a name it does nothing until it is used.",
        &[CUTSCENE, TARGETNAME, FIRING],
        &[],
    ).since(Revision::R2),
    later_point(&["trigger_camera_point"], "Starts a cutscene for the activator, and fires, once.", &[CUTSCENE, TARGETNAME, FIRING], &[]),
    later_point(
        &["info_movie_camera"],
        "A place on the path of a cutscene's camera.",
        &[
            &[
                key("target", Target, "", "The next place"),
                key("focal_point", Target, "", "What it looks at"),
                key("mangle", Vector, "", "Or its pitch, yaw and roll"),
                number("speed", "100", "How fast the camera comes here. If that takes less than a tick, it is a cut."),
                number("wait", "0", "The seconds that it stays"),
                number("delay", "0", "1 keeps the camera's angles on the way here"),
                number("fov", "90", "Its field of view"),
            ],
            TARGETNAME, FACING,
        ],
        &[],
    ),
    later_point(&["info_focal_point"], "What a cutscene's camera looks at.", &[TARGETNAME], &[]),
    later_point(
        &["info_script"],
        "A page of a cutscene. It fires as it begins, or when the cutscene is skipped.",
        &[
            &[
                key("message", Text, "", "Its subtitle"),
                number("script_num", "", "Its number"),
                number("next_script", "0", "The next page's; 0 ends the cutscene"),
                number("script_delay", "", "The seconds that it lasts"),
            ],
            FIRING,
        ],
        &[],
    ),
    brush_class(
        &["trigger_gravity"],
        "A zone of other gravity, for players, machines, items and projectiles. Each use switches it.",
        &[&[number("gravity", "", "The acceleration, from 0 to 8,000, if not a quarter of the level's")], TARGETNAME],
        GRAVITY_FLAGS,
    ).since(Revision::R2),
    brush_class(
        &["trigger_setgravity"],
        "Sets the gravity of a player who touches it, until another does. Each use switches it.",
        &[&[number("gravity", "101", "One more than the percentage of the level's")], TARGETNAME],
        GRAVITY_FLAGS,
    ).since(Revision::R2),
];

//! The built-in point classes: player starts, lights and markers.

use halfspace_engine::level::{ModelPlacement, Revision};

use super::declare::{BuiltInClass, FACING, FIRING, SMALL, TARGETNAME, UNUSED_FACING, key, number, point, point_class};
use super::info::KeyKind::{Target, Text, Vector};
use super::info::{ClassShape, KeyInfo};
use super::light_keys::{LIGHT_FLAGS, LIGHT_KEYS};

const PLAYER: ClassShape = point([-16.0, -16.0, -24.0], [16.0, 16.0, 32.0]);
const ENTRY: &[KeyInfo] =
    &[key("entry", Text, "", "Its name, if it is only for players whose exit has this `entry`").since(Revision::R2)];
const MAP_HACK_KEYS: &[KeyInfo] = &[
    key("use", Text, "", "The class that it becomes, or the function that it runs, when it is used")
        .since(Revision::R2),
    key("think", Text, "", "The same, but after `nextthink`").since(Revision::R2),
    number("nextthink", "", "The seconds from the start of the level until `think`").since(Revision::R2),
    key("touch", Text, "", "The kind of trigger that `InitTrigger` makes it").since(Revision::R2),
];
const MODEL_KEYS: &[KeyInfo] = &[
    key("model", Text, "", "Its name, such as `props/brazier`"),
    key("mdl", Text, "", "The same, if there is no `model`"),
    number("scale", "1", "A factor on its size"),
    key("clip", Text, "", "The clip that it loops"),
    number("solid", "0", "1 stops bodies and shots at a convex hull round it"),
    number("angle", "0", "Its yaw"),
    key("angles", Vector, "", "Its pitch, yaw and roll, in place of that"),
];
const COUNTER_KEYS: &[KeyInfo] = &[
    number("count", "10", "Its last number"),
    number("wait", "1", "The seconds between numbers"),
    number("delay", "0", "The seconds before the first"),
];
const COUNTER_FLAGS: &[(u32, &str)] = &[
    (1, "A use also stops it, and it can count again"),
    (2, "Loops"),
    (4, "One number for each use"),
    (8, "Starts from 1 each time"),
    (16, "Random numbers"),
    (32, "Gets to its last number before it stops"),
    (64, "Starts on"),
];

pub(super) const POINTS: &[BuiltInClass] = &[
    point_class(&["info_player_start"], "Where a player starts.", PLAYER, &[ENTRY, FACING]),
    point_class(&["info_player_start2"], "Where a player who brings a sigil starts.", PLAYER, &[FACING]),
    point_class(
        &["info_player_coop"],
        "Where a player starts in co-op, if the start is taken.",
        PLAYER,
        &[ENTRY, FACING],
    ),
    point_class(&["info_player_deathmatch"], "Where a player starts in deathmatch.", PLAYER, &[FACING]),
    point_class(
        &["info_teleport_destination"],
        "Where a teleporter leads.",
        point([-16.0, -16.0, 0.0], [16.0, 16.0, 60.0]),
        &[TARGETNAME, FACING],
    ),
    point_class(
        &["misc_teleporttrain"],
        "A teleporter's destination that follows a line of `path_corner`s, as a train does. With a name it waits until \
         it is used.",
        SMALL,
        &[
            &[number("speed", "100", "How fast it moves"), key("target", Target, "", "The corner where it starts")],
            TARGETNAME,
            FACING,
        ],
    )
    .since(Revision::R2),
    BuiltInClass {
        flags: &[(2, "Solid")],
        since: Revision::R2,
        ..point_class(&[ModelPlacement::CLASS], "Any model, as scenery.", SMALL, &[MODEL_KEYS, TARGETNAME])
    },
    point_class(
        &["path_corner"],
        "A stop on the way of a train, or of a machine on patrol.",
        SMALL,
        &[
            &[key("target", Target, "", "The next corner"), number("wait", "0", "The seconds to stay; -1 until used")],
            TARGETNAME,
            FACING,
        ],
    ),
    point_class(
        &["info_intermission"],
        "A view of the level for its results.",
        SMALL,
        &[&[key("mangle", Vector, "0 0 0", "Pitch, yaw and roll")], FACING],
    ),
    point_class(
        &["info_camera"],
        "Where a screen looks from: the one that targets it, or any that it is the nearest to.",
        SMALL,
        &[
            TARGETNAME,
            &[key("mangle", Vector, "0 0 0", "Pitch, yaw and roll"), number("fov", "90", "Its field of view")],
            FACING,
        ],
    ),
    BuiltInClass {
        flags: COUNTER_FLAGS,
        since: Revision::R2,
        ..point_class(
            &["func_counter"],
            "A timer. When used it counts from 1, and fires at each number.",
            SMALL,
            &[COUNTER_KEYS, TARGETNAME, FIRING, UNUSED_FACING],
        )
    },
    point_class(
        &["func_oncount"],
        "Fires when a `func_counter` that targets it counts its number.",
        SMALL,
        &[&[number("count", "1", "Its number")], TARGETNAME, FIRING, UNUSED_FACING],
    )
    .since(Revision::R2),
    point_class(
        &["event_lightning"],
        "When used, takes a third of each woken boss's health, if every door that targets `lightning` is open.",
        SMALL,
        &[TARGETNAME, FIRING],
    ),
    point_class(
        &["info_null", "misc_noisemaker", "testplayerstart", "viewthing"],
        "A place with a name, and no more.",
        SMALL,
        &[TARGETNAME, FACING],
    ),
    point_class(
        &["info_notnull"],
        "A place with a name, or a map hack. A map hack may have brushes, and has the keys of the class that it acts as.",
        SMALL,
        &[MAP_HACK_KEYS, TARGETNAME, FACING],
    ),
    BuiltInClass {
        flags: LIGHT_FLAGS,
        ..point_class(
            &["light", "light_globe"],
            "A light. With a name, using it switches it.",
            SMALL,
            &[LIGHT_KEYS, TARGETNAME],
        )
    },
];

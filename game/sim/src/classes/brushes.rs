//! The built-in brush classes: the world and its parts, movers and triggers.

use halfspace_engine::level::{Ladder, Revision};

use super::declare::{
    BuiltInClass, FACING, FIRING, PARENT, SMALL, TARGETNAME, WAITING, brush_class, key, number, unused,
};
use super::geometry_keys::{WORLD_GEOMETRY_KEYS, WORLD_PART_KEYS};

use super::info::KeyInfo;
use super::info::KeyKind::{Target, Text, Vector};
use super::light_keys::{SURFACES, WORLD_LIGHT_KEYS};

pub(super) const WORLD: &str = "worldspawn";

const WORLD_KEYS: &[KeyInfo] = &[
    key("message", Text, "", "The level's title"),
    number("par", "", "The seconds to beat"),
    key("music", Text, "", "The name of a score or a recording, or `none`"),
    key("ending", Text, "", "The closing words, if it is the campaign's last level; its exit may then lead nowhere"),
    number("gravity", "800", "The acceleration of all that falls, from 10 to 4,000").since(Revision::R2),
    key("logic", Text, "", "The name of a mod's script that runs in this level").since(Revision::R2),
    key("fog", Text, "", "Density, red, green and blue"),
    key("hub", Text, "", "A name that it shares with other levels, which are then remembered as they were left")
        .since(Revision::R2),
    number("wateralpha", "", "How opaque water is"),
    number("slimealpha", "", "How opaque slime is"),
    number("lavaalpha", "", "How opaque lava is"),
    unused("mapversion"),
    unused("worldtype"),
    unused("sounds"),
];
pub(super) const SHOOTABLE: &[KeyInfo] = &[number("health", "0", "The damage that sets it off, instead of a touch")];
const TRIGGER_SOUNDS: &[KeyInfo] = &[number("sounds", "", "1 a secret's chime, 2 a beep, 3 a large switch")];
const UNUSED_SOUNDS: &[KeyInfo] = &[unused("sounds")];
pub(super) const DOOR_MESSAGE: KeyInfo =
    key("message", Text, "", "What it says when touched, until it has been opened");
pub(super) const CRUSH: KeyInfo = number("dmg", "2", "The damage to a body that blocks it, in each tick");
pub(super) const SLOW_CRUSH: KeyInfo = number("dmg", "2", "The damage to a body that blocks it, twice a second");
pub(super) const DOOR_KEYS: &[KeyInfo] = &[
    number("wait", "3", "The seconds that it stays open; -1 for ever"),
    CRUSH,
    DOOR_MESSAGE,
    number("sounds", "", "0 silent, 1 stone, 2 or 4 metal, 3 a chain"),
    key("keyname", Text, "", "The named key that it needs").since(Revision::R2),
];
pub(super) const DOOR_FLAGS: &[(u32, &str)] =
    &[(1, "Starts open"), (4, "Not linked"), (8, "Gold key"), (16, "Silver key"), (32, "Toggles")];
pub(super) const BUTTON_KEYS: &[KeyInfo] = &[
    number("speed", "40", "How fast it moves"),
    number("wait", "1", "The seconds that it stays in; -1 for ever"),
    number("lip", "4", "How much less than its own size it moves"),
    number("sounds", "", "0 steam, 1 a clunk, 2 a click, 3 in and out"),
];
const SHOCK: &[KeyInfo] = &[number("dmg", "0", "The damage to a player who touches it, twice a second")];
const NOT_BY_TOUCH: &[(u32, &str)] = &[(1, "Not by touch")];

pub(super) const WORLD_PARTS: &[BuiltInClass] = &[
    brush_class(
        &[WORLD],
        "The level itself. Its brushes must seal it.",
        &[WORLD_KEYS, WORLD_GEOMETRY_KEYS, WORLD_LIGHT_KEYS, SURFACES],
        &[],
    ),
    brush_class(&["func_group"], "Brushes of the world that are kept together.", &[WORLD_PART_KEYS, SURFACES], &[]),
    brush_class(
        &["func_detail", "func_detail_wall"],
        "Solid, but it neither seals nor divides the level.",
        &[WORLD_PART_KEYS, SURFACES],
        &[],
    ),
    brush_class(&["func_detail_fence"], "Detail that can be seen through.", &[WORLD_PART_KEYS, SURFACES], &[]),
    brush_class(
        &["func_detail_illusionary"],
        "Detail that is seen, but is not solid.",
        &[WORLD_PART_KEYS, SURFACES],
        &[],
    ),
];

pub(super) const MOVERS: &[BuiltInClass] = &[
    brush_class(
        &["func_door"],
        "Slides along `angle` with every door that touches it, and fires as it opens. It opens when approached, unless \
         it has a name, health or a key. A key is used up.",
        &[
            &[
                number("speed", "100", "How fast it moves"),
                number("lip", "8", "How much less than its own size it moves"),
            ],
            DOOR_KEYS,
            SHOOTABLE,
            FACING,
            TARGETNAME,
            PARENT,
            FIRING,
            SURFACES,
        ],
        DOOR_FLAGS,
    ),
    brush_class(
        &["func_door_secret"],
        "Moves aside, then along `angle`. It opens when shot, unless it has a name.",
        &[
            &[
                number("speed", "50", "How fast it moves"),
                number("wait", "5", "The seconds that it stays open; -1 for ever"),
                number("t_width", "", "How far it moves first, if not its own size"),
                number("t_length", "", "How far it moves then, if not its own size"),
                SLOW_CRUSH,
                DOOR_MESSAGE,
                number("sounds", "", "1 stone; 0, 2 or 3 metal"),
            ],
            FACING,
            TARGETNAME,
            PARENT,
            FIRING,
            SURFACES,
        ],
        &[(1, "Stays open"), (2, "Left first"), (4, "Down first"), (8, "Never by a shot"), (16, "Always by a shot")],
    ),
    brush_class(
        &["func_button"],
        "Is pressed along `angle` by a touch or the use key, and fires at the end of its travel.",
        &[BUTTON_KEYS, SHOOTABLE, FACING, TARGETNAME, PARENT, FIRING, SURFACES],
        &[],
    ),
    brush_class(
        &["func_plat"],
        "A lift. It is built at the top, rests at the bottom, and rises when stood on. With a name it waits at the top \
         until it is used.",
        &[
            &[
                number("speed", "150", "How fast it moves"),
                number("height", "", "How far it goes down, if not its own height less 8"),
                number("dmg", "1", CRUSH.help),
                number("sounds", "", "1 a motor; 0 or 2 a chain"),
            ],
            TARGETNAME,
            PARENT,
            SURFACES,
        ],
        &[(1, "Is triggered only at the bottom")],
    ),
    brush_class(
        &["func_train"],
        "Its lowest corner follows a line of `path_corner`s. With a name it waits until it is used.",
        &[
            &[
                number("speed", "100", "How fast it moves"),
                SLOW_CRUSH,
                key("target", Target, "", "The corner where it starts, without waiting"),
                number("sounds", "", "0 silent, 1 a chain"),
            ],
            TARGETNAME,
            PARENT,
            SURFACES,
        ],
        &[],
    ),
    brush_class(
        &["func_wall"],
        "A wall that can be removed. Using it switches its textures.",
        &[TARGETNAME, PARENT, SURFACES],
        &[],
    ),
    brush_class(&["func_illusionary"], "A wall that is seen, but is not solid.", &[TARGETNAME, PARENT, SURFACES], &[]),
    brush_class(
        &["func_togglewall"],
        "An unseen wall that each use takes away or brings back.",
        &[SHOCK, TARGETNAME, PARENT, SURFACES],
        &[(1, "Starts off")],
    )
    .since(Revision::R2),
    brush_class(
        &["func_togglevisiblewall"],
        "A `func_togglewall` that is seen.",
        &[SHOCK, TARGETNAME, PARENT, SURFACES],
        &[(1, "Starts off"), (2, "Not solid")],
    )
    .since(Revision::R2),
    brush_class(
        &["func_breakable"],
        "A wall that bursts into pieces of its own texture when it is shot or used, and then fires.",
        &[
            &[number("health", "20", "The damage that breaks it. With a name and no `health`, only a use does.")],
            TARGETNAME,
            PARENT,
            FIRING,
            SURFACES,
        ],
        &[(1, "Only players can break it")],
    )
    .since(Revision::R2),
    brush_class(
        &["func_episodegate"],
        "A wall that is there only for players who bring one of its sigils.",
        &[TARGETNAME, PARENT, SURFACES],
        &[(1, "Sigil 1"), (2, "Sigil 2"), (4, "Sigil 3"), (8, "Sigil 4")],
    ),
    brush_class(
        &["func_bossgate"],
        "A wall that is gone for players who bring all four sigils.",
        &[TARGETNAME, PARENT, SURFACES],
        &[],
    ),
];

pub(super) const TRIGGERS: &[BuiltInClass] = &[
    brush_class(
        &["trigger_multiple"],
        "Fires when a player is in it, or it is used. With an `angle`, the player must face that way.",
        &[
            &[number("wait", "0.2", "The seconds until it can fire again")],
            SHOOTABLE,
            FACING,
            TARGETNAME,
            FIRING,
            TRIGGER_SOUNDS,
            WAITING,
        ],
        NOT_BY_TOUCH,
    ),
    brush_class(
        &["trigger_once", "trigger_onlyregistered"],
        "A `trigger_multiple` that fires only once.",
        &[SHOOTABLE, FACING, TARGETNAME, FIRING, TRIGGER_SOUNDS, WAITING],
        NOT_BY_TOUCH,
    ),
    brush_class(
        &["trigger_secret"],
        "A `trigger_once` that counts as a secret.",
        &[SHOOTABLE, FACING, TARGETNAME, FIRING, TRIGGER_SOUNDS, WAITING],
        NOT_BY_TOUCH,
    ),
    BuiltInClass {
        shape: SMALL,
        ..brush_class(&["trigger_relay"], "Fires when it is used.", &[TARGETNAME, FIRING, UNUSED_SOUNDS], &[])
    },
    BuiltInClass {
        shape: SMALL,
        ..brush_class(
            &["trigger_counter"],
            "Fires once it has been used often enough.",
            &[&[number("count", "2", "How often")], TARGETNAME, FIRING, UNUSED_SOUNDS],
            &[(1, "Does not count down aloud"), (2, "Then starts again")],
        )
    },
    brush_class(
        &["trigger_teleport"],
        "Puts a body 27 above its target. A player leaves at a run and kills whoever is there; a machine finds room \
         beside them. With a name it works only just after it is used.",
        &[&[key("target", Target, "", "Its `info_teleport_destination` or `misc_teleporttrain`")], TARGETNAME, FIRING],
        &[(1, "Players only"), (2, "Silent at this end")],
    ),
    brush_class(
        &["trigger_push"],
        "Throws bodies and grenades along `angle`.",
        &[&[number("speed", "1000", "A tenth of their speed")], FACING, TARGETNAME, FIRING],
        &[(1, "Once")],
    ),
    brush_class(
        &["trigger_monsterjump"],
        "Throws walking machines along `angle`.",
        &[
            &[number("speed", "200", "The horizontal speed"), number("height", "200", "The upward speed")],
            FACING,
            TARGETNAME,
            FIRING,
        ],
        &[],
    ),
    brush_class(
        &["trigger_hurt"],
        "Hurts all who are in it, once a second.",
        &[&[number("dmg", "5", "How much")], TARGETNAME, FIRING, WAITING],
        &[],
    ),
    brush_class(
        &[Ladder::CLASS],
        "A player who touches its box and faces along `angle` climbs. With no `angle`, it is faced across its thin side.",
        &[&[number("angle", "", "The way that a climber faces"), key("angles", Vector, "", "The same, as its yaw")]],
        &[],
    )
    .since(Revision::R2),
    brush_class(
        &["trigger_setskill"],
        "Chooses the skill of the levels to come.",
        &[&[number("message", "1", "0, 1 or 2")], TARGETNAME, FIRING],
        &[],
    ),
    brush_class(
        &["trigger_changelevel"],
        "The exit. If the next level is not there, the run ends with its results. It does nothing in deathmatch.",
        &[&[key("map", Text, "", "The next level"), key("entry", Text, "", "The `entry` of the start at which players arrive").since(Revision::R2)], TARGETNAME, FIRING, WAITING],
        &[(1, "No results screen")],
    ),
];

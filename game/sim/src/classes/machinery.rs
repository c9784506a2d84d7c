//! The movers that Quake did not have: rotators, hinged doors, conveyors, elevators, platforms, water and lasers.

use halfspace_engine::level::Revision;

use super::brushes::{BUTTON_KEYS, CRUSH, DOOR_FLAGS, DOOR_KEYS, SHOOTABLE, SLOW_CRUSH};
use super::declare::{BuiltInClass, FACING, FIRING, PARENT, TARGETNAME, brush_class, key, later_point, number, unused};
use super::info::KeyInfo;
use super::info::KeyKind::{Target, Text, Vector};
use super::light_keys::SURFACES;

const AXIS: KeyInfo = key("axis", Vector, "0 0 1", "The direction about which its yaw turns it");
const RATES: KeyInfo = key("rotate", Vector, "0 90 0", "Pitch, yaw and roll, in degrees a second");
const RUNNING_SOUNDS: KeyInfo = number("sounds", "", "1 a chain, 2 a motor, 3 stone; otherwise it is silent");
const PARTS: KeyInfo = key("target", Target, "", "The `rotate_object`s and `func_movewall`s that it turns");
const NOT_SOLID: (u32, &str) = (64, "Not solid");
const BOB_KEYS: &[KeyInfo] = &[
    number("angle", "-1", "The way that it swings: a yaw, or -1 for up and down"),
    number("height", "8", "How far to either side"),
    number("count", "2", "The seconds from one side to the other"),
    number("delay", "0", "The seconds before it starts; -1 for any"),
    number("style", "0", "1 makes it wait until it is used"),
    CRUSH,
];

pub(super) const MACHINERY: &[BuiltInClass] = &[
    brush_class(
        &["func_rotating"],
        "A wheel, fan or turntable. It turns about its origin brush or `origin`, or else its centre. A use stops or starts it.",
        &[&[RATES, AXIS, number("accel", "0", "The seconds that it takes to start or stop"), CRUSH, RUNNING_SOUNDS], TARGETNAME, PARENT, SURFACES],
        &[NOT_SOLID, (128, "Starts off")],
    ).since(Revision::R2),
    brush_class(
        &["func_door_rotating"],
        "A hinged door, drawbridge or ladle: a `func_door` that turns about its origin brush or `origin`.",
        &[
            &[key("rotate", Vector, "0 90 0", "The pitch, yaw and roll of its whole turn"), AXIS, number("speed", "100", "How many degrees it turns in a second")],
            DOOR_KEYS, SHOOTABLE, TARGETNAME, PARENT, FIRING, SURFACES,
        ],
        DOOR_FLAGS,
    ).since(Revision::R2),
    brush_class(
        &["func_conveyor"],
        "A belt. It carries all that stands on it along `angle`, and its textures run with it. A use stops or starts it.",
        &[&[number("angle", "0", "The way that it runs"), number("speed", "100", "How fast, up to 2,000"), RUNNING_SOUNDS], TARGETNAME, PARENT, SURFACES],
        &[(1, "Starts off")],
    ).since(Revision::R2),
    brush_class(
        &["func_new_plat"],
        "A lift that is used, or an elevator. It is built at the top, and rests there if it has a positive `height`. An \
         elevator is built at its first floor, and goes to the floor of whatever uses it.",
        &[
            &[
                number("speed", "150", "How fast it moves"),
                number("height", "", "How far it goes, or an elevator between floors, if not its own height less 8"),
                number("cnt", "2", "An elevator's floors, up to 64"),
                number("health", "5", "The seconds that it waits at the bottom"),
                number("delay", "3", "The seconds before it returns, if it is stood on"),
                number("dmg", "1", CRUSH.help),
                number("sounds", "", "1 a motor; 0 or 2 a chain"),
            ],
            TARGETNAME, PARENT, SURFACES,
        ],
        &[(1, "Goes down when used, and comes back"), (2, "Toggles"), (4, "Elevator"), (8, "Elevator is built at its top floor"), (16, "Moves when stood on")],
    ).since(Revision::R2),
    brush_class(
        &["func_elvtr_button"],
        "A button that calls an elevator to its own floor, or sends one that is there a floor up. In the car, give it a `parent`.",
        &[BUTTON_KEYS, SHOOTABLE, FACING, TARGETNAME, PARENT, FIRING, SURFACES],
        &[(1, "Sends it down")],
    ).since(Revision::R2),
    brush_class(
        &["func_bob"],
        "A platform that swings to and fro. A use stops or starts it.",
        &[BOB_KEYS, TARGETNAME, PARENT, SURFACES],
        &[(1, "Starts off"), (2, "Solid, as it is anyway"), (4, "Not solid")],
    ).since(Revision::R2),
    brush_class(&["misc_bob"], "A `func_bob` that is not solid.", &[BOB_KEYS, TARGETNAME, PARENT, SURFACES], &[(1, "Starts off")]).since(Revision::R2),
    brush_class(
        &["func_fall"],
        "A platform that fires when it is touched or used, falls to the floor, and breaks.",
        &[&[number("wait", "0", "The seconds before it falls"), number("dmg", "50", CRUSH.help)], TARGETNAME, FIRING, SURFACES],
        &[(1, "Does not break"), (2, "Silent")],
    ).since(Revision::R2),
    brush_class(
        &["func_water"],
        "Liquid that rises or drains along `angle` when it is used, and then fires. Its textures say which liquid.",
        &[
            &[
                number("angle", "-1", "The way that it moves: a yaw, or -1 for up and -2 for down"),
                number("speed", "25", "How fast it moves"),
                number("lip", "0", "How much less than its own size it moves"),
                number("wait", "-1", "The seconds before it returns; -1 for never"),
            ],
            TARGETNAME, PARENT, FIRING, SURFACES,
        ],
        &[(1, "Starts at the far end"), (32, "Toggles")],
    ).since(Revision::R2),
    brush_class(
        &["func_laser"],
        "A beam that burns any body that touches it. Each use switches it.",
        &[
            &[
                number("dmg", "1", "The damage, each 0.3 seconds"),
                key("message", Text, "", "What it says when it is switched on"),
                key("message2", Text, "", "What it says when it is switched off"),
            ],
            TARGETNAME, PARENT, SURFACES,
        ],
        &[(1, "Starts off"), (2, "Solid")],
    ).since(Revision::R2),
    later_point(
            &["func_rotate_entity"],
            "Turns its targets about its `origin`, as a `func_rotating` that waits to be used.",
            &[&[RATES, PARTS, number("speed", "0", "The seconds that it takes to start or stop"), CRUSH, RUNNING_SOUNDS], TARGETNAME, PARENT, SURFACES],
&[(1, "A use also stops it"), (2, "Starts on"), NOT_SOLID]),
    later_point(
            &["func_rotate_door"],
            "Turns its targets about its `origin`, as a `func_door_rotating` that toggles.",
            &[
                &[
                    key("angles", Vector, "0 90 0", "The pitch, yaw and roll of its whole turn"),
                    PARTS,
                    number("speed", "2", "The seconds that the turn takes"),
                    CRUSH,
                    number("sounds", "", "0 silent, 1 stone, 2 or 4 metal, 3 a chain"),
                    unused("rotate"),
                ],
                TARGETNAME, PARENT, SURFACES,
            ],
&[(1, "Does not reverse when blocked"), NOT_SOLID]),
    later_point(
            &["func_rotate_train"],
            "A train of its targets, whose `origin` follows a line of `path_rotate`s. With a name it waits until it is used.",
            &[
                &[key("path", Target, "", "The corner where it starts"), PARTS, number("speed", "100", "How fast it moves"), SLOW_CRUSH, number("sounds", "", "0 silent, 1 a chain")],
                TARGETNAME, PARENT, SURFACES,
            ],
&[NOT_SOLID]),
    later_point(
            &["path_rotate"],
            "A stop on the way of a `func_rotate_train`.",
            &[
                &[
                    key("target", Target, "", "The next corner"),
                    key("rotate", Vector, "", "The spin, as pitch, yaw and roll in degrees a second"),
                    key("angles", Vector, "", "The train's pitch, yaw and roll here"),
                    number("speed", "", "The train's speed from here on"),
                    number("wait", "0", "The seconds to stay"),
                    key("event", Target, "", "What the train uses as it leaves"),
                    key("message", Text, "", "What it says then"),
                ],
                TARGETNAME,
            ],
&[(1, "Spins from here on"), (2, "Arrives with `angles`"), (4, "Stays until it is used"), (8, "Stops spinning here"), (32, "`speed` is the seconds to the next")]),
    brush_class(
        &["rotate_object"],
        "The brushes of the `func_rotate_` entity that targets it. They are solid if that also targets a solid `func_movewall`.",
        &[&[key("target", Target, "", "An `info_rotate`, which is not needed")], TARGETNAME, SURFACES],
        &[],
    ).since(Revision::R2),
    brush_class(
        &["func_movewall"],
        "Makes the `rotate_object`s of the same name solid. They collide exactly, so its own brushes are kept only if seen.",
        &[&[CRUSH], TARGETNAME, SURFACES],
        &[(1, "Seen"), (4, "Not solid")],
    ).since(Revision::R2),
    later_point(&["info_rotate"], "A place that other compilers need for a `rotate_object`.", &[TARGETNAME], &[]),
];

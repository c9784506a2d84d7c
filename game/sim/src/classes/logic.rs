//! The classes of logic with state: enabling, counts, flags, filters, keys, goods, spawners, checkpoints and splits.

use halfspace_engine::level::Revision;

use super::declare::{
    BuiltInClass, FACING, FIRING, TARGETNAME, WAITING, brush_class, key, later_point, number, unused,
};
use super::info::KeyInfo;
use super::info::KeyKind::{Target, Text};

const GOODS: &[KeyInfo] = &[
    key("item", Text, "", "The classes of some items or weapons, separated by spaces"),
    key("keyname", Text, "", "A named key"),
];

const SPLIT: &[KeyInfo] = &[key("message", Text, "Split", "The split's name, of up to 40 characters")];

pub(super) const LOGIC: &[BuiltInClass] = &[
    later_point(
        &["target_setstate"],
        "Enables or disables the movers, triggers and lights that it targets. What is disabled ignores uses, touches and shots.",
        &[&[number("style", "0", "0 toggles, 1 enables, 2 disables")], TARGETNAME, FIRING],
        &[(1, "Its targets start disabled")],
    ),
    later_point(
        &["target_setcount"],
        "Sets how many more uses each `trigger_counter` that it targets needs. One that has fired can then fire again.",
        &[&[number("count", "0", "How many"), number("style", "0", "1 adds that many instead")], TARGETNAME, FIRING],
        &[],
    ),
    later_point(
        &["target_setflag"],
        "Changes a flag, and fires. Flags start clear, and a hub's levels share them.",
        &[
            &[key("flag", Text, "", "The flag's name"), number("style", "0", "0 toggles, 1 sets, 2 clears")],
            TARGETNAME,
            FIRING,
        ],
        &[],
    ),
    later_point(
        &["trigger_filter"],
        "A relay that fires only if its `flag` is set; or if the player has its `item` and `keyname`; or else if the test of its \
         `style` holds.",
        &[
            &[key("flag", Text, "", "A flag's name")],
            GOODS,
            &[
                key("include", Target, "", "What is tested, if not the activator"),
                number(
                    "style",
                    "0",
                    "0 a mover's state (0 open, 1 shut, 2 opening, 3 shutting), 1 health, 5 class, 6 whether it is disabled, 11 the uses that a counter needs",
                ),
                number("weapon", "0", "The comparison: 0 equal to, 1 less than, 2 at most, 3 more than, 4 at least"),
                number("count", "0", "The number to compare with"),
                key("type", Text, "", "The class to compare with, or `player`"),
            ],
            TARGETNAME,
            FIRING,
        ],
        &[(1, "Fires if not")],
    ),
    brush_class(
        &["trigger_usekey"],
        "Takes a key from the player who touches or uses it, and fires once.",
        &[
            &[
                key("keyname", Text, "", "The named key that it needs"),
                number("cnt", "0", "1 leaves the player the key"),
                key("message", Text, "", "What it says to a player without the key"),
            ],
            TARGETNAME,
            FIRING,
            WAITING,
        ],
        &[(8, "Silver key"), (16, "Gold key")],
    )
    .since(Revision::R2),
    later_point(&["target_give"], "Gives the activator items and keys, and fires.", &[GOODS, TARGETNAME, FIRING], &[]),
    later_point(
        &["target_take"],
        "Takes weapons, rounds, armour, powers and keys from the activator, and fires. The last weapon stays.",
        &[GOODS, TARGETNAME, FIRING],
        &[],
    ),
    brush_class(
        &["trigger_take_weapon"],
        "Takes the shotgun from the first player to touch it.",
        &[TARGETNAME, FIRING, WAITING],
        &[],
    )
    .since(Revision::R2),
    later_point(
        &["func_monster_spawner"],
        "When used, adds machines or items one by one, at the `info_monster_spawnpoint` that it targets or else at its own place. \
         It fires at each, and waits while a body is in the way.",
        &[
            &[
                key("spawnclassname", Text, "", "Their class, or several to choose from at random"),
                number("style", "1", "Or one of Quake's monsters, by progs_dump's numbers from 1 to 12"),
                number("style2", "0", "1 chooses among those at random"),
                number("count", "5", "How many"),
                number("wait", "5", "The seconds between them"),
            ],
            FACING,
            TARGETNAME,
            FIRING,
        ],
        &[(1, "Can be used again"), (2, "They start asleep"), (32, "Silent")],
    ),
    later_point(&["info_monster_spawnpoint"], "Where a spawner's machines appear.", &[TARGETNAME, FACING], &[]),
    later_point(
        &["target_autosave"],
        "A checkpoint: it saves the game, and a death returns there. In co-op, players respawn there.",
        &[&[unused("message")], TARGETNAME, FIRING],
        &[],
    ),
    brush_class(
        &["trigger_split"],
        "Takes a split for the timer, and fires, when it is first touched or used. A level that has one takes none at its keys.",
        &[SPLIT, TARGETNAME, FIRING],
        &[],
    )
    .since(Revision::R2),
    later_point(&["target_split"], "A `trigger_split` that is only used.", &[SPLIT, TARGETNAME, FIRING], &[]),
];

//! The classes that the rule tables list, described from their rows.

use glam::DVec3;
use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::Revision;

use super::declare::{FACING, FIRING, SMALL, TARGETNAME, UNUSED_FACING, key, merged, number};
use super::info::KeyKind::{Target, Text};
use super::info::{ClassInfo, ClassShape, KeyInfo};
use super::light_keys::{LIGHT_FLAGS, LIGHT_KEYS};
use crate::rules::{EntityRow, Firing, ItemRow, Rules, SpawnRow};

/// A machine's origin is this far above its feet.
const ABOVE_FEET: f64 = 24.0;
const ITEM_SIZE: DVec3 = DVec3::splat(32.0);

const MACHINE_KEYS: &[KeyInfo] =
    &[key("target", Target, "", "What it uses when it dies, or the `path_corner` that it walks to")];
/// A boss reads one of these for each of its `phases`, in every revision, and any more in the same pattern.
const PHASE_KEYS: &[KeyInfo] = &[
    key("target2", Target, "", "What a boss uses as it enters its second phase"),
    key("target3", Target, "", "What a boss uses as it enters its third phase"),
    key("target4", Target, "", "What a boss uses as it enters its fourth phase"),
    key("target5", Target, "", "What a boss uses as it enters its fifth phase"),
    key("target6", Target, "", "What a boss uses as it enters its sixth phase"),
];
const MACHINE_FLAGS: &[(u32, &str)] = &[(1, "Wakes only on sight"), (64, "Teleports in when used")];
const SOUND_KEYS: &[KeyInfo] = &[
    key("sound", Text, "", "What is heard instead, such as `ambience/steam_loop`"),
    number("volume", "", "How loud it is, if not as its row says"),
    number("range", "", "How far it is heard, if not as its row says"),
];
const LOOK_OVERRIDES: &[KeyInfo] = &[
    key("model", Text, "", "A model in place of its row's, such as `props/brazier`").since(Revision::R2),
    key("mdl", Text, "", "The same, if there is no `model`").since(Revision::R2),
    key("mdl_body", Text, "", "The same again").since(Revision::R2),
    number("scale", "1", "A factor on its size, from 1/16 to 16").since(Revision::R2),
];
const HEALTH_OVERRIDE: &[KeyInfo] = &[number("health", "", "In place of its row's").since(Revision::R2)];
const MACHINE_OVERRIDES: &[KeyInfo] =
    &[key("sounds", Text, "", "In place of its row's, such as `machines/heavy`").since(Revision::R2)];
const ITEM_OVERRIDES: &[KeyInfo] = &[
    key("sound", Text, "", "The sound of picking it up, in place of its row's").since(Revision::R2),
    key("keyname", Text, "", "Makes it also the key of this name, such as `pump room key`").since(Revision::R2),
];
const STEADY_KEYS: &[KeyInfo] =
    &[number("wait", "1", "The seconds between shots"), number("nextthink", "0", "More seconds before the first")];
const ERUPTING_KEYS: &[KeyInfo] = &[number("speed", "1000", "How fast it throws")];

/// One description for each class name. A name that spawnflags turn into other rows has those as its flags.
pub(super) fn describe(rules: &Rules) -> Vec<ClassInfo> {
    let listed = rules.listed_classes();
    let own_name = |row| listed.iter().find(|(_, other)| *other == row).map(|(class, _)| class.name.clone());
    let mut classes: Vec<ClassInfo> = Vec::new();
    for (class, listed_as) in listed {
        if classes.iter().any(|earlier| earlier.name == class.name) {
            continue;
        }
        let row = rules.row_for_class(&class.name, 0).unwrap_or(*listed_as);
        let mut info = describe_row(rules, &class.name, row);
        info.alias_of = own_name(row).filter(|own| *own != class.name);
        let variants = listed.iter().filter(|(other, _)| other.name == class.name && other.flags.is_power_of_two());
        for (variant, row) in variants {
            info.flags.retain(|(flag, _)| *flag != variant.flags);
            info.flags.extend(own_name(*row).map(|own| (variant.flags, format!("As `{own}`"))));
        }
        classes.push(info);
    }
    classes.extend(rules.entities.iter().map(|(_, row)| describe_scripted(row)));
    classes
}

fn describe_scripted(row: &EntityRow) -> ClassInfo {
    ClassInfo {
        name: row.name.clone(),
        help: format!("{}.", row.title),
        shape: if row.brush { ClassShape::Brush } else { SMALL },
        model: None,
        fit: Default::default(),
        alias_of: None,
        keys: merged(&[TARGETNAME, FACING, FIRING]),
        script_keys: row.keys.clone(),
        flags: Vec::new(),
        since: Revision::R1,
    }
}

fn describe_row(rules: &Rules, name: &str, row: SpawnRow) -> ClassInfo {
    let standing = |size: DVec3, corner: bool, drop: f64| {
        let min = if corner { DVec3::ZERO } else { size * -0.5 }.with_z(-drop);
        ClassShape::Point(Bounds { min, max: min + size })
    };
    let (help, shape, model, keys, flags): (String, _, _, _, &[_]) = match row {
        SpawnRow::Item(kind) => {
            let row = &rules[kind];
            let shape = standing(ITEM_SIZE, row.corner, 0.0);
            let health = if row.health > 0 { HEALTH_OVERRIDE } else { &[] };
            let keys = merged(&[TARGETNAME, FIRING, UNUSED_FACING, health, LOOK_OVERRIDES, ITEM_OVERRIDES]);
            (row.describe(rules), shape, Some(&row.model), keys, &[])
        }
        SpawnRow::Machine(kind) => {
            let row = &rules[kind];
            let phase_keys = &PHASE_KEYS[..row.phases.len().min(PHASE_KEYS.len())];
            let keys = merged(&[
                MACHINE_KEYS,
                phase_keys,
                FACING,
                TARGETNAME,
                FIRING,
                HEALTH_OVERRIDE,
                LOOK_OVERRIDES,
                MACHINE_OVERRIDES,
            ]);
            let help = format!("The {}. Using it wakes it, and it fires when it dies.", row.name);
            (help, standing(row.shape().radii() * 2.0, false, ABOVE_FEET), Some(&row.model), keys, MACHINE_FLAGS)
        }
        SpawnRow::Prop(kind) => {
            let row = &rules[kind];
            let (shape, keys, flags) = match (row.health, name.starts_with("light")) {
                (1.., _) => (
                    standing(row.shape().radii() * 2.0, row.corner, 0.0),
                    merged(&[TARGETNAME, FIRING, UNUSED_FACING, HEALTH_OVERRIDE, LOOK_OVERRIDES]),
                    &[][..],
                ),
                (_, true) => (SMALL, merged(&[LIGHT_KEYS, SOUND_KEYS, TARGETNAME, LOOK_OVERRIDES]), LIGHT_FLAGS),
                (_, false) => (SMALL, merged(&[SOUND_KEYS, FACING, TARGETNAME, LOOK_OVERRIDES]), &[][..]),
            };
            (format!("{}.", row.title), shape, row.model.as_ref(), keys, flags)
        }
        SpawnRow::Trap(kind) => {
            let (own, facing) = match rules[kind].fires {
                Firing::WhenUsed => (&[][..], FACING),
                Firing::Steadily => (STEADY_KEYS, FACING),
                Firing::Erupting => (ERUPTING_KEYS, UNUSED_FACING),
            };
            (format!("{}.", rules[kind].title), SMALL, None, merged(&[own, facing, TARGETNAME]), &[])
        }
    };
    let fit = match row {
        SpawnRow::Item(kind) => rules[kind].fit.clone(),
        SpawnRow::Machine(kind) => rules[kind].fit.clone(),
        SpawnRow::Prop(kind) => rules[kind].fit.clone(),
        SpawnRow::Trap(_) => Default::default(),
    };
    let flags = flags.iter().map(|&(flag, help)| (flag, help.into())).collect();
    ClassInfo {
        name: name.into(),
        help,
        shape,
        model: model.cloned(),
        fit,
        alias_of: None,
        keys,
        script_keys: rules.script_keys(row).to_vec(),
        flags,
        since: Revision::R1,
    }
}

impl ItemRow {
    /// Its title, and the numbers of what it gives.
    fn describe(&self, rules: &Rules) -> String {
        let effects = [
            (self.health > 0).then(|| format!("{} health, up to {}", self.health, self.health_limit)),
            (self.armour > 0)
                .then(|| format!("{} armour that takes {:.0}% of damage", self.armour, self.absorbs * 100.0)),
            self.ammo.map(|ammo| format!("{} {}", self.rounds, rules[ammo].name)),
            self.power.map(|power| format!("{} seconds", rules[power].seconds)),
        ];
        let effects: Vec<String> = effects.into_iter().flatten().collect();
        format!("{}{}{}.", self.title, if effects.is_empty() { "" } else { ": " }, effects.join("; "))
    }
}

//! Every entity class, with its keys and spawnflags. This is the one source for the warning about an unknown class, for
//! `check`, for editor definitions and for docs/entities.md.

mod atmosphere;
mod brushes;
mod declare;
mod from_tables;
mod geometry_keys;
mod info;
mod light_keys;
mod logic;
mod machinery;
mod points;

use declare::BuiltInClass;
pub use info::{ClassInfo, ClassShape, KeyInfo, KeyKind};

use crate::rules::Rules;

/// The spawnflags that leave any entity out.
const EXCLUSION_FLAGS: [(u32, &str); 4] =
    [(256, "Not on easy"), (512, "Not on normal"), (1024, "Not on hard"), (2048, "Not in deathmatch")];

/// Every class that a level can have under `rules`.
pub fn classes(rules: &Rules) -> Vec<ClassInfo> {
    let built_in =
        built_in_classes().flat_map(|built_in| built_in.names.iter().map(move |name| built_in.describe(name)));
    let mut classes: Vec<ClassInfo> = built_in
        .filter(|class| rules.row_for_class(&class.name, 0).is_none() && rules.entities.find(&class.name).is_none())
        .collect();
    classes.extend(from_tables::describe(rules));
    for class in classes.iter_mut().filter(|class| class.name != brushes::WORLD) {
        class.flags.extend(EXCLUSION_FLAGS.map(|(flag, help)| (flag, help.into())));
    }
    classes
}

/// Whether the sim or the compiler knows `class` without the tables.
pub(crate) fn is_built_in_class(class: &str) -> bool {
    built_in_classes().any(|built_in| built_in.names.contains(&class))
}

fn built_in_classes() -> impl Iterator<Item = &'static BuiltInClass> {
    [
        brushes::WORLD_PARTS,
        brushes::MOVERS,
        machinery::MACHINERY,
        brushes::TRIGGERS,
        logic::LOGIC,
        atmosphere::ATMOSPHERE,
        points::POINTS,
        geometry_keys::COMPILER_CLASSES,
    ]
    .into_iter()
    .flatten()
}

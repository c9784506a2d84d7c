//! Warnings of what a level has that the game leaves out or replaces.

use std::collections::BTreeSet;

use halfspace_engine::level::{Entity, Level};
use halfspace_engine::physics::GRAVITY_RANGE;

use super::map_hack::map_hack_class;
use super::stand_in::has_stand_in;
use super::target_table::sanitise_message;
use crate::classes::is_built_in_class;
use crate::revision::LaterAdditions;
use crate::rules::Rules;

/// Something in a level that the game leaves out or replaces.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning {
    /// The line of the map.
    pub line: u32,
    /// What is left out, and why.
    pub text: String,
}

/// One warning for each class, and each key of a class, that is unknown or later than the level's revision.
pub(super) fn left_out_warnings(level: &Level, rules: &Rules, later: &LaterAdditions) -> Vec<Warning> {
    let mut seen_classes = BTreeSet::new();
    let mut seen_keys = BTreeSet::new();
    let mut warnings = Vec::new();
    for entity in level.entities() {
        let class = entity.class();
        let mut warn = |text: String| warnings.push(Warning { line: entity.line, text });
        if seen_classes.insert(class) && rules.row_for_class(class, u32::MAX).is_none() {
            if let Some(since) = later.class(class) {
                warn(format!("the class `{class}` needs revision {since}, and is left out"));
            } else if !is_built_in_class(class) && rules.entities.find(class).is_none() {
                let outcome = if has_stand_in(class, level) { "a machine stands in for it" } else { "is left out" };
                warn(format!("the class `{}` is unknown, and {outcome}", sanitise_message(class)));
            }
        }
        for (key, _) in &entity.pairs {
            if let Some(since) = later.key(class, key).filter(|_| seen_keys.insert((class, key))) {
                warn(format!("the key `{key}` of `{class}` needs revision {since}, and is left out"));
            }
        }
    }
    warnings
}

/// One warning for each map hack that is not supported.
pub(super) fn map_hack_warnings(entities: &[Entity], rules: &Rules) -> impl Iterator<Item = Warning> {
    let warnings = entities
        .iter()
        .filter_map(|entity| Some(Warning { line: entity.line, text: map_hack_class(entity, rules).err()? }));
    let mut seen = BTreeSet::new();
    warnings.filter(move |warning| seen.insert(warning.text.clone()))
}

/// A warning if the `gravity` that `world` asks for is not the level's.
pub(super) fn gravity_warning(world: &Entity, level: &Level) -> Option<Warning> {
    let asked = world.number("gravity").filter(|asked| !GRAVITY_RANGE.contains(asked))?;
    let (least, most) = GRAVITY_RANGE.into_inner();
    let text = format!("a `gravity` of {asked} is not between {least} and {most}; {} is used", level.gravity());
    Some(Warning { line: world.line, text })
}

//! Map hacks. Quake lets a map set an entity's function fields by name, so mappers give an `info_notnull` a `use` or a
//! `think` to make it become another class later, relay a use, or explode. This reads the well-known ones.

use halfspace_engine::level::Entity;

use super::target_table::sanitise_message;
use crate::classes::is_built_in_class;
use crate::protocol::AttackKind;
use crate::rules::{Rules, SpawnRow, spawnflags};

/// What an `info_notnull` does, and when.
pub(super) struct MapHack<'a> {
    pub(super) action: HackAction<'a>,
    /// The seconds from the start of the level until it uses itself, if it has a `think`.
    pub(super) timer: Option<f64>,
}

pub(super) enum HackAction<'a> {
    /// It is an entity of this class from the start.
    ActAs(&'a str),
    /// It is dormant until its first use, which makes it an entity of this class.
    Become(&'a str),
    Explode(AttackKind),
}

/// The class whose keys and spawnflags `entity` has, if it is a map hack. The error says why a hack is left out.
pub fn map_hack_class<'a>(entity: &'a Entity, rules: &Rules) -> Result<Option<&'a str>, String> {
    Ok(MapHack::read(entity, rules)?.and_then(|hack| match hack.action {
        HackAction::ActAs(class) | HackAction::Become(class) => Some(class),
        HackAction::Explode(_) => None,
    }))
}

impl<'a> MapHack<'a> {
    /// `None` if `entity` is no map hack. The error says why a hack is left out.
    pub(super) fn read(entity: &'a Entity, rules: &Rules) -> Result<Option<Self>, String> {
        if entity.class() != "info_notnull" {
            return Ok(None);
        }
        let (key, function) = match (entity.get("use"), entity.get("think"), entity.get("touch")) {
            (Some(function), Some(think), _) if function != think => {
                return Err(unsupported("think", think, " beside a `use`"));
            }
            (_, Some(function), _) => ("think", function),
            (Some(function), ..) => ("use", function),
            (.., Some(function)) => return Err(unsupported("touch", function, " without `InitTrigger`")),
            _ => return Ok(None),
        };
        let timer = entity.number("nextthink").filter(|&seconds| key == "think" && seconds > 0.0);
        if key == "think" && timer.is_none() {
            return Err(unsupported(key, function, " without a `nextthink`"));
        }
        let action = match (function, entity.get("touch")) {
            ("InitTrigger", Some(touch)) => {
                HackAction::Become(trigger_class(entity, touch).ok_or_else(|| unsupported("touch", touch, ""))?)
            }
            _ => HackAction::read(entity, function, rules).ok_or_else(|| unsupported(key, function, ""))?,
        };
        if matches!(action, HackAction::Become(class) if needs_brushes(class)) && entity.model.is_none() {
            return Err(unsupported(key, function, " without brushes"));
        }
        Ok(Some(Self { action, timer }))
    }
}

impl<'a> HackAction<'a> {
    fn read(entity: &Entity, function: &'a str, rules: &Rules) -> Option<Self> {
        match function {
            "SUB_UseTargets" => Some(Self::ActAs("trigger_relay")),
            "counter_use" => Some(Self::ActAs("trigger_counter")),
            "barrel_explode" => match rules.row_for_class("misc_explobox", 0)? {
                SpawnRow::Prop(kind) => rules[kind].blast.map(Self::Explode),
                _ => None,
            },
            "GrenadeExplode" | "tbaby_die2" => rules.attacks.find("grenade").map(Self::Explode),
            "OgreGrenadeExplode" => rules.attacks.find("flask").map(Self::Explode),
            class => can_be_dormant(class, spawnflags(entity), rules).then_some(Self::Become(class)),
        }
    }
}

/// `entity` with another `classname`.
pub(super) fn with_class(entity: &Entity, class: &str) -> Entity {
    let mut changed = entity.clone();
    changed.pairs.retain(|(key, _)| key != "classname");
    changed.pairs.push(("classname".into(), class.into()));
    changed
}

fn can_be_dormant(class: &str, flags: u32, rules: &Rules) -> bool {
    match rules.row_for_class(class, flags) {
        Some(row) => matches!(row, SpawnRow::Item(_) | SpawnRow::Machine(_)),
        None => {
            matches!(class, "func_wall" | "func_illusionary")
                || (class.starts_with("trigger_") && is_built_in_class(class))
        }
    }
}

/// Whether an entity of `class` does nothing without brushes.
fn needs_brushes(class: &str) -> bool {
    let works_by_use =
        matches!(class, "trigger_relay" | "trigger_counter" | "trigger_once" | "trigger_multiple" | "trigger_secret");
    is_built_in_class(class) && !works_by_use
}

/// The trigger class that has Quake's function `touch`.
fn trigger_class(entity: &Entity, touch: &str) -> Option<&'static str> {
    Some(match touch {
        "multi_touch" if entity.number_or("wait", 0.0) > 0.0 => "trigger_multiple",
        "multi_touch" => "trigger_once",
        "hurt_touch" => "trigger_hurt",
        "trigger_push_touch" => "trigger_push",
        "trigger_monsterjump_touch" => "trigger_monsterjump",
        "changelevel_touch" => "trigger_changelevel",
        _ => return None,
    })
}

fn unsupported(key: &str, function: &str, circumstance: &str) -> String {
    format!("the map hack `{key}` `{}` is not supported{circumstance}, and is left out", sanitise_message(function))
}

//! Reads the classes of logic with state as triggers, with the keys and spawnflags of progs_dump and Copper.

use halfspace_engine::level::Entity;
use halfspace_engine::text::printable_line;

use super::filter_def::FilterDef;
use super::goods::Goods;
use super::key_names::KeySet;
use super::spawn_context::SpawnContext;
use super::spawner_def::SpawnerDef;
use super::target_table::{Switch, TargetAction};
use super::trigger_def::{TriggerDef, TriggerEffect};
use crate::rules::SpawnRow;

/// More characters than the HUD has room for.
const MAX_SPLIT_NAME: usize = 40;

/// `None` if `entity` is of another class, or is left out.
pub(super) fn read(entity: &Entity, context: &mut SpawnContext) -> Option<TriggerDef> {
    let relay = TriggerDef::INERT;
    let volume = TriggerDef::volume(entity);
    let mut message = entity.get("message");
    let mut action = TargetAction::Use;
    let def = match entity.class() {
        "target_setstate" => {
            action = TargetAction::SetState(switch(entity, context)?);
            relay
        }
        "target_setcount" => {
            action = TargetAction::SetCount {
                count: entity.number_or("count", 0.0) as i32,
                adds: entity.number_or("style", 0.0) == 1.0,
            };
            relay
        }
        "target_setflag" => {
            let Some(flag) = entity.get("flag") else { return context.refuse(entity, "has no `flag`") };
            TriggerDef { effect: TriggerEffect::SetFlag(flag.into(), switch(entity, context)?), ..relay }
        }
        "trigger_filter" => TriggerDef { effect: TriggerEffect::Filter(FilterDef::read(entity, context)?), ..relay },
        "trigger_usekey" => {
            let keys = context.key_names.needed_by_trigger(entity);
            if keys == KeySet::NONE {
                return context.refuse(entity, "has no `keyname`, and no spawnflag for a key");
            }
            let effect = TriggerEffect::UseKey {
                keys,
                keeps: entity.number_or("cnt", 0.0) != 0.0,
                refusal: message.take().map(String::from),
            };
            TriggerDef { effect, wait: None, ..volume }
        }
        "target_give" => TriggerDef { effect: TriggerEffect::Give(Goods::read(entity, context)?), ..relay },
        "target_take" => TriggerDef { effect: TriggerEffect::Take(Goods::read(entity, context)?), ..relay },
        "trigger_take_weapon" => {
            let Some(SpawnRow::Item(shotgun)) = context.rules.row_for_class("weapon_shotgun", 0) else { return None };
            TriggerDef {
                effect: TriggerEffect::Take(Goods { items: vec![shotgun], ..Goods::default() }),
                wait: None,
                ..volume
            }
        }
        "target_autosave" => {
            // progs_dump's `message` is a file name.
            message = None;
            TriggerDef { effect: TriggerEffect::Checkpoint, ..relay }
        }
        "trigger_split" | "target_split" => {
            let name = printable_line(message.take().unwrap_or("Split"), MAX_SPLIT_NAME);
            TriggerDef { effect: TriggerEffect::Split(name), wait: None, ..volume }
        }
        "func_monster_spawner" => {
            TriggerDef { effect: TriggerEffect::Spawner(SpawnerDef::read(entity, context)?), ..relay }
        }
        _ => return None,
    };
    let output = context.target_table.add_output(entity, message);
    if let Some(output) = output {
        context.target_table.set_action(output, action);
    }
    Some(TriggerDef { output, ..def })
}

fn switch(entity: &Entity, context: &mut SpawnContext) -> Option<Switch> {
    match entity.number_or("style", 0.0) {
        0.0 => Some(Switch::Toggle),
        1.0 => Some(Switch::On),
        2.0 => Some(Switch::Off),
        style => context.refuse(entity, &format!("has the `style` {style}, which is none of 0, 1 and 2")),
    }
}

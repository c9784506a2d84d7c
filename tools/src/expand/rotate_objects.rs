//! Hipnotic's rotation, which progs_dump keeps: a point entity turns the `rotate_object`s that it targets, and
//! `func_movewall`s stand in for their collision. Here the point entity gets their brushes, which collide exactly.

use halfspace_engine::level::Entity;

use crate::diagnostic::Remark;
use crate::map::MapEntity;

pub(super) const CONTROLLERS: [&str; 3] = ["func_rotate_entity", "func_rotate_door", "func_rotate_train"];
const OBJECT: &str = "rotate_object";
const MOVEWALL: &str = "func_movewall";
const MOVEWALL_IS_SEEN: u32 = 1;
const NOT_SOLID: u32 = 64;

/// Moves the brushes of each controller's targets into it. The targets stay, empty, so that every entity keeps its index.
pub(super) fn merge(entities: &mut [MapEntity], warnings: &mut Vec<Remark>) {
    let mut named = std::collections::BTreeMap::<String, Vec<usize>>::new();
    for (index, entity) in entities.iter().enumerate() {
        if let Some(name) = entity.keys.get("targetname") {
            named.entry(name.into()).or_default().push(index);
        }
    }
    for controller in 0..entities.len() {
        let keys = &entities[controller].keys;
        if CONTROLLERS.contains(&keys.class())
            && let Some(targets) = keys.get("target").and_then(|name| named.remove(name))
        {
            merge_into(entities, controller, &targets, warnings);
        }
    }
}

fn merge_into(entities: &mut [MapEntity], controller: usize, targets: &[usize], warnings: &mut Vec<Remark>) {
    let mut is_solid = !entities[controller].brushes.is_empty();
    for &target in targets {
        let keys = entities[target].keys.clone();
        if ![OBJECT, MOVEWALL].contains(&keys.class()) {
            let cause = format!(
                "a `{}` does not turn with the `{}` that targets it",
                keys.class(),
                entities[controller].keys.class()
            );
            warnings.push(Remark::new(keys.line, cause));
            continue;
        }
        is_solid |= keys.is_solid();
        let brushes = std::mem::take(&mut entities[target].brushes);
        if keys.class() == OBJECT || keys.has_flag(MOVEWALL_IS_SEEN) {
            entities[controller].brushes.extend(brushes);
        }
        inherit_keys(&mut entities[controller], &keys);
        // An origin without brushes would look like a mistake.
        entities[target].keys.pairs.retain(|(key, _)| key != "origin");
    }
    if !is_solid {
        let flags = entities[controller].keys.number_or("spawnflags", 0.0) as u32 | NOT_SOLID;
        entities[controller].set_key("spawnflags", &flags.to_string());
    }
}

/// Copies the keys that say how a part's brushes are lit, drawn and felt.
fn inherit_keys(controller: &mut MapEntity, part: &Entity) {
    for (key, value) in &part.pairs {
        let is_inherited = (key.starts_with('_') && !key.starts_with("_tb_")) || key == "alpha" || key == "dmg";
        if is_inherited && controller.keys.get(key).is_none() {
            controller.set_key(key, value);
        }
    }
}

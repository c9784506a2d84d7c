//! Switchable light styles: gives each `targetname` of a light, and each entity with a switchable shadow, a style, and
//! so a lightmap layer, of its own.

use std::collections::BTreeSet;

use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::Entity;
use halfspace_engine::level::parts::{BrushModelId, FIRST_SWITCHED_STYLE, Geometry, LightStyle};

use super::keys;
use crate::diagnostic::Remark;

const DOOR_IS_UNLINKED: u32 = 4;
/// The key that tells the game which style an entity's shadow has. It is ericw-tools'.
const SHADOW_STYLE_KEY: &str = "switchshadstyle";

pub(super) fn is_light(entity: &Entity) -> bool {
    entity.class().starts_with("light")
}

/// Sets the `style` key of each light that has a `targetname`. Lights with the same name share a style.
pub(crate) fn assign_styles(entities: &mut [Entity], remarks: &mut Vec<Remark>) {
    let limit = usize::from(LightStyle::MAX - FIRST_SWITCHED_STYLE) + 1;
    let mut names: Vec<String> = Vec::new();
    for light in entities.iter_mut().filter(|entity| is_light(entity)) {
        let Some(name) = light.get("targetname").map(str::to_owned) else { continue };
        let index = names.iter().position(|known| *known == name).unwrap_or(names.len());
        light.pairs.retain(|(key, _)| key != "style");
        if index == limit {
            remarks.push(Remark::new(
                light.line,
                format!("the light \"{name}\" stays on: only {limit} names of lights can be switched"),
            ));
            continue;
        }
        if index == names.len() {
            names.push(name);
        }
        light.pairs.push(("style".into(), (usize::from(FIRST_SWITCHED_STYLE) + index).to_string()));
    }
}

/// Gives a style to each brush entity that has `_switchableshadow`. The lights have theirs already.
pub(crate) fn assign_shadow_styles(geometry: &mut Geometry, remarks: &mut Vec<Remark>) {
    let lights = geometry.entities.iter().filter(|entity| is_light(entity));
    let taken: BTreeSet<LightStyle> = lights.filter_map(|light| Some(light.number("style")? as LightStyle)).collect();
    let mut styles = (FIRST_SWITCHED_STYLE..=LightStyle::MAX).filter(|style| !taken.contains(style));
    let mut doors = DoorStyles::default();
    for entity in &mut geometry.entities {
        entity.pairs.retain(|(key, _)| key != SHADOW_STYLE_KEY);
        if !keys::is_set(entity, "switchableshadow") {
            continue;
        }
        let style = match entity.model.filter(|&model| model != BrushModelId::WORLD) {
            None => Err("it is for a door, a wall or another brush entity"),
            Some(model) if geometry.models[model].faces.iter().next().is_none() => Err("this entity has no drawn face"),
            Some(model) => {
                let leaf = is_door_leaf(entity).then_some(geometry.models[model].bounds);
                let style = doors.style_of(leaf, || styles.next());
                style.ok_or("only 224 shadows and names of lights can be switched")
            }
        };
        match style {
            Ok(style) => entity.pairs.push((SHADOW_STYLE_KEY.into(), style.to_string())),
            Err(cause) => remarks.push(Remark::new(entity.line, format!("`_switchableshadow` is ignored: {cause}"))),
        }
    }
}

fn is_door_leaf(entity: &Entity) -> bool {
    matches!(entity.class(), "func_door" | "func_door_rotating") && !entity.has_flag(DOOR_IS_UNLINKED)
}

/// The box around the leaves of each door, with their style. Leaves that touch open together, and their light would
/// have a seam if it were in two layers.
#[derive(Default)]
struct DoorStyles(Vec<(Bounds, LightStyle)>);

impl DoorStyles {
    /// The style of the door that `leaf` touches, or else the `next` one.
    fn style_of(&mut self, leaf: Option<Bounds>, next: impl FnOnce() -> Option<LightStyle>) -> Option<LightStyle> {
        let Some(leaf) = leaf else { return next() };
        if let Some((door, style)) = self.0.iter_mut().find(|(door, _)| door.touches(&leaf)) {
            *door = door.union(leaf);
            return Some(*style);
        }
        next().inspect(|&style| self.0.push((leaf, style)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn named(class: &str, name: &str) -> Entity {
        let pairs = [("classname", class), ("targetname", name), ("style", "5")];
        Entity::new(7, pairs.map(|(key, value)| (key.into(), value.into())).into())
    }

    #[test]
    fn lights_with_one_name_share_a_style() {
        let mut entities = [("light", "a"), ("func_door", "b"), ("light_torch", "c"), ("light", "a"), ("light", "")]
            .map(|(class, name)| named(class, name));
        assign_styles(&mut entities, &mut Vec::new());
        assert_eq!(entities.each_ref().map(|entity| entity.get("style").unwrap()), ["32", "5", "33", "32", "5"]);
    }

    #[test]
    fn a_name_past_the_last_style_stays_on_with_a_warning() {
        let mut entities = Vec::from_iter((0..225).map(|name| named("light", &name.to_string())));
        let mut remarks = vec![];
        assign_styles(&mut entities, &mut remarks);
        assert_eq!(entities[223].get("style"), Some("255"));
        assert_eq!(entities[224].get("style"), None);
        assert_eq!(remarks.len(), 1);
    }
}

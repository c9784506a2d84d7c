//! Opens a stored level with extra point entities, so that one compile serves many tests. The bot's tests share this.

use halfspace_engine::level::{Entity, Level, PlayableLevel};

/// An entity with no brushes.
pub(crate) fn point(class: &str, origin: &str, keys: &[(&str, &str)]) -> Entity {
    let pairs = [&[("classname", class), ("origin", origin)], keys].concat();
    Entity::new(1, pairs.into_iter().map(|(key, value)| (key.into(), value.into())).collect())
}

/// The level in the file `bytes`, with `extra` after its own entities. The navigation is not built again, so an entity
/// that would change it, such as a teleporter's destination, belongs in the map.
pub(crate) fn open(bytes: &[u8], extra: &[Entity]) -> PlayableLevel {
    let stored = Level::from_bytes(bytes).unwrap();
    let mut geometry = stored.geometry().clone();
    geometry.entities.extend_from_slice(extra);
    let level = Level::new(stored.source().clone(), geometry, stored.bevels().clone()).unwrap();
    let level = level.with_visibility(stored.visibility().clone()).unwrap();
    level
        .with_navigation(stored.navigation().expect("the level is fully compiled").clone())
        .unwrap()
        .try_into()
        .unwrap()
}

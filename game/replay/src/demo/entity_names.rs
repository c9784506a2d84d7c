//! Names a level's entities as their mapper knows them.

use glam::DVec3;
use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::{Entity, Level};
use halfspace_sim::protocol::PlayerId;

/// Gives the `file:line` at which a line of a level's map was written, if that is known.
pub type SourceLines<'a> = &'a dyn Fn(u32) -> Option<String>;

/// Such as `func_door "gate" at 64 0 32 (vault.rhai:12)`.
pub fn entity_name(entity: &Entity, bounds: Option<Bounds>, lines: SourceLines) -> String {
    let name = entity.get("targetname").map(|name| format!(" {name:?}")).unwrap_or_default();
    let place = bounds.map(|bounds| format!(" at {}", format_point(bounds.centre()))).unwrap_or_default();
    let line = lines(entity.line).map(|line| format!(" ({line})")).unwrap_or_default();
    format!("{}{name}{place}{line}", entity.class().escape_debug())
}

/// Where an entity of `level` was built or placed.
pub fn entity_bounds(level: &Level, entity: &Entity) -> Option<Bounds> {
    let brushes = entity.model.map(|model| level.geometry().models[model].bounds);
    brushes.or_else(|| Some(Bounds::around([entity.vector("origin")?])))
}

/// Three whole numbers, as `place` in a script takes them.
pub fn format_point(at: DVec3) -> String {
    let [x, y, z] = at.round().as_ivec3().to_array();
    format!("{x} {y} {z}")
}

/// A player of a game that has this many.
pub(super) fn player_name(id: PlayerId, players: usize) -> String {
    if players == 1 { "the player".into() } else { format!("player {}", id.0) }
}

//! Says what the player touched where a replay differs: entities, brushes, and the places of those that are gone.

use halfspace_engine::geometry::Plane;
use halfspace_replay::demo::{ReplayState, entity_bounds, entity_name, format_point};
use halfspace_sim::PlacedKind;
use halfspace_sim::protocol::{Actor, Event, PlayerView};
use halfspace_tools::WrittenBrush;

use super::replayed_level::LevelSource;
use crate::headless::is_geometry;

/// A brush this near the body counts as touched.
const NEAR: f64 = 1.0;
/// An item is taken from about this far beyond the body.
const REACH: f64 = 36.0;
const MAX_LINES: usize = 6;

pub(super) fn describe(ReplayState { game, events, player, .. }: &ReplayState, source: &LevelSource) -> Vec<String> {
    let snapshot = game.snapshot();
    let Some(view) = snapshot.player(*player) else { return Vec::new() };
    let scenario = game.scenario();
    let name = |index: usize| {
        let entity = &scenario.level().entities()[index];
        entity_name(entity, entity_bounds(scenario.level(), entity), &|line| source.level.written_line(line))
    };
    let attackers = events.iter().filter_map(|event| match *event {
        Event::Hurt { victim: Actor::Player(victim), by: Actor::Machine(id), .. } if victim == *player => {
            scenario.placed().find(|it| it.kind == PlacedKind::Machine && it.index == id.index())
        }
        _ => None,
    });
    let mut lines: Vec<String> = attackers.map(|machine| format!("is hurt by {}", name(machine.entity))).collect();
    let entities = game.world().entities_touching(scenario, *player);
    lines.extend(entities.into_iter().map(|entity| format!("touches {}", name(entity))));
    let reach = view.shape.bounds(view.position).grown(REACH);
    let gone = source.changes.iter().filter(|it| it.line.is_none() && it.bounds.is_some_and(|it| it.touches(&reach)));
    let gone: Vec<_> = gone.map(|change| format!("is beside where {} was", change.name(&source.level))).collect();
    lines.extend(brushes(view, source, lines.is_empty() && gone.is_empty()));
    lines.extend(gone);
    lines.dedup();
    lines.truncate(MAX_LINES);
    if lines.is_empty() {
        lines.push("touches nothing".into());
    }
    lines.into_iter().map(|line| format!("the player, at {}, {line}", format_point(view.position))).collect()
}

/// The new brushes of the world that the player touches. If there are none, any will do where it `takes_any`.
fn brushes(player: &PlayerView, source: &LevelSource, takes_any: bool) -> Vec<String> {
    let Ok(map) = source.level.parsed() else { return Vec::new() };
    let is_within =
        |plane: Plane| plane.height(player.position) <= (player.shape.radii() * plane.normal).length() + NEAR;
    let is_new = |brush: &WrittenBrush| source.changes.iter().any(|change| change.line == Some(brush.line));
    let touched = map.brushes().filter(|brush| is_geometry(brush.entity) && brush.planes().all(is_within));
    let (new, old): (Vec<_>, Vec<_>) = touched.partition(is_new);
    let (article, listed) = if new.is_empty() && takes_any { ("a", old) } else { ("a new", new) };
    let sentence = |brush: &WrittenBrush| {
        let line = source.level.written_line(brush.line).map(|line| format!(" ({line})")).unwrap_or_default();
        format!("touches {article} brush at {}{line}", format_point(brush.bounds().centre()))
    };
    listed.iter().map(sentence).collect()
}

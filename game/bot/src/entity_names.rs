//! Names entities and positions in messages as a mapper knows them.

use glam::DVec3;
use halfspace_engine::level::Level;
use halfspace_sim::entity_graph::EntityNodeId;

use crate::entity_graph::EntityGraph;

/// Formats a line number of the level's `.map` text. A caller may show the blueprint's line instead.
pub type LineFormatter<'a> = &'a dyn Fn(u32) -> String;

#[derive(Clone, Copy)]
pub(super) struct EntityNamer<'a> {
    pub(super) level: &'a Level,
    pub(super) graph: &'a EntityGraph,
    pub(super) lines: LineFormatter<'a>,
}

impl EntityNamer<'_> {
    pub(super) fn name(&self, id: EntityNodeId) -> String {
        let node = &self.graph.nodes[id];
        format!("{} at {}", self.entity(node.entity), format_point(node.bounds.centre()))
    }

    pub(super) fn entity(&self, index: u32) -> String {
        let entity = &self.level.entities()[index as usize];
        let name = entity.get("targetname").map(|name| format!(" {name:?}")).unwrap_or_default();
        format!("{}{name} ({})", entity.class().escape_debug(), (self.lines)(entity.line))
    }
}

/// Three whole numbers, as `place` in a script and `--view` take them.
pub(super) fn format_point(at: DVec3) -> String {
    let [x, y, z] = at.round().as_ivec3().to_array();
    format!("{x} {y} {z}")
}

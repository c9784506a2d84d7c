//! Names parts and places as a mapper knows them.

use glam::DVec3;
use halfspace_engine::level::Level;

use super::chart::Chart;
use halfspace_sim::outline::PartId;

/// Words a line of the level's `.map` text. A blueprint's author knows other lines.
pub type Lines<'a> = &'a dyn Fn(u32) -> String;

#[derive(Clone, Copy)]
pub(super) struct Namer<'a> {
    pub(super) level: &'a Level,
    pub(super) chart: &'a Chart,
    pub(super) lines: Lines<'a>,
}

impl Namer<'_> {
    pub(super) fn name(&self, id: PartId) -> String {
        let part = &self.chart.parts[id];
        format!("{} at {}", self.entity(part.entity), point(part.bounds.centre()))
    }

    pub(super) fn entity(&self, index: u32) -> String {
        let entity = &self.level.entities()[index as usize];
        let name = entity.get("targetname").map(|name| format!(" {name:?}")).unwrap_or_default();
        format!("{}{name} ({})", entity.class().escape_debug(), (self.lines)(entity.line))
    }
}

/// Three whole numbers, as `place` in a script and `--view` take them.
pub(super) fn point(at: DVec3) -> String {
    let [x, y, z] = at.round().as_ivec3().to_array();
    format!("{x} {y} {z}")
}

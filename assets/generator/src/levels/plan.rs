//! A level in the making. Everything is added in the current frame, so a fitting is described once and put anywhere.

use std::collections::BTreeMap;
use std::fmt::Write;

use glam::IVec3;

use super::alignment::align;
use super::brush::{Brush, Point, turned};
use super::shell::{Room, enclose};
use crate::textures;

/// The way that a frame's x axis points. A fitting has its back to x = 0 and looks along x.
#[derive(Clone, Copy)]
pub(super) enum Facing {
    East,
    North,
    West,
    South,
}

pub(super) struct Plan {
    /// The world, then its detail, then the rest.
    entities: Vec<Entity>,
    origin: IVec3,
    turns: i32,
}

struct Entity {
    keys: Vec<(&'static str, String)>,
    brushes: Vec<Brush>,
}

type Keys<'a> = &'a [(&'static str, &'a str)];

impl Plan {
    pub(super) fn new(world: Keys, rooms: &[Room]) -> Plan {
        let mut plan = Plan { entities: Vec::new(), origin: IVec3::ZERO, turns: 0 };
        plan.entity("worldspawn", &[&[("mapversion", "220")], world].concat(), enclose(rooms));
        plan.entity("func_detail", &[], []);
        plan
    }

    /// Runs `build` in a frame that stands at `origin`.
    pub(super) fn at(&mut self, origin: Point, facing: Facing, build: impl FnOnce(&mut Plan)) {
        let outer = (self.origin, self.turns);
        (self.origin, self.turns) = (self.place(origin.into()), self.turns + facing as i32);
        build(self);
        (self.origin, self.turns) = outer;
    }

    /// Brushes that block the view, and liquids.
    pub(super) fn world(&mut self, brushes: impl IntoIterator<Item = Brush>) {
        self.add(0, brushes);
    }

    pub(super) fn detail(&mut self, brushes: impl IntoIterator<Item = Brush>) {
        self.add(1, brushes);
    }

    pub(super) fn entity(&mut self, class: &str, keys: Keys, brushes: impl IntoIterator<Item = Brush>) {
        let keys = [&[("classname", class)], keys].concat().into_iter().map(|(key, value)| (key, value.into()));
        self.entities.push(Entity { keys: keys.collect(), brushes: Vec::new() });
        self.add(self.entities.len() - 1, brushes);
    }

    pub(super) fn point(&mut self, class: &str, origin: Point, keys: Keys) {
        let origin = spaced(self.place(origin.into()));
        self.entity(class, &[&[("origin", origin.as_str())], keys].concat(), []);
    }

    /// A light that fades to nothing at `reach`, which leaves shade between lamps. 256 shows a texture as painted.
    pub(super) fn light(&mut self, origin: Point, colour: &str, brightness: i32, reach: i32) {
        let (brightness, wait) = (brightness.to_string(), format!("{:.2}", f64::from(brightness) / f64::from(reach)));
        self.point("light", origin, &[("light", &brightness), ("_color", colour), ("wait", &wait)]);
    }

    /// The `angle` key for a direction in this frame.
    pub(super) fn angle(&self, facing: Facing) -> String {
        ((self.turns + facing as i32) % 4 * 90).to_string()
    }

    pub(super) fn text(&self) -> String {
        let mut text = String::from("// Game: Halfspace\n// Format: Valve\n");
        let mut layouts = BTreeMap::new();
        for entity in &self.entities {
            text += "{\n";
            text.extend(entity.keys.iter().map(|(key, value)| format!("\"{key}\" \"{value}\"\n")));
            for brush in &entity.brushes {
                text += "{\n";
                for side in &brush.sides {
                    let name = side.texture;
                    let (tiling, size) = *layouts.entry(name).or_insert_with(|| textures::layout(name));
                    let [a, b, c] = [0, 1, 2].map(|corner| spaced(side.corners[corner]));
                    writeln!(text, "( {a} ) ( {b} ) ( {c} ) {name} {}", align(side, tiling, size)).expect("a string");
                }
                text += "}\n";
            }
            text += "}\n";
        }
        text
    }

    fn add(&mut self, entity: usize, brushes: impl IntoIterator<Item = Brush>) {
        for mut brush in brushes {
            for corner in brush.sides.iter_mut().flat_map(|side| &mut side.corners) {
                *corner = self.place(*corner);
            }
            self.entities[entity].brushes.push(brush);
        }
    }

    fn place(&self, point: IVec3) -> IVec3 {
        self.origin + turned(point, self.turns)
    }
}

fn spaced(point: IVec3) -> String {
    format!("{} {} {}", point.x, point.y, point.z)
}

//! Strips for edges, beams and steps. Each repeats along its length and is fitted across it.

use super::recipe::Recipe;
use super::recipe::Tiling::*;
use crate::palette::*;
use crate::textures::drawing::*;

pub(super) const RECIPES: &[Recipe] = &[
    ("girder_rust", Across, || girder(metal(RUST, 0.52))),
    ("girder_teal", Across, || girder(enamel(TEAL, 0.52))),
    ("girder_yellow", Across, || girder(enamel(YELLOW, 0.52))),
    ("trim_steel", Across, || strap(metal(STEEL, 0.52))),
    ("trim_iron", Across, || strap(metal(IRON, 0.5))),
    ("trim_hazard", Across, trim_hazard),
    ("trim_step", Across, step),
    ("trim_stone", Across, trim_stone),
    ("trim_brick", Across, trim_brick),
];

fn girder(material: Material) -> Canvas {
    let mut canvas = Canvas::new(128, 32, material.lighter(-0.04));
    for x in [0, 64] {
        canvas.select(rect(x + 21, 0, 22, 32)).paint(material).raise(1.2, 1);
        canvas.corner_rivets([x + 21, 7, 22, 19], 5);
    }
    for y in [0, 27] {
        canvas.select(band(y, 5)).paint(material).set_height(2.5).raise(1.5, 2);
    }
    canvas.rivets([0, 16], [64, 0], 2).wear(0.45).soot(0.5).rust(0.35);
    canvas
}

fn strap(material: Material) -> Canvas {
    let mut canvas = Canvas::new(64, 16, metal(IRON, 0.3));
    canvas.plate([0, 0, 64, 16], material).rivets([8, 8], [16, 0], 4).wear(0.6).rust(0.3);
    canvas
}

fn trim_hazard() -> Canvas {
    let mut canvas = Canvas::new(128, 16, metal(STEEL, 0.5));
    canvas.hazard(band(2, 12)).select(band(2, 12)).raise(-0.8, 1);
    canvas.wear(0.5).soot(0.5);
    canvas
}

fn step() -> Canvas {
    let mut canvas = Canvas::new(64, 16, metal(IRON, 0.5));
    canvas.select(band(0, 5)).paint(enamel(YELLOW, 0.55)).raise(3.0, 2);
    for x in (2..64).step_by(8) {
        canvas.select(rect(x, 9, 5, 4)).paint(VOID).raise(-1.0, 1);
    }
    canvas.wear(0.5).rust(0.3);
    canvas
}

fn trim_stone() -> Canvas {
    let mut canvas = Canvas::new(128, 32, stone(CONCRETE, 0.35));
    canvas.courses([32, 32], 0, |canvas, block, _| {
        canvas.select(block).ragged(1.5).paint(stone(CONCRETE, 0.62)).vary(0.05).raise(2.0, 2);
    });
    canvas.select(band(0, 8)).raise(2.0, 2);
    canvas.select(band(23, 2)).raise(-1.0, 1);
    canvas.crack(0.6).soot(0.45).damp(0.2);
    canvas
}

/// Bricks on end, for arches.
fn trim_brick() -> Canvas {
    let mut canvas = Canvas::new(64, 16, stone(CONCRETE, 0.4));
    canvas.courses([8, 16], 0, |canvas, brick, _| {
        canvas.select(brick).ragged(0.9).paint(stone(BRICK, 0.56)).vary(0.09).raise(1.1, 1);
    });
    canvas.soot(0.4);
    canvas
}

//! Textures for movers and cargo: doors, lifts, buttons, crates and drums.

use super::recipe::Recipe;
use super::recipe::Tiling::*;
use crate::palette::*;
use crate::textures::drawing::*;

pub(super) const RECIPES: &[Recipe] = &[
    ("door", Fitted, || blast_door(enamel(TEAL, 0.52), FIRE)),
    ("door_silver", Fitted, || keyed(blast_door(metal(STEEL, 0.6), CYAN), CYAN)),
    ("door_gold", Fitted, || keyed(blast_door(metal(BRASS, 0.55), LAMP), LAMP)),
    ("door_leaf", Fitted, leaf),
    ("door_hatch", Fitted, hatch),
    ("shutter", Both, shutter),
    ("lift", Fitted, lift),
    ("+0button", Fitted, || button(ALARM, 0.7)),
    ("+1button", Fitted, || button(ALARM, 0.45)),
    ("+abutton", Fitted, || button(ACID, 0.85)),
    ("+0lever", Fitted, || lever(15, ALARM)),
    ("+alever", Fitted, || lever(43, ACID)),
    ("crate", Fitted, || large_crate(enamel(YELLOW, 0.48), "ORE")),
    ("crate_teal", Fitted, || large_crate(enamel(TEAL, 0.52), "N-40")),
    ("crate_small", Fitted, small_crate),
    ("drum", Across, drum),
];

const FRAME: Material = metal(IRON, 0.5);

/// Two leaves that part down the middle.
fn blast_door(material: Material, light: Ramp) -> Canvas {
    let mut canvas = Canvas::new(128, 128, VOID);
    for (x, mirror) in [(0, 1), (128, -1)] {
        let leaf = |corners: &[[i32; 2]]| {
            polygon(&corners.iter().map(|[across, y]| [x + mirror * across, *y]).collect::<Vec<_>>())
        };
        canvas.select(leaf(&[[0, 0], [63, 0], [63, 128], [0, 128]])).paint(material).gradient(0.07).raise(3.0, 2);
        canvas.select(leaf(&[[10, 22], [22, 10], [52, 10], [52, 34], [40, 46], [10, 46]])).tint(-0.06).raise(-2.5, 3);
        canvas.select(leaf(&[[10, 74], [40, 74], [52, 86], [52, 100], [10, 100]])).tint(-0.06).raise(-2.5, 3);
        canvas.louvres([x + mirror * 27 - 12, 81, 24, 13], material);
        canvas.pilot_light([x + mirror * 34 - 10, 22, 20, 4], light);
        canvas.select(leaf(&[[0, 53], [63, 53], [63, 67], [0, 67]])).paint(FRAME).gradient(0.08).raise(2.0, 1);
        canvas.select(leaf(&[[44, 52], [54, 42], [63, 42], [63, 78], [54, 78], [44, 68]])).paint(FRAME).set_height(7.0);
        canvas.bolt(x + mirror * 10, 60).bolt(x + mirror * 28, 60).rivets([x + mirror * 57, 50], [0, 10], 3);
        canvas.rivets([x + mirror * 57, 8], [0, 12], 3).rivets([x + mirror * 6, 6], [0, 96], 2);
    }
    canvas.hazard(rect(2, 108, 60, 17)).hazard(rect(66, 108, 60, 17)).select(band(108, 17)).raise(0.8, 1);
    canvas.wear(0.45).soot(0.45).rust(0.3);
    canvas
}

/// Adds the sign of a key, in the key's colour.
fn keyed(mut canvas: Canvas, light: Ramp) -> Canvas {
    canvas.select(disc(64, 60, 40).chamfer(11)).paint(FRAME).set_height(8.0).raise(1.5, 2);
    canvas.select(disc(64, 60, 32).chamfer(9)).paint(VOID).set_height(7.0);
    for stroke in [disc(64, 53, 12).rim(3), rect(62, 58, 4, 15), rect(66, 65, 4, 3), rect(66, 70, 5, 3)] {
        canvas.select(stroke).glow(light, 0.5, 0.8);
    }
    canvas
}

/// One of a pair, alike from either side.
fn leaf() -> Canvas {
    let mut canvas = Canvas::new(64, 128, VOID);
    let material = enamel(RED, 0.48);
    canvas.select(rect(1, 0, 62, 128)).paint(material).gradient(0.07).raise(3.0, 2);
    canvas.select(rect(10, 9, 44, 38).chamfer(8)).tint(-0.06).raise(-2.5, 3);
    canvas.select(rect(10, 74, 44, 28).chamfer(6)).tint(-0.06).raise(-2.5, 3);
    canvas.select(rect(1, 53, 62, 14)).paint(FRAME).gradient(0.08).raise(2.0, 1);
    canvas.hazard(rect(2, 108, 60, 17)).select(rect(2, 108, 60, 17)).raise(0.8, 1);
    canvas.louvres([18, 81, 28, 13], material).bolt(12, 60).bolt(32, 60).bolt(52, 60).corner_rivets([1, 1, 62, 106], 5);
    canvas.wear(0.45).soot(0.45).rust(0.3).pilot_light([21, 24, 22, 6], CYAN);
    canvas
}

fn hatch() -> Canvas {
    let mut canvas = Canvas::new(64, 128, FRAME);
    canvas.select(rect(4, 4, 56, 120).chamfer(11)).paint(VOID);
    canvas.select(rect(5, 5, 54, 118).chamfer(11)).paint(enamel(BONE, 0.5)).gradient(0.07).raise(3.0, 2);
    canvas.select(disc(32, 32, 28)).paint(metal(BRASS, 0.55)).raise(2.0, 2);
    canvas.select(disc(32, 32, 20)).paint(flat(TEAL, 0.3)).gradient(-0.15).set_height(2.0);
    for y in [18, 100] {
        canvas.select(rect(0, y, 14, 9)).paint(FRAME).set_height(5.0);
    }
    canvas.rivets([54, 20], [0, 15], 7).louvres([20, 96, 26, 17], enamel(BONE, 0.45)).wheel(32, 70, 14);
    canvas.wear(0.45).soot(0.4).rust(0.4);
    canvas
}

fn shutter() -> Canvas {
    let mut canvas = Canvas::new(64, 64, VOID);
    for y in (1..64).step_by(8) {
        canvas.select(band(y, 7)).paint(enamel(BLUE, 0.5)).vary(0.03).raise(1.6, 2);
    }
    canvas.wear(0.35).soot(0.4).rust(0.3);
    canvas
}

fn lift() -> Canvas {
    let mut canvas = Canvas::new(128, 128, FRAME);
    canvas.hazard(rect(2, 2, 124, 124)).select(rect(2, 2, 124, 124)).raise(1.0, 1);
    canvas.select(rect(14, 14, 100, 100).chamfer(10)).paint(metal(STEEL, 0.52)).raise(1.5, 2);
    for y in (24..106).step_by(6) {
        canvas.select(rect(24, y, 80, 3)).raise(0.6, 1);
    }
    canvas.select(disc(64, 64, 48)).paint(FRAME).set_height(3.5);
    canvas.select(disc(64, 64, 38).rim(3)).glow(CYAN, 0.3, 0.65);
    canvas.bolt(64, 64).corner_rivets([14, 14, 100, 100], 8).wear(0.6).grime(0.4);
    canvas
}

fn button(light: Ramp, brightness: f32) -> Canvas {
    let mut canvas = Canvas::new(32, 32, FRAME);
    canvas.hazard(rect(1, 1, 30, 30)).select(rect(1, 1, 30, 30)).raise(1.5, 1);
    canvas.select(disc(16, 16, 24).chamfer(6)).paint(metal(STEEL, 0.5)).raise(2.0, 2);
    canvas.wear(0.3).select(disc(16, 16, 17)).paint(VOID).raise(-1.0, 1);
    canvas.select(disc(16, 16, 15)).glow(light, 0.1, brightness);
    canvas.select(disc(14, 13, 3)).tint(0.3);
    canvas
}

fn lever(grip: i32, light: Ramp) -> Canvas {
    let mut canvas = Canvas::new(32, 64, FRAME);
    canvas.plate([0, 0, 32, 64], enamel(YELLOW, 0.5)).corner_rivets([1, 1, 31, 63], 4);
    canvas.select(rect(9, 13, 15, 38)).paint(FRAME).raise(-2.0, 2);
    canvas.wear(0.4).rust(0.3).pilot_light([11, 5, 11, 4], light);
    for x in [12, 20] {
        canvas.select(line([x, 32], [x, grip + 2], 3)).paint(flat(STEEL, 0.6)).dome(2.0);
    }
    canvas.select(line([8, grip + 2], [24, grip + 2], 6)).paint(flat(RED, 0.5)).dome(4.0);
    canvas
}

fn large_crate(material: Material, label: &str) -> Canvas {
    let mut canvas = Canvas::new(64, 64, material.lighter(-0.04));
    for x in (10..54).step_by(8) {
        canvas.select(vertical_band(x, 4)).raise(1.0, 2);
    }
    canvas.select(rect(0, 0, 64, 64).rim(7)).paint(material).set_height(2.0).raise(1.5, 2);
    for corner in 0..4 {
        let x = corner % 2 * 52;
        let y = corner / 2 * 52;
        canvas.select(rect(x, y, 12, 12).chamfer(2)).paint(FRAME).set_height(4.5);
        canvas.rivet(x + 6, y + 6);
    }
    canvas.wear(0.5).select(rect(15, 25, 34, 13)).paint(metal(IRON, 0.3)).set_height(2.0);
    canvas.select(text(32, 28, 1, label)).paint(enamel(BONE, 0.75));
    canvas.soot(0.4).rust(0.3);
    canvas
}

fn small_crate() -> Canvas {
    let mut canvas = Canvas::new(32, 32, enamel(RED, 0.44));
    for (from, to) in [(4, 28), (28, 4)] {
        canvas.select(line([from, 4], [to, 28], 4)).tint(0.04).set_height(1.2);
    }
    canvas.select(rect(0, 0, 32, 32).rim(5)).paint(FRAME).set_height(1.5).raise(1.5, 2);
    canvas.corner_rivets([0, 0, 32, 32], 3).wear(0.4).rust(0.3);
    canvas
}

fn drum() -> Canvas {
    let mut canvas = Canvas::new(64, 64, enamel(RED, 0.5));
    canvas.select(band(22, 20)).paint(enamel(BONE, 0.58));
    canvas.select(text(32, 29, 1, "FUEL")).paint(enamel(IRON, 0.25));
    for y in [0, 18, 42, 60] {
        canvas.select(band(y, 4)).dome(0.5);
    }
    canvas.wear(0.45).soot(0.4).rust(0.35);
    canvas
}

//! Machinery textures: pipes, cables, dials, screens, fans and belts.

use glam::{IVec2, Vec2, ivec2};

use super::recipe::Recipe;
use super::recipe::Tiling::*;
use crate::palette::*;
use crate::textures::drawing::*;

pub(super) const RECIPES: &[Recipe] = &[
    ("pipes", Both, pipes),
    ("pipe_teal", Both, || pipe_skin(enamel(TEAL, 0.56))),
    ("pipe_rust", Both, || pipe_skin(metal(RUST, 0.52))),
    ("pipe_red", Both, || pipe_skin(enamel(RED, 0.5))),
    ("cables", Both, cables),
    ("machine", Fitted, machine),
    ("conduits", Both, conduits),
    ("casing", Both, || casing(CASING, false)),
    ("casing_hot", Fitted, || casing(metal(IRON, 0.52), true)),
    ("vent", Both, vent),
    ("outfall", Fitted, outfall),
    ("gauges", Fitted, gauges),
    ("conveyor", Across, conveyor),
    ("+0fan", Fitted, || fan(0)),
    ("+1fan", Fitted, || fan(1)),
    ("+2fan", Fitted, || fan(2)),
    ("+0screen", Fitted, || screen(0)),
    ("+1screen", Fitted, || screen(1)),
    ("+2screen", Fitted, || screen(2)),
    ("+3screen", Fitted, || screen(3)),
];

const BACKING: Material = metal(IRON, 0.32);
const CASING: Material = enamel(TEAL, 0.5);

fn pipes() -> Canvas {
    let mut canvas = Canvas::new(128, 64, BACKING);
    let runs = [
        (2, 20, CASING, 22),
        (25, 7, metal(BRASS, 0.52), 90),
        (35, 14, metal(RUST, 0.5), 74),
        (53, 8, metal(STEEL, 0.5), 10),
    ];
    for (y, width, material, joint) in runs {
        canvas.select(band(y, width)).paint(material).gradient(0.1).dome(0.0);
        canvas.flange([joint, y - 1, 3, width + 2], [4, 0], width as f32 / 2.0 + 1.5);
    }
    for x in [48, 112] {
        canvas.select(vertical_band(x, 6)).paint(metal(IRON, 0.55)).raise(1.5, 1);
        canvas.rivet(x + 3, 12).rivet(x + 3, 42);
    }
    canvas.wear(0.25).rust(0.2);
    canvas
}

/// For a pipe made of brushes, whose length runs along u.
fn pipe_skin(material: Material) -> Canvas {
    let mut canvas = Canvas::new(128, 64, material);
    canvas.select(band(30, 2)).raise(0.5, 1);
    for x in [54, 65] {
        canvas.select(vertical_band(x, 10)).paint(metal(IRON, 0.55)).raise(3.0, 2);
        canvas.rivets([x + 5, 4], [0, 8], 8);
    }
    canvas.select(vertical_band(84, 5)).ragged(0.8).paint(enamel(BONE, 0.6));
    canvas.wear(0.45).soot(0.5).rust(0.35);
    canvas
}

fn cables() -> Canvas {
    let mut canvas = Canvas::new(64, 64, BACKING);
    let noise = canvas.noise();
    for cable in 0..15 {
        let material =
            [metal(IRON, 0.42), metal(STEEL, 0.42), metal(RUST, 0.5), CASING, metal(BRASS, 0.5)][cable as usize % 5];
        let x = cable * 26 % 64;
        let sway = (noise.random(cable, 0) * 14.0) as i32 - 7;
        for (from, to) in [([x, 8], [x + sway, 40]), ([x + sway, 40], [x, 72])] {
            canvas.select(line(from, to, 4 + cable % 3)).paint(material).dome(cable as f32 * 0.2);
        }
    }
    canvas.select(band(3, 10)).paint(metal(STEEL, 0.5)).gradient(0.05).set_height(8.0);
    canvas.rivets([8, 8], [16, 0], 4).rust(0.2);
    canvas
}

fn machine() -> Canvas {
    let mut canvas = Canvas::new(128, 128, BACKING);
    for y in (2..128).step_by(4) {
        canvas.select(band(y, 2)).raise(0.6, 1);
    }
    for (x, width, material) in [(6, 12, metal(RUST, 0.5)), (21, 5, metal(BRASS, 0.52)), (112, 9, metal(STEEL, 0.48))] {
        canvas.select(vertical_band(x, width)).paint(material).dome(0.0);
        canvas.flange([x - 1, 14 + x % 23, width + 2, 3], [0, 4], 7.0);
    }
    canvas.select(line([12, 92], [50, 92], 8)).paint(metal(RUST, 0.5)).dome(2.0);
    canvas.select(line([100, 30], [116, 30], 6)).paint(metal(STEEL, 0.48)).dome(1.0);
    for x in [46, 54, 84] {
        canvas.select(vertical_band(x, 5)).paint(metal(BRASS, 0.48)).dome(0.0);
    }
    canvas.select(rect(31, 6, 75, 58).chamfer(5)).paint(CASING).gradient(0.07).set_height(3.0).raise(2.5, 2);
    canvas.corner_rivets([31, 6, 75, 58], 7).louvres([42, 40, 33, 17], CASING);
    canvas.gauge(54, 24, 21, [-4, -4]).gauge(76, 22, 15, [3, -2]);
    for (row, ramp) in [(0, CYAN), (1, CYAN), (2, FIRE)] {
        canvas.pilot_light([83, 38 + row * 6, 10, 3], ramp);
    }
    canvas.select(line([58, 96], [88, 96], 36)).paint(metal(STEEL, 0.45)).gradient(0.14).set_height(2.0).raise(5.0, 8);
    for x in (62..90).step_by(5) {
        canvas.select(rect(x, 77, 2, 38)).tint(0.04).raise(1.5, 1);
    }
    canvas.wheel(22, 92, 12).wear(0.35).soot(0.3).rust(0.25);
    canvas
}

/// Layer on layer of small pipes, the deeper the darker, with a junction box here and there.
fn conduits() -> Canvas {
    let mut canvas = Canvas::new(128, 128, BACKING.lighter(-0.06));
    let noise = canvas.noise();
    for run in 0..72 {
        let roll = |which, most: i32| (noise.random(run, which) * most as f32) as i32;
        let height = run as f32 / 9.0;
        let material = metal(if run < 54 { STEEL } else { BRASS }, 0.2 + height * 0.045);
        let start = ivec2(run * 3 % 16, run * 7 % 16 + run / 16) * 8;
        let width = 3 + roll(0, 2) * 2;
        let way = [IVec2::X, IVec2::Y][run as usize % 2];
        let bend = start + way * 8 * (2 + roll(1, 5));
        let turn = way.perp() * (roll(2, 2) * 2 - 1);
        let end = bend + way * 4 + turn * 8 * (2 + roll(3, 3));
        for leg in [start, bend, bend + (way + turn) * 4, end].windows(2) {
            canvas.select(line(leg[0].into(), leg[1].into(), width)).paint(material).dome(height);
        }
        for at in [start, end] {
            canvas.select(disc(at.x, at.y, width + 4).chamfer(1)).paint(material).set_height(height + 3.0);
            canvas.select(disc(at.x, at.y, 3)).tint(-0.2);
        }
    }
    for (x, y, light) in [(20, 24, CYAN), (84, 50, FIRE), (44, 96, CYAN)] {
        canvas.select(rect(x, y, 20, 16).chamfer(2)).paint(CASING).set_height(11.0).raise(1.5, 2);
        canvas.pilot_light([x + 5, y + 4, 10, 2], light).rivets([x + 5, y + 11], [10, 0], 2);
    }
    canvas.soot(0.3).rust(0.2);
    canvas
}

/// A heavy frame over the ribs of a boiler, with the fire showing between them if it is `hot`.
fn casing(material: Material, hot: bool) -> Canvas {
    let mut canvas = Canvas::new(128, 128, BACKING);
    for x in [0, 64] {
        let opening = rect(x + 12, 16, 41, 97).chamfer(12);
        canvas.plate([x, 0, 64, 128], material).select(rect(x + 9, 13, 47, 103).chamfer(14)).tint(0.04).raise(2.0, 2);
        canvas.select(opening.clone()).paint(VOID).set_height(-6.0);
        if hot {
            canvas.select(opening.clone()).glow(FIRE, 0.25, 0.9).gradient(-0.15);
        }
        let slat = if hot { 4 } else { 7 };
        canvas
            .select(opening)
            .retain(|at| at.y % 8 < slat)
            .paint(metal(if hot { IRON } else { STEEL }, 0.58))
            .for_each_texel(|texel, at, _| {
                texel.height = -3.0;
                texel.tone -= 0.045 * (at.y % 8) as f32;
            });
        canvas.select(rect(x + 8, 59, 49, 11)).paint(material).gradient(0.06).set_height(4.5);
        canvas.rivets([x + 14, 65], [12, 0], 4).rivets([x + 5, 24], [0, 16], 6);
        for (across, y) in [(9, 9), (56, 9), (9, 120), (56, 120)] {
            canvas.bolt(x + across, y);
        }
    }
    canvas.wear(0.5).soot(0.4).rust(0.25);
    canvas
}

fn vent() -> Canvas {
    let mut canvas = Canvas::new(64, 64, BACKING);
    canvas.plate([0, 0, 64, 64], metal(STEEL, 0.52)).corner_rivets([1, 1, 63, 63], 5);
    canvas.louvres([9, 10, 22, 45], metal(STEEL, 0.5)).louvres([34, 10, 22, 45], metal(STEEL, 0.5));
    canvas.wear(0.5).soot(0.4).rust(0.35);
    canvas
}

/// The barred end of a great pipe.
fn outfall() -> Canvas {
    let mut canvas = Canvas::new(96, 96, metal(RUST, 0.48));
    canvas.select(disc(48, 48, 74)).paint(VOID).gradient(-0.08).raise(-8.0, 3);
    for x in (21..80).step_by(13) {
        canvas
            .select(vertical_band(x, 3))
            .retain(|at| (at - 48).length_squared() < 36 * 36)
            .paint(metal(IRON, 0.5))
            .dome(-3.0);
    }
    for bolt in 0..12 {
        let at = (Vec2::from_angle((bolt as f32 * 30.0).to_radians()) * 42.0 + 48.0).round().as_ivec2();
        canvas.bolt(at.x, at.y);
    }
    canvas.soot(0.4).tide_mark(70);
    canvas
}

fn gauges() -> Canvas {
    let mut canvas = Canvas::new(64, 64, BACKING);
    canvas.plate([0, 0, 64, 36], CASING).plate([0, 36, 64, 28], metal(IRON, 0.55));
    canvas.gauge(17, 18, 23, [-4, -5]).gauge(46, 18, 23, [6, -2]);
    for (x, ramp, lever) in [(8, ACID, 50), (22, FIRE, 55), (36, CYAN, 50), (50, ALARM, 53)] {
        canvas.pilot_light([x, 42, 6, 3], ramp);
        canvas.select(rect(x + 2, 49, 2, 11)).paint(VOID).raise(-1.0, 1);
        canvas.select(rect(x - 1, lever, 8, 3)).paint(flat(BONE, 0.55)).set_height(4.0);
    }
    canvas.wear(0.4).rust(0.25);
    canvas
}

fn conveyor() -> Canvas {
    let mut canvas = Canvas::new(64, 64, BACKING);
    for x in (0..64).step_by(16) {
        canvas.plate([x, 6, 16, 51], metal(IRON, 0.52));
        let chevron = [[3, 20], [7, 20], [14, 32], [7, 44], [3, 44], [10, 32]].map(|[across, y]| [x + across, y]);
        canvas.select(polygon(&chevron)).paint(enamel(YELLOW, 0.5)).raise(0.6, 1);
        for y in [3, 61] {
            canvas.select(line([x + 3, y], [x + 13, y], 6)).paint(metal(STEEL, 0.5)).dome(1.0);
        }
    }
    canvas.wear(0.7).soot(0.5);
    canvas
}

/// Six blades, so three frames of twenty degrees make a loop.
fn fan(frame: i32) -> Canvas {
    let mut canvas = Canvas::new(64, 64, BACKING);
    canvas.plate([0, 0, 64, 64], CASING).corner_rivets([1, 1, 63, 63], 6);
    canvas.select(disc(32, 32, 58)).paint(metal(STEEL, 0.5)).raise(2.5, 2);
    canvas.wear(0.4).rust(0.35).select(disc(32, 32, 50)).paint(VOID).set_height(-4.0);
    for blade in 0..6 {
        let turn = Vec2::from_angle(((blade * 60 + frame * 20) as f32).to_radians());
        let corners = [[2.0, -2.0], [21.0, -9.0], [24.0, -1.0], [23.0, 5.0], [2.0, 2.0]];
        let corners = corners.map(|corner| (turn.rotate(corner.into()) + 32.0).round().as_ivec2().to_array());
        canvas.select(polygon(&corners)).paint(flat(STEEL, 0.45)).gradient(0.08).set_height(-2.0);
    }
    canvas.select(disc(32, 32, 14)).paint(flat(BRASS, 0.5)).dome(-2.0);
    canvas
}

fn screen(frame: i32) -> Canvas {
    let mut canvas = Canvas::new(64, 64, BACKING);
    canvas.plate([0, 0, 64, 64], enamel(BONE, 0.48)).louvres([6, 50, 28, 9], metal(STEEL, 0.45));
    canvas.select(disc(54, 54, 8)).paint(metal(IRON, 0.4)).dome(1.5);
    canvas.select(rect(4, 4, 57, 43).chamfer(3)).paint(BACKING).raise(-2.0, 2);
    canvas.wear(0.35).rust(0.25).pilot_light([40, 52, 4, 4], if frame < 2 { FIRE } else { ALARM });
    canvas.select(rect(7, 7, 51, 37).chamfer(3)).glow(CYAN, 0.04, 0.22).retain(|at| at.y % 2 == 0).tint(-0.05);
    canvas.select(text(32, 10, 1, "FLOW")).glow(CYAN, 0.75, 0.75);
    for bar in 0..11 {
        let height = 10 + (8.0 * libm::sinf((bar * 50 + frame * 90) as f32 * 1f32.to_radians())) as i32;
        canvas.select(rect(11 + bar * 4, 40 - height, 3, height)).glow(if height > 15 { FIRE } else { CYAN }, 0.4, 0.6);
    }
    canvas
}

//! Emissive and translucent textures: lamps, windows and glass.

use glam::ivec2;

use super::recipe::Recipe;
use super::recipe::Tiling::*;
use crate::palette::*;
use crate::textures::drawing::noise::linear_step;
use crate::textures::drawing::*;

pub(super) const RECIPES: &[Recipe] = &[
    ("lamp_warm", Fitted, || caged(LAMP)),
    ("lamp_cold", Fitted, || caged(CYAN)),
    ("lamp_red", Fitted, || caged(ALARM)),
    ("lamp_panel", Fitted, panel),
    ("strip_warm", Across, || tube(LAMP)),
    ("strip_cold", Across, || tube(CYAN)),
    ("furnace", Fitted, furnace),
    ("grate_hot", Both, hot_grate),
    ("window", Fitted, window),
    ("glass", Both, || pane(flat(TEAL, 0.66))),
    ("mirror", Fitted, || pane(flat(STEEL, 0.78))),
    ("camera", Fitted, camera),
];

const HOUSING: Material = metal(IRON, 0.5);

fn caged(light: Ramp) -> Canvas {
    let mut canvas = Canvas::new(32, 32, HOUSING);
    canvas.select(rect(0, 0, 32, 32).chamfer(4)).paint(metal(STEEL, 0.45)).raise(2.0, 2);
    canvas.rust(0.3).select(rect(4, 4, 24, 24).chamfer(5)).glow(light, 0.35, 1.1).set_height(0.5);
    for bar in [rect(11, 3, 1, 26), rect(20, 3, 1, 26), rect(3, 15, 26, 2)] {
        canvas.select(bar).tint(-0.5);
    }
    canvas
}

fn panel() -> Canvas {
    let mut canvas = Canvas::new(64, 64, HOUSING);
    canvas.plate([0, 0, 64, 64], metal(STEEL, 0.48)).corner_rivets([1, 1, 63, 63], 4).rust(0.35);
    for x in [8, 25, 42] {
        canvas
            .select(rect(x, 8, 15, 49).chamfer(2))
            .glow(LAMP, 0.4, 1.05)
            .set_height(0.0)
            .retain(|at| at.y % 4 == 0)
            .tint(-0.1);
    }
    canvas
}

fn tube(light: Ramp) -> Canvas {
    let mut canvas = Canvas::new(64, 16, HOUSING);
    canvas.plate([0, 0, 64, 16], metal(STEEL, 0.45)).rust(0.3);
    canvas.select(rect(5, 4, 55, 9).chamfer(2)).glow(light, 0.2, 1.0).set_height(0.0);
    for x in [18, 46] {
        canvas.select(rect(x, 4, 1, 9)).tint(-0.35);
    }
    canvas
}

/// Flames, hottest at the bottom of the shape.
fn fire(canvas: &mut Canvas, shape: Shape) {
    let noise = canvas.noise();
    canvas.select(shape).glow(FIRE, 0.4, 0.8).gradient(-0.2).set_height(-2.0).for_each_texel(|texel, at, _| {
        texel.tone += 0.4 * noise.fbm(at.as_vec2() / 64.0, ivec2(10, 4), 3, 0.6);
    });
}

fn furnace() -> Canvas {
    let mut canvas = Canvas::new(128, 128, metal(IRON, 0.3));
    canvas.plate([0, 0, 128, 24], metal(RUST, 0.45)).plate([0, 24, 128, 80], HOUSING).plate([0, 104, 128, 24], HOUSING);
    canvas.rivets([8, 12], [16, 0], 8).rivets([7, 32], [0, 13], 6).rivets([121, 32], [0, 13], 6);
    canvas.select(rect(13, 26, 102, 76).chamfer(16)).paint(metal(STEEL, 0.42)).gradient(0.08).raise(4.0, 3);
    canvas.select(text(64, 111, 1, "No 3  KEEP CLEAR")).paint(enamel(BONE, 0.6));
    canvas.wear(0.4).soot(0.7).rust(0.35);
    fire(&mut canvas, rect(20, 33, 88, 62).chamfer(11));
    for x in (32..96).step_by(15) {
        canvas.select(rect(x, 31, 4, 66)).paint(metal(IRON, 0.2)).dome(1.0);
    }
    canvas
}

fn hot_grate() -> Canvas {
    let mut canvas = Canvas::new(64, 64, metal(IRON, 0.3));
    canvas.plate([0, 0, 64, 64], HOUSING).corner_rivets([1, 1, 63, 63], 4).soot(0.6).rust(0.3);
    for slot in 0..10 {
        fire(&mut canvas, rect(9 + slot % 5 * 10, 8 + slot / 5 * 26, 6, 23).chamfer(2));
    }
    canvas
}

/// Dirty panes with the dusk behind them.
fn window() -> Canvas {
    let mut canvas = Canvas::new(64, 128, metal(IRON, 0.2));
    for pane in 0..20 {
        let noise = canvas.noise();
        let x = 2 + pane % 4 * 15 + pane % 4 / 2 * 2;
        let y = 2 + pane / 4 * 25;
        canvas.select(rect(x, y, 13, 23)).glow(CYAN, 0.5, 0.68).vary(0.1).gradient(0.1).for_each_texel(
            |texel, at, _| {
                let dirt = linear_step(0.0, 0.6, noise.fbm(at.as_vec2() / 64.0, ivec2(24, 4), 2, 0.6));
                texel.tone += 0.2 * (0.7 - at.y as f32 / 128.0) - 0.14 * dirt;
            },
        );
    }
    for shard in [[[17, 52], [30, 52], [21, 68]], [[49, 125], [62, 109], [62, 125]]] {
        canvas.select(polygon(&shard)).glow(CYAN, 0.92, 0.92);
    }
    canvas
}

fn pane(material: Material) -> Canvas {
    let mut canvas = Canvas::new(64, 64, material);
    canvas.select(whole_canvas()).retain(|at| matches!((at.x + at.y) % 64, 20..30 | 33..36 | 52..54)).tint(0.08);
    canvas.select(rect(0, 0, 64, 64).rim(2)).paint(metal(STEEL, 0.42)).raise(1.0, 1);
    canvas
}

fn camera() -> Canvas {
    let mut canvas = Canvas::new(64, 64, HOUSING);
    let noise = canvas.noise();
    canvas.select(rect(2, 2, 60, 60).chamfer(3)).glow(STEEL, 0.15, 0.45).for_each_texel(|texel, at, _| {
        texel.tone += 0.25 * noise.white(at / ivec2(3, 1)) - 0.1 * (at.y % 2) as f32;
    });
    canvas.select(disc(10, 10, 5)).glow(ALARM, 0.5, 0.7);
    canvas
}

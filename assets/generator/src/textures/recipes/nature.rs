//! Natural textures: rock, liquids and the sky.

use glam::{Vec2, ivec2, vec2};

use super::recipe::Recipe;
use super::recipe::Tiling::*;
use crate::palette::*;
use crate::textures::drawing::noise::{Noise, linear_step};
use crate::textures::drawing::*;

pub(super) const RECIPES: &[Recipe] = &[
    ("rock", Both, || stones(stone(STEEL, 0.48), [3, 6], 9.0)),
    ("cinder", Both, || stones(stone(IRON, 0.55), [14, 14], 3.0)),
    ("ore", Both, || stones(stone(RUST, 0.5), [8, 8], 5.0)),
    ("slag_crust", Both, || slag(0.13)),
    ("#lava", Both, || slag(0.9)),
    ("#water", Both, || ripples(CYAN, 0.24, false)),
    ("#waterfall", Both, || fall(CYAN, 0.66)),
    ("#lavafall", Both, || fall(FIRE, 0.76)),
    ("#foam", Both, || ripples(CYAN, 0.62, false)),
    ("#slime", Both, slime),
    ("#teleport", Both, || ripples(VIOLET, 0.4, true)),
    ("sky_dusk", Both, || sky(BLUE, 0.68, LAMP, 0.82)),
    ("sky_storm", Both, || sky(TEAL, 0.6, STEEL, 0.45)),
    ("sky_fire", Both, || sky(FIRE, 0.5, BRICK, 0.3)),
];

/// Broken stone: each cell is a facet with its own tilt.
fn stones(material: Material, count: [i32; 2], relief: f32) -> Canvas {
    let mut canvas = Canvas::new(128, 128, material);
    let noise = canvas.noise();
    canvas.for_each_uv(|texel, uv| {
        let uv = noise.domain_warp(uv, ivec2(6, 6), 0.03);
        let boulder = noise.worley(uv, count.into());
        let facet = noise.next().worley(uv, ivec2(9, 13));
        let tilt = facet.offset.dot(vec2(facet.variation - 0.5, 0.2));
        texel.height = relief * (0.6 * linear_step(0.0, 0.45, boulder.margin) + 0.35 * tilt);
        texel.tone += 0.14 * (boulder.variation - 0.5) - 0.1 * boulder.offset.y;
    });
    canvas.damp(0.15);
    canvas
}

/// Plates of crust afloat on melt; `heat` is how far the melt has eaten into them.
fn slag(heat: f32) -> Canvas {
    let mut canvas = Canvas::new(128, 128, stone(IRON, 0.36));
    let noise = canvas.noise();
    canvas.for_each_uv(|texel, uv| {
        let bent = noise.domain_warp(uv, ivec2(5, 5), 0.07);
        let plate = noise.worley(bent, ivec2(6, 6));
        let cooled = plate.margin / heat + 0.6 * noise.fbm(bent, ivec2(4, 4), 5, 0.7) + 0.3 * plate.variation;
        texel.height = 3.0 * linear_step(0.0, 0.5, plate.margin);
        if cooled < 1.0 || heat > 0.5 {
            texel.ramp = FIRE;
            texel.tone = (0.55 + 0.36 * heat - 0.62 * cooled).max(0.14);
            texel.glows = true;
        }
    });
    canvas
}

fn ripples(ramp: Ramp, tone: f32, glows: bool) -> Canvas {
    let mut canvas = Canvas::new(128, 128, flat(ramp, tone));
    let noise = canvas.noise();
    canvas.for_each_uv(|texel, uv| {
        let bent = noise.domain_warp(uv, ivec2(5, 5), 0.08);
        let crest = |noise: Noise, count| linear_step(0.3, 0.0, noise.worley(bent, ivec2(count, count)).margin);
        let large = crest(noise, 5);
        let small = crest(noise.next(), 9);
        texel.tone += 0.22 * large * large + 0.08 * small * small + 0.14 * noise.fbm(bent, ivec2(3, 3), 3, 0.5);
        texel.glows = glows;
    });
    canvas
}

fn fall(ramp: Ramp, tone: f32) -> Canvas {
    let mut canvas = Canvas::new(64, 128, flat(ramp, tone));
    let noise = canvas.noise();
    canvas.for_each_uv(|texel, uv| {
        let ropes = noise.fbm(uv, ivec2(12, 2), 3, 0.6);
        texel.glows = ramp == FIRE;
        texel.tone += 0.4 * ropes + 0.25 * linear_step(0.15, 0.3, ropes + 0.5 * noise.next().value(uv, ivec2(32, 24)));
    });
    canvas
}

fn slime() -> Canvas {
    let mut canvas = ripples(ACID, 0.3, true);
    let noise = canvas.noise();
    for bubble in 0..16 {
        let [x, y, size] =
            [(0, 24.0), (1, 24.0), (2, 8.0)].map(|(which, most)| (noise.random(bubble, which) * most) as i32);
        canvas.select(disc(bubble % 4 * 32 + x, bubble / 4 * 32 + y, size + 4)).glow(ACID, 0.75, 0.3).gradient(0.15);
    }
    canvas
}

/// Two layers side by side: ragged low cloud, black where it parts, and the high sky behind it.
fn sky(high: Ramp, high_tone: f32, low: Ramp, low_tone: f32) -> Canvas {
    let mut canvas = Canvas::new(256, 128, flat(high, high_tone));
    let noise = canvas.noise();
    let cloud = |uv: Vec2| noise.fbm(noise.domain_warp(uv, ivec2(4, 4), 0.04), ivec2(3, 4), 5, 0.55);
    canvas.for_each_uv(|texel, uv| {
        let layer = uv * vec2(2.0, 1.0);
        if uv.x < 0.5 {
            let thickness = cloud(layer);
            let sunward = cloud(layer + vec2(0.02, 0.015));
            // A cloud cannot be translucent, so its thin rim takes the sky's colour.
            (texel.ramp, texel.tone) = if thickness < 0.12 {
                (high, high_tone + 0.05 + 1.6 * (thickness - 0.02))
            } else {
                (low, low_tone + 0.7 * (thickness - sunward) - 0.5 * thickness)
            };
            texel.hole = thickness < 0.02;
        } else {
            texel.tone += 0.3 * noise.next().fbm(layer, ivec2(2, 4), 5, 0.55);
        }
    });
    canvas
}

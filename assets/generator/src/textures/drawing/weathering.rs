//! Weathering: wear, cracks, rust, damp, soot and grime. The operations read the height map, so wear appears on edges,
//! and stains start in the joints and run down from them.

use glam::{IVec2, Vec2, ivec2, vec2};

use super::canvas::Canvas;
use super::material::Grain;
use super::noise::linear_step;
use crate::palette::IRON;

impl Canvas {
    /// Chips enamel down to the iron, most of all on edges, and scratches whatever is not ink or glass.
    pub(crate) fn wear(&mut self, amount: f32) -> &mut Canvas {
        let patches = self.patches(7);
        for at in self.coords() {
            let exposure = patches(at) + 0.42 * self.convexity(at, 2).clamp(0.0, 0.8);
            let texel = self.texel_mut(at);
            if texel.grain == Grain::Enamel && exposure > 0.66 - 0.4 * amount {
                texel.ramp = IRON;
                texel.rust = 0.5;
                texel.tone = texel.tone * 0.5 + 0.2;
                texel.height -= 0.25;
            }
        }
        self.scratches(amount * 7.0, 9, 0.15, 0.09, 0.0)
    }

    pub(crate) fn crack(&mut self, amount: f32) -> &mut Canvas {
        self.scratches(amount * 2.0, 34, 0.9, -0.1, 0.6)
    }

    pub(crate) fn rust(&mut self, amount: f32) -> &mut Canvas {
        for (at, stain) in self.coords().zip(self.dripped_stain(amount)) {
            let texel = self.texel_mut(at);
            texel.rust = texel.rust.max(stain);
        }
        self
    }

    pub(crate) fn damp(&mut self, amount: f32) -> &mut Canvas {
        for (at, stain) in self.coords().zip(self.dripped_stain(amount)) {
            self.texel_mut(at).damp += stain * 0.8;
        }
        self
    }

    pub(crate) fn soot(&mut self, amount: f32) -> &mut Canvas {
        for (at, stain) in self.coords().zip(self.dripped_stain(amount)) {
            self.texel_mut(at).tone -= stain * 0.13;
        }
        self
    }

    /// Stains for floors: oil and rust that pool and do not drip.
    pub(crate) fn grime(&mut self, amount: f32) -> &mut Canvas {
        let oil = self.pooled_stain(amount + 0.25);
        let rust = self.pooled_stain(amount - 0.1);
        for ((texel, oil), rust) in self.texels.iter_mut().zip(oil).zip(rust) {
            texel.tone -= 0.13 * oil;
            texel.rust = texel.rust.max(0.6 * rust);
        }
        self
    }

    /// A film of water on a floor, which pools in the hollows and darkens them.
    pub(crate) fn wet(&mut self, amount: f32) -> &mut Canvas {
        let pools = self.pooled_stain(amount);
        for (texel, pool) in self.texels.iter_mut().zip(pools) {
            texel.wet = 0.55 + 0.45 * pool;
            texel.tone -= 0.07 * pool;
        }
        self
    }

    /// The green that a flood leaves on everything below row `y`.
    pub(crate) fn tide_mark(&mut self, y: i32) -> &mut Canvas {
        let noise = self.noise();
        let size = self.size;
        self.for_each_uv(|texel, uv| {
            let below = uv.y * size.y as f32 - y as f32 + 16.0 * noise.fbm(uv, size / ivec2(8, 32), 3, 0.7);
            texel.damp += 0.45 * linear_step(-3.0, 1.0, below) + 0.4 * linear_step(0.0, 30.0, below);
        })
    }

    /// A stain's strength at each texel, where it gathers in cavities and blotches.
    fn pooled_stain(&mut self, amount: f32) -> Vec<f32> {
        let patches = self.patches(11);
        let shelter = |at| (-self.convexity(at, 2)).clamp(0.0, 0.6);
        self.coords().map(|at| linear_step(0.0, 0.45, patches(at) + 0.6 * shelter(at) + 0.5 * amount - 0.34)).collect()
    }

    /// A pooled stain after it has dripped down each column.
    fn dripped_stain(&mut self, amount: f32) -> Vec<f32> {
        let mut stains = self.pooled_stain(amount);
        let drips = self.noise();
        for x in 0..self.size.x {
            let wetness = drips.value(vec2(x as f32 / self.size.x as f32, 0.0), ivec2(self.size.x * 2 / 3, 1));
            let kept = 0.86 + 0.125 * wetness;
            let mut carried = 0.0f32;
            // Twice round, so that what drips off the bottom arrives at the top.
            for y in 0..2 * self.size.y {
                let stain = &mut stains[(y % self.size.y * self.size.x + x) as usize];
                carried = (carried * kept).max(*stain * 0.75);
                *stain = stain.max(carried);
            }
        }
        let takes_stain = self.texels.iter().map(|texel| texel.grain != Grain::Flat);
        stains.into_iter().zip(takes_stain).map(|(stain, takes)| if takes { stain } else { 0.0 }).collect()
    }

    /// Wandering lines, `density` of them to 64 texels square, that change the tone and cut `depth` in.
    fn scratches(&mut self, density: f32, length: i32, wander: f32, tone: f32, depth: f32) -> &mut Canvas {
        let noise = self.noise();
        for scratch in 0..(density * self.texels.len() as f32 / 4096.0) as i32 {
            let roll = |which| vec2(noise.random(scratch, 2 * which), noise.random(scratch, 2 * which + 1));
            let mut at = roll(0) * self.size.as_vec2();
            let heading = (roll(1) - 0.5).normalize_or(Vec2::X);
            for step in 0..length {
                let fade = 1.0 - 0.7 * step as f32 / length as f32;
                let direction = heading + (roll(2 + step / 3) * 2.0 - 1.0) * wander;
                at += direction / direction.abs().max_element();
                let texel = self.texel_mut(at.floor().as_ivec2());
                if texel.grain != Grain::Flat {
                    texel.tone += tone * fade;
                    texel.height -= depth * fade;
                }
            }
        }
        self
    }

    /// Rough-edged blotches about `width` texels across.
    fn patches(&mut self, width: i32) -> impl Fn(IVec2) -> f32 + use<> {
        let noise = self.noise();
        let size = self.size;
        move |at| noise.fbm(at.as_vec2() / size.as_vec2(), (size / width).max(IVec2::ONE), 4, 0.8)
    }

    fn coords(&self) -> impl Iterator<Item = IVec2> + use<> {
        let size = self.size;
        (0..size.y).flat_map(move |y| (0..size.x).map(move |x| ivec2(x, y)))
    }
}

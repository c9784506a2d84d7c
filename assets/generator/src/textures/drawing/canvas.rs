//! The canvas: a height map with a material and stains for each texel. It wraps at every edge.

use glam::{IVec2, Vec2, ivec2};

use super::material::{Grain, Material};
use super::noise::{Noise, linear_step};
use super::shape::{Shape, whole_canvas};
use crate::palette::Ramp;

#[derive(Clone)]
pub(crate) struct Canvas {
    pub(super) size: IVec2,
    pub(super) texels: Vec<Texel>,
    noise: Noise,
}

#[derive(Clone, Copy)]
pub(crate) struct Texel {
    /// In texels, towards the viewer.
    pub(crate) height: f32,
    pub(crate) ramp: Ramp,
    pub(crate) tone: f32,
    pub(crate) glows: bool,
    pub(crate) hole: bool,
    pub(super) grain: Grain,
    /// Stains, from 0 to 1.
    pub(super) rust: f32,
    pub(super) damp: f32,
    /// Clear water, from 0 to 1.
    pub(super) wet: f32,
}

/// The texels of a canvas that one shape covers. Its methods act at once, and chain.
pub(crate) struct Selection<'a> {
    canvas: &'a mut Canvas,
    covered: Vec<(IVec2, f32)>,
}

impl Texel {
    fn new(material: Material, tone: f32, height: f32) -> Texel {
        Texel {
            height,
            ramp: material.ramp,
            tone,
            glows: false,
            hole: false,
            grain: material.grain,
            rust: 0.0,
            damp: 0.0,
            wet: 0.0,
        }
    }
}

impl Canvas {
    pub(crate) fn new(width: i32, height: i32, ground: Material) -> Canvas {
        let texels = vec![Texel::new(ground, 0.0, 0.0); (width * height) as usize];
        let [red, green, blue] = ground.ramp.shade(0.5);
        let noise = Noise(u32::from_le_bytes([red, green, blue, height as u8]));
        let mut canvas = Canvas { size: ivec2(width, height), texels, noise };
        canvas.select(whole_canvas()).paint(ground);
        canvas
    }

    /// A canvas that is transparent until something is painted on it.
    pub(crate) fn transparent(width: i32, height: i32) -> Canvas {
        let mut canvas = Canvas::new(width, height, super::VOID);
        canvas.select(whole_canvas()).cut();
        canvas
    }

    pub(crate) fn select(&mut self, shape: Shape) -> Selection<'_> {
        Selection { covered: shape.texels(self.size), canvas: self }
    }

    /// A noise seed that this canvas has not used yet.
    pub(crate) fn noise(&mut self) -> Noise {
        self.noise = Noise(self.noise.0.wrapping_add(1)).next();
        self.noise
    }

    /// Changes every texel, given its UV coordinates from 0 to 1.
    pub(crate) fn for_each_uv(&mut self, mut change: impl FnMut(&mut Texel, Vec2)) -> &mut Canvas {
        let size = self.size.as_vec2();
        self.select(whole_canvas()).for_each_texel(|texel, at, _| change(texel, at.as_vec2() / size));
        self
    }

    pub(super) fn texel(&self, at: IVec2) -> &Texel {
        &self.texels[self.index(at)]
    }

    pub(super) fn texel_mut(&mut self, at: IVec2) -> &mut Texel {
        let index = self.index(at);
        &mut self.texels[index]
    }

    fn index(&self, at: IVec2) -> usize {
        let at = if at.as_uvec2().cmplt(self.size.as_uvec2()).all() { at } else { at.rem_euclid(self.size) };
        (at.y * self.size.x + at.x) as usize
    }

    /// A texel's height above the mean of the texels within `reach`: positive on an edge, negative in a cavity.
    pub(super) fn convexity(&self, at: IVec2, reach: i32) -> f32 {
        let around = (0..25).map(|index| at + (ivec2(index % 5, index / 5) - 2) * (reach / 2));
        self.texel(at).height - around.map(|near| self.texel(near).height).sum::<f32>() / 25.0
    }
}

impl Selection<'_> {
    /// Changes each texel, given its coordinates on the canvas and its depth inside the shape.
    pub(crate) fn for_each_texel(&mut self, mut change: impl FnMut(&mut Texel, IVec2, f32)) -> &mut Self {
        for &(at, depth) in &self.covered {
            let at = at.rem_euclid(self.canvas.size);
            change(self.canvas.texel_mut(at), at, depth);
        }
        self
    }

    /// Narrows the selection to the texels whose coordinates pass `test`.
    pub(crate) fn retain(&mut self, test: impl Fn(IVec2) -> bool) -> &mut Self {
        self.covered.retain(|&(at, _)| test(at));
        self
    }

    /// Erodes the selection's edge by up to `reach` texels, following noise.
    pub(crate) fn ragged(&mut self, reach: f32) -> &mut Self {
        let noise = self.canvas.noise();
        let size = self.canvas.size;
        for (at, depth) in &mut self.covered {
            *depth -= reach * linear_step(0.0, 0.6, noise.fbm(at.as_vec2() / size.as_vec2(), size / 6, 2, 0.7));
        }
        self.covered.retain(|&(_, depth)| depth > 0.0);
        self
    }

    pub(crate) fn paint(&mut self, material: Material) -> &mut Self {
        let noise = self.canvas.noise();
        let size = self.canvas.size;
        self.for_each_texel(|texel, at, _| {
            *texel = Texel::new(material, material.tone_at(noise, at, size), texel.height)
        })
    }

    /// Lightens or darkens by a random amount up to `spread`, so that no two bricks match.
    pub(crate) fn vary(&mut self, spread: f32) -> &mut Self {
        let by = (self.canvas.noise().random(0, 0) * 2.0 - 1.0) * spread;
        self.tint(by)
    }

    pub(crate) fn tint(&mut self, by: f32) -> &mut Self {
        self.for_each_texel(|texel, _, _| texel.tone += by)
    }

    /// Shades from `by` lighter at the top to as much darker at the bottom, as a face that bulges a little would be.
    pub(crate) fn gradient(&mut self, by: f32) -> &mut Self {
        let (Some(&(first, _)), Some(&(last, _))) = (self.covered.first(), self.covered.last()) else { return self };
        for &(at, _) in &self.covered {
            self.canvas.texel_mut(at).tone +=
                by * (1.0 - 2.0 * (at.y - first.y) as f32 / (last.y - first.y + 1) as f32);
        }
        self
    }

    /// Adds `by` to the height, with sides that slope over `bevel` texels.
    pub(crate) fn raise(&mut self, by: f32, bevel: i32) -> &mut Self {
        self.for_each_texel(|texel, _, depth| texel.height += by * linear_step(-0.5, bevel as f32 - 0.5, depth))
    }

    /// Flattens the selection to `height`.
    pub(crate) fn set_height(&mut self, height: f32) -> &mut Self {
        self.for_each_texel(|texel, _, _| texel.height = height)
    }

    /// A pipe or a dome: round in section, standing on `base`, with a shine along its crown.
    pub(crate) fn dome(&mut self, base: f32) -> &mut Self {
        let radius = self.covered.iter().map(|&(_, depth)| depth).fold(0.0, f32::max) + 0.25;
        self.for_each_texel(|texel, _, depth| {
            let crown = depth / radius;
            texel.height = base + radius * (crown * (2.0 - crown)).sqrt();
            texel.tone += 0.2 * crown * crown - 0.08;
        })
    }

    /// Makes the selection emissive, with a tone that climbs from `rim` at the edge to `core` in the middle.
    pub(crate) fn glow(&mut self, ramp: Ramp, rim: f32, core: f32) -> &mut Self {
        let deepest = self.covered.iter().map(|&(_, depth)| depth).fold(0.0, f32::max);
        self.glow_where(ramp, |_, depth| Some(rim + (core - rim) * (depth / deepest).sqrt()))
    }

    /// Makes emissive each texel for which `tone`, given its coordinates and depth, returns a value.
    pub(crate) fn glow_where(&mut self, ramp: Ramp, tone: impl Fn(IVec2, f32) -> Option<f32>) -> &mut Self {
        self.for_each_texel(|texel, at, depth| {
            if let Some(tone) = tone(at, depth) {
                *texel = Texel { glows: true, ..Texel::new(super::flat(ramp, tone), tone, texel.height) };
            }
        })
    }

    pub(crate) fn cut(&mut self) -> &mut Self {
        self.for_each_texel(|texel, _, _| {
            texel.hole = true;
            texel.height = 0.0;
        })
    }
}

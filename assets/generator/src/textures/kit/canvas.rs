//! A picture in the making: for each texel a height, a material and its stains. It wraps at every edge.

use glam::{IVec2, Vec2, ivec2};

use super::noise::{Noise, rise};
use super::paint::{Grain, Paint};
use super::shape::{Shape, everywhere};
use crate::textures::palette::Ramp;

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
}

/// The texels of a canvas that one shape covers. Its methods act at once, and chain.
pub(crate) struct Part<'a> {
    canvas: &'a mut Canvas,
    covered: Vec<(IVec2, f32)>,
}

impl Texel {
    fn new(paint: Paint, tone: f32, height: f32) -> Texel {
        Texel { height, ramp: paint.ramp, tone, glows: false, hole: false, grain: paint.grain, rust: 0.0, damp: 0.0 }
    }
}

impl Canvas {
    pub(crate) fn new(width: i32, height: i32, ground: Paint) -> Canvas {
        let texels = vec![Texel::new(ground, 0.0, 0.0); (width * height) as usize];
        let [red, green, blue] = ground.ramp.shade(0.5);
        let noise = Noise(u32::from_le_bytes([red, green, blue, height as u8]));
        let mut canvas = Canvas { size: ivec2(width, height), texels, noise };
        canvas.at(everywhere()).paint(ground);
        canvas
    }

    /// A canvas that is all hole until something is painted on it.
    pub(crate) fn clear(width: i32, height: i32) -> Canvas {
        let mut canvas = Canvas::new(width, height, super::VOID);
        canvas.at(everywhere()).cut();
        canvas
    }

    pub(crate) fn at(&mut self, shape: Shape) -> Part<'_> {
        Part { covered: shape.texels(self.size), canvas: self }
    }

    /// Randomness that nothing on this canvas has used yet.
    pub(crate) fn noise(&mut self) -> Noise {
        self.noise = Noise(self.noise.0.wrapping_add(1)).next();
        self.noise
    }

    /// Changes every texel, given its place from 0 to 1 along each axis.
    pub(crate) fn field(&mut self, mut change: impl FnMut(&mut Texel, Vec2)) -> &mut Canvas {
        let size = self.size.as_vec2();
        self.at(everywhere()).each(|texel, at, _| change(texel, at.as_vec2() / size));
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

    /// How far a texel stands above those within `reach`: positive on an edge, negative in a cavity.
    pub(super) fn prominence(&self, at: IVec2, reach: i32) -> f32 {
        let around = (0..25).map(|index| at + (ivec2(index % 5, index / 5) - 2) * (reach / 2));
        self.texel(at).height - around.map(|near| self.texel(near).height).sum::<f32>() / 25.0
    }
}

impl Part<'_> {
    /// Changes each texel, given its place on the canvas and its depth inside the shape.
    pub(crate) fn each(&mut self, mut change: impl FnMut(&mut Texel, IVec2, f32)) -> &mut Self {
        for &(at, depth) in &self.covered {
            let at = at.rem_euclid(self.canvas.size);
            change(self.canvas.texel_mut(at), at, depth);
        }
        self
    }

    /// Narrows the part to the texels whose place passes `test`.
    pub(crate) fn only(&mut self, test: impl Fn(IVec2) -> bool) -> &mut Self {
        self.covered.retain(|&(at, _)| test(at));
        self
    }

    /// Eats up to `reach` texels into the outline, here and there.
    pub(crate) fn ragged(&mut self, reach: f32) -> &mut Self {
        let (noise, size) = (self.canvas.noise(), self.canvas.size);
        for (at, depth) in &mut self.covered {
            *depth -= reach * rise(0.0, 0.6, noise.clouds(at.as_vec2() / size.as_vec2(), size / 6, 2, 0.7));
        }
        self.covered.retain(|&(_, depth)| depth > 0.0);
        self
    }

    pub(crate) fn paint(&mut self, paint: Paint) -> &mut Self {
        let (noise, size) = (self.canvas.noise(), self.canvas.size);
        self.each(|texel, at, _| *texel = Texel::new(paint, paint.tone_at(noise, at, size), texel.height))
    }

    /// Lightens or darkens by a random amount up to `spread`, so that no two bricks match.
    pub(crate) fn vary(&mut self, spread: f32) -> &mut Self {
        let by = (self.canvas.noise().roll(0, 0) * 2.0 - 1.0) * spread;
        self.tint(by)
    }

    pub(crate) fn tint(&mut self, by: f32) -> &mut Self {
        self.each(|texel, _, _| texel.tone += by)
    }

    /// Shades from `by` lighter at the top to as much darker at the bottom, as a face that bulges a little would be.
    pub(crate) fn sheen(&mut self, by: f32) -> &mut Self {
        let (Some(&(first, _)), Some(&(last, _))) = (self.covered.first(), self.covered.last()) else { return self };
        for &(at, _) in &self.covered {
            self.canvas.texel_mut(at).tone +=
                by * (1.0 - 2.0 * (at.y - first.y) as f32 / (last.y - first.y + 1) as f32);
        }
        self
    }

    /// Lifts what is there, or sinks it, with sides that slope over `bevel` texels.
    pub(crate) fn raise(&mut self, by: f32, bevel: i32) -> &mut Self {
        self.each(|texel, _, depth| texel.height += by * rise(-0.5, bevel as f32 - 0.5, depth))
    }

    /// Flattens what is there to `height`.
    pub(crate) fn level(&mut self, height: f32) -> &mut Self {
        self.each(|texel, _, _| texel.height = height)
    }

    /// A pipe or a dome: round in section, standing on `base`, with a shine along its crown.
    pub(crate) fn round(&mut self, base: f32) -> &mut Self {
        let radius = self.covered.iter().map(|&(_, depth)| depth).fold(0.0, f32::max) + 0.25;
        self.each(|texel, _, depth| {
            let crown = depth / radius;
            texel.height = base + radius * (crown * (2.0 - crown)).sqrt();
            texel.tone += 0.2 * crown * crown - 0.08;
        })
    }

    /// Makes a light, whose tone climbs from `rim` at the outline to `core` in the middle.
    pub(crate) fn glow(&mut self, ramp: Ramp, rim: f32, core: f32) -> &mut Self {
        let deepest = self.covered.iter().map(|&(_, depth)| depth).fold(0.0, f32::max);
        self.glow_where(ramp, |_, depth| Some(rim + (core - rim) * (depth / deepest).sqrt()))
    }

    /// Makes a light of the texels to which `tone` gives one, from their place and depth.
    pub(crate) fn glow_where(&mut self, ramp: Ramp, tone: impl Fn(IVec2, f32) -> Option<f32>) -> &mut Self {
        self.each(|texel, at, depth| {
            if let Some(tone) = tone(at, depth) {
                *texel = Texel { glows: true, ..Texel::new(super::flat(ramp, tone), tone, texel.height) };
            }
        })
    }

    pub(crate) fn cut(&mut self) -> &mut Self {
        self.each(|texel, _, _| (texel.hole, texel.height) = (true, 0.0))
    }
}

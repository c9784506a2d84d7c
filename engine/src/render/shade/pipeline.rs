//! The pixel pipeline for one band: depth test, texture sampling, lighting, fog and blending, a tile at a time.

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, mask32x16, u8x64, u32x16};

use super::affine::{AffineStepper, ROWS_AT_ONCE, TileTarget};
use super::gbuffer::GBuffer;
use super::sample::{Samples, TileArea};
use super::shading_context::{Sampler, ShadingContext};
use super::tile_setup::{TILES_AHEAD, TileSetup, set_up_tiles};
use crate::render::raster::{BlendMode, ColourSource, Gradient, MID_GREY, Shader, SpanTile};
use crate::render::settings::Show;
use crate::render::simd::{TILE, Tile, mix, pack_rgb, ramp, row_range, store_masked, to_float, unpack_rgb, vectorized};
use crate::render::visibility::Rect;
use crate::render::world::DepthFog;

/// The tint that tells a mirror from a doorway.
const MIRROR_TINT: u32 = 0x50_7078;
/// The weight of that tint, in 256ths.
const MIRROR_TINT_SHARE: u32 = 36;

/// How a polygon uses the depth buffer, in the tiles that have one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum DepthMode {
    Write,
    Test,
    TestAndWrite,
}

/// The state that one polygon is drawn with.
#[derive(Clone, Copy)]
pub(super) struct DrawState<'a> {
    pub(super) shader: &'a Shader,
    /// Gouraud light: a factor on red, green and blue, each times the inverse depth.
    pub(super) light: Option<&'a [Gradient; 3]>,
    pub(super) depth: DepthMode,
}

/// The depth buffer and the other tile buffers for the current band.
#[derive(Default)]
pub(super) struct TileBuffers {
    samples: Samples,
    pub(super) gbuffer: GBuffer,
    /// Whether each tile has a depth buffer. Only tiles in which something will be depth-tested do.
    pub(super) has_depth: Vec<bool>,
    /// The depth buffer (z-buffer), as 1/z.
    pub(super) inv_depth: Vec<Tile<f32>>,
    /// A whole-tile copy of a partial tile at the frame's edge.
    edge_tile: Tile<u32>,
}

/// The render target for one band of a frame.
pub(super) struct BandTarget<'a> {
    pub(super) shading: &'a ShadingContext<'a>,
    pub(super) buffers: &'a mut TileBuffers,
    pub(super) pixels: &'a mut [u32],
    pub(super) width: usize,
    pub(super) rows: usize,
    pub(super) band: usize,
}

impl BandTarget<'_> {
    /// Appends a setup for each of the tiles of one polygon.
    #[inline(always)]
    pub(super) fn set_up_tiles<S: Simd>(
        &self,
        simd: S,
        shader: &Shader,
        tiles: &[SpanTile],
        setups: &mut Vec<TileSetup>,
    ) {
        if let (ColourSource::Surface { face, mip }, BlendMode::Replace) = (shader.source, shader.blend)
            && let Some(surface) = self.shading.surfaces.find(face, mip)
        {
            set_up_tiles(simd, shader, surface, self.band, tiles, setups);
        } else {
            setups.resize(setups.len() + tiles.len(), TileSetup::default());
        }
    }

    /// Shades tiles of one polygon. This is the only copy of the shading loops for each instruction set. `setups`
    /// starts with those of `tiles`, and goes on with those of later tiles, for prefetching. If it is empty, no tile
    /// takes the affine path.
    #[inline(never)]
    pub(super) fn shade<S: Simd>(&mut self, simd: S, state: DrawState, tiles: &[SpanTile], setups: &[TileSetup]) {
        vectorized!(simd, {
            let sampler = self.shading.sampler(state.shader.source).unwrap_or(Sampler::Flat(MID_GREY));
            let stepper = match &sampler {
                Sampler::Clamped(texture) if !setups.is_empty() && self.can_use_affine() => {
                    Some(AffineStepper::new(simd, state.shader, *texture, self.shading.fog, self.band))
                }
                _ => None,
            };
            for (index, tile) in tiles.iter().enumerate() {
                if let Some(next) = setups.get(index + TILES_AHEAD) {
                    next.prefetch(self.shading.surfaces.texels());
                }
                let stepper = stepper.as_ref().zip(setups.get(index).filter(|setup| setup.is_affine));
                self.shade_tile(simd, state, &sampler, stepper, tile);
            }
        });
    }

    /// Whether [`Self::shade_flat`] can shade a polygon within `rect`.
    #[inline(always)]
    pub(super) fn can_shade_flat(&self, rect: Rect) -> bool {
        usize::from(rect.right) <= self.width / TILE * TILE && self.shading.context.settings.show != Show::Overdraw
    }

    /// Depth-tests, fogs and blends a tile of one colour in a single loop: a particle is too small to pay for several.
    #[inline(always)]
    pub(super) fn shade_flat<S: Simd>(&mut self, simd: S, shader: &Shader, colour: u32, tile: &SpanTile) {
        let column = tile.column as usize;
        let colour = u32x16::splat(simd, colour);
        let x = ramp(simd, (column * TILE) as f32);
        let depth_buffer = &self.buffers.inv_depth[column];
        let fog = self.shading.fog.map(|fog| if shader.blend == BlendMode::Add { fog.black() } else { fog });
        for row in row_range(simd, tile.mask) {
            let inv_depth = shader.inv_depth.on_row(x, (self.band * TILE + row) as f32);
            let visible =
                tile.mask[row] & inv_depth.simd_gt(f32x16::load_array(simd, depth_buffer.0[row])).to_bitmask() as u16;
            let mut new = colour;
            let out = &mut self.pixels[row * self.width + column * TILE..][..TILE];
            if let Some(fog) = fog {
                new = fog.apply(new, f32x16::splat(simd, 1.0) / inv_depth);
            }
            store_masked(blended(shader.blend, u32x16::from_slice(simd, out), new) & 0x00ff_ffff, visible, out);
        }
    }

    #[inline(always)]
    fn can_use_affine(&self) -> bool {
        self.rows.is_multiple_of(ROWS_AT_ONCE) && self.shading.context.settings.show != Show::Overdraw
    }

    #[inline(always)]
    fn shade_tile<S: Simd>(
        &mut self,
        simd: S,
        state: DrawState,
        sampler: &Sampler,
        stepper: Option<(&AffineStepper<S>, &TileSetup)>,
        tile: &SpanTile,
    ) {
        let column = tile.column as usize;
        let mut mask = tile.mask;
        let mut rows = row_range(simd, mask);
        let left = column * TILE;
        if self.buffers.has_depth[column] {
            let area = TileArea::new(simd, column, self.band, rows);
            test_depth(&area, state, &mut mask, &mut self.buffers.inv_depth[column]);
            rows = row_range(simd, mask);
            if rows.is_empty() {
                return;
            }
        }
        if let Some((stepper, setup)) = stepper
            && left + TILE <= self.width
        {
            let target = TileTarget { pixels: &mut self.pixels[left..], pitch: self.width as u16, rows };
            return stepper.shade(simd, column, setup, &mask, target);
        }
        let area = TileArea::new(simd, column, self.band, rows);
        self.sample(&area, column, state, sampler);
        let TileBuffers { samples, edge_tile, .. } = &mut *self.buffers;
        let blend = Some(state.shader.blend).filter(|_| self.shading.context.settings.show != Show::Overdraw);
        let tile_width = self.width - left;
        let (pixels, pitch) = if tile_width >= TILE {
            (&mut self.pixels[left..], self.width)
        } else {
            for row in area.rows.clone() {
                edge_tile.0[row][..tile_width].copy_from_slice(&self.pixels[row * self.width + left..][..tile_width]);
            }
            (edge_tile.0.as_flattened_mut(), TILE)
        };
        blend_tile(&area, blend, &samples.colours, &mask, pixels, pitch);
        if tile_width < TILE {
            for row in area.rows {
                self.pixels[row * self.width + left..][..tile_width].copy_from_slice(&edge_tile.0[row][..tile_width]);
            }
        }
    }

    #[inline(always)]
    fn sample<S: Simd>(&mut self, area: &TileArea<S>, column: usize, state: DrawState, sampler: &Sampler) {
        let simd = area.x.simd;
        let samples = &mut self.buffers.samples;
        let shader = state.shader;
        let mut fog = self.shading.fog;
        match sampler {
            Sampler::Clamped(texture) => samples.clamped(area, shader, *texture),
            Sampler::Flat(colour) => samples.flat(area, shader, *colour),
            Sampler::Tiled(texture) => samples.tiled(area, shader, *texture),
            Sampler::Liquid(liquid) => samples.liquid(area, shader, liquid),
            Sampler::Sky(sky) => {
                samples.sky(area, &self.shading.sky_rays, sky, self.shading.context.time);
                samples.set_sky_depth(fog);
            }
            Sampler::Skybox(sides) => {
                samples.skybox(area, &self.shading.sky_rays, *sides);
                samples.set_sky_depth(fog);
            }
            Sampler::Reflection(image) => {
                // The mirror's view already has the fog of the whole distance.
                fog = None;
                let left = column * TILE;
                let tile_width = (self.width - column * TILE).min(TILE);
                for row in area.rows.clone() {
                    let out = &mut samples.colours.0[row];
                    let start = (self.band * TILE + row) * self.width + left;
                    out[..tile_width].copy_from_slice(&image.pixels()[start..][..tile_width]);
                    let tint = u32x16::splat(simd, MIRROR_TINT);
                    let share = u32x16::splat(simd, MIRROR_TINT_SHARE);
                    *out = (mix(u32x16::load_array(simd, *out), tint, share) | 0xff00_0000).to_array();
                }
            }
        }
        if let Some(light) = state.light {
            light_tile(area, light, matches!(shader.source, ColourSource::Skin { .. }), samples);
        }
        if let Some(fog) = fog {
            // Black fog dims an additive colour without adding the fog's colour a second time.
            fog_tile(area, if shader.blend == BlendMode::Add { fog.black() } else { fog }, samples);
        }
    }
}

#[inline(always)]
fn test_depth<S: Simd>(area: &TileArea<S>, state: DrawState, mask: &mut [u16; TILE], depth_buffer: &mut Tile<f32>) {
    let simd = area.x.simd;
    let gradient = area.gradient(state.shader.inv_depth);
    for row in area.rows.clone() {
        let old = f32x16::load_array(simd, depth_buffer.0[row]);
        let new = gradient.row(row);
        if state.depth != DepthMode::Write {
            mask[row] &= new.simd_gt(old).to_bitmask() as u16;
        }
        if state.depth != DepthMode::Test {
            depth_buffer.0[row] = mask32x16::from_bitmask(simd, mask[row].into()).select(new, old).to_array();
        }
    }
}

#[inline(never)]
fn fog_tile<S: Simd>(area: &TileArea<S>, fog: DepthFog, samples: &mut Samples) {
    let simd = area.x.simd;
    vectorized!(simd, {
        for row in area.rows.clone() {
            let colours = &mut samples.colours.0[row];
            let depths = samples.depths.0[row];
            *colours = fog.apply(u32x16::load_array(simd, *colours), f32x16::load_array(simd, depths)).to_array();
        }
    });
}

/// Applies Gouraud light. With `glow`, a texel's top byte is its fullbright share, which ignores the light.
#[inline(never)]
fn light_tile<S: Simd>(area: &TileArea<S>, light: &[Gradient; 3], glow: bool, samples: &mut Samples) {
    vectorized!(area.x.simd, {
        let simd = area.x.simd;
        let light = [area.gradient(light[0]), area.gradient(light[1]), area.gradient(light[2])];
        for row in area.rows.clone() {
            let texels = u32x16::load_array(simd, samples.colours.0[row]);
            let glowing = to_float(texels >> 24) * if glow { 1.0 / 255.0 } else { 0.0 };
            let share = f32x16::load_array(simd, samples.depths.0[row]) * (f32x16::splat(simd, 1.0) - glowing);
            let mut lit = unpack_rgb(texels);
            for (channel, light) in lit.iter_mut().zip(&light) {
                *channel = *channel * (light.row(row) * share + glowing) + 0.5;
            }
            samples.colours.0[row] = (pack_rgb(lit) | (texels & 0xff00_0000)).to_array();
        }
    })
}

/// Blends a tile into the frame. With no blend mode, each pixel counts how often it was shaded.
#[inline(never)]
fn blend_tile<S: Simd>(
    area: &TileArea<S>,
    blend: Option<BlendMode>,
    tile: &Tile<u32>,
    mask: &[u16; TILE],
    pixels: &mut [u32],
    pitch: usize,
) {
    vectorized!(area.x.simd, {
        let simd = area.x.simd;
        macro_rules! each_row {
            (|$old:ident, $new:ident| $blended:expr) => {
                for row in area.rows.clone() {
                    let out = &mut pixels[row * pitch..][..TILE];
                    let $old = u32x16::from_slice(simd, out);
                    let $new = u32x16::load_array(simd, tile.0[row]);
                    store_masked($blended & 0x00ff_ffff, mask[row], out);
                }
            };
        }
        match blend {
            // Each arm is its own loop, with no branch on the blend mode inside.
            Some(BlendMode::Replace) => each_row!(|_old, new| new),
            Some(blend @ BlendMode::AlphaTest(_)) => each_row!(|old, new| blended(blend, old, new)),
            Some(blend @ BlendMode::Alpha(_)) => each_row!(|old, new| blended(blend, old, new)),
            Some(blend @ BlendMode::Constant(_)) => each_row!(|old, new| blended(blend, old, new)),
            Some(BlendMode::Add) => each_row!(|old, new| blended(BlendMode::Add, old, new)),
            None => each_row!(|old, _new| (old + 1)),
        }
    })
}

#[inline(always)]
fn blended<S: Simd>(blend: BlendMode, old: u32x16<S>, new: u32x16<S>) -> u32x16<S> {
    match blend {
        BlendMode::Replace => new,
        BlendMode::AlphaTest(opacity) => mix(old, new, (new >> 31) * u32::from(opacity)),
        BlendMode::Alpha(opacity) => mix(old, new, (alpha(new) * u32::from(opacity)) >> 8),
        BlendMode::Constant(opacity) => mix(old, new, u32x16::splat(old.simd, opacity.into())),
        BlendMode::Add => {
            let added: u8x64<S> = mix(u32x16::splat(old.simd, 0), new, alpha(new)).bitcast();
            old.bitcast::<u8x64<S>>().saturating_add(added).bitcast()
        }
    }
}

/// The alpha of each colour, in 256ths.
#[inline(always)]
fn alpha<S: Simd>(colours: u32x16<S>) -> u32x16<S> {
    (colours >> 24) + (colours >> 31)
}

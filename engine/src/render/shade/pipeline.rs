//! The pixel pipeline for polygons: depth test, texture mapping, fog and blending, a tile at a time.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, u16x16, u32x16};

use super::blend::{blend_tile, blended, copy_masked};
use super::depth::TileDepth;
use super::fetch::{Fetch, SteppedTile};
use super::mapping::Mapping;

use super::shading_context::{Sampler, ShadingContext};
use super::texel_transform::{NO_TINT, TexelTransform, UNIT};
use super::tile_setup::TileSetups;
use crate::render::raster::{BlendMode, ColourSource, MID_GREY, Shader, SpanTile};
use crate::render::settings::Show;
use crate::render::simd::{TILE, Tile, TileRows, lane_mask, row_range, set_bits, to_bits, vectorized};
use crate::render::world::{DepthFog, TextureView};

/// The tint that tells a mirror from a doorway.
const MIRROR_TINT: u32 = 0x50_7078;
/// The weight of that tint, in 256ths.
const MIRROR_TINT_SHARE: u32 = 36;
/// This many rows of an affine tile share their uneven fog.
const FOG_ROWS: usize = 4;

/// How a polygon uses the depth buffer, in the tiles that have one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum DepthMode {
    Write,
    Test,
    TestAndWrite,
}

/// The state of one tile of the band.
#[derive(Clone, Copy, Default)]
pub(super) struct TileState {
    pub(super) has_depth: bool,
    /// Whether none of it will be seen: the weapon covers it, or it is outside a mirror.
    pub(super) is_hidden: bool,
    /// Until a tile is drawn to, a face may write outside its mask, since other faces will cover those pixels.
    pub(super) is_drawn: bool,
}

/// The depth buffer and the other tile buffers for the current band.
#[derive(Default)]
pub(super) struct TileBuffers {
    pub(super) states: Vec<TileState>,
    pub(super) inv_depth: Vec<Tile<u32>>,
    /// The current tile, before it is blended.
    colours: Tile<u32>,
    /// For up to sixteen tiles of the current polygon.
    setups: TileSetups,
    stepped: [SteppedTile; TILE],
    transforms: [TexelTransform; TILE],
}

/// The render target for one band of a frame. It is made of whole tiles.
pub(super) struct BandTarget<'a> {
    pub(super) shading: &'a ShadingContext<'a>,
    pub(super) buffers: &'a mut TileBuffers,
    pub(super) pixels: &'a mut [u32],
    pub(super) pitch: u16,
    pub(super) band: usize,
}

/// The state that one polygon is drawn with.
struct DrawState<'a> {
    mapping: Mapping<'a>,
    /// `None` in the overdraw view.
    blend: Option<BlendMode>,
    depth: Option<DepthMode>,
    /// The fog that depends on depth.
    fog: Option<DepthFog>,
    transform: TexelTransform,
}

impl<'a> DrawState<'a> {
    #[inline(always)]
    fn new(
        shading: &'a ShadingContext,
        band: usize,
        shader: &'a Shader,
        sampler: Sampler<'a>,
        depth: Option<DepthMode>,
    ) -> Self {
        let tint = if let ColourSource::Sprite { tint, .. } = shader.source { tint } else { NO_TINT };
        let transform = TexelTransform::new(tint, shader.blend);
        let (fog, transform) = match (sampler, shading.fog) {
            // The mirror's view already has the fog of the whole distance.
            (Sampler::Reflection(_), _) => (None, transform.with_fog(MIRROR_TINT, u32::from(UNIT) - MIRROR_TINT_SHARE)),
            (Sampler::Sky(_) | Sampler::Skybox(_), Some(fog)) => {
                (None, transform.with_fog(fog.colour, DepthFog::SKY_TRANSMITTANCE))
            }
            // Black fog dims an additive colour without adding the fog's colour a second time.
            (_, Some(fog)) if shader.blend == BlendMode::Add => (Some(fog.black()), transform),
            (_, fog) => (fog, transform),
        };
        let blend = Some(shader.blend).filter(|_| shading.context.settings.show != Show::Overdraw);
        let is_dithered =
            shading.context.settings.texture_dither && matches!(shader.source, ColourSource::Surface { .. });
        let top = f32::from((band * TILE) as u16);
        let mapping = Mapping { shader, sampler, sky_rays: &shading.sky_rays, top, is_dithered };
        Self { mapping, blend, depth, fog, transform }
    }
}

impl BandTarget<'_> {
    /// Shades tiles of one polygon, which are in order from the left.
    #[inline(always)]
    pub(super) fn shade<S: Simd>(&mut self, simd: S, shader: &Shader, depth: DepthMode, tiles: &[SpanTile]) {
        let shading = self.shading;
        let sampler = shading.sampler(shader.source).unwrap_or(Sampler::Flat(MID_GREY));
        let state = DrawState::new(shading, self.band, shader, sampler, Some(depth));
        self.shade_tiles(simd, &state, tiles);
        if let Some(clouds) = shading.clouds(shader.source).filter(|_| state.blend.is_some()) {
            self.shade_clouds(simd, shader, Sampler::Sky(clouds), depth, tiles);
        }
    }

    #[inline(never)]
    fn shade_clouds<S: Simd>(&mut self, simd: S, sky: &Shader, clouds: Sampler, depth: DepthMode, tiles: &[SpanTile]) {
        let opacity = if let BlendMode::Constant(opacity) = sky.blend { opacity } else { UNIT };
        // A mover's sky has just written its depth, so the clouds are brought forward to pass the test where it did.
        let shader = Shader { blend: BlendMode::Alpha(opacity), inv_depth: sky.inv_depth.scaled(1.000_01), ..*sky };
        let depth = (depth != DepthMode::Write).then_some(DepthMode::Test);
        self.shade_tiles(simd, &DrawState::new(self.shading, self.band, &shader, clouds, depth), tiles);
    }

    /// This is the only copy of the shading loops for each instruction set.
    #[inline(never)]
    fn shade_tiles<S: Simd>(&mut self, simd: S, state: &DrawState, tiles: &[SpanTile]) {
        vectorized!(simd, {
            let Mapping { shader, sampler, .. } = &state.mapping;
            let size = if let Sampler::Clamped(texture) = sampler { texture.size } else { [1; 2] };
            for tiles in tiles.chunks(TILE) {
                let TileBuffers { setups, stepped, transforms, .. } = &mut *self.buffers;
                setups.update(simd, shader, size, state.fog, self.band, tiles);
                if let Sampler::Clamped(texture) = sampler {
                    setups.prefetch(*texture, tiles.len());
                }
                let are_stepped = state.mapping.step_tiles(simd, setups, tiles, stepped);
                if let Some(fog) = state.fog {
                    for (transform, &transmittance) in
                        transforms.iter_mut().zip(&setups.transmittances).take(tiles.len())
                    {
                        *transform = state.transform.with_fog(fog.colour, transmittance);
                    }
                }
                let mut rest = (u32::MAX >> (32 - tiles.len())) as u16;
                if let (Sampler::Clamped(texture), Some(DepthMode::Write), Some(BlendMode::Replace)) =
                    (sampler, state.depth, state.blend)
                {
                    let walls = are_stepped & setups.evenly_fogged;
                    self.shade_walls(simd, state, texture, tiles, walls);
                    rest &= !walls;
                }
                for index in set_bits(rest.into()) {
                    self.shade_tile(simd, state, index % TILE, are_stepped >> index & 1 == 1, &tiles[index]);
                }
            }
        });
    }

    /// [`shade_tile`](Self::shade_tile) with its choices made, for the tiles that are most of any frame: those of the opaque
    /// world that are stepped and evenly fogged. `chosen` has a bit for each.
    #[inline(never)]
    fn shade_walls<S: Simd>(
        &mut self,
        simd: S,
        state: &DrawState,
        texture: &TextureView,
        tiles: &[SpanTile],
        chosen: u16,
    ) {
        vectorized!(simd, {
            let TileBuffers { states, inv_depth, colours, stepped, transforms, .. } = &mut *self.buffers;
            for index in set_bits(chosen.into()).map(|index| index % TILE) {
                let SpanTile { mask, column, .. } = &tiles[index];
                let column = *column as usize;
                let TileState { has_depth, is_hidden, is_drawn } = states[column];
                if is_hidden {
                    continue;
                }
                states[column].is_drawn = true;
                let is_whole = !is_drawn | u16x16::load_array(simd, *mask).simd_eq(u16::MAX).all_true();
                let rows = row_range(simd, *mask);
                if has_depth {
                    let depth = TileDepth::new(simd, state.mapping.shader.inv_depth, column, self.band);
                    if is_whole {
                        depth.fill(&mut inv_depth[column])
                    } else {
                        depth.write(mask, rows.clone(), &mut inv_depth[column])
                    }
                }
                let mut frame = TileRows::new(&mut self.pixels[column * TILE..], self.pitch);
                let transform = if state.fog.is_some() { &transforms[index] } else { &state.transform };
                let out = if is_whole { frame.reborrow() } else { colours.rows() };
                Fetch { texture, transform, rows: rows.clone(), out }.stepped_opaque(simd, &stepped[index]);
                if !is_whole {
                    copy_masked(simd, colours, mask, rows, frame);
                }
            }
        })
    }

    /// `index` is that of the tile's setup.
    #[inline(always)]
    fn shade_tile<S: Simd>(&mut self, simd: S, state: &DrawState, index: usize, is_stepped: bool, tile: &SpanTile) {
        let column = tile.column as usize;
        let TileBuffers { states, inv_depth, colours, setups, stepped, transforms } = &mut *self.buffers;
        let TileState { has_depth, is_hidden, is_drawn } = states[column];
        if is_hidden {
            return;
        }
        states[column].is_drawn = true;
        let gradient = &state.mapping.shader.inv_depth;
        let mut mask = tile.mask;
        if let Some(mode) = state.depth.filter(|_| has_depth) {
            let depth = TileDepth::new(simd, *gradient, column, self.band);
            if !use_depth_buffer(&depth, mode, is_drawn, &mut mask, &mut inv_depth[column]) {
                return;
            }
        }
        let rows = row_range(simd, mask);
        let mut frame = TileRows::new(&mut self.pixels[column * TILE..], self.pitch);
        let uneven_fog = state.fog.filter(|_| setups.evenly_fogged >> index & 1 == 0);
        let transform = match state.fog {
            Some(_) if uneven_fog.is_some() => &TexelTransform::IDENTITY,
            Some(_) => &transforms[index],
            None => &state.transform,
        };
        let is_whole = !is_drawn | u16x16::load_array(simd, mask).simd_eq(u16::MAX).all_true();
        let is_direct = is_whole & (state.blend == Some(BlendMode::Replace)) & uneven_fog.is_none();
        let out = if is_direct { frame.reborrow() } else { colours.rows() };
        let mut fetch = Fetch { texture: &state.mapping.texture(tile.column), transform, rows: rows.clone(), out };
        if !is_stepped {
            state.mapping.fetch_exact(simd, tile.column, &mut fetch);
        } else if !fetch.stepped(simd, &stepped[index]) {
            return;
        }
        if is_direct {
            return;
        }
        if let Some(fog) = uneven_fog {
            let depth = TileDepth::new(simd, *gradient, column, self.band);
            let shared_rows = if setups.affine >> index & 1 == 1 { FOG_ROWS } else { 1 };
            fog_tile(simd, &depth, fog, shared_rows, &state.transform, rows.clone(), colours);
        }
        blend_tile(simd, state.blend, colours, &mask, rows, frame);
    }

    /// The blended colour of a polygon that has one colour and one depth, for [`Self::shade_flat`].
    #[inline(always)]
    pub(super) fn flat_colour<S: Simd>(&self, simd: S, shader: &Shader) -> Option<u32x16<S>> {
        let ColourSource::Flat(colour) = shader.source else { return None };
        let state = DrawState::new(self.shading, self.band, shader, Sampler::Flat(colour), None);
        if shader.inv_depth.dx != 0.0 || shader.inv_depth.dy != 0.0 || state.blend.is_none() {
            return None;
        }
        let mut transform = state.transform;
        if let Some(fog) = state.fog {
            let depth = f32x16::splat(simd, 1.0 / shader.inv_depth.at(0.0, 0.0));
            transform = transform.with_fog(fog.colour, fog.whole_transmittance(depth)[0]);
        }
        Some(transform.apply(u32x16::splat(simd, colour)))
    }

    /// Depth-tests and blends a tile of one colour in a single loop: a particle is too small to pay for several.
    #[inline(always)]
    pub(super) fn shade_flat<S: Simd>(&mut self, shader: &Shader, colour: u32x16<S>, tile: &SpanTile) {
        let simd = colour.simd;
        let column = tile.column as usize;
        let inv_depth = f32x16::splat(simd, shader.inv_depth.at(0.0, 0.0));
        let depth_buffer = &self.buffers.inv_depth[column];
        let mut frame = TileRows::new(&mut self.pixels[column * TILE..], self.pitch);
        for row in row_range(simd, tile.mask).map(|row| row % TILE) {
            let old_depth: f32x16<S> = u32x16::load_array(simd, depth_buffer.0[row]).bitcast();
            let lanes = lane_mask(simd, tile.mask[row] & to_bits(simd, inv_depth.simd_gt(old_depth)));
            let pixels = frame.row(row);
            *pixels = blended(shader.blend, u32x16::load_array(simd, *pixels), colour, lanes).to_array();
        }
    }
}

/// Tests and writes a tile's depths as `mode` asks, and returns whether any pixel is left in `mask`.
#[inline(always)]
fn use_depth_buffer<S: Simd>(
    depth: &TileDepth<S>,
    mode: DepthMode,
    is_drawn: bool,
    mask: &mut [u16; TILE],
    buffer: &mut Tile<u32>,
) -> bool {
    let simd = depth.row(0).simd;
    if mode != DepthMode::Write {
        *mask = (u16x16::load_array(simd, *mask) & u16x16::load_array(simd, depth.test(buffer))).to_array();
    }
    let rows = row_range(simd, *mask);
    match mode {
        _ if rows.is_empty() => return false,
        DepthMode::Test => {}
        _ if !is_drawn || *mask == [u16::MAX; TILE] => depth.fill(buffer),
        _ => depth.write(mask, rows, buffer),
    }
    true
}

/// Fogs each pixel by its depth, which `shared_rows` rows at a time share, and then applies `transform`.
#[inline(never)]
fn fog_tile<S: Simd>(
    simd: S,
    depth: &TileDepth<S>,
    fog: DepthFog,
    shared_rows: usize,
    transform: &TexelTransform,
    rows: Range<usize>,
    colours: &mut Tile<u32>,
) {
    vectorized!(simd, {
        let transform = *transform;
        let mask = transform.as_mask();
        let mut first = rows.start & !(shared_rows - 1);
        while first < rows.end {
            let inv_depth = (depth.row(first) + depth.row(first + shared_rows - 1)) * 0.5;
            let transmittance = fog.whole_transmittance(f32x16::splat(simd, 1.0) / inv_depth);
            for row in &mut colours.0[first..first + shared_rows] {
                let fogged = fog.apply(u32x16::load_array(simd, *row), transmittance);
                *row = if let Some(mask) = mask { fogged & mask } else { transform.apply(fogged) }.to_array();
            }
            first += shared_rows;
        }
    })
}

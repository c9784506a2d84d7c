//! Draw order within a band: the opaque world, movers, models, everything translucent from back to front, and last the
//! weapon. The weapon is rasterised first, so that the tiles which it covers are left out of all the rest.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::u32x16;

use super::depth_target::DepthTarget;
use super::pipeline::{BandTarget, DepthMode, TileBuffers, TileState};
use super::shading_context::ShadingContext;
use super::visibility_buffer::VisibilityBuffer;
use crate::render::models::{ActorBatch, Batch, DrawItem, EntityBatches, SmallMeshProjector};
use crate::render::raster::{BlendMode, Shader, SpanTile, Spans, Strip};
use crate::render::settings::{Order, Show};
use crate::render::simd::{TILE, Tile, vectorized};
use crate::render::visibility::Rect;

/// One thread's scratch for shading.
#[derive(Default)]
pub(crate) struct ShadeScratch {
    buffers: TileBuffers,
    lists: BandLists,
    /// Stands in for a band that is not made of whole tiles.
    padded_band: Vec<[u32; TILE]>,
}

impl ShadeScratch {
    /// The 1/z of a pixel of the last band, within its source's `depth_rect`. That of the weapon is infinite.
    #[inline(always)]
    pub(crate) fn inv_depth(&self, x: usize, y: usize) -> f32 {
        let column = x / TILE;
        if self.lists.weapon_columns.contains(&column) && self.lists.weapon_depth[column].0[y % TILE][x % TILE] != 0 {
            return f32::INFINITY;
        }
        f32::from_bits(self.buffers.inv_depth[column].0[y % TILE][x % TILE])
    }
}

/// What is to be drawn in the current band.
#[derive(Default)]
struct BandLists {
    /// The tiles of one polygon.
    tiles: Vec<SpanTile>,
    /// Indices into the items of the batches of these names.
    movers: Vec<u32>,
    blended: Vec<u32>,
    actors: VisibilityBuffer,
    weapon: VisibilityBuffer,
    weapon_depth: Vec<Tile<u32>>,
    /// The tiles of that which are the band's.
    weapon_columns: Range<usize>,
    projector: SmallMeshProjector,
}

/// All that one band is drawn from.
#[derive(Clone, Copy)]
pub(crate) struct BandSource<'a> {
    pub(crate) shading: &'a ShadingContext<'a>,
    pub(crate) strip: &'a Strip,
    pub(crate) entities: &'a EntityBatches,
    /// The band's number in the frame.
    pub(crate) number: usize,
    /// Pixels whose depths are read afterwards.
    pub(crate) depth_rect: Rect,
}

/// Shades every pixel of a band, whose rows are `pixels`, each `width` long. Returns how many triangles it had to
/// project.
#[inline(never)]
pub(crate) fn draw_band<S: Simd>(
    simd: S,
    source: BandSource,
    pixels: &mut [u32],
    width: usize,
    scratch: &mut ShadeScratch,
) -> usize {
    let ShadeScratch { buffers, lists, padded_band } = scratch;
    let BandSource { shading, number: band, .. } = source;
    let pitch = width.next_multiple_of(TILE);
    if pixels.len() == pitch * TILE {
        return draw_layers(
            simd,
            source,
            &mut BandTarget { shading, buffers, pixels, pitch: pitch as u16, band },
            lists,
        );
    }
    padded_band.resize(pitch, [0; TILE]);
    let target =
        &mut BandTarget { shading, buffers, pixels: padded_band.as_flattened_mut(), pitch: pitch as u16, band };
    let triangles = draw_layers(simd, source, target, lists);
    for (row, padded) in pixels.chunks_exact_mut(width).zip(target.pixels.chunks_exact(pitch)) {
        row.copy_from_slice(&padded[..width]);
    }
    triangles
}

#[inline(never)]
fn draw_layers<S: Simd>(simd: S, source: BandSource, target: &mut BandTarget, lists: &mut BandLists) -> usize {
    vectorized!(simd, {
        let entities = source.entities;
        begin_band(source, target, lists);
        rasterize_weapon(simd, &entities.weapon, target, lists);
        draw_opaque_world(simd, source, target, &mut lists.tiles);
        for &index in &lists.movers {
            let item = &entities.movers.items[index as usize];
            draw_polygon(simd, target, &entities.movers, item, DepthMode::TestAndWrite, &mut lists.tiles);
        }
        let mut triangles = 0;
        for batch in entities.actors_in_band(target.band) {
            if !target.buffers.states[batch.rect.columns()].iter().all(|state| state.is_hidden) {
                let depth = &mut DepthTarget {
                    shading: target.shading,
                    band: target.band,
                    inv_depth: &mut target.buffers.inv_depth,
                };
                triangles += lists.actors.add_actor(simd, batch, depth, &mut lists.projector);
            }
        }
        target.shade_models(simd, &mut lists.actors);
        draw_translucent(simd, source, target, lists);
        target.shade_models(simd, &mut lists.weapon);
        triangles
    })
}

/// Lists the entity polygons in the band, and turns on the depth buffer for the tiles that entities touch.
fn begin_band(
    BandSource { shading, strip, entities, number, depth_rect }: BandSource,
    target: &mut BandTarget,
    lists: &mut BandLists,
) {
    let TileBuffers { states, inv_depth, .. } = &mut *target.buffers;
    let columns = usize::from(target.pitch) / TILE;
    let band = strip.coverage.band(number);
    states.clear();
    states.resize(columns, TileState { is_hidden: strip.is_in_mirror, ..TileState::default() });
    if strip.is_in_mirror {
        for column in band.opaque.iter().copied().chain(band.uncovered_tiles()).map(|tile| tile.column) {
            states[column as usize].is_hidden = false;
        }
    }
    inv_depth.resize(inv_depth.len().max(columns), Tile::default());
    lists.actors.begin(columns);
    lists.weapon.begin(columns);
    lists.weapon_columns = 0..0;

    let mut add_depth = |columns: Range<usize>| states[columns].iter_mut().for_each(|state| state.has_depth = true);
    for (batch, list) in [(&entities.movers, &mut lists.movers), (&entities.blended, &mut lists.blended)] {
        batch.list_band(number, list);
        list.iter().for_each(|&index| add_depth(batch.items[index as usize].rect.columns()));
    }
    entities.actors_in_band(number).for_each(|batch| add_depth(batch.rect.columns()));
    if depth_rect.bands().contains(&number) {
        add_depth(depth_rect.columns());
    }
    if shading.context.settings.order == Order::BackToFront {
        // In this order the coverage buffer has not clipped translucent faces, so they need a depth test.
        band.translucent.iter().for_each(|tile| add_depth(tile.column as usize..tile.column as usize + 1));
    }
}

/// Hides the tiles that the weapon covers.
#[inline(always)]
fn rasterize_weapon<S: Simd>(simd: S, weapon: &ActorBatch, target: &mut BandTarget, lists: &mut BandLists) {
    if !weapon.rect.bands().contains(&target.band) {
        return;
    }
    let columns = weapon.rect.columns();
    lists.weapon_columns = columns.clone();
    let depth_buffer = &mut lists.weapon_depth;
    depth_buffer.resize(depth_buffer.len().max(columns.end), Tile::default());
    depth_buffer[columns.clone()].fill(Tile::default());
    let depth = &mut DepthTarget { shading: target.shading, band: target.band, inv_depth: depth_buffer };
    lists.weapon.add_actor(simd, weapon, depth, &mut lists.projector);
    for column in columns {
        let mut least = u32x16::splat(simd, u32::MAX);
        for &row in &depth_buffer[column].0 {
            least = least.min(u32x16::load_array(simd, row));
        }
        target.buffers.states[column].is_hidden = !least.simd_eq(0).any_true();
    }
}

#[inline(always)]
fn draw_opaque_world<S: Simd>(simd: S, source: BandSource, target: &mut BandTarget, uncovered: &mut Vec<SpanTile>) {
    let context = source.shading.context;
    let band = source.strip.coverage.band(source.number);
    uncovered.clear();
    uncovered.extend(band.uncovered_tiles());
    if !uncovered.is_empty() {
        target.shade(simd, &Shader::flat(context.scene.backdrop, 0.0, BlendMode::Replace), DepthMode::Write, uncovered);
    }
    if context.settings.show == Show::Overdraw {
        target.pixels.fill(0);
    }
    // Tiles that the coverage buffer clipped do not overlap, so back to front is right for both orders.
    for tiles in band.opaque.chunk_by(|a, b| a.face == b.face).rev() {
        target.shade(simd, &source.strip.faces[tiles[0].face as usize].shader, DepthMode::Write, tiles);
    }
}

/// Merges the world's translucent faces with the blended entities, by rank.
#[inline(always)]
fn draw_translucent<S: Simd>(simd: S, source: BandSource, target: &mut BandTarget, lists: &mut BandLists) {
    let blended = &source.entities.blended;
    let mut items = lists.blended.iter().map(|&index| &blended.items[index as usize]).peekable();
    for tiles in source.strip.coverage.band(source.number).translucent.chunk_by(|a, b| a.face == b.face).rev() {
        let face = &source.strip.faces[tiles[0].face as usize];
        while let Some(item) = items.next_if(|item| item.rank > face.rank) {
            draw_polygon(simd, target, blended, item, DepthMode::Test, &mut lists.tiles);
        }
        target.shade(simd, &face.shader, DepthMode::Test, tiles);
    }
    for item in items {
        draw_polygon(simd, target, blended, item, DepthMode::Test, &mut lists.tiles);
    }
}

#[inline(never)]
fn draw_polygon<S: Simd>(
    simd: S,
    target: &mut BandTarget,
    batch: &Batch,
    item: &DrawItem,
    depth: DepthMode,
    tiles: &mut Vec<SpanTile>,
) {
    vectorized!(simd, {
        let shader = &batch.shaders[item.polygon as usize];
        let spans = Spans::new(simd, &batch.edges[item.edges()], target.band, target.pitch);
        // If a polygon passes through the eye, rounding can put its spans outside its bounds, where there is no depth.
        let touched = spans.columns();
        let bounded = item.rect.columns();
        let flat_colour = if depth == DepthMode::Test { target.flat_colour(simd, shader) } else { None };
        tiles.clear();
        for column in touched.start.max(bounded.start)..touched.end.min(bounded.end) {
            let tile = SpanTile { mask: spans.mask(column).to_array(), column: column as u32, face: 0 };
            match flat_colour {
                _ if target.buffers.states[column].is_hidden || tile.mask == [0; TILE] => {}
                Some(colour) => target.shade_flat(shader, colour, &tile),
                None => tiles.push(tile),
            }
        }
        if !tiles.is_empty() {
            target.shade(simd, shader, depth, tiles);
        }
    })
}

//! Draw order within a band: the opaque world, opaque entities, everything translucent from back to front, and last the
//! weapon.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::u16x16;

use super::cut_out::remove_holes;
use super::pipeline::{BandTarget, DepthMode, DrawState, TileBuffers};
use super::shading_context::{Sampler, ShadingContext};
use super::tile_setup::TileSetup;
use crate::render::models::{Batch, DrawItem, EntityBatches};
use crate::render::raster::{BlendMode, ColourSource, Shader, SpanTile, Spans, Strip};
use crate::render::settings::{Order, Show};
use crate::render::simd::{ROWS, TILE, Tile, vectorized};

/// The triangles of many models outgrow the CPU's caches, so each is prefetched this many polygons ahead.
const PREFETCH_POLYGONS: usize = 2;

/// One thread's scratch for shading.
#[derive(Default)]
pub(crate) struct ShadeScratch {
    buffers: TileBuffers,
    lists: BandLists,
}

/// The lists of what to draw in the current band.
#[derive(Default)]
struct BandLists {
    tile_lists: TileLists,
    /// The opaque polygons that overlap the band, as indices into their batches' items.
    opaque: Vec<u32>,
    /// Each batch that has such polygons, and where its indices end in `opaque`.
    batches: Vec<(u32, usize)>,
    blended: Vec<u32>,
}

/// The tiles that are about to be shaded, and their setups.
#[derive(Default)]
struct TileLists {
    tiles: Vec<SpanTile>,
    setups: Vec<TileSetup>,
}

/// Shades every pixel of the band with this `number`, whose rows are `pixels`.
#[inline(always)]
pub(crate) fn draw_band<S: Simd>(
    simd: S,
    shading: &ShadingContext,
    strip: &Strip,
    entities: &EntityBatches,
    number: usize,
    pixels: &mut [u32],
    ShadeScratch { buffers, lists }: &mut ShadeScratch,
) {
    let ShadingContext { context, width, .. } = *shading;
    let target = &mut BandTarget { shading, buffers, rows: pixels.len() / width, pixels, width, band: number };
    let band = strip.coverage.band(number);
    let state = |tiles: &[SpanTile], depth| DrawState {
        shader: &strip.faces[tiles[0].face as usize].shader,
        light: None,
        depth,
    };
    let same_face = |a: &SpanTile, b: &SpanTile| a.face == b.face;
    list_entities(target, entities, lists);
    if context.settings.order == Order::BackToFront {
        // In this order the coverage buffer has not clipped translucent faces, so they need a depth test.
        for tile in &band.translucent {
            target.buffers.has_depth[tile.column as usize] = true;
        }
    }

    let TileLists { tiles, setups } = &mut lists.tile_lists;
    tiles.clear();
    tiles.extend(band.uncovered_tiles());
    let backdrop = Shader::flat(context.scene.backdrop, 0.0, BlendMode::Replace);
    target.shade(simd, DrawState { shader: &backdrop, light: None, depth: DepthMode::Write }, tiles, &[]);
    if context.settings.show == Show::Overdraw {
        target.pixels.fill(0);
    }

    // Tiles that the coverage buffer clipped do not overlap, so back to front is right for both orders.
    let faces = band.opaque.chunk_by(same_face).rev().map(|tiles| (state(tiles, DepthMode::Write), tiles));
    setups.clear();
    for (state, tiles) in faces.clone() {
        target.set_up_tiles(simd, state.shader, tiles, setups);
    }
    let mut setups = &setups[..];
    for (state, tiles) in faces {
        target.shade(simd, state, tiles, setups);
        setups = &setups[tiles.len()..];
    }
    let mut start = 0;
    for &(batch, end) in &lists.batches {
        draw_opaque(simd, target, &entities.opaque[batch as usize], &lists.opaque[start..end], &mut lists.tile_lists);
        start = end;
    }

    let mut translucent = band.translucent.chunk_by(same_face).rev().peekable();
    for item in lists.blended.iter().map(|&index| &entities.blended.items[index as usize]) {
        while let Some(tiles) = translucent.next_if(|tiles| strip.faces[tiles[0].face as usize].rank >= item.rank) {
            target.shade(simd, state(tiles, DepthMode::Test), tiles, &[]);
        }
        draw_polygon(simd, target, &entities.blended, item, DepthMode::Test, &mut lists.tile_lists);
    }
    for tiles in translucent {
        target.shade(simd, state(tiles, DepthMode::Test), tiles, &[]);
    }

    if entities.weapon.rect.bands().contains(&target.band) {
        target.buffers.has_depth[entities.weapon.rect.columns()].fill(true);
        target.buffers.inv_depth[entities.weapon.rect.columns()].fill(Tile::default());
        lists.opaque.clear();
        entities.weapon.list_band(target.band, &mut lists.opaque);
        draw_opaque(simd, target, &entities.weapon, &lists.opaque, &mut lists.tile_lists);
    }
}

/// Lists the entity polygons in the band, and turns on the depth buffer for the tiles that they touch.
fn list_entities(target: &mut BandTarget, entities: &EntityBatches, lists: &mut BandLists) {
    let buffers = &mut *target.buffers;
    let columns = target.width.div_ceil(TILE);
    buffers.has_depth.clear();
    buffers.has_depth.resize(columns, false);
    buffers.inv_depth.resize(buffers.inv_depth.len().max(columns), Tile::default());
    lists.opaque.clear();
    lists.batches.clear();
    lists.blended.clear();
    let mut add = |batch: &Batch, list: &mut Vec<u32>| {
        let start = list.len();
        batch.list_band(target.band, list);
        for &index in &list[start..] {
            let columns = batch.items[index as usize].rect.columns();
            // Most polygons are one or two tiles wide, which is not worth a call to `fill`.
            buffers.has_depth[columns.start] = true;
            buffers.has_depth[columns.end - 1] = true;
            if columns.len() > 2 {
                buffers.has_depth[columns].fill(true);
            }
        }
        list.len() > start
    };
    for &number in &entities.order {
        if add(&entities.opaque[number as usize], &mut lists.opaque) {
            lists.batches.push((number, lists.opaque.len()));
        }
    }
    add(&entities.blended, &mut lists.blended);
}

/// Draws the items at `indices` of an opaque batch. Consecutive triangles with one skin go through the G-buffer.
#[inline(never)]
fn draw_opaque<S: Simd>(simd: S, target: &mut BandTarget, batch: &Batch, indices: &[u32], tile_lists: &mut TileLists) {
    vectorized!(simd, {
        let shading = target.shading;
        // A partial tile at the frame's edge takes the general path, as does the overdraw view.
        let whole_width = if shading.context.settings.show == Show::Overdraw { 0 } else { target.width / TILE * TILE };
        target.buffers.gbuffer.begin(batch.rect.columns());
        let mut rest = indices;
        while let Some(&first) = rest.first() {
            let source = batch.polygon(first).shader.source;
            let skin = if let Some(Sampler::Tiled(skin)) = shading.sampler(source) { Some(skin) } else { None };
            let cut_out = shading.cut_out(source);
            let before = rest.len();
            while let Some((&index, after)) = rest.split_first()
                && let item = &batch.items[index as usize]
                && let polygon = batch.polygon(index)
                && let Some(light) =
                    polygon.light.as_ref().filter(|_| skin.is_some() && polygon.shader.source == source)
                && usize::from(item.rect.right) <= whole_width
            {
                if let Some(&ahead) = after.get(PREFETCH_POLYGONS - 1) {
                    batch.prefetch(ahead);
                }
                let spans = PolygonSpans::new(simd, target, batch, item);
                for column in spans.columns.clone() {
                    let mut tile = spans.tile(column);
                    if let Some(cut_out) = cut_out {
                        remove_holes(simd, &polygon.shader, cut_out, target.band, &mut tile);
                    }
                    target.write_gbuffer(simd, &polygon.shader, light, &tile);
                }
                rest = after;
            }
            match skin.filter(|_| rest.len() < before) {
                Some(skin) => target.shade_gbuffer(simd, skin),
                None => {
                    let item = &batch.items[first as usize];
                    draw_polygon(simd, target, batch, item, DepthMode::TestAndWrite, tile_lists);
                    rest = &rest[1..];
                }
            }
        }
    })
}

/// The pixels of one polygon in a band.
struct PolygonSpans<S: Simd> {
    spans: Spans<S>,
    /// The tile columns that the spans touch, within the polygon's bounding rectangle.
    columns: Range<usize>,
    in_frame: u16x16<S>,
}

impl<S: Simd> PolygonSpans<S> {
    #[inline(always)]
    fn new(simd: S, target: &BandTarget, batch: &Batch, item: &DrawItem) -> Self {
        let spans = Spans::new(simd, &batch.edges[item.edges()], target.band, target.width as u16);
        let in_frame = u16x16::load_array(simd, ROWS).simd_lt(target.rows as u16);
        let in_frame = in_frame.select(u16x16::splat(simd, u16::MAX), u16x16::splat(simd, 0));
        // If a polygon passes through the eye, rounding can put its spans outside the bounding rectangle, for which the
        // buffers were sized.
        let touched = spans.columns();
        let bounded = item.rect.columns();
        Self { spans, columns: touched.start.max(bounded.start)..touched.end.min(bounded.end), in_frame }
    }

    #[inline(always)]
    fn tile(&self, column: usize) -> SpanTile {
        SpanTile { mask: (self.spans.mask(column) & self.in_frame).to_array(), column: column as u32, face: 0 }
    }
}

#[inline(never)]
fn draw_polygon<S: Simd>(
    simd: S,
    target: &mut BandTarget,
    batch: &Batch,
    item: &DrawItem,
    depth: DepthMode,
    TileLists { tiles, setups }: &mut TileLists,
) {
    vectorized!(simd, {
        let polygon = &batch.polygons[item.polygon as usize];
        let spans = PolygonSpans::new(simd, target, batch, item);
        if let (ColourSource::Flat(colour), None, DepthMode::Test) = (polygon.shader.source, polygon.light, depth)
            && target.can_shade_flat(item.rect)
        {
            for column in spans.columns.clone() {
                target.shade_flat(simd, &polygon.shader, colour, &spans.tile(column));
            }
            return;
        }
        tiles.clear();
        let cut_out = target.shading.cut_out(polygon.shader.source);
        for column in spans.columns.clone() {
            let mut tile = spans.tile(column);
            if let Some(cut_out) = cut_out {
                remove_holes(simd, &polygon.shader, cut_out, target.band, &mut tile);
            }
            if tile.mask != [0; TILE] {
                tiles.push(tile);
            }
        }
        setups.clear();
        if matches!(polygon.shader.source, ColourSource::Surface { .. }) {
            target.set_up_tiles(simd, &polygon.shader, tiles, setups);
        }
        target.shade(simd, DrawState { shader: &polygon.shader, light: polygon.light.as_ref(), depth }, tiles, setups);
    })
}

//! Picks the fastest texel fetch for a tile: a palette, registers, byte planes, or a gather from memory.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{i16x32, u16x32, u32x4, u32x16};

use super::byte_planes::{self, RowQuad, fetch_byte_planes};
use super::footprint::{Footprint, Lookup, pitch_weights, texel_offsets};
use super::stepped_tile::SteppedTile;
#[cfg(target_arch = "x86_64")]
use super::{byte_shuffle, registers};
use crate::render::shade::texel_transform::TexelTransform;
use crate::render::simd::{TILE, Tile, TileRows, gather, vectorized};
use crate::render::world::TextureView;

/// The fetch of some rows of one tile. The rows next to them may be written too.
pub(crate) struct Fetch<'a> {
    pub(crate) texture: &'a TextureView<'a>,
    /// What is done to each texel.
    pub(crate) transform: &'a TexelTransform,
    pub(crate) rows: Range<usize>,
    pub(crate) out: TileRows<'a>,
}

impl Fetch<'_> {
    /// Fetches a stepped tile. Returns false if it has found that all the texels are transparent, and written nothing.
    #[inline(always)]
    pub(crate) fn stepped<S: Simd>(&mut self, simd: S, tile: &SteppedTile) -> bool {
        if self.transform.reads_alpha() {
            self.stepped_with_alpha(simd, tile)
        } else {
            self.stepped_without_alpha(simd, tile)
        }
    }

    /// As [`stepped`](Self::stepped), for a transform that does not read alpha.
    #[inline(always)]
    pub(crate) fn stepped_opaque<S: Simd>(&mut self, simd: S, tile: &SteppedTile) -> bool {
        // AVX2 pays for each chunk, and the other paths for each doubling.
        let is_avx2 = const { S::u32s::LEN == TILE / 2 };
        match tile.palette.chunks {
            1 => self.through_palette::<S, 1, false>(simd, tile),
            2 => self.through_palette::<S, 2, false>(simd, tile),
            3 if is_avx2 => self.through_palette::<S, 3, false>(simd, tile),
            3..=4 => self.through_palette::<S, 4, false>(simd, tile),
            // A few rows are gathered sooner than so many texels are copied.
            5..=6 if is_avx2 && self.rows.len() > TILE / 4 => self.through_palette::<S, 6, false>(simd, tile),
            5..=8 if self.rows.len() > TILE / 2 => self.through_palette::<S, 8, false>(simd, tile),
            _ => self.gather_stepped(simd, tile),
        }
    }

    #[inline(never)]
    fn stepped_without_alpha<S: Simd>(&mut self, simd: S, tile: &SteppedTile) -> bool {
        vectorized!(simd, self.stepped_opaque(simd, tile))
    }

    #[inline(never)]
    fn stepped_with_alpha<S: Simd>(&mut self, simd: S, tile: &SteppedTile) -> bool {
        vectorized!(
            simd,
            match tile.palette.chunks {
                1 => self.through_palette::<S, 1, true>(simd, tile),
                2 => self.through_palette::<S, 2, true>(simd, tile),
                3..=4 => self.through_palette::<S, 4, true>(simd, tile),
                5..=8 => self.through_palette::<S, 8, true>(simd, tile),
                _ => self.gather_stepped(simd, tile),
            }
        )
    }

    #[inline(always)]
    fn through_palette<S: Simd, const CHUNKS: usize, const HAS_ALPHA: bool>(
        &mut self,
        simd: S,
        tile: &SteppedTile,
    ) -> bool {
        let mut chunks = tile.palette.load::<S, CHUNKS>(simd, self.texture.texels);
        let transform = self.transform;
        if HAS_ALPHA {
            let mut any = u32x16::splat(simd, 0);
            for chunk in &mut chunks {
                *chunk = transform.apply(*chunk);
                any |= *chunk;
            }
            if transform.is_premultiplied() && any.simd_eq(0).all_true() {
                return false;
            }
        } else if transform.as_mask().is_some() {
            for chunk in &mut chunks {
                *chunk &= 0x00ff_ffff;
            }
        } else {
            for chunk in &mut chunks {
                *chunk = transform.apply_linear(*chunk);
            }
        }

        look_up_chunks::<S, CHUNKS, HAS_ALPHA>(&chunks, tile, self.rows.clone(), self.out.reborrow());
        true
    }

    #[inline(never)]
    fn gather_stepped<S: Simd>(&mut self, simd: S, tile: &SteppedTile) -> bool {
        vectorized!(simd, {
            let tile = *tile;
            let mut coords = tile.row(simd, self.rows.start);
            self.each_row(
                simd,
                #[inline(always)]
                |_| (tile.next(&mut coords) + tile.corner) & tile.wrap,
            );
            true
        })
    }

    /// Fetches the texels at the packed coordinates that `coords_of` gives for each row in turn.
    #[inline(always)]
    pub(crate) fn each_row<S: Simd>(&mut self, simd: S, mut coords_of: impl FnMut(usize) -> u32x16<S>) {
        let texture = *self.texture;
        let rows = self.rows.start..self.rows.end.min(TILE);
        if const { S::u32s::LEN == TILE } {
            let mut tile = Tile::default();
            for row in rows {
                tile.0[row] = coords_of(row).to_array();
            }
            return self.read_footprint(simd, &mut tile);
        }
        let lookup = Gathered { texels: texture.texels, weights: pitch_weights(simd, texture.pitch) };
        let mask = self.transform.as_mask();
        let mut out = self.out.reborrow();
        for row in rows {
            *out.row(row) = (lookup.at(coords_of(row)) & mask.unwrap_or(u32::MAX)).to_array();
        }
        if mask.is_none() {
            self.transform_rows(simd);
        }
    }

    #[inline(never)]
    fn transform_rows<S: Simd>(&mut self, simd: S) {
        vectorized!(simd, {
            let transform = *self.transform;
            let mut out = self.out.reborrow();
            if transform.is_premultiplied() {
                for row in self.rows.clone() {
                    *out.row(row) = transform.apply(u32x16::load_array(simd, *out.row(row))).to_array();
                }
            } else {
                for row in self.rows.clone() {
                    *out.row(row) = transform.apply_linear(u32x16::load_array(simd, *out.row(row))).to_array();
                }
            }
        })
    }

    #[inline(never)]
    fn read_footprint<S: Simd>(&mut self, simd: S, coords: &mut Tile<u32>) {
        vectorized!(simd, {
            fetch_in_place(simd, *self.texture, self.rows.clone(), coords);
            for row in self.rows.clone() {
                *self.out.row(row) = self.transform.apply(u32x16::load_array(simd, coords.0[row])).to_array();
            }
        })
    }
}

#[inline(always)]
fn look_up_chunks<S: Simd, const CHUNKS: usize, const HAS_ALPHA: bool>(
    chunks: &[u32x16<S>; CHUNKS],
    tile: &SteppedTile,
    rows: Range<usize>,
    out: TileRows,
) {
    let simd = chunks[0].simd;
    let width = usize::from(tile.palette.width);
    // The conditions are constant, so each instruction set compiles only its own path.
    #[cfg(target_arch = "x86_64")]
    if const { S::u32s::LEN == TILE / 2 && HAS_ALPHA } {
        return byte_shuffle::fetch::<S, CHUNKS, 4>(chunks, tile, rows, out);
    } else if const { S::u32s::LEN == TILE / 2 } {
        return byte_shuffle::fetch::<S, CHUNKS, 3>(chunks, tile, rows, out);
    } else if const { S::u32s::LEN == TILE && CHUNKS == 1 } {
        return read_stepped(
            simd,
            &registers::Avx512Registers::<S, 2>::of_palette(simd, chunks, width),
            tile,
            rows,
            out,
        );
    } else if const { S::u32s::LEN == TILE && CHUNKS.is_power_of_two() } {
        return read_stepped(
            simd,
            &registers::Avx512Registers::<S, CHUNKS>::of_palette(simd, chunks, width),
            tile,
            rows,
            out,
        );
    }
    let mut texels = [[0; TILE]; CHUNKS];
    for (texels, chunk) in texels.iter_mut().zip(chunks) {
        *texels = chunk.to_array();
    }
    read_stepped(
        simd,
        &Gathered { texels: texels.as_flattened(), weights: pitch_weights(simd, width) },
        tile,
        rows,
        out,
    );
}

#[inline(always)]
fn read_stepped<S: Simd>(simd: S, lookup: &impl Lookup<S>, tile: &SteppedTile, rows: Range<usize>, mut out: TileRows) {
    let mut coords = tile.row(simd, rows.start);
    for row in rows {
        *out.row(row) = lookup.at(tile.next(&mut coords)).to_array();
    }
}

/// The general lookup: a gather from memory.
struct Gathered<'a, S: Simd> {
    texels: &'a [u32],
    weights: i16x32<S>,
}

impl<S: Simd> Lookup<S> for Gathered<'_, S> {
    #[inline(always)]
    fn at(&self, coords: u32x16<S>) -> u32x16<S> {
        gather(self.texels, texel_offsets(coords, self.weights))
    }
}

/// Replaces each packed coordinate in `rows` of `tile` with the texel there, by AVX-512's fastest lookup for their
/// footprint.
#[inline(always)]
fn fetch_in_place<S: Simd>(simd: S, texture: TextureView, rows: Range<usize>, tile: &mut Tile<u32>) {
    let mut low = u16x32::splat(simd, u16::MAX);
    let mut high = u16x32::splat(simd, 0);
    for row in &tile.0[rows.clone()] {
        let coords: u16x32<S> = u32x16::load_array(simd, *row).bitcast();
        low = low.min(coords);
        high = high.max(coords);
    }
    let corner = min_halves(low);
    let footprint = Footprint::new(texture, corner, !min_halves(!high) - corner);
    #[cfg(target_arch = "x86_64")]
    if registers::avx512_count(&footprint) <= 8 {
        let lookup = registers::Avx512Registers::<S, 8>::load(simd, &footprint);
        return read_in_place(simd, &lookup, corner, &mut tile.0[rows]);
    }
    if !byte_planes::is_worthwhile(&footprint, rows.len()) {
        let lookup = Gathered { texels: footprint.texels, weights: pitch_weights(simd, texture.pitch) };
        return read_in_place(simd, &lookup, corner, &mut tile.0[rows]);
    }
    let mut quads: [RowQuad<S>; 4] = [[u32x16::splat(simd, 0); 4]; 4];
    for (coords, row) in quads.as_flattened_mut().iter_mut().zip(&tile.0) {
        *coords = u32x16::load_array(simd, *row) - corner;
    }
    fetch_byte_planes::<S, 4>(simd, &footprint, &mut quads);
    for (texels, row) in quads.as_flattened().iter().zip(&mut tile.0) {
        *row = texels.to_array();
    }
}

#[inline(always)]
fn read_in_place<S: Simd>(simd: S, lookup: &impl Lookup<S>, corner: u32, rows: &mut [[u32; TILE]]) {
    for row in rows {
        *row = lookup.at(u32x16::load_array(simd, *row) - corner).to_array();
    }
}

/// The least low half and the least high half of sixteen pairs.
#[inline(always)]
fn min_halves<S: Simd>(pairs: u16x32<S>) -> u32 {
    let (first, second) = pairs.split();
    let (first, second) = first.min(second).split();
    let pairs = first.min(second);
    let pairs = pairs.min(pairs.slide::<4>(pairs));
    pairs.min(pairs.slide::<2>(pairs)).bitcast::<u32x4<S>>()[0]
}

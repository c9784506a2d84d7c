//! Shades models in two steps. A triangle covers only a few pixels of each row of a tile, so it just tests depth and
//! notes what shows. Texels and light are then worked out once for all the triangles of a skin, on full rows.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, u32x16};

use super::canvas::Canvas;
use super::coverage::Patch;
use super::fetch::{Sheet, gather};
use super::lanes::{Stencil, TILE, channels, colours, counting, float, rows_of, store_masked, vectorized, whole};
use super::paint::Paint;
use super::view::Gradient;

/// What the triangles of one skin have left in one band, and is yet to be shaded.
#[derive(Default)]
pub(super) struct Notes {
    /// From the column `first` on. Starting at the model's left edge keeps them in the CPU's cache for the next.
    tiles: Vec<Noted>,
    first: usize,
    /// The tiles that hold anything.
    used: Option<Range<usize>>,
}

#[derive(Clone, Default)]
#[repr(align(64))]
struct Noted {
    /// For each row: the place across and down, and the red, green and blue light, each times the nearness.
    rows: [[[f32; TILE]; 5]; TILE],
    mask: [u16; TILE],
}

impl Notes {
    /// Makes room for a model that lies within `columns`.
    pub(super) fn begin(&mut self, columns: Range<usize>) {
        self.first = columns.start;
        self.tiles.resize(self.tiles.len().max(columns.len()), Noted::default());
    }
}

impl Canvas<'_> {
    /// Notes the pixels of a triangle's patch that are nearer than those there, and keeps their depth.
    #[inline(always)]
    pub(super) fn note<S: Simd>(&mut self, simd: S, paint: &Paint, light: &[Gradient; 3], patch: &Patch) {
        let (column, notes) = (patch.column as usize, &mut self.easel.notes);
        let (index, kept) = (column - notes.first, &mut self.easel.nearness[column]);
        let used = notes.used.get_or_insert(index..index);
        *used = used.start.min(index)..used.end.max(index + 1);
        let (x, noted) = (counting(simd, (column * TILE) as f32), &mut notes.tiles[index]);
        let gradients = [paint.place[0], paint.place[1], light[0], light[1], light[2]];
        let mut tops = [paint.nearness.along(x); 6];
        for (top, gradient) in tops.iter_mut().zip(gradients) {
            *top = gradient.along(x);
        }
        for row in rows_of(simd, patch.mask) {
            let (row, y) = (row % TILE, (self.band * TILE + row) as f32);
            let (old, nearness) = (f32x16::load_array(simd, kept.0[row]), tops[5] + paint.nearness.down * y);
            let shown = patch.mask[row] & nearness.simd_gt(old).to_bitmask() as u16;
            let lanes = Stencil::new(simd, shown);
            noted.mask[row] |= shown;
            lanes.put(nearness, &mut kept.0[row]);
            for ((values, top), gradient) in noted.rows[row].iter_mut().zip(tops).zip(gradients) {
                lanes.put(top + gradient.down * y, values);
            }
        }
    }

    /// Shades all that was noted with `skin`, which repeats at each whole place. A texel's top byte is how much of it
    /// ignores the light.
    #[inline(never)]
    pub(super) fn shade_notes<S: Simd>(&mut self, simd: S, skin: Sheet) {
        vectorized!(simd, {
            let (notes, one) = (&mut self.easel.notes, f32x16::splat(simd, 1.0));
            let [width, height] = skin.size.map(|side| side as f32);
            for index in notes.used.take().unwrap_or_default() {
                let (column, noted) = (notes.first + index, &mut notes.tiles[index]);
                let mask = std::mem::take(&mut noted.mask);
                for row in rows_of(simd, mask) {
                    let value = |which: usize| f32x16::load_array(simd, noted.rows[row][which]);
                    let distance = one / f32x16::load_array(simd, self.easel.nearness[column].0[row]);
                    let (across, down) = (value(0) * distance, value(1) * distance);
                    let across = whole((across - across.floor()) * width, width - 1.0);
                    let down = whole((down - down.floor()) * height, height - 1.0);
                    let texels: u32x16<S> = gather(skin.texels, down * skin.pitch as u32 + across);
                    let glowing = float(texels >> 24) * (1.0 / 255.0);
                    let (share, mut lit) = (distance * (one - glowing), channels(texels));
                    for (which, channel) in lit.iter_mut().enumerate() {
                        *channel = *channel * (value(2 + which) * share + glowing) + 0.5;
                    }
                    let mut lit = colours(lit);
                    if let Some(fog) = self.palette.fog {
                        lit = fog.cover(lit, distance);
                    }
                    store_masked(lit, mask[row], &mut self.pixels[row * self.width + column * TILE..]);
                }
            }
        })
    }
}

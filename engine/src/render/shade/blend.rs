//! Blending a tile of premultiplied colours into the frame.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{u8x64, u16x32, u32x16};

use super::texel_transform::{UNIT, alpha_share};
use crate::render::raster::BlendMode;
use crate::render::simd::{TILE, Tile, TileRows, lane_mask, merge, vectorized};

/// Blends the pixels in `mask`. With no blend mode, each pixel counts how often it was shaded.
#[inline(never)]
pub(super) fn blend_tile<S: Simd>(
    simd: S,
    blend: Option<BlendMode>,
    colours: &Tile<u32>,
    mask: &[u16; TILE],
    rows: Range<usize>,
    mut out: TileRows,
) {
    vectorized!(simd, {
        // Each blend mode is its own loop, with no branch on it inside.
        macro_rules! each_row {
            (|$old:ident, $new:ident, $lanes:ident| $blended:expr) => {
                for row in rows {
                    let pixels = out.row(row);
                    let $old = u32x16::load_array(simd, *pixels);
                    let $new = u32x16::load_array(simd, colours.0[row % TILE]);
                    let $lanes = lane_mask(simd, mask[row % TILE]);
                    *pixels = $blended.to_array();
                }
            };
        }
        match blend {
            Some(BlendMode::Replace) => copy_masked(simd, colours, mask, rows, out),
            Some(blend @ BlendMode::Constant(_)) => each_row!(|old, new, lanes| blended(blend, old, new, lanes)),
            Some(BlendMode::Add) => each_row!(|old, new, lanes| blended(BlendMode::Add, old, new, lanes)),
            Some(_) => each_row!(|old, new, lanes| blended(BlendMode::Alpha(UNIT), old, new, lanes)),
            None => each_row!(|old, _new, lanes| (old + (lanes & 1))),
        }
    })
}

/// Copies the pixels in `mask`.
#[inline(always)]
pub(super) fn copy_masked<S: Simd>(
    simd: S,
    colours: &Tile<u32>,
    mask: &[u16; TILE],
    rows: Range<usize>,
    mut out: TileRows,
) {
    for row in rows.map(|row| row % TILE) {
        let pixels = out.row(row);
        let new = u32x16::load_array(simd, colours.0[row]);
        *pixels = merge(lane_mask(simd, mask[row]), new, u32x16::load_array(simd, *pixels)).to_array();
    }
}

/// `new` blended with `old` in `lanes`, and `old` elsewhere.
#[inline(always)]
pub(super) fn blended<S: Simd>(blend: BlendMode, old: u32x16<S>, new: u32x16<S>, lanes: u32x16<S>) -> u32x16<S> {
    let new = new & lanes;
    match blend {
        BlendMode::Replace => merge(lanes, new, old),
        BlendMode::Add => added(old, new),
        BlendMode::Constant(opacity) => added(dimmed(old, lanes.bitcast::<u16x32<S>>() & opacity), new),
        BlendMode::Alpha(_) | BlendMode::AlphaTest(_) => added(dimmed(old, alpha_share(new)), new & 0x00ff_ffff),
    }
}

/// Takes `share` 256ths off each byte.
#[inline(always)]
fn dimmed<S: Simd>(colours: u32x16<S>, share: u16x32<S>) -> u32x16<S> {
    let left = u16x32::splat(share.simd, UNIT) - share;
    let halves: u16x32<S> = colours.bitcast();
    ((((halves & 255) * left) >> 8) | (((halves >> 8) * left) & 0xff00)).bitcast()
}

#[inline(always)]
fn added<S: Simd>(old: u32x16<S>, new: u32x16<S>) -> u32x16<S> {
    old.bitcast::<u8x64<S>>().saturating_add(new.bitcast::<u8x64<S>>()).bitcast()
}

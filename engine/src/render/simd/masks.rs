//! Masks of pixels, as bits and as lanes.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{mask32x16, u16x16, u32x8, u32x16};

use super::tile::TILE;

/// The rows of a tile's mask, from the first that has a pixel to the last.
#[inline(always)]
pub(crate) fn row_range<S: Simd>(simd: S, mask: [u16; TILE]) -> Range<usize> {
    let rows = u16x16::load_array(simd, mask).simd_ne(0).to_bitmask() as u16;
    rows.trailing_zeros() as usize..TILE - rows.leading_zeros() as usize
}

/// All ones in the lanes that have a bit in `mask`, and 0 in the others.
#[inline(always)]
pub(crate) fn lane_mask<S: Simd>(simd: S, mask: u16) -> u32x16<S> {
    #[repr(align(32))]
    struct Lanes([[u32; 8]; 256]);
    static LANES: Lanes = {
        let mut lanes = [[0; 8]; 256];
        let mut index = 0;
        while index < 256 * 8 {
            lanes[index / 8][index % 8] = (((index / 8) >> (index % 8)) as u32 & 1).wrapping_neg();
            index += 1;
        }
        Lanes(lanes)
    };
    if const { S::u32s::LEN == TILE } {
        return mask32x16::from_bitmask(simd, mask.into()).select(u32x16::splat(simd, !0), u32x16::splat(simd, 0));
    }
    // A table also hides the mask from the compiler, which would use AVX2's masked store: twenty cycles on a Zen 3.
    let [low, high] = mask.to_le_bytes();
    u32x8::load_array(simd, LANES.0[usize::from(low)]).combine(u32x8::load_array(simd, LANES.0[usize::from(high)]))
}

/// `new` in the lanes that are all ones in `lanes`, and `old` in the others.
#[inline(always)]
pub(crate) fn merge<S: Simd>(lanes: u32x16<S>, new: u32x16<S>, old: u32x16<S>) -> u32x16<S> {
    old ^ ((old ^ new) & lanes)
}

/// The indices of the bits that are set, from the lowest.
#[inline(always)]
pub(crate) fn set_bits(mut bits: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(
        #[inline(always)]
        move || {
            let bit = (bits != 0).then_some(bits.trailing_zeros() as usize);
            bits &= bits.wrapping_sub(1);
            bit
        },
    )
}

/// A bit for each lane of `mask`.
#[inline(always)]
pub(crate) fn to_bits<S: Simd>(simd: S, mask: mask32x16<S>) -> u16 {
    if const { S::u32s::LEN != TILE / 2 } {
        return mask.to_bitmask() as u16;
    }
    // Two moves are faster than packing the halves together.
    let (low, high) = simd.split_mask32x16(mask);
    (low.to_bitmask() + (high.to_bitmask() << 8)) as u16
}

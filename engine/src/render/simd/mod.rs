//! SIMD dispatch and helpers, sixteen pixels at a time. Tuned loops are written once over [`Simd`], and use only
//! operations that round alike everywhere (no fused multiply-add, no estimates), so every instruction set draws the
//! same bits.

mod arithmetic;
mod bilinear;
pub(super) mod dispatch;
mod gather;
mod masks;
mod tile;

pub(super) use arithmetic::{
    ROUNDING_BIAS, Vectors, add_scaled, dot, doubled, floor_clamped, mix, mul_high, pack_low_halves, pack_rgb, pairs,
    ramp, roll_off, scaled, splat_vector, to_float, transform, unpack_rgb,
};
pub(super) use bilinear::{
    BilinearRows, CHANNEL_SHIFT, Channels, GRID_PADDING, Grid, MAX_CHANNEL, channels_to_float, pack_channels,
    unpack_channels,
};
pub(super) use dispatch::{simd_level, vectorized, with_simd};
pub(super) use gather::{Gather, gather, prefetch};
pub(super) use masks::{lane_mask, merge, row_range, set_bits, to_bits};
pub(super) use tile::{BLOCK, ROWS, TILE, Tile, TileRows, load_block, store_block};

//! Footprints: the texels that one tile samples. Packed coordinates hold a column in the low half of a lane, and a row
//! in the high half.

use fearless_simd::prelude::*;
use fearless_simd::{i16x32, u32x16};

use crate::render::world::TextureView;

/// The rectangle of a texture that a tile samples.
#[derive(Clone, Copy)]
pub(crate) struct Footprint<'a> {
    /// The texture from the footprint's top left corner on.
    pub(crate) texels: &'a [u32],
    /// A `u16`, so that the compiler can see that no row offset overflows.
    pub(crate) pitch: u16,
    /// The last column and row, relative to the corner.
    pub(crate) last: [usize; 2],
}

impl<'a> Footprint<'a> {
    /// The texels from `corner` to `corner + last` inclusive, both as packed coordinates.
    #[inline(always)]
    pub(crate) fn new(texture: TextureView<'a>, corner: u32, last: u32) -> Self {
        let texels = &texture.texels[(corner >> 16) as usize * texture.pitch + (corner & 0xffff) as usize..];
        Self { texels, pitch: texture.pitch as u16, last: [(last & 0xffff) as usize, (last >> 16) as usize] }
    }
}

/// A way to look up the texels of a [`Footprint`], by packed coordinates relative to its corner.
pub(crate) trait Lookup<S: Simd> {
    fn at(&self, coords: u32x16<S>) -> u32x16<S>;
}

/// The weights with which [`texel_offsets`] steps by `pitch` for each row.
#[inline(always)]
pub(crate) fn pitch_weights<S: Simd>(simd: S, pitch: usize) -> i16x32<S> {
    u32x16::splat(simd, (pitch as u32) << 16 | 1).bitcast()
}

/// Turns packed coordinates into offsets: the column plus the row times the pitch.
#[inline(always)]
pub(crate) fn texel_offsets<S: Simd>(coords: u32x16<S>, weights: i16x32<S>) -> u32x16<S> {
    coords.bitcast::<i16x32<S>>().pairwise_dot_product(weights).bitcast()
}

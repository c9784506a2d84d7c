//! Sixteen pixels at a time. Tuned loops are written once over [`Simd`], and use only operations that round alike
//! everywhere (no fused multiply-add, no estimates), so every instruction set draws the same bits.

use fearless_simd::prelude::*;
use fearless_simd::{Level, f32x16, i32x16, mask32x16, u16x16, u16x32, u32x16};

use super::settings;

/// The side of a tile in pixels, and the lanes of a vector.
pub(super) const TILE: usize = 16;

/// The number of each of a tile's rows.
pub(super) const ROWS: [u16; TILE] = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15];

/// A value for each pixel of a tile.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub(super) struct Tile<T>(pub(super) [[T; TILE]; TILE]);

/// The instruction set that a setting comes to on this CPU.
pub(super) fn level(setting: settings::Simd) -> Level {
    match (setting, Level::new()) {
        (settings::Simd::Off, _) => Level::fallback(),
        #[cfg(target_arch = "x86_64")]
        (settings::Simd::Avx2, best) => best.as_avx2().map_or(best, Level::Avx2),
        (_, best) => best,
    }
}

/// Calls generic code with a level's token. Unlike `fearless_simd::dispatch!`, it keeps to the level that it is given
/// even in a build for a better CPU, and leaves SSE to the plain twin.
macro_rules! with_simd {
    ($level:expr, $simd:ident => $work:expr) => {
        match $level {
            #[cfg(target_arch = "x86_64")]
            fearless_simd::Level::Avx512($simd) => $crate::render::lanes::vectorized!($simd, $work),
            #[cfg(target_arch = "x86_64")]
            fearless_simd::Level::Avx2($simd) => $crate::render::lanes::vectorized!($simd, $work),
            #[cfg(target_arch = "aarch64")]
            fearless_simd::Level::Neon($simd) => $crate::render::lanes::vectorized!($simd, $work),
            _ => {
                let $simd = fearless_simd::Fallback::new();
                $work
            }
        }
    };
}

/// Compiles `$work`, and all that is inlined into it, with a token's instructions. Each function that is not inlined
/// needs it; and they should be many, since one large function takes minutes to compile.
macro_rules! vectorized {
    ($simd:expr, $work:expr) => {
        fearless_simd::Simd::vectorize(
            $simd,
            #[inline(always)]
            || $work,
        )
    };
}

pub(super) use {vectorized, with_simd};

/// `first`, and the fifteen whole numbers after it.
#[inline(always)]
pub(super) fn counting<S: Simd>(simd: S, first: f32) -> f32x16<S> {
    const STEPS: [f32; TILE] = [0., 1., 2., 3., 4., 5., 6., 7., 8., 9., 10., 11., 12., 13., 14., 15.];
    f32x16::load_array(simd, STEPS) + first
}

/// Red, green and blue from 0 to 255.
#[inline(always)]
pub(super) fn channels<S: Simd>(colours: u32x16<S>) -> [f32x16<S>; 3] {
    [float((colours >> 16) & 255), float((colours >> 8) & 255), float(colours & 255)]
}

/// The colours with these channels, each held to 0 to 255, and an alpha of 0.
#[inline(always)]
pub(super) fn colours<S: Simd>([red, green, blue]: [f32x16<S>; 3]) -> u32x16<S> {
    (whole(red, 255.0) << 16) | (whole(green, 255.0) << 8) | whole(blue, 255.0)
}

/// Numbers below 2^31 as floats.
#[inline(always)]
pub(super) fn float<S: Simd>(numbers: u32x16<S>) -> f32x16<S> {
    numbers.bitcast::<i32x16<S>>().to_float()
}

/// Rounds down, into the range from 0 to `most`. Instruction sets differ on what is out of range, but not on this.
#[inline(always)]
pub(super) fn whole<S: Simd>(numbers: f32x16<S>, most: f32) -> u32x16<S> {
    numbers.max(0.0).min(most).to_int::<i32x16<S>>().bitcast()
}

/// Adding this leaves the nearest whole number in a float's low bits, in the same way on every CPU.
pub(super) const ROUNDER: f32 = 12_582_912.0;

/// The low 16 bits of each float, those of `low` below those of `high`.
#[inline(always)]
pub(super) fn low_halves<S: Simd>(low: f32x16<S>, high: f32x16<S>) -> u32x16<S> {
    (low.bitcast::<u32x16<S>>() & 0xffff) | (high.bitcast::<u32x16<S>>() << 16)
}

/// From the first row that has a pixel to the last.
#[inline(always)]
pub(super) fn rows_of<S: Simd>(simd: S, mask: [u16; TILE]) -> std::ops::Range<usize> {
    let rows = u16x16::load_array(simd, mask).simd_ne(0).to_bitmask() as u16;
    rows.trailing_zeros() as usize..TILE - rows.leading_zeros() as usize
}

/// Writes the lanes of `colours` that have a bit in `mask`.
#[inline(always)]
pub(super) fn store_masked<S: Simd>(colours: u32x16<S>, mask: u16, out: &mut [u32]) {
    let (simd, out) = (colours.simd, &mut out[..TILE]);
    // Reading the other lanes to write them back would wait for memory.
    #[cfg(target_arch = "x86_64")]
    if let Some(avx512) = simd.level().as_avx512() {
        let colours = u32x16::load_array(avx512, *colours).into();
        // SAFETY: the token proves that the CPU has the instruction, and `out` has room for every lane.
        return unsafe { std::arch::x86_64::_mm512_mask_storeu_epi32(out.as_mut_ptr().cast(), mask, colours) };
    }
    if mask == u16::MAX {
        return colours.store_slice(out);
    }
    mask32x16::from_bitmask(simd, mask.into()).select(colours, u32x16::from_slice(simd, out)).store_slice(out);
}

/// Lanes whose values are to be replaced in memory that is in the cache.
#[derive(Clone, Copy)]
pub(super) struct Stencil<S: Simd>(u32x16<S>);

impl<S: Simd> Stencil<S> {
    #[inline(always)]
    pub(super) fn new(simd: S, mask: u16) -> Self {
        let lanes = mask32x16::from_bitmask(simd, mask.into()).select(u32x16::splat(simd, !0), u32x16::splat(simd, 0));
        // If the compiler saw a mask, it would use AVX2's masked store, which takes AMD's Zen 3 twenty cycles.
        #[cfg(target_arch = "x86_64")]
        if simd.level().as_avx512().is_none() {
            return Self(std::hint::black_box(lanes));
        }
        Self(lanes)
    }

    #[inline(always)]
    pub(super) fn put(self, new: f32x16<S>, slot: &mut [f32; TILE]) {
        let old: u32x16<S> = f32x16::load_array(new.simd, *slot).bitcast();
        *slot = ((new.bitcast::<u32x16<S>>() & self.0) | (old & !self.0)).bitcast::<f32x16<S>>().to_array();
    }
}

/// Asks for `memory[index]` to be brought into the cache. The index may be past the end.
#[inline(always)]
pub(super) fn prefetch<T>(memory: &[T], index: usize) {
    let _address = memory.as_ptr().wrapping_add(index);
    #[cfg(target_arch = "x86_64")]
    // SAFETY: a prefetch is only a hint, and never faults.
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(_address.cast())
    };
}

/// Each byte of `from`, moved `share` 256ths of the way to that of `to`.
#[inline(always)]
pub(super) fn mix<S: Simd>(from: u32x16<S>, to: u32x16<S>, share: u32x16<S>) -> u32x16<S> {
    let share: u16x32<S> = (share | (share << 16)).bitcast();
    let (from, to): (u16x32<S>, u16x32<S>) = (from.bitcast(), to.bitcast());
    let even = ((to & 255) - (from & 255)) * share + (from << 8);
    let odd = ((to >> 8) - (from >> 8)) * share + (from & 0xff00);
    ((even >> 8) | (odd & 0xff00)).bitcast()
}

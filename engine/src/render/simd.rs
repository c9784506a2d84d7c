//! SIMD dispatch and helpers, sixteen pixels at a time. Tuned loops are written once over [`Simd`], and use only
//! operations that round alike everywhere (no fused multiply-add, no estimates), so every instruction set draws the
//! same bits.

use fearless_simd::prelude::*;
use fearless_simd::{Level, f32x16, i32x16, mask32x16, u16x16, u16x32, u32x16};

use super::settings;

/// The side of a tile in pixels, and the lanes of a vector.
pub(super) const TILE: usize = 16;

/// The index of each row of a tile.
pub(super) const ROWS: [u16; TILE] = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15];

/// A value for each pixel of a tile.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub(super) struct Tile<T>(pub(super) [[T; TILE]; TILE]);

/// The instruction set that `setting` selects on this CPU.
pub(super) fn simd_level(setting: settings::Simd) -> Level {
    match (setting, Level::new()) {
        (settings::Simd::Off, _) => Level::fallback(),
        #[cfg(target_arch = "x86_64")]
        (settings::Simd::Avx2, best) => best.as_avx2().map_or(best, Level::Avx2),
        (_, best) => best,
    }
}

/// Calls generic code with a SIMD level's token. Unlike `fearless_simd::dispatch!`, it keeps to the given level even in
/// a build for a better CPU, and runs the scalar fallback (the plain twin) where there is only SSE.
macro_rules! with_simd {
    ($level:expr, $simd:ident => $work:expr) => {
        match $level {
            #[cfg(target_arch = "x86_64")]
            fearless_simd::Level::Avx512($simd) => $crate::render::simd::vectorized!($simd, $work),
            #[cfg(target_arch = "x86_64")]
            fearless_simd::Level::Avx2($simd) => $crate::render::simd::vectorized!($simd, $work),
            #[cfg(target_arch = "aarch64")]
            fearless_simd::Level::Neon($simd) => $crate::render::simd::vectorized!($simd, $work),
            #[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
            fearless_simd::Level::WasmSimd128($simd) => $crate::render::simd::vectorized!($simd, $work),
            _ => {
                let $simd = fearless_simd::Fallback::new();
                $work
            }
        }
    };
}

/// Compiles `$work`, and all that is inlined into it, with a token's instruction set. Every SIMD function that is not
/// inlined needs this. Keep such functions many and small: one large function takes minutes to compile.
macro_rules! vectorized {
    ($simd:expr, $work:expr) => {
        fearless_simd::Simd::vectorize(
            $simd,
            #[inline(always)]
            || $work,
        )
    };
}

pub(super) use vectorized;
pub(super) use with_simd;

/// `first`, and the fifteen whole numbers after it.
#[inline(always)]
pub(super) fn ramp<S: Simd>(simd: S, first: f32) -> f32x16<S> {
    const STEPS: [f32; TILE] = [0., 1., 2., 3., 4., 5., 6., 7., 8., 9., 10., 11., 12., 13., 14., 15.];
    f32x16::load_array(simd, STEPS) + first
}

/// Red, green and blue from 0 to 255.
#[inline(always)]
pub(super) fn unpack_rgb<S: Simd>(colours: u32x16<S>) -> [f32x16<S>; 3] {
    [to_float((colours >> 16) & 255), to_float((colours >> 8) & 255), to_float(colours & 255)]
}

/// Packs channels into colours, with each channel clamped to 0 to 255, and an alpha of 0.
#[inline(always)]
pub(super) fn pack_rgb<S: Simd>([red, green, blue]: [f32x16<S>; 3]) -> u32x16<S> {
    (floor_clamped(red, 255.0) << 16) | (floor_clamped(green, 255.0) << 8) | floor_clamped(blue, 255.0)
}

/// Numbers below 2^31 as floats.
#[inline(always)]
pub(super) fn to_float<S: Simd>(numbers: u32x16<S>) -> f32x16<S> {
    numbers.bitcast::<i32x16<S>>().to_float()
}

/// Clamps to the range from 0 to `most`, and rounds down. Instruction sets differ in how they convert floats that are
/// out of range, so the clamp comes first.
#[inline(always)]
pub(super) fn floor_clamped<S: Simd>(numbers: f32x16<S>, most: f32) -> u32x16<S> {
    numbers.max(0.0).min(most).to_int::<i32x16<S>>().bitcast()
}

/// Adding this leaves the nearest whole number in a float's low bits, in the same way on every CPU.
pub(super) const ROUNDING_BIAS: f32 = 12_582_912.0;

/// The low 16 bits of each float, those of `low` below those of `high`.
#[inline(always)]
pub(super) fn pack_low_halves<S: Simd>(low: f32x16<S>, high: f32x16<S>) -> u32x16<S> {
    (low.bitcast::<u32x16<S>>() & 0xffff) | (high.bitcast::<u32x16<S>>() << 16)
}

/// The rows of a tile's mask, from the first that has a pixel to the last.
#[inline(always)]
pub(super) fn row_range<S: Simd>(simd: S, mask: [u16; TILE]) -> std::ops::Range<usize> {
    let rows = u16x16::load_array(simd, mask).simd_ne(0).to_bitmask() as u16;
    rows.trailing_zeros() as usize..TILE - rows.leading_zeros() as usize
}

/// Writes the lanes of `colours` that have a bit in `mask`.
#[inline(always)]
pub(super) fn store_masked<S: Simd>(colours: u32x16<S>, mask: u16, out: &mut [u32]) {
    let simd = colours.simd;
    let out = &mut out[..TILE];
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

/// A write mask for memory that is already in the cache, applied by load, select and store.
#[derive(Clone, Copy)]
pub(super) struct WriteMask<S: Simd>(u32x16<S>);

impl<S: Simd> WriteMask<S> {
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
    pub(super) fn store(self, new: f32x16<S>, slot: &mut [f32; TILE]) {
        let old: u32x16<S> = f32x16::load_array(new.simd, *slot).bitcast();
        *slot = ((new.bitcast::<u32x16<S>>() & self.0) | (old & !self.0)).bitcast::<f32x16<S>>().to_array();
    }
}

/// Prefetches `memory[index]` into the cache. The index may be past the end.
#[inline(always)]
pub(super) fn prefetch<T>(memory: &[T], index: usize) {
    let _address = memory.as_ptr().wrapping_add(index);
    #[cfg(target_arch = "x86_64")]
    // SAFETY: a prefetch is only a hint, and never faults.
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(_address.cast())
    };
}

/// Interpolates each byte from `from` to `to`, by `share` 256ths.
#[inline(always)]
pub(super) fn mix<S: Simd>(from: u32x16<S>, to: u32x16<S>, share: u32x16<S>) -> u32x16<S> {
    let share: u16x32<S> = (share | (share << 16)).bitcast();
    let from: u16x32<S> = from.bitcast();
    let to: u16x32<S> = to.bitcast();
    let even = ((to & 255) - (from & 255)) * share + (from << 8);
    let odd = ((to >> 8) - (from >> 8)) * share + (from & 0xff00);
    ((even >> 8) | (odd & 0xff00)).bitcast()
}

/// The entries of `table` at `indices`. An index past the end gives the last entry.
#[inline(always)]
pub(super) fn gather<S: Simd>(table: &[u32], indices: u32x16<S>) -> u32x16<S> {
    let last = table.len().min(i32::MAX as usize).checked_sub(1).expect("tables are never empty");
    let simd = indices.simd;
    let indices = indices.min(last as u32).to_array();
    #[cfg(target_arch = "x86_64")]
    if let Some(avx512) = simd.level().as_avx512() {
        let indices = u32x16::load_array(avx512, indices).into();
        // SAFETY: the token proves that the CPU has the instruction, and every index is in `table`.
        let found = unsafe { std::arch::x86_64::_mm512_i32gather_epi32::<4>(indices, table.as_ptr().cast()) };
        return u32x16::load_array(simd, u32x16::simd_from(avx512, found).to_array());
    }
    let mut found = [0; TILE];
    for (found, index) in found.iter_mut().zip(indices) {
        // SAFETY: every index is at most `last`, which is in `table`.
        *found = unsafe { *table.get_unchecked(index as usize) };
    }
    u32x16::load_array(simd, found)
}

//! Reads the texels of a tile. It is the costliest step of a frame, and the only one with code for particular CPUs;
//! every path gives the same texels. A place is a column in the low half of a lane, and a row in the high half.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{i16x32, u16x32, u32x4, u32x16};

use super::lanes::{TILE, Tile, vectorized};

/// Rows of texels. Sides and pitch are below 2^15.
#[derive(Clone, Copy)]
pub(super) struct Sheet<'a> {
    /// Never empty. It may go on past the last row.
    pub(super) texels: &'a [u32],
    pub(super) pitch: usize,
    pub(super) size: [u32; 2],
}

/// A way to look up the texels of a [`Footprint`], by places that count from its corner.
pub(super) trait Lookup<S: Simd> {
    fn at(&self, places: u32x16<S>) -> u32x16<S>;
}

/// A loop that is compiled once for each kind of [`Lookup`].
pub(super) trait Reader<S: Simd> {
    fn read(self, lookup: impl Lookup<S>);
}

/// The part of a sheet that a tile shows.
#[derive(Clone, Copy)]
pub(super) struct Footprint<'a> {
    /// From its top left corner on.
    texels: &'a [u32],
    /// Small, so that the compiler can see that no sum of rows overflows.
    pitch: u16,
    /// Its last column and row.
    reach: [usize; 2],
}

impl<'a> Footprint<'a> {
    /// The texels from the place `corner` to `reach` beyond it.
    #[inline(always)]
    pub(super) fn new(sheet: Sheet<'a>, corner: u32, reach: u32) -> Self {
        let texels = &sheet.texels[(corner >> 16) as usize * sheet.pitch + (corner & 0xffff) as usize..];
        Self { texels, pitch: sheet.pitch as u16, reach: [(reach & 0xffff) as usize, (reach >> 16) as usize] }
    }

    /// Runs `reader` with the fastest lookup that will do.
    #[inline(always)]
    pub(super) fn lend<S: Simd>(self, simd: S, reader: impl Reader<S>) {
        // A constant test for AVX-512, so that other instruction sets do not even compile this.
        #[cfg(target_arch = "x86_64")]
        if const { S::u32s::LEN == TILE } {
            match registers::needed(&self) {
                0..=2 => return reader.read(registers::Held::<S, 2>::load(simd, &self)),
                3..=4 => return reader.read(registers::Held::<S, 4>::load(simd, &self)),
                5..=8 => return reader.read(registers::Held::<S, 8>::load(simd, &self)),
                9..=16 => return reader.read(registers::Held::<S, 16>::load(simd, &self)),
                _ => {}
            }
        }
        reader.read(Gathered { texels: self.texels, weights: weights(simd, self.pitch.into()) });
    }
}

struct Gathered<'a, S: Simd> {
    texels: &'a [u32],
    weights: i16x32<S>,
}

impl<S: Simd> Lookup<S> for Gathered<'_, S> {
    #[inline(always)]
    fn at(&self, places: u32x16<S>) -> u32x16<S> {
        gather(self.texels, offsets(places, self.weights))
    }
}

#[inline(always)]
fn weights<S: Simd>(simd: S, pitch: usize) -> i16x32<S> {
    u32x16::splat(simd, (pitch as u32) << 16 | 1).bitcast()
}

/// The column plus the row times the pitch.
#[inline(always)]
fn offsets<S: Simd>(places: u32x16<S>, weights: i16x32<S>) -> u32x16<S> {
    places.bitcast::<i16x32<S>>().pairwise_dot_product(weights).bitcast()
}

/// Replaces each place in `rows` of `tile` with the texel there.
#[inline(never)]
pub(super) fn fetch<S: Simd>(simd: S, sheet: Sheet, rows: Range<usize>, tile: &mut Tile<u32>) {
    struct InPlace<'a, S>(S, &'a mut [[u32; TILE]], u32);
    impl<S: Simd> Reader<S> for InPlace<'_, S> {
        #[inline(always)]
        fn read(self, lookup: impl Lookup<S>) {
            let Self(simd, rows, corner) = self;
            for row in rows {
                *row = lookup.at(u32x16::load_array(simd, *row) - corner).to_array();
            }
        }
    }
    vectorized!(simd, {
        let (mut low, mut high) = (u16x32::splat(simd, u16::MAX), u16x32::splat(simd, 0));
        for row in &tile.0[rows.clone()] {
            let places: u16x32<S> = u32x16::load_array(simd, *row).bitcast();
            (low, high) = (low.min(places), high.max(places));
        }
        let corner = least_halves(low);
        Footprint::new(sheet, corner, !least_halves(!high) - corner)
            .lend(simd, InPlace(simd, &mut tile.0[rows], corner));
    });
}

/// The least low half and the least high half of sixteen pairs.
#[inline(always)]
fn least_halves<S: Simd>(pairs: u16x32<S>) -> u32 {
    let (first, second) = pairs.split();
    let (first, second) = first.min(second).split();
    let pairs = first.min(second);
    let pairs = pairs.min(pairs.slide::<4>(pairs));
    pairs.min(pairs.slide::<2>(pairs)).bitcast::<u32x4<S>>()[0]
}

/// The entries of `table` at `indices`. An index past the end gives the last.
#[inline(always)]
pub(super) fn gather<S: Simd>(table: &[u32], indices: u32x16<S>) -> u32x16<S> {
    let last = table.len().min(i32::MAX as usize).checked_sub(1).expect("tables are never empty");
    let (simd, indices) = (indices.simd, indices.min(last as u32).to_array());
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

/// Mip-mapping keeps texels larger than pixels, so most tiles show at most 256 of them. Those fit in AVX-512's
/// registers, and picking from registers is several times as fast as gathering from memory.
#[cfg(target_arch = "x86_64")]
mod registers {
    use fearless_simd::prelude::*;
    use fearless_simd::{Avx512, i16x32, u32x8, u32x16};

    use super::{Footprint, Lookup, TILE, offsets, weights};

    /// The width that a footprint's rows are held at: half a register, one, or two.
    #[inline(always)]
    fn width(footprint: &Footprint) -> usize {
        2 << (footprint.reach[0] | 7).ilog2()
    }

    /// How many registers a footprint would fill.
    #[inline(always)]
    pub(super) fn needed(footprint: &Footprint) -> usize {
        let (width, down) = (width(footprint), footprint.reach[1]);
        let can_load = width <= 2 * TILE && down * usize::from(footprint.pitch) + width <= footprint.texels.len();
        if can_load { ((down + 1) * width).div_ceil(TILE) } else { usize::MAX }
    }

    pub(super) struct Held<S: Simd, const COUNT: usize> {
        registers: [u32x16<S>; COUNT],
        weights: i16x32<S>,
    }

    impl<S: Simd, const COUNT: usize> Held<S, COUNT> {
        #[inline(always)]
        pub(super) fn load(simd: S, footprint: &Footprint) -> Self {
            let (mut registers, width) = ([u32x16::splat(simd, 0); COUNT], width(footprint));
            let (pitch, last) = (usize::from(footprint.pitch), footprint.reach[1] * usize::from(footprint.pitch));
            let texels = &footprint.texels[..last + width];
            // SAFETY: a row starts at `last` at the latest, and `texels` goes on for `width` from there.
            let row = |row: usize| unsafe { texels.get_unchecked((row * pitch).min(last)..).get_unchecked(..width) };
            if width < TILE {
                for (index, register) in registers.iter_mut().enumerate() {
                    let upper = u32x8::from_slice(simd, &row(2 * index)[..TILE / 2]);
                    *register = upper.combine(u32x8::from_slice(simd, &row(2 * index + 1)[..TILE / 2]));
                }
            } else if width == TILE {
                for (index, register) in registers.iter_mut().enumerate() {
                    *register = u32x16::from_slice(simd, &row(index)[..TILE]);
                }
            } else {
                for (index, register) in registers.iter_mut().enumerate() {
                    *register = u32x16::from_slice(simd, &row(index / 2)[index % 2 * TILE..][..TILE]);
                }
            }
            Self { registers, weights: weights(simd, width) }
        }
    }

    impl<S: Simd, const COUNT: usize> Lookup<S> for Held<S, COUNT> {
        /// Picks from each pair of registers by an index's low five bits, then among the pairs by each higher bit.
        #[inline(always)]
        fn at(&self, places: u32x16<S>) -> u32x16<S> {
            let (indices, mut found) = (offsets(places, self.weights), self.registers);
            for pair in 0..COUNT / 2 {
                found[pair] = pick(found[2 * pair], found[2 * pair + 1], indices);
            }
            for bit in 0..COUNT.ilog2() - 1 {
                let is_first = (indices & (32 << bit)).simd_eq(0);
                for pair in 0..COUNT >> (bit + 2) {
                    found[pair] = is_first.select(found[2 * pair], found[2 * pair + 1]);
                }
            }
            found[0]
        }
    }

    #[inline(always)]
    fn pick<S: Simd>(first: u32x16<S>, second: u32x16<S>, indices: u32x16<S>) -> u32x16<S> {
        fearless_simd::kernel!(
            #[inline(always)]
            fn permute(simd: Avx512, first: [u32; TILE], second: [u32; TILE], indices: [u32; TILE]) -> [u32; TILE] {
                let (first, second) = (u32x16::load_array(simd, first).into(), u32x16::load_array(simd, second).into());
                let found = std::arch::x86_64::_mm512_permutex2var_epi32(
                    first,
                    u32x16::load_array(simd, indices).into(),
                    second,
                );
                u32x16::<Avx512>::simd_from(simd, found).to_array()
            }
        );
        let avx512 = first.simd.level().as_avx512().expect("only AVX-512 holds texels in registers");
        u32x16::load_array(first.simd, permute(avx512, *first, *second, *indices))
    }
}

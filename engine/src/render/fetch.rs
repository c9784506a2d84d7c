//! Reads the texels of a tile. It is the costliest step of a frame, and the only one with code for particular CPUs;
//! every path gives the same texels.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{i16x32, u32x16};

use super::lanes::{TILE, Tile};

/// Rows of texels. Sides and pitch are below 2^15.
#[derive(Clone, Copy)]
pub(super) struct Sheet<'a> {
    /// Never empty. It may go on past the last row.
    pub(super) texels: &'a [u32],
    pub(super) pitch: usize,
    pub(super) size: [u32; 2],
}

/// Replaces each place in `rows` of `tile`, a column in its low half and a row in its high half, with the texel there.
#[inline(always)]
pub(super) fn fetch<S: Simd>(simd: S, sheet: Sheet, rows: Range<usize>, tile: &mut Tile<u32>) {
    let rows = &mut tile.0[rows];
    #[cfg(target_arch = "x86_64")]
    if let Some(avx512) = simd.level().as_avx512()
        && x86::fetch_from_registers(avx512, sheet, rows)
    {
        return;
    }
    for row in rows {
        *row = gather(sheet.texels, offsets(u32x16::load_array(simd, *row), sheet.pitch)).to_array();
    }
}

/// The column plus the row times `pitch`.
#[inline(always)]
fn offsets<S: Simd>(places: u32x16<S>, pitch: usize) -> u32x16<S> {
    let weights: i16x32<S> = u32x16::splat(places.simd, (pitch as u32) << 16 | 1).bitcast();
    places.bitcast::<i16x32<S>>().pairwise_dot_product(weights).bitcast()
}

/// The entries of `table` at `indices`. An index past the end gives the last.
#[inline(always)]
pub(super) fn gather<S: Simd>(table: &[u32], indices: u32x16<S>) -> u32x16<S> {
    let last = table.len().min(i32::MAX as usize).checked_sub(1).expect("tables are never empty");
    let (simd, indices) = (indices.simd, indices.min(last as u32));
    #[cfg(target_arch = "x86_64")]
    if let Some(avx512) = simd.level().as_avx512() {
        // SAFETY: every index is at most `last`, which is in `table`.
        return u32x16::load_array(simd, unsafe { x86::gather_16(avx512, table, indices.to_array()) });
    }
    let mut found = [0; TILE];
    for (found, index) in found.iter_mut().zip(indices.to_array()) {
        // SAFETY: every index is at most `last`, which is in `table`.
        *found = unsafe { *table.get_unchecked(index as usize) };
    }
    u32x16::load_array(simd, found)
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::{_mm512_i32gather_epi32, _mm512_permutex2var_epi32};

    use fearless_simd::prelude::*;
    use fearless_simd::{Avx512, u16x32, u32x16};

    use super::{Sheet, TILE, offsets};

    type Row = u32x16<Avx512>;

    /// # Safety
    /// Every index must be in `table`, and below 2^31.
    #[inline(always)]
    pub(super) unsafe fn gather_16(simd: Avx512, table: &[u32], indices: [u32; TILE]) -> [u32; TILE] {
        // SAFETY: the token proves that the CPU has the instruction, and the caller that the reads are in bounds.
        let found =
            unsafe { _mm512_i32gather_epi32::<4>(Row::load_array(simd, indices).into(), table.as_ptr().cast()) };
        Row::simd_from(simd, found).to_array()
    }

    /// Mip-mapping keeps texels larger than pixels, so most tiles show at most 16 by 16 of them. Those fit in
    /// registers, and picking from registers is several times as fast as gathering from memory.
    #[inline(always)]
    pub(super) fn fetch_from_registers(simd: Avx512, sheet: Sheet, rows: &mut [[u32; TILE]]) -> bool {
        let (mut low, mut high) = (u16x32::splat(simd, u16::MAX), u16x32::splat(simd, 0));
        for row in rows.iter() {
            let places: u16x32<Avx512> = Row::load_array(simd, *row).bitcast();
            (low, high) = (low.min(places), high.max(places));
        }
        let corner = least_halves(low);
        let reach = (!least_halves(!high)).wrapping_sub(corner);
        let (across, down) = ((reach & 0xffff) as usize, (reach >> 16) as usize);
        let start = (corner >> 16) as usize * sheet.pitch + (corner & 0xffff) as usize;
        match sheet.texels.get(start..start + down * sheet.pitch + TILE) {
            Some(texels) if across < TILE && down < TILE => {
                let window = Window { texels, pitch: sheet.pitch, corner, down };
                match down {
                    0..4 => window.pick::<4>(simd, rows),
                    4..8 => window.pick::<8>(simd, rows),
                    _ => window.pick::<16>(simd, rows),
                }
                true
            }
            _ => false,
        }
    }

    /// The least low half and the least high half of sixteen pairs.
    #[inline(always)]
    fn least_halves(pairs: u16x32<Avx512>) -> u32 {
        let (first, second) = pairs.split();
        let (first, second) = first.min(second).split();
        let pairs = first.min(second);
        let pairs = pairs.min(pairs.rotate_elements_left::<4>());
        pairs.min(pairs.rotate_elements_left::<2>()).bitcast::<fearless_simd::u32x4<Avx512>>()[0]
    }

    /// The texels from the place `corner` to `down` rows below it.
    struct Window<'a> {
        texels: &'a [u32],
        pitch: usize,
        corner: u32,
        down: usize,
    }

    impl Window<'_> {
        #[inline(always)]
        fn pick<const LINES: usize>(&self, simd: Avx512, rows: &mut [[u32; TILE]]) {
            let mut lines = [Row::splat(simd, 0); LINES];
            for (number, line) in lines.iter_mut().enumerate() {
                *line = Row::from_slice(simd, &self.texels[number.min(self.down) * self.pitch..][..TILE]);
            }
            for row in rows {
                let indices = offsets(Row::load_array(simd, *row) - self.corner, TILE);
                let mut found = pick_from_four(&lines[..4], indices);
                for first in (4..LINES).step_by(4) {
                    let is_here = indices.simd_ge((first * TILE) as u32);
                    found = is_here.select(pick_from_four(&lines[first..], indices), found);
                }
                *row = found.to_array();
            }
        }
    }

    #[inline(always)]
    fn pick_from_four(lines: &[Row], indices: Row) -> Row {
        let (simd, is_upper) = (indices.simd, (indices & 32).simd_eq(0));
        is_upper
            .select(pick_from_two(simd, lines[0], lines[1], indices), pick_from_two(simd, lines[2], lines[3], indices))
    }

    fearless_simd::kernel!(
        #[inline(always)]
        fn pick_from_two(simd: Avx512, first: Row, second: Row, indices: Row) -> Row {
            _mm512_permutex2var_epi32(first.into(), indices.into(), second.into()).simd_into(simd)
        }
    );
}

//! Reading from scattered places in memory.

use fearless_simd::prelude::*;
use fearless_simd::u32x16;

use super::tile::TILE;

/// Prefetches `memory[index]` into the cache. The index may be past the end.
#[inline(always)]
pub(crate) fn prefetch<T>(memory: &[T], index: usize) {
    let _address = memory.as_ptr().wrapping_add(index);
    #[cfg(target_arch = "x86_64")]
    // SAFETY: a prefetch is only a hint, and never faults.
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(_address.cast())
    };
}

/// Indices that are within a table, kept in memory. A loop that only gathers overlaps its cache misses, and loading an
/// index is faster than extracting it from a register, so indices are best worked out in an earlier loop.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(crate) struct Gather<'a> {
    indices: [u32; TILE],
    table: &'a [u32],
}

impl<'a> Gather<'a> {
    pub(crate) const EMPTY: Self = Self { indices: [0; TILE], table: &[0] };

    /// An index past the end gives the last entry.
    #[inline(always)]
    pub(crate) fn new<S: Simd>(table: &'a [u32], indices: u32x16<S>) -> Self {
        let last = table.len().min(i32::MAX as usize).checked_sub(1).expect("tables are never empty");
        Self { indices: indices.min(last as u32).to_array(), table }
    }

    #[inline(always)]
    pub(crate) fn load<S: Simd>(&self, simd: S) -> u32x16<S> {
        #[cfg(target_arch = "x86_64")]
        if let Some(avx512) = simd.level().as_avx512() {
            let indices = u32x16::load_array(avx512, self.indices).into();
            // SAFETY: the token proves that the CPU has the instruction, and every index is in the table.
            let found = unsafe { std::arch::x86_64::_mm512_i32gather_epi32::<4>(indices, self.table.as_ptr().cast()) };
            return u32x16::load_array(simd, u32x16::simd_from(avx512, found).to_array());
        }
        let mut found = [0; TILE];
        for (found, &index) in found.iter_mut().zip(&self.indices) {
            // SAFETY: `new` has kept every index in the table.
            *found = unsafe { *self.table.get_unchecked(index as usize) };
        }
        u32x16::load_array(simd, found)
    }
}

/// The entries of `table` at `indices`. An index past the end gives the last entry.
#[inline(always)]
pub(crate) fn gather<S: Simd>(table: &[u32], indices: u32x16<S>) -> u32x16<S> {
    std::hint::black_box(&Gather::new(table, indices)).load(indices.simd)
}

/// A table must go on for this many entries after the last index that [`gather_neighbours`] is given.
pub(super) const NEIGHBOUR_PADDING: usize = 8;

/// The entries of `table` at `indices`, and the entries after those. Each index is the same as the last, or one more.
#[inline(always)]
pub(super) fn gather_neighbours<S: Simd>(table: &[u32], indices: u32x16<S>) -> [u32x16<S>; 2] {
    #[cfg(target_arch = "x86_64")]
    if let Some(avx2) = indices.simd.level().as_avx2() {
        use fearless_simd::u32x8;
        let (low, high) = u32x16::load_array(avx2, *indices).split();
        let mut found = [[low; 2]; 2];
        for (half, &indices) in [low, high].iter().enumerate() {
            let near = &table[indices[0] as usize..][..=NEIGHBOUR_PADDING];
            for (offset, found) in found.iter_mut().enumerate() {
                let entries = u32x8::from_slice(avx2, &near[offset..][..8]).into();
                // SAFETY: the token proves that the CPU has the instruction.
                let chosen =
                    unsafe { std::arch::x86_64::_mm256_permutevar8x32_epi32(entries, (indices - indices[0]).into()) };
                found[half] = u32x8::simd_from(avx2, chosen);
            }
        }
        let [at, after] = found;
        return [
            u32x16::load_array(indices.simd, *at[0].combine(at[1])),
            u32x16::load_array(indices.simd, *after[0].combine(after[1])),
        ];
    }
    [gather(table, indices), gather(table, indices + 1)]
}

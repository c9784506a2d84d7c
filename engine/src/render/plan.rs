//! Works out which texels each tile of a lit surface shows, before any is shaded. An open view reads more of them than
//! a CPU's caches hold, so they must be asked for ahead of time, from one face into the next.

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, mask32x16, u32x16};

use super::coverage::Patch;
use super::lanes::{TILE, counting, prefetch, vectorized, whole};
use super::paint::Paint;
use super::surfaces::Placed;

/// The most that the nearness may change down a stepped tile, as a share of itself. Stepping then strays from true
/// perspective by at most four times this in pixels, which is half of one.
const MOST_CHANGE: f32 = 1.0 / 8.0;
/// The most texels that a stepped tile spans, which its fixed point allows.
const MOST_TEXELS: f32 = 30.0;
/// Texels are asked for this many tiles before they are needed.
pub(super) const TILES_AHEAD: usize = 3;
/// A tile that spans more rows or columns than this skips most of their texels, so they are not asked for.
const MOST_ASKED: usize = 48;
/// A tile that spans fewer shares its cache lines with its neighbours, and need not ask for exactly its own.
const FEW_TEXELS: usize = 4;

/// The part of a lit surface that one patch's tile shows.
#[derive(Clone, Copy, Default)]
pub(super) struct Plan {
    /// Its first place, and how far beyond that its last is.
    pub(super) corner: u32,
    pub(super) reach: u32,
    /// Where that first place is in the cache.
    start: u32,
    pitch: u16,
    /// Whether its perspective is weak enough to be stepped.
    pub(super) is_steppable: bool,
}

impl Plan {
    /// Asks for its texels from the `cache` of surfaces.
    #[inline(always)]
    pub(super) fn prefetch(&self, cache: &[u32]) {
        let (across, down) = ((self.reach & 0xffff) as usize, (self.reach >> 16) as usize);
        let (start, pitch) = (self.start as usize, usize::from(self.pitch));
        if across.max(down) < FEW_TEXELS {
            (0..FEW_TEXELS).for_each(|row| prefetch(cache, start + row * pitch + across / 2));
        } else if across.max(down) < MOST_ASKED {
            // Rows are loaded in whole vectors, or halves of them.
            let end = across | if across < TILE / 2 { TILE / 2 - 1 } else { TILE - 1 };
            for first in (0..=down / 2).map(|pair| start + 2 * pair * pitch) {
                [0, end, pitch, pitch + end].into_iter().for_each(|offset| prefetch(cache, first + offset));
                if end > TILE {
                    [TILE, pitch + TILE].into_iter().for_each(|offset| prefetch(cache, first + offset));
                }
            }
        }
    }
}

/// Adds a plan for each of a face's `patches` in a band, sixteen at a time, by the corners of their tiles.
#[inline(never)]
pub(super) fn add<S: Simd>(
    simd: S,
    paint: &Paint,
    surface: Placed,
    band: usize,
    patches: &[Patch],
    plans: &mut Vec<Plan>,
) {
    vectorized!(simd, {
        let least_nearness = paint.nearness.down.abs() * (TILE as f32 / MOST_CHANGE) + f32::EPSILON;
        for patches in patches.chunks(TILE) {
            let first = patches[0].column;
            let mut left = counting(simd, first as f32);
            if patches[patches.len() - 1].column - first >= patches.len() as u32 {
                left.iter_mut().zip(patches).for_each(|(left, patch)| *left = patch.column as f32);
            }
            left *= TILE as f32;
            let (mut low, mut high) = ([f32x16::splat(simd, f32::MAX); 2], [f32x16::splat(simd, f32::MIN); 2]);
            let mut steppable = mask32x16::splat(simd, true);
            for y in [(band * TILE) as f32, ((band + 1) * TILE) as f32] {
                for x in [left, left + (TILE - 1) as f32] {
                    let nearness = paint.nearness.on_row(x, y);
                    let distance = f32x16::splat(simd, 1.0) / nearness;
                    steppable &= nearness.simd_gt(least_nearness);
                    for axis in 0..2 {
                        let place = paint.place[axis].on_row(x, y) * distance;
                        (low[axis], high[axis]) = (low[axis].min(place), high[axis].max(place));
                    }
                }
            }
            let (mut corners, mut lasts) = (u32x16::splat(simd, 0), u32x16::splat(simd, 0));
            for axis in 0..2 {
                let last = f32::from(surface.size[axis] - 1);
                steppable &= (high[axis] - low[axis]).simd_lt(MOST_TEXELS);
                corners |= whole(low[axis] + 0.5, last) << (16 * axis as u32);
                lasts |= whole(high[axis] + 0.5, last) << (16 * axis as u32);
            }
            let starts = (corners >> 16) * u32::from(surface.pitch) + (corners & 0xffff) + surface.start;
            let (corners, reaches, starts) = (corners.to_array(), (lasts - corners).to_array(), starts.to_array());
            let steppable = steppable.to_bitmask();
            plans.extend((0..patches.len()).map(|index| Plan {
                corner: corners[index],
                reach: reaches[index],
                start: starts[index],
                pitch: surface.pitch,
                is_steppable: steppable >> index & 1 == 1,
            }));
        }
    })
}

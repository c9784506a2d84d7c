//! Regions: a surface is cut into up to 8 by 8 of them, so that only the parts that are in view and out of date are built.

use std::ops::{BitAnd, BitOr, BitOrAssign, Not, Range};

use glam::{IVec2, Vec2};

use crate::render::simd::TILE;

const ACROSS: usize = 8;
/// A region is at least 32 texels each way, so that it is made of whole vectors and worth its setup.
const MIN_SHIFT: u32 = 5;

/// A set of the regions of one surface: a byte for each row of them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Regions(u64);

/// A rectangle of a surface, in whole vectors.
#[derive(Clone)]
pub(crate) struct TexelRect {
    pub(crate) vectors: Range<usize>,
    pub(crate) rows: Range<usize>,
}

/// The log2 of the sides of a region in a surface of `size`.
#[inline(always)]
fn shifts(size: IVec2) -> [u32; 2] {
    size.to_array().map(|side| (side as u32).next_power_of_two().ilog2().saturating_sub(ACROSS.ilog2()).max(MIN_SHIFT))
}

impl Regions {
    pub(crate) const NONE: Self = Self(0);
    pub(crate) const ALL: Self = Self(u64::MAX);

    /// Those that hold a texel from `low` to `high` in a surface of `size`.
    #[inline(always)]
    pub(crate) fn between(low: Vec2, high: Vec2, size: IVec2) -> Self {
        if high.cmplt(Vec2::ZERO).any() || low.cmpge(size.as_vec2()).any() {
            return Self::NONE;
        }
        let shifts = shifts(size);
        let region = |texel: f32, axis: usize| (texel as u32).min(size[axis] as u32 - 1) >> shifts[axis];
        let columns = u8::MAX << region(low.x, 0) & u8::MAX >> (7 - region(high.x, 0));
        let rows = u64::MAX << (8 * region(low.y, 1)) & u64::MAX >> (8 * (7 - region(high.y, 1)));
        Self(u64::from_le_bytes([columns; ACROSS]) & rows)
    }

    /// Rectangles that cover the regions in a surface of `size`, and do not overlap.
    pub(crate) fn rects(self, size: IVec2) -> impl Iterator<Item = TexelRect> {
        let [across, down] = shifts(size);
        let [width, height] = size.to_array().map(|side| side as usize);
        let spans =
            self.0.to_le_bytes().map(|row| row.trailing_zeros() as usize..ACROSS - row.leading_zeros() as usize);
        let mut next = 0;
        let runs = std::iter::from_fn(move || {
            let first = next;
            let span = spans.get(first).filter(|_| first << down < height)?;
            next += spans[first..].iter().take_while(|&other| other == span).count();
            let vectors = (span.start << across) / TILE..(span.end << across).min(width).div_ceil(TILE);
            Some(TexelRect { vectors, rows: first << down..(next << down).min(height) })
        });
        runs.filter(|rect| !rect.vectors.is_empty())
    }
}

impl BitOr for Regions {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitOrAssign for Regions {
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}

impl BitAnd for Regions {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl Not for Regions {
    type Output = Self;

    fn not(self) -> Self {
        Self(!self.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn rects(regions: Regions, size: IVec2) -> Vec<(Range<usize>, Range<usize>)> {
        regions.rects(size).map(|rect| (rect.vectors, rect.rows)).collect()
    }

    #[test]
    fn all_regions_are_one_rectangle_of_the_surface() {
        assert_eq!(rects(Regions::ALL, IVec2::new(1, 1)), [(0..1, 0..1)]);
        assert_eq!(rects(Regions::ALL, IVec2::new(300, 1024)), [(0..19, 0..1024)]);
    }

    #[test]
    fn separate_texels_give_separate_rectangles() {
        let size = IVec2::new(512, 100);
        let at = |x, y| Regions::between(Vec2::new(x, y), Vec2::new(x, y), size);
        assert_eq!(rects(at(70.0, 5.0) | at(511.0, 99.0), size), [(4..8, 0..32), (28..32, 96..100)]);
        assert_eq!(at(-1.0, 5.0), Regions::NONE);
        assert_eq!(at(5.0, 100.0), Regions::NONE);
    }
}

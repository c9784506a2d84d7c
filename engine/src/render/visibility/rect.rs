//! Rectangles of pixels, for scissors and screen bounds.

use std::ops::Range;

use crate::render::simd::TILE;

/// The pixels from `left` and `top` up to, but not including, `right` and `bottom`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Rect {
    pub(crate) left: u16,
    pub(crate) top: u16,
    pub(crate) right: u16,
    pub(crate) bottom: u16,
}

impl Rect {
    /// Has no pixels, and adds nothing to a union.
    pub(crate) const EMPTY: Self = Self { left: u16::MAX, top: u16::MAX, right: 0, bottom: 0 };

    #[inline(always)]
    pub(crate) fn is_empty(self) -> bool {
        self.left >= self.right || self.top >= self.bottom
    }

    #[inline(always)]
    pub(crate) fn union(self, other: Self) -> Self {
        let left = self.left.min(other.left);
        let top = self.top.min(other.top);
        Self { left, top, right: self.right.max(other.right), bottom: self.bottom.max(other.bottom) }
    }

    #[inline(always)]
    pub(crate) fn intersection(self, other: Self) -> Self {
        let left = self.left.max(other.left);
        let top = self.top.max(other.top);
        Self { left, top, right: self.right.min(other.right), bottom: self.bottom.min(other.bottom) }
    }

    /// The bands (rows of tiles) that the rectangle touches.
    #[inline(always)]
    pub(crate) fn bands(self) -> Range<usize> {
        usize::from(self.top) / TILE..usize::from(self.bottom).div_ceil(TILE)
    }

    /// A bit for each pixel across the tiles at `column` that is between the rectangle's sides.
    #[inline(always)]
    pub(crate) fn column_mask(self, column: usize) -> u16 {
        let from = |x: u16| u16::MAX.unbounded_shl(usize::from(x).saturating_sub(column * TILE) as u32);
        from(self.left) & !from(self.right)
    }

    /// The tile columns that the rectangle touches.
    #[inline(always)]
    pub(crate) fn columns(self) -> Range<usize> {
        usize::from(self.left) / TILE..usize::from(self.right).div_ceil(TILE)
    }
}

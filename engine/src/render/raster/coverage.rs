//! Coverage buffer (span buffer): one bit for each pixel, in tiles of 16 by 16. A pixel is open until an opaque face
//! covers it. A polygon's spans are clipped against a whole tile at once, and the visible rest is stored as a
//! [`SpanTile`] to be shaded later.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::u16x16;

use super::scan::{Edge, ProjectedPolygon, Spans};
use crate::bit_set::BitSet;
use crate::render::simd::{ROWS, TILE, vectorized};
use crate::render::visibility::Rect;

/// Polygons that occlude nothing could pile up without limit. Once a band's list has this many tiles, further opaque
/// polygons do occlude, and further translucent ones are dropped. It is 546 layers across 1920 pixels.
const MAX_TILES_PER_BAND: usize = 1 << 16;

/// The spans of one polygon in one tile.
#[derive(Clone, Copy, Debug)]
pub(crate) struct SpanTile {
    /// For each row, a bit for each pixel, with the leftmost lowest. Never all 0.
    pub(crate) mask: [u16; TILE],
    pub(crate) column: u32,
    /// The index of the face in its strip's `faces`. Entity polygons leave it 0.
    pub(crate) face: u32,
}

/// Which list a polygon's tiles go to, and whether they close their pixels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum SpanKind {
    /// Opaque, and hides the polygons inserted later.
    Occluding,
    /// Opaque, but later polygons are kept and drawn over: the painter's algorithm.
    Overdrawn,
    Translucent,
}

/// One row of tiles.
#[derive(Default)]
pub(crate) struct Band {
    open: Vec<[u16; TILE]>,
    /// The tiles that have an open pixel. The masks of the other tiles are stale.
    open_tiles: BitSet,
    /// Nearest first.
    pub(crate) opaque: Vec<SpanTile>,
    /// Nearest first.
    pub(crate) translucent: Vec<SpanTile>,
}

impl Band {
    /// The pixels that no face covers.
    pub(crate) fn uncovered_tiles(&self) -> impl Iterator<Item = SpanTile> {
        self.open_tiles.iter().map(|column| SpanTile { mask: self.open[column], column: column as u32, face: 0 })
    }

    /// The open tiles among `columns` that are in one word of `open_tiles`.
    #[inline(always)]
    fn open_in(&self, word: usize, columns: &Range<usize>) -> WordBits {
        let from = |column: usize| u64::MAX.unbounded_shl(column.saturating_sub(word * 64) as u32);
        WordBits { word, bits: self.open_tiles.words()[word] & from(columns.start) & !from(columns.end) }
    }
}

/// The words of a bit set that hold `columns`.
#[inline(always)]
fn words(columns: &Range<usize>) -> Range<usize> {
    columns.start / 64..columns.end.div_ceil(64)
}

/// The indices that are set in one word of a bit set.
struct WordBits {
    word: usize,
    bits: u64,
}

impl Iterator for WordBits {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        let bit = (self.bits != 0).then_some(self.word * 64 + self.bits.trailing_zeros() as usize);
        self.bits &= self.bits.wrapping_sub(1);
        bit
    }
}

/// The open pixels and the visible spans of one strip.
#[derive(Default)]
pub(crate) struct CoverageBuffer {
    /// The strip's part of the frame.
    pub(super) rect: Rect,
    /// Indexed by band number in the frame. Bands outside `rect` are stale.
    bands: Vec<Band>,
    open_count: usize,
    /// How many spans the tiles hold, for the statistics.
    pub(super) spans: usize,
}

impl CoverageBuffer {
    /// The band with this number in the frame, which must be one of the strip's.
    #[inline(always)]
    pub(crate) fn band(&self, number: usize) -> &Band {
        &self.bands[number]
    }

    /// Closes every pixel and drops all spans. `rect` must be as wide as the frame, and start at the top of a band.
    pub(super) fn reset(&mut self, rect: Rect) {
        self.rect = rect;
        self.open_count = 0;
        self.spans = 0;
        self.bands.resize_with(self.bands.len().max(rect.bands().end), Band::default);
        let columns = rect.columns().end;
        for band in &mut self.bands[rect.bands()] {
            band.open.resize(columns, [0; TILE]);
            band.open_tiles.reset(columns);
            band.opaque.clear();
            band.translucent.clear();
        }
    }

    /// Opens every pixel.
    pub(super) fn open_all(&mut self) {
        let columns = self.rect.columns().end;
        let bottom = usize::from(self.rect.bottom);
        let last = u16::MAX >> (columns * TILE - usize::from(self.rect.right));
        for number in self.rect.bands() {
            let band = &mut self.bands[number];
            let mask = |row_mask| std::array::from_fn(|row| if number * TILE + row < bottom { row_mask } else { 0 });
            band.open.fill(mask(u16::MAX));
            band.open[columns - 1] = mask(last);
            band.open_tiles.words_mut().fill(u64::MAX);
            band.open_tiles.words_mut()[(columns - 1) / 64] >>= columns.next_multiple_of(64) - columns;
            self.open_count += columns;
        }
    }

    /// Opens the pixels of a polygon.
    #[inline(never)]
    pub(super) fn open<S: Simd>(&mut self, simd: S, projected: &ProjectedPolygon, edges: &[Edge]) {
        vectorized!(simd, {
            for number in projected.rect.intersection(self.rect).bands() {
                let spans = Spans::new(simd, &edges[projected.edges.clone()], number, self.rect.right);
                let rows = (usize::from(self.rect.bottom) - number * TILE).min(TILE);
                for column in spans.columns() {
                    let mut mask = spans.mask(column).to_array();
                    mask[rows..].fill(0);
                    if mask != [0; TILE] {
                        self.open_tile(number, column, mask);
                    }
                }
            }
        })
    }

    /// Opens the pixels in `mask`, which has some, of one tile.
    #[inline(always)]
    pub(super) fn open_tile(&mut self, band: usize, column: usize, mask: [u16; TILE]) {
        let band = &mut self.bands[band];
        if band.open_tiles.insert(column) {
            band.open[column] = [0; TILE];
            self.open_count += 1;
        }
        band.open[column].iter_mut().zip(mask).for_each(|(row, more)| *row |= more);
    }

    #[inline(always)]
    pub(super) fn is_full(&self) -> bool {
        self.open_count == 0
    }

    /// Whether any pixel of `rect` is open. `rect` must lie within `self.rect`.
    #[inline(never)]
    pub(super) fn is_any_open<S: Simd>(&self, simd: S, rect: Rect) -> bool {
        vectorized!(simd, {
            if rect.is_empty() {
                return false;
            }
            let columns = rect.columns();
            for number in rect.bands() {
                let band = &self.bands[number];
                for word in words(&columns) {
                    for column in band.open_in(word, &columns) {
                        let open = u16x16::load_array(simd, band.open[column]) & rect.column_mask(column);
                        let rows = u16x16::load_array(simd, ROWS) + (number * TILE) as u16;
                        if (open.simd_ne(0) & rows.simd_ge(rect.top) & rows.simd_lt(rect.bottom)).any_true() {
                            return true;
                        }
                    }
                }
            }
            false
        })
    }

    /// Shrinks `rect` to the bounds of its open tiles. `rect` must lie within `self.rect`.
    #[inline(always)]
    pub(super) fn shrink_to_open(&self, rect: Rect) -> Rect {
        let columns = rect.columns();
        let mut open = Rect::EMPTY;
        for word in words(&columns) {
            let mut any = 0;
            for number in rect.bands() {
                let bits = self.bands[number].open_in(word, &columns).bits;
                let top = (number * TILE) as u16;
                any |= bits;
                open.top = open.top.min(if bits != 0 { top } else { u16::MAX });
                open.bottom = open.bottom.max(if bits != 0 { top + TILE as u16 } else { 0 });
            }
            if any != 0 {
                let pixel = |bit: u32| ((word * 64 + bit as usize) * TILE) as u16;
                open.left = open.left.min(pixel(any.trailing_zeros()));
                open.right = pixel(any.ilog2() + 1);
            }
        }
        rect.intersection(open)
    }

    /// Stores the spans of a polygon that fall on open pixels, and returns whether there were any.
    #[inline(never)]
    pub(super) fn insert<S: Simd>(&mut self, simd: S, edges: &[Edge], rect: Rect, kind: SpanKind, face: u32) -> bool {
        vectorized!(simd, {
            let mut is_kept = false;
            for number in rect.intersection(self.rect).bands() {
                let band = &mut self.bands[number];
                let closes = match kind {
                    SpanKind::Occluding => true,
                    SpanKind::Overdrawn => band.opaque.len() >= MAX_TILES_PER_BAND,
                    SpanKind::Translucent if band.translucent.len() >= MAX_TILES_PER_BAND => continue,
                    SpanKind::Translucent => false,
                };
                let bounded = rect.columns();
                if words(&bounded).all(|word| band.open_in(word, &bounded).bits == 0) {
                    continue;
                }
                let spans = Spans::new(simd, edges, number, self.rect.right);
                let columns = spans.columns();
                let whole = spans.whole_columns();
                let mut last = u16x16::splat(simd, 0);
                let mut starts = u16x16::splat(simd, 0);
                for word in words(&columns) {
                    for column in band.open_in(word, &columns) {
                        let open = u16x16::load_array(simd, band.open[column]);
                        let mask = if whole.contains(&column) { open } else { spans.mask(column) & open };
                        let begun = mask & !((mask << 1) | (last >> 15));
                        // Counting bits is slow, and a row of a tile seldom begins two spans.
                        starts +=
                            if (begun & (begun - 1)).simd_eq(0).all_true() { begun.min(1) } else { begun.count_ones() };
                        last = mask;
                        if mask.simd_eq(0).all_true() {
                            continue;
                        }
                        let tiles =
                            if kind == SpanKind::Translucent { &mut band.translucent } else { &mut band.opaque };
                        tiles.push(SpanTile { mask: mask.to_array(), column: column as u32, face });
                        is_kept = true;
                        if closes {
                            let is_covered = mask.simd_eq(open).all_true();
                            band.open[column] = (open ^ mask).to_array();
                            band.open_tiles.words_mut()[word] &= !(u64::from(is_covered) << (column % 64));
                            self.open_count -= usize::from(is_covered);
                        }
                    }
                }
                self.spans += usize::from(starts.reduce_sum());
            }
            is_kept
        })
    }
}

#[cfg(test)]
mod tests {
    use glam::DVec3;

    use super::*;
    use crate::render::Camera;
    use crate::render::raster::EdgeBuilder;
    use crate::render::visibility::View;

    /// Inserts a rectangle one band high, from the pixel `left` up to `right`.
    fn insert_rect(coverage: &mut CoverageBuffer, view: &View, [left, right]: [f64; 2], kind: SpanKind) -> bool {
        let vertices = [(left, -0.5), (left, 15.5), (right, 15.5), (right, -0.5)];
        let vertices = vertices.map(|(x, y)| DVec3::new(x - 0.5, y, 1.0));
        let mut edges = Vec::new();
        let projected = EdgeBuilder::default().add_polygon(view, vertices.into_iter(), &mut edges).unwrap();
        coverage.insert(fearless_simd::Fallback::new(), &edges, projected.rect, kind, 0)
    }

    fn open_band(width: u32) -> (CoverageBuffer, View) {
        let mut coverage = CoverageBuffer::default();
        let view = View::new(&Camera::default(), [width, 16], 1.0);
        coverage.reset(view.frame);
        coverage.open_all();
        (coverage, view)
    }

    #[test]
    fn polygons_that_do_not_occlude_are_limited_in_number() {
        for (kind, expected) in [(SpanKind::Translucent, 1024), (SpanKind::Overdrawn, 1025)] {
            let (mut coverage, view) = open_band(1024);
            assert_eq!((0..2000).filter(|_| insert_rect(&mut coverage, &view, [0.0, 1024.0], kind)).count(), expected);
        }
    }

    #[test]
    fn a_polygon_behind_many_thin_occluders_is_kept_in_the_widest_frame() {
        let (mut coverage, view) = open_band(8192);
        for left in (0..8192).step_by(2).map(f64::from) {
            assert!(insert_rect(&mut coverage, &view, [left, left + 1.0], SpanKind::Occluding));
        }
        assert!(insert_rect(&mut coverage, &view, [0.0, 8192.0], SpanKind::Occluding));
        assert!(coverage.is_full());
    }
}

//! Which pixels are still open, as a bit each, in tiles of 16 by 16. A polygon's spans are cut against a whole tile
//! at once, and what is left of them is kept as a [`Patch`] to be shaded later.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::u16x16;

use super::lanes::{ROWS, TILE, vectorized};
use super::outline::{Edge, Outline, Spans};
use super::view::Rect;

/// Polygons that close no pixels can pile up without end. Once a band has this many patches of a layer, opaque ones
/// close their pixels after all, and see-through ones are left out. It is 546 layers across 1920 pixels.
const MAX_PILED: usize = 1 << 16;

/// The spans of one polygon in one tile.
#[derive(Clone, Copy, Debug)]
pub(super) struct Patch {
    /// For each row, a bit for each pixel, with the leftmost lowest. Never all 0.
    pub(super) mask: [u16; TILE],
    pub(super) column: u32,
    /// The polygon, in its owner's list.
    pub(super) owner: u32,
}

/// Which list a polygon's patches join, and whether they close their pixels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Layer {
    /// Hides what comes later.
    Closing,
    /// Opaque, but what comes later is kept, to be painted over.
    Painted,
    SeeThrough,
}

/// One row of tiles.
#[derive(Default)]
pub(super) struct Band {
    open: Vec<[u16; TILE]>,
    /// A bit for each tile that has an open pixel. The others' masks mean nothing.
    open_tiles: Vec<u64>,
    /// Nearest first.
    pub(super) opaque: Vec<Patch>,
    /// Nearest first.
    pub(super) see_through: Vec<Patch>,
}

impl Band {
    /// The pixels that nothing has closed.
    pub(super) fn open_patches(&self) -> impl Iterator<Item = Patch> {
        let columns = self.open_tiles.iter().enumerate().flat_map(|(word, &bits)| SetBits { word, bits });
        columns.map(|column| Patch { mask: self.open[column], column: column as u32, owner: 0 })
    }

    /// The open tiles among `columns`, in one word of them.
    #[inline(always)]
    fn open_in(&self, word: usize, columns: &Range<usize>) -> SetBits {
        let from = |column: usize| u64::MAX.unbounded_shl(column.saturating_sub(word * 64) as u32);
        SetBits { word, bits: self.open_tiles[word] & from(columns.start) & !from(columns.end) }
    }
}

/// The words of a bit set that hold `columns`.
#[inline(always)]
fn words(columns: &Range<usize>) -> Range<usize> {
    columns.start / 64..columns.end.div_ceil(64)
}

struct SetBits {
    word: usize,
    bits: u64,
}

impl Iterator for SetBits {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        let bit = (self.bits != 0).then_some(self.word * 64 + self.bits.trailing_zeros() as usize);
        self.bits &= self.bits.wrapping_sub(1);
        bit
    }
}

/// The open pixels and the patches of some bands of a frame.
#[derive(Default)]
pub(super) struct Coverage {
    /// Its part of the frame.
    pub(super) rect: Rect,
    /// By their number in the frame. Those outside `rect` mean nothing.
    pub(super) bands: Vec<Band>,
    open_tiles: usize,
    /// How many spans the patches add up to.
    pub(super) spans: usize,
}

impl Coverage {
    /// Closes every pixel of `rect`, which runs across the frame from the top of a band, and drops all patches.
    pub(super) fn reset(&mut self, rect: Rect) {
        (self.rect, self.open_tiles, self.spans) = (rect, 0, 0);
        self.bands.resize_with(self.bands.len().max(rect.bands().end), Band::default);
        let columns = rect.columns().end;
        for band in &mut self.bands[rect.bands()] {
            band.open.resize(columns, [0; TILE]);
            band.open_tiles.clear();
            band.open_tiles.resize(columns.div_ceil(64), 0);
            band.opaque.clear();
            band.see_through.clear();
        }
    }

    /// Opens every pixel.
    pub(super) fn open_all(&mut self) {
        let (columns, bottom) = (self.rect.columns().end, usize::from(self.rect.bottom));
        let last = u16::MAX >> (columns * TILE - usize::from(self.rect.right));
        for number in self.rect.bands() {
            let band = &mut self.bands[number];
            let mask = |row_mask| std::array::from_fn(|row| if number * TILE + row < bottom { row_mask } else { 0 });
            band.open.fill(mask(u16::MAX));
            band.open[columns - 1] = mask(last);
            band.open_tiles.fill(u64::MAX);
            band.open_tiles[(columns - 1) / 64] >>= columns.next_multiple_of(64) - columns;
            self.open_tiles += columns;
        }
    }

    /// Opens the pixels of a polygon.
    #[inline(never)]
    pub(super) fn open<S: Simd>(&mut self, simd: S, outline: &Outline, edges: &[Edge]) {
        vectorized!(simd, {
            for number in outline.rect.within(self.rect).bands() {
                let (band, spans) = (&mut self.bands[number], self.rect.right);
                let spans = Spans::new(simd, &edges[outline.edges.clone()], number, spans);
                let rows = (usize::from(self.rect.bottom) - number * TILE).min(TILE);
                for column in spans.columns() {
                    let was_open = band.open_tiles[column / 64] >> (column % 64) & 1 == 1;
                    let mut mask = if was_open { band.open[column] } else { [0; TILE] };
                    mask.iter_mut().zip(spans.mask(column).to_array()).take(rows).for_each(|(row, more)| *row |= more);
                    if mask != [0; TILE] {
                        band.open[column] = mask;
                        band.open_tiles[column / 64] |= 1 << (column % 64);
                        self.open_tiles += usize::from(!was_open);
                    }
                }
            }
        })
    }

    #[inline(always)]
    pub(super) fn is_closed(&self) -> bool {
        self.open_tiles == 0
    }

    /// Whether any pixel of `rect` is open. It must lie within this coverage.
    #[inline(never)]
    pub(super) fn shows<S: Simd>(&self, simd: S, rect: Rect) -> bool {
        vectorized!(simd, {
            if rect.is_empty() {
                return false;
            }
            let columns = rect.columns();
            for number in rect.bands() {
                let band = &self.bands[number];
                for word in words(&columns) {
                    for column in band.open_in(word, &columns) {
                        let from = |x: u16| u16::MAX.unbounded_shl(usize::from(x).saturating_sub(column * TILE) as u32);
                        let open = u16x16::load_array(simd, band.open[column]) & (from(rect.left) & !from(rect.right));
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

    /// Shrinks `rect` to the tiles in it that are open. It must lie within this coverage.
    #[inline(always)]
    pub(super) fn shrink(&self, rect: Rect) -> Rect {
        let (columns, mut open) = (rect.columns(), Rect::EMPTY);
        for word in words(&columns) {
            let mut any = 0;
            for number in rect.bands() {
                let (bits, top) = (self.bands[number].open_in(word, &columns).bits, (number * TILE) as u16);
                any |= bits;
                open.top = open.top.min(if bits != 0 { top } else { u16::MAX });
                open.bottom = open.bottom.max(if bits != 0 { top + TILE as u16 } else { 0 });
            }
            if any != 0 {
                let pixel = |bit: u32| ((word * 64 + bit as usize) * TILE) as u16;
                (open.left, open.right) = (open.left.min(pixel(any.trailing_zeros())), pixel(any.ilog2() + 1));
            }
        }
        rect.within(open)
    }

    /// Keeps the open pixels of a polygon as patches, and says whether there were any.
    #[inline(never)]
    pub(super) fn take<S: Simd>(&mut self, simd: S, edges: &[Edge], rect: Rect, layer: Layer, owner: u32) -> bool {
        vectorized!(simd, {
            let mut is_kept = false;
            for number in rect.within(self.rect).bands() {
                let band = &mut self.bands[number];
                let closes = match layer {
                    Layer::Closing => true,
                    Layer::Painted => band.opaque.len() >= MAX_PILED,
                    Layer::SeeThrough if band.see_through.len() >= MAX_PILED => continue,
                    Layer::SeeThrough => false,
                };
                let spans = Spans::new(simd, edges, number, self.rect.right);
                let (columns, whole) = (spans.columns(), spans.whole_columns());
                let (mut last, mut starts) = (u16x16::splat(simd, 0), u16x16::splat(simd, 0));
                for word in words(&columns) {
                    for column in band.open_in(word, &columns) {
                        let open = u16x16::load_array(simd, band.open[column]);
                        let mask = if whole.contains(&column) { open } else { spans.mask(column) & open };
                        starts += (mask & !((mask << 1) | (last >> 15))).count_ones();
                        last = mask;
                        if mask.simd_eq(0).all_true() {
                            continue;
                        }
                        let patches = if layer == Layer::SeeThrough { &mut band.see_through } else { &mut band.opaque };
                        patches.push(Patch { mask: mask.to_array(), column: column as u32, owner });
                        is_kept = true;
                        if closes {
                            let is_full = mask.simd_eq(open).all_true();
                            band.open[column] = (open ^ mask).to_array();
                            band.open_tiles[word] &= !(u64::from(is_full) << (column % 64));
                            self.open_tiles -= usize::from(is_full);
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
    use crate::render::outline::Tracer;
    use crate::render::view::View;

    /// Offers a box one band high, from the pixel `left` up to `right`.
    fn offer(coverage: &mut Coverage, view: &View, [left, right]: [f64; 2], layer: Layer) -> bool {
        let corners = [(left, -0.5), (left, 15.5), (right, 15.5), (right, -0.5)];
        let (corners, mut edges) = (corners.map(|(x, y)| DVec3::new(x - 0.5, y, 1.0)), Vec::new());
        let outline = Tracer::default().trace(view, corners.into_iter(), &mut edges).unwrap();
        coverage.take(fearless_simd::Fallback::new(), &edges, outline.rect, layer, 0)
    }

    fn open_band(width: u32) -> (Coverage, View) {
        let (mut coverage, view) = (Coverage::default(), View::new(&Camera::default(), [width, 16], 1.0));
        coverage.reset(view.frame);
        coverage.open_all();
        (coverage, view)
    }

    #[test]
    fn layers_do_not_pile_up_without_end() {
        for (layer, expected) in [(Layer::SeeThrough, 1024), (Layer::Painted, 1025)] {
            let (mut coverage, view) = open_band(1024);
            assert_eq!((0..2000).filter(|_| offer(&mut coverage, &view, [0.0, 1024.0], layer)).count(), expected);
        }
    }

    #[test]
    fn a_wall_is_kept_behind_a_comb_across_the_widest_frame() {
        let (mut coverage, view) = open_band(8192);
        for left in (0..8192).step_by(2).map(f64::from) {
            assert!(offer(&mut coverage, &view, [left, left + 1.0], Layer::Closing));
        }
        assert!(offer(&mut coverage, &view, [0.0, 8192.0], Layer::Closing) && coverage.is_closed());
    }
}

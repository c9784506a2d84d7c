//! The cells visible through each portal, as sparse bit sets in blocks of one SIMD register. Empty blocks are not
//! stored, so time and memory depend on how much is visible, not on the size of the level.

use halfspace_engine::level::parts::CellId;
use index_vec::{IndexVec, index_vec};

use super::portals::{VisPortalId, VisPortals};

/// A bit for each of [`BLOCK_CELLS`] consecutive cells.
pub(super) type Block = [u32; 16];
pub(super) const BLOCK_CELLS: usize = 512;

/// The non-empty blocks of one bit set, each with its number.
pub(super) type BlockRow = Vec<(usize, Block)>;

pub(super) struct PortalRows {
    /// For each portal, where its row starts in `block_indices`. Portals may share a row.
    starts: IndexVec<VisPortalId, usize>,
    /// For each row and block number, an index in `blocks`. Index 0 is the empty block.
    block_indices: Vec<u32>,
    blocks: Vec<Block>,
    width: usize,
}

impl PortalRows {
    /// Each portal's row must be set before it is read.
    pub(super) fn new(portals: &VisPortals) -> Self {
        Self {
            starts: index_vec![usize::MAX; portals.len()],
            block_indices: Vec::new(),
            blocks: vec![Block::default()],
            width: portals.cells().div_ceil(BLOCK_CELLS),
        }
    }

    /// Makes `row` the row of each of `portals`.
    pub(super) fn set(&mut self, portals: impl IntoIterator<Item = VisPortalId>, row: &BlockRow) {
        let start = self.block_indices.len();
        self.block_indices.resize(start + self.width, 0);
        for &(number, block) in row {
            self.block_indices[start + number] = self.blocks.len() as u32;
            self.blocks.push(block);
        }
        for portal in portals {
            self.starts[portal] = start;
        }
    }

    #[inline(always)]
    pub(super) fn row(&self, portal: VisPortalId) -> PortalRow<'_> {
        PortalRow { block_indices: &self.block_indices[self.starts[portal]..][..self.width], blocks: &self.blocks }
    }
}

/// The cells visible through one portal.
#[derive(Clone, Copy)]
pub(super) struct PortalRow<'a> {
    block_indices: &'a [u32],
    blocks: &'a [Block],
}

impl<'a> PortalRow<'a> {
    #[inline(always)]
    pub(super) fn block(self, number: usize) -> &'a Block {
        &self.blocks[self.block_indices[number] as usize]
    }

    /// The numbers of the blocks that are not empty.
    pub(super) fn non_empty_blocks(self) -> impl Iterator<Item = usize> {
        (0..self.block_indices.len()).filter(move |&number| self.block_indices[number] != 0)
    }
}

/// The cells that are in any of `rows`.
pub(super) fn union(rows: &[BlockRow]) -> BlockRow {
    let mut blocks = rows.concat();
    blocks.sort_by_key(|&(number, _)| number);
    blocks.dedup_by(|(number, block), (kept_number, kept)| {
        if number == kept_number {
            kept.iter_mut().zip(block).for_each(|(word, more)| *word |= *more);
        }
        number == kept_number
    });
    blocks
}

/// How many cells are in a row.
pub(super) fn count(row: &BlockRow) -> usize {
    row.iter().flat_map(|(_, block)| block).map(|word| word.count_ones() as usize).sum()
}

/// Writes a row into a plain bit set.
pub(super) fn unpack(row: &BlockRow, words: &mut [u64]) {
    for (number, block) in row {
        for (word, [low, high]) in words[number * BLOCK_CELLS / 64..].iter_mut().zip(block.as_chunks().0) {
            *word = u64::from(*low) | u64::from(*high) << 32;
        }
    }
}

/// A cell's block number, its word in that block, and its bit mask in that word.
#[inline(always)]
pub(super) fn bit_position(cell: CellId) -> (usize, usize, u32) {
    (cell.index() / BLOCK_CELLS, cell.index() % BLOCK_CELLS / 32, 1 << (cell.index() % 32))
}

//! The cells visible through each portal, as sparse bit sets in blocks of one SIMD register. Empty blocks are not
//! stored, so time and memory depend on how much is visible, not on the size of the level.

use halfspace_engine::level::parts::CellId;

use super::portals::VisPortalId;

/// A bit for each of [`BLOCK_CELLS`] consecutive cells.
pub(super) type Block = [u32; 16];
pub(super) const BLOCK_CELLS: usize = 512;

/// The non-empty blocks of one bit set, each with its number.
pub(super) type BlockRow = Vec<(usize, Block)>;

pub(super) struct PortalRows {
    /// For each portal and block number, an index in `blocks`. Index 0 is the empty block.
    block_indices: Vec<u32>,
    blocks: Vec<Block>,
    width: usize,
}

impl PortalRows {
    pub(super) fn new(rows: impl Iterator<Item = BlockRow>, cells: usize) -> Self {
        let mut all =
            Self { block_indices: Vec::new(), blocks: vec![Block::default()], width: cells.div_ceil(BLOCK_CELLS) };
        for row in rows {
            let start = all.block_indices.len();
            all.block_indices.resize(start + all.width, 0);
            for (number, block) in row {
                all.block_indices[start + number] = all.blocks.len() as u32;
                all.blocks.push(block);
            }
        }
        all
    }

    #[inline(always)]
    pub(super) fn block(&self, portal: VisPortalId, number: usize) -> &Block {
        &self.blocks[self.block_indices[portal.index() * self.width + number] as usize]
    }

    /// The numbers of the portal's blocks that are not empty.
    pub(super) fn non_empty_blocks(&self, portal: VisPortalId) -> impl Iterator<Item = usize> {
        (0..self.width).filter(move |number| self.block_indices[portal.index() * self.width + number] != 0)
    }
}

/// The row in which the first `cells` bits are set.
pub(super) fn all_cells(cells: usize) -> BlockRow {
    let word = |first: usize| ((1u64 << cells.saturating_sub(first).min(32)) - 1) as u32;
    let block = |number: usize| std::array::from_fn(|index| word(number * BLOCK_CELLS + index * 32));
    (0..cells.div_ceil(BLOCK_CELLS)).map(|number| (number, block(number))).collect()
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

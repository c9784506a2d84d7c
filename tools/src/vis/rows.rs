//! The cells that each gate sees, as bit sets in blocks of one SIMD register. Empty blocks are not stored, so the work
//! and the memory follow what is seen, not the size of the level.

use halfspace_engine::level::parts::CellId;

use super::gates::GateId;

/// A bit for each of [`BLOCK_CELLS`] consecutive cells.
pub(super) type Block = [u32; 16];
pub(super) const BLOCK_CELLS: usize = 512;

/// The blocks of one bit set that are not empty, each after its number.
pub(super) type Row = Vec<(usize, Block)>;

pub(super) struct Rows {
    /// For each gate and each block, where that is stored. The first that is stored is the empty block.
    places: Vec<u32>,
    blocks: Vec<Block>,
    width: usize,
}

impl Rows {
    pub(super) fn new(rows: impl Iterator<Item = Row>, cells: usize) -> Self {
        let mut all = Self { places: Vec::new(), blocks: vec![Block::default()], width: cells.div_ceil(BLOCK_CELLS) };
        for row in rows {
            let start = all.places.len();
            all.places.resize(start + all.width, 0);
            for (number, block) in row {
                all.places[start + number] = all.blocks.len() as u32;
                all.blocks.push(block);
            }
        }
        all
    }

    #[inline(always)]
    pub(super) fn block(&self, gate: GateId, number: usize) -> &Block {
        &self.blocks[self.places[gate.index() * self.width + number] as usize]
    }

    /// The numbers of the gate's blocks that are not empty.
    pub(super) fn filled(&self, gate: GateId) -> impl Iterator<Item = usize> {
        (0..self.width).filter(move |number| self.places[gate.index() * self.width + number] != 0)
    }
}

/// The row with all of so many cells.
pub(super) fn everything(cells: usize) -> Row {
    let word = |first: usize| ((1u64 << cells.saturating_sub(first).min(32)) - 1) as u32;
    let block = |number: usize| std::array::from_fn(|index| word(number * BLOCK_CELLS + index * 32));
    (0..cells.div_ceil(BLOCK_CELLS)).map(|number| (number, block(number))).collect()
}

/// Writes a row into a plain bit set.
pub(super) fn unpack(row: &Row, words: &mut [u64]) {
    for (number, block) in row {
        for (word, [low, high]) in words[number * BLOCK_CELLS / 64..].iter_mut().zip(block.as_chunks().0) {
            *word = u64::from(*low) | u64::from(*high) << 32;
        }
    }
}

/// A cell's block, its word there, and its bit in that.
#[inline(always)]
pub(super) fn place(cell: CellId) -> (usize, usize, u32) {
    (cell.index() / BLOCK_CELLS, cell.index() % BLOCK_CELLS / 32, 1 << (cell.index() % 32))
}

//! The PVS as a square bit matrix, in which a pair of cells is kept only if each sees the other.

use halfspace_engine::bit_set::BitSet;
use halfspace_engine::level::parts::{CellId, Visibility};

use super::block_rows::{self, BlockRow};

/// 64 rows by 64 columns of the matrix.
type Tile = [u64; 64];

pub(super) struct VisMatrix {
    cells: usize,
    /// The number of words in a row.
    width: usize,
    /// Row by row, with empty rows at the end to fill the last tiles.
    words: Vec<u64>,
}

impl VisMatrix {
    pub(super) fn new(cells: usize) -> Self {
        let width = cells.div_ceil(64).max(1);
        Self { cells, width, words: vec![0; 64 * width * width] }
    }

    /// Sets the row of `cell` to `visible` and the cell itself.
    pub(super) fn set_row(&mut self, cell: CellId, visible: &BlockRow) {
        let row = &mut self.words[cell.index() * self.width..][..self.width];
        block_rows::unpack(visible, row);
        BitSet::from_words(row).insert(cell.index());
    }

    /// The pairs that see each other: the intersection of the matrix and its transpose.
    pub(super) fn into_symmetric(mut self) -> Visibility {
        for row in 0..self.width {
            for column in row..self.width {
                let mirrored = transposed(self.tile(column, row));
                let mut tile = self.tile(row, column);
                tile.iter_mut().zip(mirrored).for_each(|(word, mirrored)| *word &= mirrored);
                self.set_tile(row, column, tile);
                self.set_tile(column, row, transposed(tile));
            }
        }
        Visibility::from_rows(self.words.chunks(self.width).take(self.cells))
    }

    fn tile(&self, row: usize, column: usize) -> Tile {
        std::array::from_fn(|line| self.words[(row * 64 + line) * self.width + column])
    }

    fn set_tile(&mut self, row: usize, column: usize, tile: Tile) {
        for (line, word) in tile.into_iter().enumerate() {
            self.words[(row * 64 + line) * self.width + column] = word;
        }
    }
}

/// Swaps the two quarters that are off the diagonal, then does the same within each quarter, down to single bits.
fn transposed(mut tile: Tile) -> Tile {
    let mut low_columns = u64::MAX;
    for size in [32, 16, 8, 4, 2, 1] {
        low_columns ^= low_columns << size;
        for lines in tile.chunks_exact_mut(2 * size) {
            let (upper, lower) = lines.split_at_mut(size);
            for (upper, lower) in upper.iter_mut().zip(lower) {
                let difference = (*upper >> size ^ *lower) & low_columns;
                *upper ^= difference << size;
                *lower ^= difference;
            }
        }
    }
    tile
}

#[cfg(test)]
mod tests {
    use halfspace_engine::math::Random;

    use super::*;
    use crate::vis::block_rows::{Block, bit_position};

    #[test]
    fn a_pair_is_kept_only_if_each_sees_the_other() {
        const CELLS: usize = 600;
        let mut random = Random::new(1);
        let sees: Vec<[bool; CELLS]> =
            (0..CELLS).map(|_| std::array::from_fn(|_| random.between(0.0..1.0) < 0.7)).collect();
        let mut matrix = VisMatrix::new(CELLS);
        for (from, sees) in sees.iter().enumerate() {
            let mut row = vec![(0, Block::default()), (1, Block::default())];
            for (number, word, bit) in (0..CELLS).filter(|&to| sees[to]).map(|to| bit_position(to.into())) {
                row[number].1[word] |= bit;
            }
            matrix.set_row(from.into(), &row);
        }
        let visibility = matrix.into_symmetric();
        for (from, to) in (0..CELLS).flat_map(|from| (0..CELLS).map(move |to| (from, to))) {
            let expected = from == to || (sees[from][to] && sees[to][from]);
            assert_eq!(visibility.sees(from.into(), to.into()), expected, "{from} and {to}");
        }
    }
}

//! The potentially visible set (PVS): for each cell, the cells that might be seen from anywhere in it.
//!
//! A row is a bit set with its zero words left out. Cells are numbered in tree order, so cells that are seen together
//! share words, and a row can be queried without decompressing it.

use index_vec::IndexVec;
use serde::{Deserialize, Serialize};

use super::LevelError;
use super::geometry::Geometry;
use super::ids::CellId;
use super::validate::require;

/// The PVS. With no rows, every cell sees every other.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[doc(alias("PVS", "vis"))]
pub struct Visibility {
    /// For each cell, the index and value of each non-zero word.
    rows: IndexVec<CellId, Vec<(u32, u64)>>,
}

impl Visibility {
    /// Compresses one bit set for each cell.
    pub fn from_rows<'a>(rows: impl IntoIterator<Item = &'a [u64]>) -> Self {
        let pack = |row: &[u64]| (0..).zip(row.iter().copied()).filter(|&(_, word)| word != 0).collect();
        Self { rows: rows.into_iter().map(pack).collect() }
    }

    /// Whether anything in `to` might be seen from `from`.
    #[inline]
    pub fn sees(&self, from: CellId, to: CellId) -> bool {
        self.rows.get(from).is_none_or(|row| {
            let found = row.binary_search_by_key(&(to.raw() / 64), |&(index, _)| index);
            found.is_ok_and(|at| row[at].1 >> (to.raw() % 64) & 1 == 1)
        })
    }

    /// Adds the cells that might be seen from `from` to a bit set, which must have a bit for every cell.
    pub fn add_row(&self, from: CellId, bits: &mut [u64]) {
        match self.rows.get(from) {
            Some(row) => {
                for &(index, word) in row {
                    bits[index as usize] |= word;
                }
            }
            None => bits.fill(u64::MAX),
        }
    }

    /// The fraction of all pairs of cells that might see each other.
    pub fn density(&self) -> f64 {
        let pairs: u64 = self.rows.iter().flatten().map(|(_, word)| u64::from(word.count_ones())).sum();
        if self.rows.is_empty() { 1.0 } else { pairs as f64 / (self.rows.len() as f64 * self.rows.len() as f64) }
    }

    pub(super) fn validate(&self, geometry: &Geometry) -> Result<(), LevelError> {
        let cells = geometry.cells.len();
        require(self.rows.is_empty() || self.rows.len() == cells, || "the PVS has not one row for each cell".into())?;
        for (cell, row) in self.rows.iter_enumerated() {
            let in_range = |&(index, word): &(u32, u64)| {
                word.checked_ilog2().is_some_and(|top| u64::from(index) * 64 + u64::from(top) < cells as u64)
            };
            let is_valid = row.is_sorted_by(|a, b| a.0 < b.0) && row.iter().all(in_range);
            require(is_valid, || format!("row {} of the PVS names cells that do not exist", cell.index()))?;
        }
        Ok(())
    }
}

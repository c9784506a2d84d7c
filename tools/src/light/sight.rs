//! Which of many givers of light might be seen from a place, by the PVS and by their reach.

use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::Level;
use halfspace_engine::level::parts::{CellId, Geometry};
use index_vec::IndexVec;
use rayon::prelude::*;

/// For each cell, a bit for each giver.
pub(super) struct Sight(IndexVec<CellId, Vec<u64>>);

impl Sight {
    /// `homes` holds the cells that each giver is in, and `reaches` tells whether a giver's light can get to a box.
    pub(super) fn new(level: &Level, homes: &[&[CellId]], reaches: impl Fn(usize, &Bounds) -> bool + Sync) -> Self {
        let cells = &level.geometry().cells;
        let row = |cell: CellId| {
            let (mut seen, mut givers) = (vec![0; cells.len().div_ceil(64)], vec![0; homes.len().div_ceil(64)]);
            level.visibility().add_row(cell, &mut seen);
            let is_seen = |home: &CellId| seen[home.index() / 64] >> (home.index() % 64) & 1 == 1;
            for (giver, home) in homes.iter().enumerate() {
                if home.iter().any(is_seen) && reaches(giver, &cells[cell].bounds) {
                    givers[giver / 64] |= 1 << (giver % 64);
                }
            }
            givers
        };
        Self((0..cells.len()).into_par_iter().map(CellId::new).map(row).collect::<Vec<_>>().into())
    }

    /// The givers that might be seen from any of `cells`, in order.
    pub(super) fn givers(&self, cells: &[CellId]) -> impl Iterator<Item = usize> {
        let words = cells.first().map_or(0, |&cell| self.0[cell].len());
        (0..words).flat_map(move |index| {
            let mut word = cells.iter().fold(0, |word, &cell| word | self.0[cell][index]);
            std::iter::from_fn(move || {
                let giver = (word != 0).then(|| index * 64 + word.trailing_zeros() as usize);
                word &= word.wrapping_sub(1);
                giver
            })
        })
    }
}

/// The cells that `bounds` may touch.
pub(super) fn cells_within(geometry: &Geometry, bounds: Bounds) -> Vec<CellId> {
    let mut cells = Vec::new();
    geometry.visit_leaves(geometry.world().root, &|plane| bounds.heights(plane), &mut |leaf| {
        // A cell's leaves are visited one after another.
        cells.extend(geometry.leaves[leaf].cell.filter(|cell| cells.last() != Some(cell)));
    });
    cells
}

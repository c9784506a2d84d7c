//! Light culling: which lights might reach a cell, by the PVS and by their range.

use halfspace_engine::bit_set::{BitSet, set_bits};
use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::Level;
use halfspace_engine::level::parts::{CellId, Geometry};
use index_vec::IndexVec;
use rayon::prelude::*;

/// For each cell, the set of lights that might reach it.
pub(super) struct LightCulling(IndexVec<CellId, BitSet>);

impl LightCulling {
    /// `light_cells` holds the cells that each light is in, and `reaches` tells whether a light is within range of a
    /// box.
    pub(super) fn new(
        level: &Level,
        light_cells: &[&[CellId]],
        reaches: impl Fn(usize, &Bounds) -> bool + Sync,
    ) -> Self {
        let cells = &level.geometry().cells;
        let row = |cell: CellId| {
            let mut visible_cells = BitSet::new(cells.len());
            level.visibility().add_row(cell, visible_cells.words_mut());
            let mut lights = BitSet::new(light_cells.len());
            for (light, its_cells) in light_cells.iter().enumerate() {
                if its_cells.iter().any(|other| visible_cells.contains(other.index()))
                    && reaches(light, &cells[cell].bounds)
                {
                    lights.insert(light);
                }
            }
            lights
        };
        Self((0..cells.len()).into_par_iter().map(CellId::new).map(row).collect::<Vec<_>>().into())
    }

    /// The indices of the lights that might reach any of `cells`, in ascending order.
    pub(super) fn visible_lights(&self, cells: &[CellId]) -> impl Iterator<Item = usize> {
        let words = cells.first().map_or(0, |&cell| self.0[cell].words().len());
        set_bits((0..words).map(move |index| cells.iter().fold(0, |word, &cell| word | self.0[cell].words()[index])))
    }
}

/// The cells that `bounds` may touch.
pub(super) fn cells_touching(geometry: &Geometry, bounds: Bounds) -> Vec<CellId> {
    let mut cells = Vec::new();
    geometry.visit_leaves(geometry.world().root, &|plane| bounds.distance_range(plane), &mut |leaf| {
        // A cell's leaves are visited one after another.
        cells.extend(geometry.leaves[leaf].cell.filter(|cell| cells.last() != Some(cell)));
    });
    cells
}

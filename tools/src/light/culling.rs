//! Light culling: which lights might reach a cell, by the PVS and by their range.

use halfspace_engine::bit_set::{BitSet, set_bits};
use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::parts::{CellId, Geometry};
use index_vec::IndexVec;
use rayon::prelude::*;

use super::scene::LightScene;

/// For each cell, the set of lights that might reach it.
pub(super) struct LightCulling(IndexVec<CellId, BitSet>);

impl LightCulling {
    /// `light_cells` holds the cells that each light is in, and `reaches` tells whether a light is within range of a
    /// box.
    pub(super) fn new(
        scene: &LightScene,
        light_cells: &[&[CellId]],
        reaches: impl Fn(usize, &Bounds) -> bool + Sync,
    ) -> Self {
        let cells = &scene.geometry.cells;
        let visible_from = |viewers: &[CellId]| {
            let mut visible = BitSet::new(cells.len());
            for &cell in viewers {
                scene.level.visibility().add_row(cell, visible.words_mut());
            }
            visible
        };
        let openings = cells_at_transparent_walls(scene);
        let past_openings = visible_from(&openings);
        let row = |cell: CellId| {
            let mut visible_cells = visible_from(&[cell]);
            if openings.iter().any(|opening| visible_cells.contains(opening.index())) {
                for (word, more) in visible_cells.words_mut().iter_mut().zip(past_openings.words()) {
                    *word |= more;
                }
            }
            let mut lights = BitSet::new(light_cells.len());
            for (light, its_cells) in light_cells.iter().enumerate() {
                // A light that is in no cell can only be in a transparent wall.
                let its_cells = if its_cells.is_empty() { &openings[..] } else { its_cells };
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

/// The cells beside the structural brushes that cast no shadow. Light passes between them, whatever the PVS says.
fn cells_at_transparent_walls(scene: &LightScene) -> Vec<CellId> {
    let brushes = scene.shadow_brushes;
    let boxes = brushes.structural.iter().map(|&index| brushes.transparent[index].bounds.grown(1.0));
    let mut cells: Vec<_> = boxes.flat_map(|bounds| cells_touching(scene.geometry, bounds)).collect();
    cells.sort_unstable();
    cells.dedup();
    cells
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

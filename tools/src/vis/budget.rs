//! The budget of the first pass: which cells are open, and get no row of their own. It counts steps of the flow, never
//! time, so that a compile is reproducible.

use halfspace_engine::level::parts::CellId;

use super::block_rows::{self, BlockRow};
use super::flow::PortalFlow;
use super::portals::VisPortals;

/// The usual limits. A step takes about 50 ns, and the second pass about as long as the first.
pub(super) const LIMITS: Limits =
    Limits { level_steps: 20_000_000, cell_steps: 32_768, neighbour_steps: 512, clusters: 128 };
/// About this many cells are sampled to estimate the steps of the whole level.
const SAMPLED_CELLS: usize = 64;
/// Cells are numbered in tree order, so this many in a row are neighbours.
const RUN_CELLS: usize = 32;

#[derive(Clone, Copy)]
pub(super) struct Limits {
    /// A level that takes no more than this has no open cells.
    pub level_steps: usize,
    /// In any other level, a cell that takes more than this is open. Few cells of an indoor level take half as many.
    pub cell_steps: usize,
    /// The limit for the rest of a run once one of its cells is open, since they are likely to be open too.
    pub neighbour_steps: usize,
    /// The most clusters. Each one's flows may cross the whole level, so a fixed number takes time linear in its size.
    pub clusters: usize,
}

pub(super) struct Budget {
    /// `None` if the whole level is cheap enough.
    limits: Option<Limits>,
    /// An estimate of how many cells are open.
    pub open_cells: usize,
}

impl Budget {
    const UNLIMITED: Self = Self { limits: None, open_cells: 0 };

    pub(super) fn estimate(portals: &VisPortals, flow: &mut PortalFlow, limits: Limits) -> Self {
        if portals.cells().saturating_mul(limits.cell_steps) <= limits.level_steps {
            return Self::UNLIMITED;
        }
        let stride = portals.cells().div_ceil(SAMPLED_CELLS);
        let mut steps = 0;
        let mut open_cells = 0;
        for cell in (0..portals.cells()).step_by(stride) {
            let flows = CellFlows::new(portals, flow, cell.into(), limits.cell_steps);
            steps += stride * flows.as_ref().map_or(limits.cell_steps, |flows| flows.steps);
            open_cells += stride * usize::from(flows.is_none_or(|flows| flows.sees_most_of(portals)));
        }
        if steps <= limits.level_steps { Self::UNLIMITED } else { Self { limits: Some(limits), open_cells } }
    }

    /// How many consecutive cells [`Self::first_pass`] should be given at once.
    pub(super) fn run_length(&self) -> usize {
        if self.limits.is_some() { RUN_CELLS } else { 1 }
    }

    /// The flows from each cell of `run`, or `None` for an open cell.
    pub(super) fn first_pass(
        &self,
        portals: &VisPortals,
        flow: &mut PortalFlow,
        run: &[CellId],
    ) -> Vec<Option<CellFlows>> {
        let mut max_steps = self.limits.map_or(usize::MAX, |limits| limits.cell_steps);
        let from_cell = |&cell: &CellId| {
            let flows = CellFlows::new(portals, flow, cell, max_steps);
            match self.limits {
                // Such a row would cull too little to be worth a second pass.
                Some(limits) if flows.as_ref().is_none_or(|flows| flows.sees_most_of(portals)) => {
                    max_steps = limits.neighbour_steps;
                    None
                }
                _ => flows,
            }
        };
        run.iter().map(from_cell).collect()
    }
}

/// The result of the first pass for one cell.
pub(super) struct CellFlows {
    /// The cells visible through each of its portals.
    pub rows: Vec<BlockRow>,
    steps: usize,
}

impl CellFlows {
    /// `None` if the flows take more than `max_steps` together.
    fn new(portals: &VisPortals, flow: &mut PortalFlow, cell: CellId, max_steps: usize) -> Option<Self> {
        let mut flows = Self { rows: Vec::new(), steps: 0 };
        for portal in portals.leaving(cell) {
            let steps = flow.flow_through(portal, max_steps - flows.steps);
            flows.rows.push(flow.take_visible());
            flows.steps += steps?;
        }
        Some(flows)
    }

    /// The cells visible through any of its portals.
    pub(super) fn visible(&self) -> BlockRow {
        block_rows::union(&self.rows)
    }

    fn sees_most_of(&self, portals: &VisPortals) -> bool {
        2 * block_rows::count(&self.visible()) > portals.cells()
    }
}

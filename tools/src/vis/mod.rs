//! Vis: the potentially visible set (PVS), by portal flow. It is conservative: no cell that can be seen is left out.
//!
//! From each side of each portal, a frustum of sight lines is carried from portal to portal and narrowed at each
//! (`separators`). Frustums that meet in a portal are joined, so the time is polynomial however open the level is
//! (`flow`). A cell whose flows take too many steps (`budget`) is open, and shares a row with its neighbours
//! (`clusters`). A second pass also limits each frustum to the cells that the first pass found visible from the portals
//! that it crosses, like Quake's `mightsee`. Last, a pair of cells is kept only if each sees the other (`matrix`).

mod block_rows;
mod budget;
mod cell_queue;
mod clusters;
mod flow;
mod matrix;
mod portals;
mod separators;
#[cfg(test)]
mod tests;

use std::sync::atomic::{AtomicUsize, Ordering};

use block_rows::{BlockRow, PortalRows};
use budget::{Budget, CellFlows, Limits};
use cell_queue::CellTree;
use clusters::Cluster;
use fearless_simd::Level as SimdLevel;
use flow::PortalFlow;
use halfspace_engine::level::parts::{CellId, Geometry, Visibility};
use matrix::VisMatrix;
use portals::VisPortals;
use rayon::prelude::*;

use crate::diagnostic::Error;

/// With more open cells than this for each cluster, the PVS is so coarse that a mapper should hear of it.
const COARSE_CLUSTER_CELLS: usize = 4;

/// Gets the fraction done, and cancels the work by returning an error.
type Report<'a> = dyn Fn(f32) -> Result<(), Error> + Sync + 'a;

/// A cell that is not open, and so gets a row of its own.
type ClosedCell = (CellId, CellFlows);

/// A level's portals, and the budget for the flows through them.
pub(crate) struct Vis {
    simd: SimdLevel,
    portals: VisPortals,
    tree: CellTree,
    budget: Budget,
    max_clusters: usize,
}

impl Vis {
    pub(crate) fn new(geometry: &Geometry) -> Self {
        Self::with_limits(geometry, SimdLevel::new(), budget::LIMITS)
    }

    fn with_limits(geometry: &Geometry, simd: SimdLevel, limits: Limits) -> Self {
        let portals = VisPortals::new(geometry);
        let tree = CellTree::new(geometry, &portals);
        let budget = Budget::estimate(&portals, &mut PortalFlow::new(simd, &portals, &tree, None), limits);
        Self { simd, portals, tree, budget, max_clusters: limits.clusters }
    }

    /// Whether so much of the level sees so much else that its PVS will be coarse.
    pub(crate) fn is_too_open(&self) -> bool {
        self.budget.open_cells > COARSE_CLUSTER_CELLS * self.max_clusters
    }

    /// Computes the PVS. With `fast`, the second pass is left out.
    pub(crate) fn visibility(&self, fast: bool, report: &Report) -> Result<Visibility, Error> {
        let parts = if fast { 2.0 } else { 3.0 };
        let (closed, open) = self.first_pass(&|done| report(done / parts))?;
        let clusters = self.cluster_pass(&open, &|done| report((1.0 + done) / parts))?;
        let closed_rows = if fast {
            closed.into_iter().map(|(cell, flows)| (cell, flows.visible())).collect()
        } else {
            self.second_pass(closed, &clusters, &|done| report((2.0 + done) / parts))?
        };

        let mut matrix = VisMatrix::new(self.portals.cells());
        for (cell, row) in closed_rows {
            matrix.set_row(cell, &row);
        }
        for (cluster, row) in &clusters {
            cluster.cells.iter().for_each(|&cell| matrix.set_row(cell, row));
        }
        Ok(matrix.into_symmetric())
    }

    /// The closed cells with their flows, and the open cells.
    fn first_pass(&self, report: &Report) -> Result<(Vec<ClosedCell>, Vec<CellId>), Error> {
        let cells: Vec<CellId> = (0..self.portals.cells()).map(CellId::new).collect();
        let runs: Vec<&[CellId]> = cells.chunks(self.budget.run_length()).collect();
        let flows = self.each(&runs, None, report, |flow, run| self.budget.first_pass(&self.portals, flow, run))?;
        let mut closed = Vec::new();
        let mut open = Vec::new();
        for (&cell, flows) in cells.iter().zip(flows.into_iter().flatten()) {
            match flows {
                Some(flows) => closed.push((cell, flows)),
                None => open.push(cell),
            }
        }
        Ok((closed, open))
    }

    /// The clusters of the `open` cells, each with its row.
    fn cluster_pass(&self, open: &[CellId], report: &Report) -> Result<Vec<(Cluster, BlockRow)>, Error> {
        let clusters = clusters::group(&self.portals, open, self.max_clusters);
        let rows = self.each(&clusters, None, report, |flow, cluster| cluster.visible(&self.portals, flow))?;
        Ok(clusters.into_iter().zip(rows).collect())
    }

    /// The row of each closed cell. It needs no limit, since its frustums lie within those of the first pass.
    fn second_pass(
        &self,
        closed: Vec<ClosedCell>,
        clusters: &[(Cluster, BlockRow)],
        report: &Report,
    ) -> Result<Vec<(CellId, BlockRow)>, Error> {
        let cells: Vec<CellId> = closed.iter().map(|&(cell, _)| cell).collect();
        let mut first_pass = PortalRows::new(&self.portals);
        for (cell, flows) in closed {
            self.portals.leaving(cell).zip(flows.rows).for_each(|(portal, row)| first_pass.set([portal], &row));
        }
        for (cluster, row) in clusters {
            first_pass.set(cluster.cells.iter().flat_map(|&cell| self.portals.leaving(cell)), row);
        }
        self.each(&cells, Some(&first_pass), report, |flow, &cell| {
            for portal in self.portals.leaving(cell) {
                flow.flow_through(portal, usize::MAX);
            }
            (cell, flow.take_visible())
        })
    }

    /// Does `work` on each item, in parallel.
    fn each<T: Sync, R: Send>(
        &self,
        items: &[T],
        first_pass: Option<&PortalRows>,
        report: &Report,
        work: impl Fn(&mut PortalFlow, &T) -> R + Sync,
    ) -> Result<Vec<R>, Error> {
        let done = AtomicUsize::new(0);
        let new_flow = || PortalFlow::new(self.simd, &self.portals, &self.tree, first_pass);
        let on_item = |flow: &mut PortalFlow, item: &T| {
            report(done.fetch_add(1, Ordering::Relaxed) as f32 / items.len() as f32)?;
            Ok(work(flow, item))
        };
        items.par_iter().map_init(new_flow, on_item).collect()
    }
}

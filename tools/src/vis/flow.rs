//! Portal flow: carries one source portal's frustum through the other portals until no portal's frustum grows any more.
//!
//! Frustums only grow and joining them is associative, so the result does not depend on the order of the work.

use fearless_simd::prelude::*;
use fearless_simd::{Level as SimdLevel, dispatch, f32x16, mask32x16, u32x16};
use halfspace_engine::level::parts::{CellId, PlaneId};
use index_vec::{IndexVec, index_vec};
use smallvec::SmallVec;

use super::block_rows::{BLOCK_CELLS, Block, BlockRow, PortalRow, PortalRows, bit_position};
use super::cell_queue::{CellQueue, CellTree};
use super::portals::{VisPortal, VisPortalId, VisPortals};
use super::separators::{SlopeRange, Slopes, SourcePolygon, SourcePortal};
use crate::tolerance::THICKNESS;

/// In `PortalFlow::visit_of`: the portal has not been tested against this source.
const UNVISITED: u32 = u32::MAX;
/// In `PortalFlow::visit_of`: no line crosses the source and then this portal.
const UNREACHABLE: u32 = u32::MAX - 1;

/// One thread's scratch space.
pub(super) struct PortalFlow<'a> {
    simd: SimdLevel,
    portals: &'a VisPortals,
    /// In the second pass, the cells that the first pass found visible through each portal.
    first_pass: Option<&'a PortalRows>,
    visit_of: IndexVec<VisPortalId, u32>,
    touched: Vec<VisPortalId>,
    visits: Vec<Visit>,
    /// For each cell, the visits whose frustums into it have grown since they last crossed it.
    arrivals: IndexVec<CellId, SmallVec<[u32; 8]>>,
    queue: CellQueue<'a>,
    /// The entry visits whose frustums meet the current exit portal.
    passing: Vec<usize>,
    visible: Vec<Block>,
    /// The numbers of the blocks in which the first pass found anything visible from the source.
    live_blocks: Vec<usize>,
    /// Each block's index in `live_blocks`, or `usize::MAX`.
    live_index: Vec<usize>,
    /// For each visit and live block, the cells that the visit's frustum might still reach.
    might_see: Vec<Block>,
}

/// The flow's state at one portal that faces away from the source.
#[repr(C, align(64))]
struct Visit {
    slopes: SlopeRange,
    /// The union of the frustums that have come through the portal.
    frustum: Slopes,
    /// No sight line that came in through the portal can leave through a portal on this plane.
    back_plane: Option<PlaneId>,
    is_pending: bool,
}

impl<'a> PortalFlow<'a> {
    pub(super) fn new(
        simd: SimdLevel,
        portals: &'a VisPortals,
        tree: &'a CellTree,
        first_pass: Option<&'a PortalRows>,
    ) -> Self {
        let blocks = portals.cells().div_ceil(BLOCK_CELLS);
        Self {
            simd,
            portals,
            first_pass,
            visit_of: index_vec![UNVISITED; portals.len()],
            touched: Vec::new(),
            visits: Vec::new(),
            arrivals: index_vec![SmallVec::new(); portals.cells()],
            queue: CellQueue::new(tree),
            passing: Vec::new(),
            visible: vec![Block::default(); blocks],
            live_blocks: Vec::new(),
            live_index: vec![usize::MAX; blocks],
            might_see: Vec::new(),
        }
    }

    /// Adds the cells that might be seen through `portal` to the visible set, and returns the number of steps taken. A
    /// step carries the frustums in a cell to one of its portals. `None` if it gave up after `max_steps`, and some
    /// cells are missing.
    pub(super) fn flow_through(&mut self, portal: VisPortalId, max_steps: usize) -> Option<usize> {
        let portals = self.portals;
        self.begin(&[portals[portal].to], Some(portals[portal].plane.flipped()));
        if let Some(first_pass) = self.first_pass {
            let row = first_pass.row(portal);
            self.live_blocks.extend(row.non_empty_blocks());
            self.live_blocks.iter().enumerate().for_each(|(index, &number)| self.live_index[number] = index);
            self.might_see.extend(self.live_blocks.iter().map(|&number| row.block(number)));
        }
        self.run(SourcePolygon::of_portal(portals, &portals[portal]), max_steps)
    }

    /// Adds `cells` to the visible set, and what might be seen along the lines that cross `polygon` in one of them.
    /// For the first pass only.
    pub(super) fn flow_from(&mut self, polygon: SourcePolygon, cells: &[CellId]) {
        self.begin(cells, None);
        self.run(polygon, usize::MAX);
    }

    fn run(&mut self, polygon: SourcePolygon, max_steps: usize) -> Option<usize> {
        let steps = dispatch!(self.simd, simd => self.run_with(simd, polygon, max_steps));
        self.touched.drain(..).for_each(|portal| self.visit_of[portal] = UNVISITED);
        self.live_blocks.drain(..).for_each(|number| self.live_index[number] = usize::MAX);
        self.might_see.clear();
        self.visits.clear();
        (steps <= max_steps).then_some(steps)
    }

    #[inline(always)]
    fn run_with<S: Simd>(&mut self, simd: S, polygon: SourcePolygon, max_steps: usize) -> usize {
        let source = SourcePortal::new(simd, self.portals, polygon);
        // Just in front of the source, so that the front-to-back order starts on the right side of its plane.
        let eye = polygon.centre + polygon.normal * THICKNESS as f32;
        let mut steps = 0;
        while let Some(cell) = self.queue.next(eye) {
            let entries = std::mem::take(&mut self.arrivals[cell]);
            // Past the limit the queue is only emptied, for the next flow.
            if steps > max_steps {
                continue;
            }
            entries.iter().for_each(|&entry| self.visits[entry as usize].is_pending = false);
            for portal in self.portals.leaving(cell) {
                steps += 1;
                if let Some(exit) = self.visit_index(&source, portal) {
                    self.pass_through(simd, &entries, portal, exit);
                }
            }
        }
        steps
    }

    /// Returns the visible set and clears it.
    pub(super) fn take_visible(&mut self) -> BlockRow {
        let filled = self.visible.iter_mut().enumerate().filter(|(_, block)| **block != Block::default());
        filled.map(|(number, block)| (number, std::mem::take(block))).collect()
    }

    #[inline(always)]
    fn enqueue(&mut self, visit: usize, cell: CellId) {
        if !std::mem::replace(&mut self.visits[visit].is_pending, true) {
            self.arrivals[cell].push(visit as u32);
            self.queue.add(cell);
        }
    }

    /// Makes the first visit, which stands for the source, and sends its unbounded frustum into `cells`.
    fn begin(&mut self, cells: &[CellId], back_plane: Option<PlaneId>) {
        let unbounded = [f32::MAX; 16];
        let slopes = SlopeRange { least: unbounded, greatest: unbounded };
        self.visits.push(Visit { slopes, frustum: unbounded, back_plane, is_pending: true });
        for &cell in cells {
            self.arrivals[cell].push(0);
            self.queue.add(cell);
            self.mark_visible(cell);
        }
    }

    #[inline(always)]
    fn mark_visible(&mut self, cell: CellId) {
        let (number, word, bit) = bit_position(cell);
        self.visible[number][word] |= bit;
    }

    /// The index of the visit to `portal`, which is made on first use. `None` if no sight line from the source can
    /// cross the portal.
    #[inline(always)]
    fn visit_index<S: Simd>(&mut self, source: &SourcePortal<S>, portal: VisPortalId) -> Option<usize> {
        if self.visit_of[portal] == UNVISITED {
            self.touched.push(portal);
            self.visit_of[portal] = UNREACHABLE;
            let slopes = source.slopes(&self.portals[portal])?;
            self.visit_of[portal] = self.visits.len() as u32;
            self.visits.push(Visit {
                slopes,
                frustum: [f32::MIN; 16],
                back_plane: Some(self.portals[portal].plane.flipped()),
                is_pending: false,
            });
            self.might_see.resize(self.might_see.len() + self.live_blocks.len(), Block::default());
        }
        Some(self.visit_of[portal]).filter(|&visit| visit != UNREACHABLE).map(|visit| visit as usize)
    }

    /// Joins the frustums of `entries` that meet `portal`, whose visit is `exit`, and passes them through it.
    #[inline(always)]
    fn pass_through<S: Simd>(&mut self, simd: S, entries: &[u32], portal: VisPortalId, exit: usize) {
        let VisPortal { to: cell, plane, .. } = self.portals[portal];
        let (number, word, bit) = bit_position(cell);
        if self.first_pass.is_some() && self.live_index[number] == usize::MAX {
            return;
        }
        let least = f32x16::simd_from(simd, self.visits[exit].slopes.least);
        let empty = f32x16::splat(simd, f32::MIN);
        let mut joined = empty;
        let mut passing = 0;
        self.passing.resize(entries.len().max(self.passing.len()), 0);
        // Whether a frustum meets a portal cannot be predicted, so nothing here branches on it.
        for entry in entries.iter().map(|&entry| entry as usize) {
            let frustum = f32x16::simd_from(simd, self.visits[entry].frustum);
            let might_be_seen = self.first_pass.is_none()
                || self.might_see[entry * self.live_blocks.len() + self.live_index[number]][word] & bit != 0;
            let meets =
                might_be_seen & (self.visits[entry].back_plane != Some(plane)) & frustum.simd_lt(least).all_false();
            joined = joined.max(mask32x16::splat(simd, meets).select(frustum, empty));
            self.passing[passing] = entry;
            passing += usize::from(meets);
        }
        if passing == 0 {
            return;
        }
        self.mark_visible(cell);
        let Visit { slopes, frustum, .. } = &mut self.visits[exit];
        let through = joined.min(f32x16::simd_from(simd, slopes.greatest));
        let before = f32x16::simd_from(simd, *frustum);
        *frustum = through.max(before).into();
        let has_grown = through.simd_gt(before).any_true();
        let should_continue = match self.first_pass {
            Some(first_pass) => self.pass_might_see(simd, first_pass.row(portal), passing, exit, has_grown),
            None => has_grown,
        };
        if should_continue {
            self.enqueue(exit, cell);
        }
    }

    /// Adds the might-see sets of the first `passing` entries to that of `exit`, limited to what its portal sees.
    /// Returns whether the flow should continue from `exit`: its frustum or its set has grown, and the set holds a cell
    /// that is not yet visible.
    #[inline(always)]
    fn pass_might_see<S: Simd>(
        &mut self,
        simd: S,
        through_exit: PortalRow,
        passing: usize,
        exit: usize,
        has_grown: bool,
    ) -> bool {
        let none = u32x16::splat(simd, 0);
        let mut unseen = none;
        let mut added = none;
        for (index, &number) in self.live_blocks.iter().enumerate() {
            let mut incoming = none;
            for entry in &self.passing[..passing] {
                incoming |= u32x16::simd_from(simd, self.might_see[entry * self.live_blocks.len() + index]);
            }
            incoming &= u32x16::simd_from(simd, *through_exit.block(number));
            let might_see = &mut self.might_see[exit * self.live_blocks.len() + index];
            let previous = u32x16::simd_from(simd, *might_see);
            *might_see = (previous | incoming).into();
            unseen |= (previous | incoming) & !u32x16::simd_from(simd, self.visible[number]);
            added |= incoming & !previous;
        }
        (has_grown | added.simd_eq(none).any_false()) & unseen.simd_eq(none).any_false()
    }
}

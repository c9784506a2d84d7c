//! Portal flow: carries one source portal's frustum through the other portals until no portal's frustum grows any more.
//!
//! Frustums only grow and joining them is associative, so the result does not depend on the order of the work.

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, mask32x16, u32x16};
use halfspace_engine::level::parts::{CellId, PlaneId};
use index_vec::{IndexVec, index_vec};
use smallvec::SmallVec;

use super::block_rows::{BLOCK_CELLS, Block, BlockRow, PortalRows, bit_position};
use super::cell_queue::{CellQueue, CellTree};
use super::portals::{VisPortal, VisPortalId, VisPortals};
use super::separators::{SlopeRange, Slopes, SourcePortal};
use crate::tolerance::THICKNESS;

/// In `PortalFlow::visit_of`: the portal has not been tested against this source.
const UNVISITED: u32 = u32::MAX;
/// In `PortalFlow::visit_of`: no line crosses the source and then this portal.
const UNREACHABLE: u32 = u32::MAX - 1;

/// One thread's scratch space.
pub(super) struct PortalFlow<'a> {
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
    portal: VisPortalId,
    /// No sight line that came in through the portal can leave through a portal on this plane.
    back_plane: PlaneId,
    is_pending: bool,
}

impl<'a> PortalFlow<'a> {
    pub(super) fn new(portals: &'a VisPortals, tree: &'a CellTree, first_pass: Option<&'a PortalRows>) -> Self {
        let blocks = portals.cells().div_ceil(BLOCK_CELLS);
        Self {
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

    /// Adds the cells that might be seen through `portal` to the visible set. Returns `false` if it gave up after
    /// `max_visits` portals, and some cells are missing.
    #[inline(always)]
    pub(super) fn flow_through<S: Simd>(&mut self, simd: S, portal: VisPortalId, max_visits: usize) -> bool {
        let source = SourcePortal::new(simd, self.portals, &self.portals[portal]);
        self.begin(portal);
        // Just in front of the source, so that the front-to-back order starts on the right side of its plane.
        let eye = self.portals[portal].centre + self.portals[portal].normal * THICKNESS as f32;
        while let Some(cell) = self.queue.next(eye) {
            let entries = std::mem::take(&mut self.arrivals[cell]);
            entries.iter().for_each(|&entry| self.visits[entry as usize].is_pending = false);
            for exit in self.portals.leaving(cell) {
                if self.visits.len() <= max_visits
                    && let Some(exit) = self.visit_index(&source, exit)
                {
                    self.pass_through(simd, &entries, exit);
                }
            }
        }
        self.touched.drain(..).for_each(|portal| self.visit_of[portal] = UNVISITED);
        self.live_blocks.drain(..).for_each(|number| self.live_index[number] = usize::MAX);
        self.might_see.clear();
        self.visits.drain(..).len() <= max_visits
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

    fn begin(&mut self, portal: VisPortalId) {
        let unbounded = [f32::MAX; 16];
        let slopes = SlopeRange { least: unbounded, greatest: unbounded };
        self.visits.push(Visit {
            slopes,
            frustum: unbounded,
            portal,
            back_plane: self.portals[portal].plane.flipped(),
            is_pending: false,
        });
        self.enqueue(0, self.portals[portal].to);
        self.mark_visible(self.portals[portal].to);
        if let Some(first_pass) = self.first_pass {
            self.live_blocks.extend(first_pass.non_empty_blocks(portal));
            self.live_blocks.iter().enumerate().for_each(|(index, &number)| self.live_index[number] = index);
            self.might_see.extend(self.live_blocks.iter().map(|&number| first_pass.block(portal, number)));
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
                portal,
                back_plane: self.portals[portal].plane.flipped(),
                is_pending: false,
            });
            self.might_see.resize(self.might_see.len() + self.live_blocks.len(), Block::default());
        }
        Some(self.visit_of[portal]).filter(|&visit| visit != UNREACHABLE).map(|visit| visit as usize)
    }

    /// Joins the frustums of `entries` that meet the portal of the visit `exit`, and passes them through it.
    #[inline(always)]
    fn pass_through<S: Simd>(&mut self, simd: S, entries: &[u32], exit: usize) {
        let VisPortal { to: cell, plane, .. } = self.portals[self.visits[exit].portal];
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
            let meets = might_be_seen & (self.visits[entry].back_plane != plane) & frustum.simd_lt(least).all_false();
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
            Some(first_pass) => self.pass_might_see(simd, first_pass, passing, exit, has_grown),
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
        first_pass: &PortalRows,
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
            incoming &= u32x16::simd_from(simd, *first_pass.block(self.visits[exit].portal, number));
            let might_see = &mut self.might_see[exit * self.live_blocks.len() + index];
            let previous = u32x16::simd_from(simd, *might_see);
            *might_see = (previous | incoming).into();
            unseen |= (previous | incoming) & !u32x16::simd_from(simd, self.visible[number]);
            added |= incoming & !previous;
        }
        (has_grown | added.simd_eq(none).any_false()) & unseen.simd_eq(none).any_false()
    }
}

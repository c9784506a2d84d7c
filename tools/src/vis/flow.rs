//! Carries one source's beam through the gates until no gate's beam grows any more.
//!
//! Beams only grow and joining them is associative, so what is seen in the end does not depend on the order of the work.

use fearless_simd::{f32x16, mask32x16, prelude::*, u32x16};
use halfspace_engine::level::parts::{CellId, PlaneId};
use index_vec::{IndexVec, index_vec};
use smallvec::SmallVec;

use super::beam::{Slopes, Source, Span};
use super::gates::{Gate, GateId, Gates};
use super::rows::{BLOCK_CELLS, Block, Row, Rows, place};
use super::sweep::{CellTree, Sweep};
use crate::tolerance::THICKNESS;

/// In `Flow::visit_of`: the gate has not been looked at from this source.
const UNMET: u32 = u32::MAX;
/// In `Flow::visit_of`: no line crosses the source and then this gate.
const AVERTED: u32 = u32::MAX - 1;

/// One thread's scratch space.
pub(super) struct Flow<'a> {
    gates: &'a Gates,
    /// What each gate was found to see in an earlier pass.
    known: Option<&'a Rows>,
    visit_of: IndexVec<GateId, u32>,
    met: Vec<GateId>,
    visits: Vec<Visit>,
    /// For each cell, the visits whose beams into it have grown since they last crossed it.
    arrivals: IndexVec<CellId, SmallVec<[u32; 8]>>,
    sweep: Sweep<'a>,
    /// The entries whose beams meet the exit at hand.
    passing: Vec<usize>,
    seen: Vec<Block>,
    /// The numbers of the blocks in which the source was found to see anything,
    live: Vec<usize>,
    /// and each block's place among those.
    live_place: Vec<usize>,
    /// For each visit and live block, the cells that its beam might still reach.
    hopes: Vec<Block>,
}

/// A gate that faces away from the source.
#[repr(C, align(64))]
struct Visit {
    span: Span,
    /// All that has come through it.
    beam: Slopes,
    gate: GateId,
    /// No line that came in through it goes out on this plane.
    way_back: PlaneId,
    is_pending: bool,
}

impl<'a> Flow<'a> {
    pub(super) fn new(gates: &'a Gates, tree: &'a CellTree, known: Option<&'a Rows>) -> Self {
        let (met, visits, passing, live, hopes) = Default::default();
        let (arrivals, sweep) = (index_vec![SmallVec::new(); gates.cells()], Sweep::new(tree));
        let (visit_of, blocks) = (index_vec![UNMET; gates.len()], gates.cells().div_ceil(BLOCK_CELLS));
        let (seen, live_place) = (vec![Block::default(); blocks], vec![usize::MAX; blocks]);
        Self { gates, known, visit_of, met, visits, arrivals, sweep, passing, seen, live, live_place, hopes }
    }

    /// Adds the cells that might be seen through `gate` to those seen so far. Returns whether it did so without
    /// visiting more than `patience` gates; if not, it gave up, and some are missing.
    #[inline(always)]
    pub(super) fn look_through<S: Simd>(&mut self, simd: S, gate: GateId, patience: usize) -> bool {
        let source = Source::new(simd, self.gates, &self.gates[gate]);
        self.begin(gate);
        // Just in front of the source, so that the sweep starts on the right side of its plane.
        let eye = self.gates[gate].centre + self.gates[gate].normal * THICKNESS as f32;
        while let Some(cell) = self.sweep.next(eye) {
            let entries = std::mem::take(&mut self.arrivals[cell]);
            entries.iter().for_each(|&entry| self.visits[entry as usize].is_pending = false);
            for exit in self.gates.out_of(cell) {
                if self.visits.len() <= patience
                    && let Some(exit) = self.meet(&source, exit)
                {
                    self.pass(simd, &entries, exit);
                }
            }
        }
        self.met.drain(..).for_each(|gate| self.visit_of[gate] = UNMET);
        self.live.drain(..).for_each(|number| self.live_place[number] = usize::MAX);
        self.hopes.clear();
        self.visits.drain(..).len() <= patience
    }

    /// The cells seen so far, which are then forgotten.
    pub(super) fn take_seen(&mut self) -> Row {
        let filled = self.seen.iter_mut().enumerate().filter(|(_, block)| **block != Block::default());
        filled.map(|(number, block)| (number, std::mem::take(block))).collect()
    }

    #[inline(always)]
    fn queue(&mut self, visit: usize, cell: CellId) {
        if !std::mem::replace(&mut self.visits[visit].is_pending, true) {
            self.arrivals[cell].push(visit as u32);
            self.sweep.add(cell);
        }
    }

    fn begin(&mut self, gate: GateId) {
        let everything = [f32::MAX; 16];
        let span = Span { least: everything, greatest: everything };
        self.visits.push(Visit {
            span,
            beam: everything,
            gate,
            way_back: self.gates[gate].plane.flipped(),
            is_pending: false,
        });
        self.queue(0, self.gates[gate].to);
        self.see(self.gates[gate].to);
        if let Some(known) = self.known {
            self.live.extend(known.filled(gate));
            self.live.iter().enumerate().for_each(|(place, &number)| self.live_place[number] = place);
            self.hopes.extend(self.live.iter().map(|&number| known.block(gate, number)));
        }
    }

    #[inline(always)]
    fn see(&mut self, cell: CellId) {
        let (number, word, bit) = place(cell);
        self.seen[number][word] |= bit;
    }

    /// The visit to `gate`, unless it is turned away from the source.
    #[inline(always)]
    fn meet<S: Simd>(&mut self, source: &Source<S>, gate: GateId) -> Option<usize> {
        if self.visit_of[gate] == UNMET {
            self.met.push(gate);
            self.visit_of[gate] = AVERTED;
            let span = source.span(&self.gates[gate])?;
            self.visit_of[gate] = self.visits.len() as u32;
            self.visits.push(Visit {
                span,
                beam: [f32::MIN; 16],
                gate,
                way_back: self.gates[gate].plane.flipped(),
                is_pending: false,
            });
            self.hopes.resize(self.hopes.len() + self.live.len(), Block::default());
        }
        Some(self.visit_of[gate]).filter(|&visit| visit != AVERTED).map(|visit| visit as usize)
    }

    /// Sends whatever part of the beams of `entries` meets the gate of the visit `exit` through it.
    #[inline(always)]
    fn pass<S: Simd>(&mut self, simd: S, entries: &[u32], exit: usize) {
        let Gate { to: cell, plane, .. } = self.gates[self.visits[exit].gate];
        let (number, word, bit) = place(cell);
        if self.known.is_some() && self.live_place[number] == usize::MAX {
            return;
        }
        let (least, nothing) = (f32x16::simd_from(simd, self.visits[exit].span.least), f32x16::splat(simd, f32::MIN));
        let (mut joined, mut passing) = (nothing, 0);
        self.passing.resize(entries.len().max(self.passing.len()), 0);
        // Whether a beam meets a gate cannot be predicted, so nothing here branches on it.
        for entry in entries.iter().map(|&entry| entry as usize) {
            let beam = f32x16::simd_from(simd, self.visits[entry].beam);
            let hoped =
                self.known.is_none() || self.hopes[entry * self.live.len() + self.live_place[number]][word] & bit != 0;
            let meets = hoped & (self.visits[entry].way_back != plane) & beam.simd_lt(least).all_false();
            joined = joined.max(mask32x16::splat(simd, meets).select(beam, nothing));
            self.passing[passing] = entry;
            passing += usize::from(meets);
        }
        if passing == 0 {
            return;
        }
        self.see(cell);
        let Visit { span, beam, .. } = &mut self.visits[exit];
        let (through, before) = (joined.min(f32x16::simd_from(simd, span.greatest)), f32x16::simd_from(simd, *beam));
        *beam = through.max(before).into();
        let has_grown = through.simd_gt(before).any_true();
        let goes_on = match self.known {
            Some(known) => self.pass_hopes(simd, known, passing, exit, has_grown),
            None => has_grown,
        };
        if goes_on {
            self.queue(exit, cell);
        }
    }

    /// Gives `exit` the hopes of the first `passing` entries, as far as its gate sees them too.
    /// Returns whether it is worth going on from there: something has grown, and something hoped for is unseen.
    #[inline(always)]
    fn pass_hopes<S: Simd>(&mut self, simd: S, known: &Rows, passing: usize, exit: usize, has_grown: bool) -> bool {
        let none = u32x16::splat(simd, 0);
        let (mut unseen, mut fresh) = (none, none);
        for (place, &number) in self.live.iter().enumerate() {
            let mut brought = none;
            for entry in &self.passing[..passing] {
                brought |= u32x16::simd_from(simd, self.hopes[entry * self.live.len() + place]);
            }
            brought &= u32x16::simd_from(simd, *known.block(self.visits[exit].gate, number));
            let hopes = &mut self.hopes[exit * self.live.len() + place];
            let had = u32x16::simd_from(simd, *hopes);
            *hopes = (had | brought).into();
            unseen |= (had | brought) & !u32x16::simd_from(simd, self.seen[number]);
            fresh |= brought & !had;
        }
        (has_grown | fresh.simd_eq(none).any_false()) & unseen.simd_eq(none).any_false()
    }
}

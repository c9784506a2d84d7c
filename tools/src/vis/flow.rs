//! Carries one source's beam through the gates until no gate's beam grows any more.
//!
//! Beams only grow and joining them is associative, so what is seen in the end does not depend on the order of the work.

use fearless_simd::{f32x16, prelude::*, u32x16};
use halfspace_engine::level::parts::CellId;
use index_vec::{IndexVec, index_vec};
use smallvec::SmallVec;

use super::beam::{Slopes, Source, Span};
use super::gates::{GateId, Gates};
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
    arrivals: IndexVec<CellId, SmallVec<[u32; 4]>>,
    sweep: Sweep<'a>,
    seen: Vec<Block>,
    /// The numbers of the blocks in which the source was found to see anything,
    live: Vec<usize>,
    /// and each block's place among those.
    live_place: Vec<usize>,
    /// For each visit and live block, the cells that its beam might still reach.
    hopes: Vec<Block>,
}

/// A gate that faces away from the source.
struct Visit {
    span: Span,
    /// All that has come through it.
    beam: Slopes,
    gate: GateId,
    is_pending: bool,
}

impl<'a> Flow<'a> {
    pub(super) fn new(gates: &'a Gates, tree: &'a CellTree, known: Option<&'a Rows>) -> Self {
        let (met, visits, live, hopes) = Default::default();
        let (arrivals, sweep) = (index_vec![SmallVec::new(); gates.cells()], Sweep::new(tree));
        let (visit_of, blocks) = (index_vec![UNMET; gates.len()], gates.cells().div_ceil(BLOCK_CELLS));
        let (seen, live_place) = (vec![Block::default(); blocks], vec![usize::MAX; blocks]);
        Self { gates, known, visit_of, met, visits, arrivals, sweep, seen, live, live_place, hopes }
    }

    /// The cells that might be seen through `gate`.
    #[inline(always)]
    pub(super) fn from<S: Simd>(&mut self, simd: S, gate: GateId) -> Row {
        let source = Source::new(simd, self.gates, &self.gates[gate]);
        self.begin(gate);
        // Just in front of the source, so that the sweep starts on the right side of its plane.
        let eye = self.gates[gate].centre + self.gates[gate].normal * THICKNESS as f32;
        while let Some(cell) = self.sweep.next(eye) {
            while let Some(visit) = self.arrivals[cell].pop() {
                self.cross(simd, &source, cell, visit as usize);
            }
        }
        self.finish()
    }

    /// Carries the beam of a visit across the cell that it leads into, and out through each gate there.
    #[inline(always)]
    fn cross<S: Simd>(&mut self, simd: S, source: &Source<S>, cell: CellId, visit: usize) {
        self.visits[visit].is_pending = false;
        let way_back = self.gates[self.visits[visit].gate].plane.flipped();
        let beam: f32x16<S> = self.visits[visit].beam.simd_into(simd);
        for exit in self.gates.out_of(cell) {
            let gate = &self.gates[exit];
            if gate.plane != way_back
                && self.hopes_for(visit, gate.to)
                && let Some(next) = self.meet(source, exit)
            {
                self.pass(simd, visit, beam, next, gate.to);
            }
        }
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
        self.visits.push(Visit { span, beam: everything, gate, is_pending: false });
        self.queue(0, self.gates[gate].to);
        self.see(self.gates[gate].to);
        if let Some(known) = self.known {
            self.live.extend(known.filled(gate));
            self.live.iter().enumerate().for_each(|(place, &number)| self.live_place[number] = place);
            self.hopes.extend(self.live.iter().map(|&number| known.block(gate, number)));
        }
    }

    fn finish(&mut self) -> Row {
        self.met.drain(..).for_each(|gate| self.visit_of[gate] = UNMET);
        self.live.drain(..).for_each(|number| self.live_place[number] = usize::MAX);
        self.visits.clear();
        self.hopes.clear();
        let filled = self.seen.iter_mut().enumerate().filter(|(_, block)| **block != Block::default());
        filled.map(|(number, block)| (number, std::mem::take(block))).collect()
    }

    #[inline(always)]
    fn see(&mut self, cell: CellId) {
        let (number, word, bit) = place(cell);
        self.seen[number][word] |= bit;
    }

    #[inline(always)]
    fn hopes_for(&self, visit: usize, cell: CellId) -> bool {
        let (number, word, bit) = place(cell);
        let place = self.live_place[number];
        self.known.is_none() || (place != usize::MAX && self.hopes[visit * self.live.len() + place][word] & bit != 0)
    }

    /// The visit to `gate`, unless it is turned away from the source.
    #[inline(always)]
    fn meet<S: Simd>(&mut self, source: &Source<S>, gate: GateId) -> Option<usize> {
        if self.visit_of[gate] == UNMET {
            self.met.push(gate);
            self.visit_of[gate] = AVERTED;
            let span = source.span(&self.gates[gate])?;
            self.visit_of[gate] = self.visits.len() as u32;
            self.visits.push(Visit { span, beam: [f32::MIN; 16], gate, is_pending: false });
            self.hopes.resize(self.hopes.len() + self.live.len(), Block::default());
        }
        Some(self.visit_of[gate]).filter(|&visit| visit != AVERTED).map(|visit| visit as usize)
    }

    /// Sends the part of `beam` that meets the gate of visit `to` through it, into `cell`.
    #[inline(always)]
    fn pass<S: Simd>(&mut self, simd: S, from: usize, beam: f32x16<S>, to: usize, cell: CellId) {
        let Visit { span, beam: before, gate, .. } = self.visits[to];
        if beam.simd_lt(f32x16::simd_from(simd, span.least)).any_true() {
            return;
        }
        self.see(cell);
        let (through, before) = (beam.min(f32x16::simd_from(simd, span.greatest)), f32x16::simd_from(simd, before));
        self.visits[to].beam = through.max(before).into();
        let mut has_grown = through.simd_gt(before).any_true();
        if let Some(known) = self.known {
            let nothing = u32x16::splat(simd, 0);
            let (mut unseen, mut fresh) = (nothing, nothing);
            for (place, &number) in self.live.iter().enumerate() {
                let [from, to] = [from, to].map(|visit| visit * self.live.len() + place);
                let brought =
                    u32x16::simd_from(simd, self.hopes[from]) & u32x16::simd_from(simd, *known.block(gate, number));
                let had = u32x16::simd_from(simd, self.hopes[to]);
                self.hopes[to] = (had | brought).into();
                unseen |= (had | brought) & !u32x16::simd_from(simd, self.seen[number]);
                fresh |= brought & !had;
            }
            has_grown = (has_grown || fresh.simd_eq(nothing).any_false()) && unseen.simd_eq(nothing).any_false();
        }
        if has_grown {
            self.queue(to, cell);
        }
    }
}

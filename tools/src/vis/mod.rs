//! The potentially visible set, by flow through the portals. It is conservative: no cell that can be seen is left out.
//!
//! From each side of each portal, a beam of lines is carried from portal to portal and narrowed at each (`beam`). Beams
//! that meet in a portal are joined, so the time is polynomial however open the level is (`flow`). A second pass also
//! holds each line against what the portals that it crosses were found to see. Last, sight must be mutual.

mod beam;
mod flow;
mod gates;
mod rows;

use std::sync::atomic::{AtomicUsize, Ordering};

use fearless_simd::{Level as SimdLevel, dispatch};
use flow::Flow;
use gates::Gates;
use halfspace_engine::level::parts::{Geometry, Visibility};
use rayon::prelude::*;
use rows::{Row, Rows};

use crate::diagnostic::Error;

/// Gates are handed to threads in runs this long, each of which sets up its scratch space once.
const RUN: usize = 128;

/// With `fast`, the second pass is left out. `report` is told the share that is done, and may refuse to go on.
pub(crate) fn visibility(
    geometry: &Geometry,
    fast: bool,
    simd: SimdLevel,
    report: &(dyn Fn(f32) -> Result<(), Error> + Sync),
) -> Result<Visibility, Error> {
    let gates = Gates::new(geometry);
    let (done, total) = (AtomicUsize::new(0), gates.len() * if fast { 1 } else { 2 });
    let pass = |known: Option<&Rows>| -> Result<Rows, Error> {
        let runs = (0..gates.len().div_ceil(RUN)).into_par_iter().map_init(
            || Flow::new(&gates, known),
            |flow, run| {
                report(done.fetch_add(RUN, Ordering::Relaxed).min(total) as f32 / total as f32)?;
                let sources = run * RUN..gates.len().min((run + 1) * RUN);
                Ok(sources.map(|source| dispatch!(simd, simd => flow.from(simd, source.into()))).collect())
            },
        );
        Ok(Rows::new(runs.collect::<Result<Vec<Vec<Row>>, Error>>()?.into_iter().flatten(), geometry.cells.len()))
    };
    let first = pass(None)?;
    let seen = if fast { first } else { pass(Some(&first))? };
    Ok(mutual(&gates, &seen, geometry.cells.len()))
}

/// A cell sees what any of its gates does, but only if it is seen in return.
fn mutual(gates: &Gates, seen: &Rows, cells: usize) -> Visibility {
    let words = cells.div_ceil(64).max(1);
    let mut one_way = vec![0u64; cells * words];
    one_way.par_chunks_mut(words).enumerate().for_each(|(cell, row)| {
        row[cell / 64] |= 1 << (cell % 64);
        gates.out_of(cell.into()).for_each(|gate| seen.add_to(gate, row));
    });
    let mut both_ways = one_way.clone();
    both_ways.par_chunks_mut(words).enumerate().for_each(|(cell, row)| {
        for (index, word) in row.iter_mut().enumerate() {
            let mut rest = *word;
            while rest != 0 {
                let bit = rest.trailing_zeros() as usize;
                rest &= rest - 1;
                let returned = one_way[(index * 64 + bit) * words + cell / 64] >> (cell % 64) & 1;
                *word &= !((returned ^ 1) << bit);
            }
        }
    });
    Visibility::from_rows(both_ways.chunks(words))
}

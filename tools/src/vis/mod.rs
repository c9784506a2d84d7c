//! The potentially visible set, by flow through the portals. It is conservative: no cell that can be seen is left out.
//!
//! From each side of each portal, a beam of lines is carried from portal to portal and narrowed at each (`beam`). Beams
//! that meet in a portal are joined, so the time is polynomial however open the level is (`flow`). A second pass also
//! holds each line against what the portals that it crosses were found to see. Last, sight must be mutual.

mod beam;
mod flow;
mod gates;
mod rows;
mod sweep;

use std::sync::atomic::{AtomicUsize, Ordering};

use fearless_simd::{Level as SimdLevel, dispatch};
use flow::Flow;
use gates::{GateId, Gates};
use halfspace_engine::level::parts::{Geometry, Visibility};
use rayon::prelude::*;
use rows::{Row, Rows};
use sweep::CellTree;

use crate::diagnostic::Error;

/// In a fast compile, a cell with a beam that meets more gates than this is in the open, and is taken to see all.
/// So the time stays in step with the size of the level, even on terrain that was left structural.
const FAST_PATIENCE: usize = 2048;
/// With more gates than this in the open, the full PVS takes longer than all the rest of a compile.
const MANY_IN_THE_OPEN: usize = 4096;
/// About this many gates are tried to tell how many are in the open.
const POLLED_GATES: usize = 64;

/// Whether so much of the level sees so much else that the full PVS will be slow.
pub(crate) fn is_too_open(geometry: &Geometry, simd: SimdLevel) -> bool {
    let gates = Gates::new(geometry);
    if gates.len() <= MANY_IN_THE_OPEN {
        return false;
    }
    let (tree, stride) = (CellTree::new(geometry, &gates), gates.len() / POLLED_GATES);
    let mut flow = Flow::new(&gates, &tree, None);
    let is_open = |gate: &usize| !dispatch!(simd, simd => flow.look_through(simd, GateId::new(*gate), FAST_PATIENCE));
    (0..gates.len()).step_by(stride).filter(is_open).count() * stride > MANY_IN_THE_OPEN
}

/// With `fast`, the second pass is left out. `report` is told the share that is done, and may refuse to go on.
pub(crate) fn visibility(
    geometry: &Geometry,
    fast: bool,
    simd: SimdLevel,
    report: &(dyn Fn(f32) -> Result<(), Error> + Sync),
) -> Result<Visibility, Error> {
    let gates = Gates::new(geometry);
    let tree = CellTree::new(geometry, &gates);
    let patience = if fast { FAST_PATIENCE } else { usize::MAX };
    let (done, total) = (AtomicUsize::new(0), gates.cells() * if fast { 1 } else { 2 });
    // The first pass has a row for each gate. The last needs only one for each cell, and skips what is in it already.
    let pass = |known: Option<&Rows>, is_last: bool| -> Result<Vec<Vec<Row>>, Error> {
        let from_cell = |flow: &mut Flow, cell: usize| {
            report(done.fetch_add(1, Ordering::Relaxed) as f32 / total as f32)?;
            let mut rows = Vec::new();
            for gate in gates.out_of(cell.into()) {
                if !dispatch!(simd, simd => flow.look_through(simd, gate, patience)) {
                    flow.take_seen();
                    return Ok(vec![rows::everything(gates.cells())]);
                }
                rows.extend((!is_last).then(|| flow.take_seen()));
            }
            rows.extend(is_last.then(|| flow.take_seen()));
            Ok(rows)
        };
        (0..gates.cells()).into_par_iter().map_init(|| Flow::new(&gates, &tree, known), from_cell).collect()
    };
    let known = if fast { None } else { Some(Rows::new(pass(None, false)?.into_iter().flatten(), gates.cells())) };
    Ok(mutual(&pass(known.as_ref(), true)?.concat()))
}

/// A cell sees itself, and those that see it in return.
fn mutual(seen: &[Row]) -> Visibility {
    let words = seen.len().div_ceil(64).max(1);
    let mut one_way = vec![0u64; seen.len() * words];
    one_way.par_chunks_mut(words).enumerate().for_each(|(cell, row)| {
        rows::unpack(&seen[cell], row);
        row[cell / 64] |= 1 << (cell % 64);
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

#[cfg(test)]
mod tests {
    use std::fmt::Write;

    use glam::{DMat3, DVec3};

    use super::*;
    use crate::{Loaded, plan};

    /// A hall of pillars, each turned further than the last.
    fn hall() -> Geometry {
        let mut text = String::from(r#"{ "classname" "info_null" "origin" "1 1 1" } { "classname" "worldspawn" "#);
        let mut block = |centre: DVec3, half: DVec3, turn: f64| {
            let faces = (0..6).map(|side| {
                let axes = [0, 1, 2].map(|next| DMat3::from_rotation_z(turn).col((side + next) % 3));
                let out = if side < 3 { 1.0 } else { -1.0 };
                let on = centre + axes[0] * half[side % 3] * out;
                let points = [on + axes[1] * out, on, on + axes[2]].map(|DVec3 { x, y, z }| format!("( {x} {y} {z} )"));
                points.join(" ") + " skip 0 0 0 1 1\n"
            });
            writeln!(text, "{{\n{}}}", faces.collect::<String>()).unwrap();
        };
        for wall in DVec3::AXES.into_iter().flat_map(|axis| [axis, -axis]) {
            block(wall * 512.0, DVec3::splat(512.0) - wall.abs() * 500.0, 0.0);
        }
        for pillar in 0..16 {
            let place = DVec3::new(f64::from(pillar % 4), f64::from(pillar / 4), 1.5) * 240.0 - 360.0;
            block(place, DVec3::new(70.0, 50.0, 512.0), f64::from(pillar) * 0.2);
        }
        plan::survey(&Loaded::from_text("hall", text + "}").unwrap()).unwrap().0.geometry().clone()
    }

    #[test]
    fn a_cell_in_the_open_sees_every_cell_and_no_more() {
        assert_eq!(mutual(&vec![rows::everything(600); 600]).density(), 1.0);
    }

    #[test]
    fn the_tuned_flow_finds_what_the_plain_one_does() {
        let geometry = hall();
        let [tuned, plain] =
            [SimdLevel::new(), SimdLevel::fallback()].map(|simd| visibility(&geometry, false, simd, &|_| Ok(())));
        assert_eq!(tuned, plain);
        assert!((0.2..0.9).contains(&tuned.unwrap().density()));
    }
}

//! Vis: the potentially visible set (PVS), by portal flow. It is conservative: no cell that can be seen is left out.
//!
//! From each side of each portal, a frustum of sight lines is carried from portal to portal and narrowed at each
//! (`separators`). Frustums that meet in a portal are joined, so the time is polynomial however open the level is
//! (`flow`). A second pass also limits each frustum to the cells that the first pass found visible from the portals
//! that it crosses, like Quake's `mightsee`. Last, a pair of cells is kept only if each sees the other.

mod block_rows;
mod cell_queue;
mod flow;
mod portals;
mod separators;

use std::sync::atomic::{AtomicUsize, Ordering};

use block_rows::{BlockRow, PortalRows};
use cell_queue::CellTree;
use fearless_simd::{Level as SimdLevel, dispatch};
use flow::PortalFlow;
use halfspace_engine::bit_set::BitSet;
use halfspace_engine::level::parts::{Geometry, Visibility};
use portals::{VisPortalId, VisPortals};
use rayon::prelude::*;

use crate::diagnostic::Error;

/// A portal whose flow visits more portals than this counts as open. A fast compile gives up on it and lets its cell
/// see everything, so that the time stays linear in the size of the level, even on terrain that was left structural.
const FAST_MAX_VISITS: usize = 2048;
/// With more open portals than this, the full PVS takes longer than all the rest of a compile.
const MAX_OPEN_PORTALS: usize = 4096;
/// About this many portals are sampled to estimate how many are open.
const SAMPLED_PORTALS: usize = 64;

/// Whether so much of the level sees so much else that the full PVS will be slow.
pub(crate) fn is_too_open(geometry: &Geometry, simd: SimdLevel) -> bool {
    let portals = VisPortals::new(geometry);
    if portals.len() <= MAX_OPEN_PORTALS {
        return false;
    }
    let tree = CellTree::new(geometry, &portals);
    let stride = portals.len() / SAMPLED_PORTALS;
    let mut flow = PortalFlow::new(&portals, &tree, None);
    let is_open =
        |portal: &usize| !dispatch!(simd, simd => flow.flow_through(simd, VisPortalId::new(*portal), FAST_MAX_VISITS));
    (0..portals.len()).step_by(stride).filter(is_open).count() * stride > MAX_OPEN_PORTALS
}

/// Computes the PVS. With `fast`, the second pass is left out. `report` gets the fraction done, and cancels the work by
/// returning an error.
pub(crate) fn visibility(
    geometry: &Geometry,
    fast: bool,
    simd: SimdLevel,
    report: &(dyn Fn(f32) -> Result<(), Error> + Sync),
) -> Result<Visibility, Error> {
    let portals = VisPortals::new(geometry);
    let tree = CellTree::new(geometry, &portals);
    let max_visits = if fast { FAST_MAX_VISITS } else { usize::MAX };
    let done = AtomicUsize::new(0);
    let total = portals.cells() * if fast { 1 } else { 2 };
    // The first pass makes a row for each portal. The last needs only a row for each cell, and skips the cells that are
    // already in that row.
    let pass = |first_pass: Option<&PortalRows>, is_last: bool| -> Result<Vec<Vec<BlockRow>>, Error> {
        let from_cell = |flow: &mut PortalFlow, cell: usize| {
            report(done.fetch_add(1, Ordering::Relaxed) as f32 / total as f32)?;
            let mut rows = Vec::new();
            for portal in portals.leaving(cell.into()) {
                if !dispatch!(simd, simd => flow.flow_through(simd, portal, max_visits)) {
                    flow.take_visible();
                    return Ok(vec![block_rows::all_cells(portals.cells())]);
                }
                if !is_last {
                    rows.push(flow.take_visible());
                }
            }
            if is_last {
                rows.push(flow.take_visible());
            }
            Ok(rows)
        };
        (0..portals.cells())
            .into_par_iter()
            .map_init(|| PortalFlow::new(&portals, &tree, first_pass), from_cell)
            .collect()
    };
    let first_pass =
        if fast { None } else { Some(PortalRows::new(pass(None, false)?.into_iter().flatten(), portals.cells())) };
    Ok(symmetric(&pass(first_pass.as_ref(), true)?.concat()))
}

/// The final PVS: each cell sees itself, and those of its `visible` cells that also see it.
fn symmetric(visible: &[BlockRow]) -> Visibility {
    let words = visible.len().div_ceil(64).max(1);
    let mut one_way = vec![0u64; visible.len() * words];
    one_way.par_chunks_mut(words).enumerate().for_each(|(cell, row)| {
        block_rows::unpack(&visible[cell], row);
        BitSet::from_words(row).insert(cell);
    });
    let one_way_row = |cell: usize| BitSet::from_words(&one_way[cell * words..][..words]);
    let mut both_ways = one_way.clone();
    both_ways.par_chunks_mut(words).enumerate().for_each(|(cell, row)| {
        let mut row = BitSet::from_words(row);
        for other in one_way_row(cell).iter() {
            row.set(other, one_way_row(other).contains(cell));
        }
    });
    Visibility::from_rows(both_ways.chunks(words))
}

#[cfg(test)]
mod tests {
    use std::fmt::Write;

    use glam::{DMat3, DVec3};

    use super::*;
    use crate::compile::compile_geometry;
    use crate::load::Loaded;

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
        compile_geometry(&Loaded::from_text("hall", text + "}").unwrap()).unwrap().0.geometry().clone()
    }

    #[test]
    fn a_full_row_holds_every_cell_and_no_more() {
        assert_eq!(symmetric(&vec![block_rows::all_cells(600); 600]).density(), 1.0);
    }

    #[test]
    fn simd_and_scalar_flow_give_the_same_pvs() {
        let geometry = hall();
        let [tuned, plain] =
            [SimdLevel::new(), SimdLevel::fallback()].map(|simd| visibility(&geometry, false, simd, &|_| Ok(())));
        assert_eq!(tuned, plain);
        assert!((0.2..0.9).contains(&tuned.unwrap().density()));
    }
}

//! Joins polygons of one plane and skin that share an edge, wherever the result is convex.

use glam::{DVec3, IVec3};
use halfspace_engine::geometry::winding::Winding;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::csg::{Planes, Polygon};
use crate::tolerance::THICKNESS;

/// Corners are the same if they round to the same step of this size. A miss costs only a merge.
const STEP: f64 = 1.0 / 128.0;
/// A corner this near to the line between its neighbours is no corner.
const STRAIGHT: f64 = THICKNESS / 4.0;

type EdgeKey = [IVec3; 2];

/// The same surface in fewer polygons.
pub(crate) fn merge(mut polygons: Vec<Polygon>, planes: &Planes) -> Vec<Polygon> {
    if polygons.len() < 2 {
        return polygons;
    }
    polygons.sort_by_key(|polygon| (polygon.plane, polygon.skin));
    let alike = polygons.par_chunk_by(|a, b| (a.plane, a.skin) == (b.plane, b.skin));
    let merged = |alike: &[Polygon]| {
        let windings = merge_alike(alike, planes[alike[0].plane].normal);
        windings.into_iter().flatten().map(|winding| alike[0].with(winding)).collect::<Vec<Polygon>>()
    };
    alike.flat_map_iter(merged).collect()
}

fn merge_alike(polygons: &[Polygon], normal: DVec3) -> Vec<Option<Winding>> {
    if let [alone] = polygons {
        return vec![Some(alone.winding.clone())];
    }
    let mut done: Vec<Option<Winding>> = Vec::new();
    // Each finished edge, with its polygon and its place there.
    let mut edges: FxHashMap<EdgeKey, (usize, usize)> = FxHashMap::default();
    for polygon in polygons {
        let mut grown = polygon.winding.clone();
        loop {
            let joined = grown.edges().enumerate().find_map(|(edge, (start, end))| {
                let &(other, other_edge) = edges.get(&key(end, start))?;
                Some((other, join(&grown, edge, done[other].as_ref()?, other_edge, normal)?))
            });
            let Some((other, larger)) = joined else { break };
            (done[other], grown) = (None, larger);
        }
        edges.extend(grown.edges().enumerate().map(|(edge, (start, end))| (key(start, end), (done.len(), edge))));
        done.push(Some(grown));
    }
    done
}

fn key(start: DVec3, end: DVec3) -> EdgeKey {
    // Off centre, so that no point of an editor's grid lies on the border between two steps.
    [start, end].map(|corner| (corner / STEP + 0.37).floor().as_ivec3())
}

/// Two polygons as one across their shared edge, if that is convex.
fn join(first: &Winding, edge: usize, second: &Winding, second_edge: usize, normal: DVec3) -> Option<Winding> {
    // Each from the end of the shared edge round to just before its start.
    let round = |winding: &Winding, edge: usize| -> Vec<DVec3> {
        winding.iter().cycle().skip(edge + 1).take(winding.len() - 1).copied().collect()
    };
    let mut corners = [round(first, edge), round(second, second_edge)].concat();
    for seam in [first.len() - 1, 0] {
        let (before, after) = (corners[(seam + corners.len() - 1) % corners.len()], corners[seam + 1]);
        let bulge = (after - before).cross(normal).try_normalize()?.dot(corners[seam] - before);
        if bulge < -STRAIGHT {
            return None;
        }
        if bulge <= STRAIGHT {
            corners.remove(seam);
        }
    }
    (corners.len() >= 3).then(|| corners.into_iter().collect())
}

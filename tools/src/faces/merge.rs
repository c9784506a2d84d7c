//! Face merging: joins polygons of one plane and surface kind that share an edge, wherever the result is convex.

use glam::{DVec3, IVec3};
use halfspace_engine::geometry::winding::Winding;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::csg::{PlaneTable, Polygon};
use crate::tolerance::THICKNESS;

/// Corners are the same if they round to the same step of this size. A miss costs only a merge.
const STEP: f64 = 1.0 / 128.0;
/// A corner this near to the line between its neighbours is collinear, and is removed.
const COLLINEAR_DISTANCE: f64 = THICKNESS / 4.0;

type EdgeKey = [IVec3; 2];

/// The same surface in fewer polygons.
pub(crate) fn merge(mut polygons: Vec<Polygon>, planes: &PlaneTable) -> Vec<Polygon> {
    if polygons.len() < 2 {
        return polygons;
    }
    polygons.sort_by_key(|polygon| (polygon.plane, polygon.surface_kind));
    let group = polygons.par_chunk_by(|a, b| (a.plane, a.surface_kind) == (b.plane, b.surface_kind));
    let merged = |group: &[Polygon]| {
        let windings = merge_group(group, planes[group[0].plane].normal);
        windings.into_iter().flatten().map(|winding| group[0].with_winding(winding)).collect::<Vec<Polygon>>()
    };
    group.flat_map_iter(merged).collect()
}

fn merge_group(polygons: &[Polygon], normal: DVec3) -> Vec<Option<Winding>> {
    if let [alone] = polygons {
        return vec![Some(alone.winding.clone())];
    }
    let mut done: Vec<Option<Winding>> = Vec::new();
    // Each edge of a finished polygon, with the polygon's index and the edge's.
    let mut edges: FxHashMap<EdgeKey, (usize, usize)> = FxHashMap::default();
    for polygon in polygons {
        let mut current = polygon.winding.clone();
        loop {
            let joined = current.edges().enumerate().find_map(|(edge, (start, end))| {
                let &(other, other_edge) = edges.get(&key(end, start))?;
                Some((other, join(&current, edge, done[other].as_ref()?, other_edge, normal)?))
            });
            let Some((other, larger)) = joined else { break };
            done[other] = None;
            current = larger;
        }
        edges.extend(current.edges().enumerate().map(|(edge, (start, end))| (key(start, end), (done.len(), edge))));
        done.push(Some(current));
    }
    done
}

fn key(start: DVec3, end: DVec3) -> EdgeKey {
    // Off centre, so that no point of an editor's grid lies on the border between two steps.
    [start, end].map(|corner| (corner / STEP + 0.37).floor().as_ivec3())
}

/// Two polygons as one across their shared edge, if that is convex.
fn join(first: &Winding, edge: usize, second: &Winding, second_edge: usize, normal: DVec3) -> Option<Winding> {
    // A polygon's corners, from the end of the shared edge round to just before its start.
    let corners_after = |winding: &Winding, edge: usize| -> Vec<DVec3> {
        winding.iter().cycle().skip(edge + 1).take(winding.len() - 1).copied().collect()
    };
    let mut corners = [corners_after(first, edge), corners_after(second, second_edge)].concat();
    for seam in [first.len() - 1, 0] {
        let before = corners[(seam + corners.len() - 1) % corners.len()];
        let after = corners[seam + 1];
        let bulge = (after - before).cross(normal).try_normalize()?.dot(corners[seam] - before);
        if bulge < -COLLINEAR_DISTANCE {
            return None;
        }
        if bulge <= COLLINEAR_DISTANCE {
            corners.remove(seam);
        }
    }
    (corners.len() >= 3).then(|| corners.into_iter().collect())
}

//! Chooses a BSP node's splitting plane by cost: polygons split, imbalance, and too little surface on the plane.

use glam::DVec3;
use halfspace_engine::geometry::Plane;
use halfspace_engine::geometry::polyhedron::Polyhedron;
use halfspace_engine::geometry::winding::Side;
use halfspace_engine::level::parts::PlaneId;

use crate::csg::{PlaneTable, Polygon, SurfaceKind};
use crate::tolerance::THICKNESS;

/// Planes are scored against a sample of at most about this many polygons, which bounds the cost for a large node.
const MAX_SAMPLE: usize = 256;
/// With more polygons than this, a mid split is tried too. It keeps the tree of a sphere shallow.
const MID_SPLIT_POLYGONS: usize = 48;
/// The extra cost of each polygon that a non-axial plane splits, since the new corners fall off the grid.
const NON_AXIAL_CUT: f64 = 0.25;

/// The weights of a splitter's cost, where splitting one polygon costs 1. The values gave the fewest cells and faces on
/// real maps.
#[derive(Clone, Debug)]
pub(crate) struct SplitterWeights {
    /// How many planes are tried, those with the most area first.
    pub candidates: usize,
    /// For each polygon more on one side than on the other.
    pub imbalance: f64,
    /// For a non-axial plane.
    pub non_axial: f64,
    /// Subtracted for each polygon that lies on the plane.
    pub coplanar: f64,
    /// Subtracted for holding all the polygons' area, times the square root of their number.
    pub area: f64,
    /// For splitting a hint polygon.
    pub hint_cut: f64,
    /// An open leaf with a longer side than this is subdivided.
    pub max_leaf_size: f64,
}

impl SplitterWeights {
    /// For the tree whose open leaves are the cells.
    pub(crate) const STRUCTURAL: Self = Self {
        candidates: 24,
        imbalance: 0.02,
        non_axial: 2.0,
        coplanar: 0.3,
        area: 2.0,
        hint_cut: 100.0,
        max_leaf_size: 384.0,
    };
    /// For the first pass's tree, which only finds the inside.
    pub(crate) const FIRST_PASS: Self =
        Self { candidates: 6, imbalance: 0.1, max_leaf_size: f64::MAX, ..Self::STRUCTURAL };
    /// For the subtree in a cell, and for an entity's tree.
    pub(crate) const DETAIL: Self =
        Self { candidates: 16, imbalance: 0.03, non_axial: 0.5, coplanar: 0.1, ..Self::FIRST_PASS };
}

/// `None` if there is nothing left to split by.
pub(super) fn choose(
    space: &Polyhedron,
    polygons: &[Polygon],
    planes: &PlaneTable,
    weights: &SplitterWeights,
) -> Option<Plane> {
    let mut areas = areas(polygons);
    if areas.len() <= 1 {
        return areas.first().map(|&(plane, _)| planes[plane]);
    }
    let total: f64 = areas.iter().map(|(_, area)| area).sum();
    areas.sort_by(|a, b| b.1.total_cmp(&a.1));
    let mut candidates: Vec<(Plane, f64)> = areas.iter().map(|&(plane, area)| (planes[plane], area / total)).collect();
    let mid_splits = (0..3)
        .filter(|_| polygons.len() > MID_SPLIT_POLYGONS)
        .filter_map(|axis| mid_split(axis, space, polygons, &candidates));
    let mid_splits: Vec<(Plane, f64)> = mid_splits.collect();
    candidates.truncate(weights.candidates);
    candidates.extend(mid_splits);

    let sample = polygons.iter().step_by(polygons.len().div_ceil(MAX_SAMPLE));
    let area_weight = weights.area * (sample.len() as f64).sqrt();
    let costs =
        candidates.iter().map(|(plane, share)| (*plane, cost(plane, sample.clone(), weights) - share * area_weight));
    costs.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(plane, _)| plane)
}

/// Each plane that has polygons, with their area.
fn areas(polygons: &[Polygon]) -> Vec<(PlaneId, f64)> {
    let mut areas: Vec<(PlaneId, f64)> =
        polygons.iter().map(|polygon| (polygon.plane.positive(), polygon.winding.area())).collect();
    areas.sort_by_key(|&(plane, _)| plane);
    areas.chunk_by(|a, b| a.0 == b.0).map(|run| (run[0].0, run.iter().map(|(_, area)| area).sum())).collect()
}

/// A plane across `axis` that about halves the polygons: the plane near the median with the most area on it, or else a
/// new one.
fn mid_split(axis: usize, space: &Polyhedron, polygons: &[Polygon], by_area: &[(Plane, f64)]) -> Option<(Plane, f64)> {
    let sample = polygons.iter().step_by(polygons.len().div_ceil(MAX_SAMPLE));
    let mut centres: Vec<f64> = sample.map(|polygon| polygon.bounds.centre()[axis]).collect();
    centres.sort_by(f64::total_cmp);
    let [low, median, high] = [2, 3, 4].map(|sixths| centres[centres.len() * sixths / 6]);
    let own = by_area.iter().find(|(plane, _)| plane.normal[axis] == 1.0 && (low..=high).contains(&plane.distance));
    let new = Plane { normal: DVec3::AXES[axis], distance: median.round() };
    let halves = low < new.distance && new.distance < high && space.split(&new).is_some();
    own.copied().or(halves.then_some((new, 0.0)))
}

fn cost<'a>(plane: &Plane, sample: impl Iterator<Item = &'a Polygon>, weights: &SplitterWeights) -> f64 {
    let mut counts = [0.0; 4];
    let mut hints_cut = 0.0;
    let axis = plane.axis();
    for polygon in sample {
        let side = match axis {
            Some(axis) => {
                let distances = (polygon.bounds.min[axis] - plane.distance, polygon.bounds.max[axis] - plane.distance);
                Side::of(distances, THICKNESS)
            }
            None => polygon.side(plane),
        };
        counts[side as usize] += 1.0;
        hints_cut += f64::from(side == Side::Both && polygon.surface_kind == SurfaceKind::Hint);
    }
    let [front, back, on, cut]: [f64; 4] = counts;
    let non_axial = if axis.is_some() { 0.0 } else { weights.non_axial + cut * NON_AXIAL_CUT };
    cut + weights.imbalance * (front - back).abs() - weights.coplanar * on + weights.hint_cut * hints_cut + non_axial
}

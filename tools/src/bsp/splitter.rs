//! Chooses the plane that splits a space, by what it costs: polygons cut, sides unequal, and little surface used up.

use glam::DVec3;
use halfspace_engine::geometry::Plane;
use halfspace_engine::geometry::polyhedron::Polyhedron;
use halfspace_engine::geometry::winding::Side;
use halfspace_engine::level::parts::PlaneId;

use crate::csg::{Planes, Polygon, Skin};
use crate::tolerance::THICKNESS;

/// Planes are scored against at most about this many of the polygons, so that a large space costs no more than that.
const JURY: usize = 256;
/// With more polygons than this, a plane through their middle is tried too. It keeps the tree of a sphere shallow.
const CROWD: usize = 48;
/// A slanted plane pays this much more for each cut, whose corners fall off the grid.
const SLANTED_CUT: f64 = 0.25;

/// What a splitter is charged, in polygons cut. The values gave the fewest cells and faces on real maps.
#[derive(Clone, Debug)]
pub(crate) struct Weights {
    /// How many planes are tried, those with the most area first.
    pub candidates: usize,
    /// For each polygon more on one side than on the other.
    pub imbalance: f64,
    /// For a plane that follows no axis.
    pub slant: f64,
    /// Earned for each polygon that lies on the plane.
    pub used_up: f64,
    /// Earned for lying on all the area there is, times the root of the number of polygons.
    pub area: f64,
    /// For cutting a hint.
    pub hint_cut: f64,
    /// An open leaf with a longer side than this is divided further.
    pub room_size: f64,
}

impl Weights {
    /// For the tree whose open leaves are the cells.
    pub(crate) const STRUCTURAL: Self = Self {
        candidates: 24,
        imbalance: 0.02,
        slant: 2.0,
        used_up: 0.3,
        area: 2.0,
        hint_cut: 100.0,
        room_size: 384.0,
    };
    /// For the tree that only finds the inside.
    pub(crate) const ROUGH: Self = Self { candidates: 6, imbalance: 0.1, room_size: f64::MAX, ..Self::STRUCTURAL };
    /// For the subtree in a cell, and for an entity's tree.
    pub(crate) const DETAIL: Self = Self { candidates: 16, imbalance: 0.03, slant: 0.5, used_up: 0.1, ..Self::ROUGH };
}

/// `None` if there is nothing left to split by.
pub(super) fn choose(space: &Polyhedron, polygons: &[Polygon], planes: &Planes, weights: &Weights) -> Option<Plane> {
    let mut areas = areas(polygons);
    if areas.len() <= 1 {
        return areas.first().map(|&(plane, _)| planes[plane]);
    }
    let total: f64 = areas.iter().map(|(_, area)| area).sum();
    areas.sort_by(|a, b| b.1.total_cmp(&a.1));
    let mut candidates: Vec<(Plane, f64)> = areas.iter().map(|&(plane, area)| (planes[plane], area / total)).collect();
    let middles =
        (0..3).filter(|_| polygons.len() > CROWD).filter_map(|axis| middle(axis, space, polygons, &candidates));
    let middles: Vec<(Plane, f64)> = middles.collect();
    candidates.truncate(weights.candidates);
    candidates.extend(middles);

    let jury = polygons.iter().step_by(polygons.len().div_ceil(JURY));
    let worth_of_area = weights.area * (jury.len() as f64).sqrt();
    let costs =
        candidates.iter().map(|(plane, share)| (*plane, cost(plane, jury.clone(), weights) - share * worth_of_area));
    costs.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(plane, _)| plane)
}

/// Each plane that has polygons, with their area.
fn areas(polygons: &[Polygon]) -> Vec<(PlaneId, f64)> {
    let mut areas: Vec<(PlaneId, f64)> =
        polygons.iter().map(|polygon| (polygon.plane.positive(), polygon.winding.area())).collect();
    areas.sort_by_key(|&(plane, _)| plane);
    areas.chunk_by(|a, b| a.0 == b.0).map(|run| (run[0].0, run.iter().map(|(_, area)| area).sum())).collect()
}

/// A plane across `axis` that about halves the polygons: the largest of their own near the middle, or else a new one.
fn middle(axis: usize, space: &Polyhedron, polygons: &[Polygon], by_area: &[(Plane, f64)]) -> Option<(Plane, f64)> {
    let jury = polygons.iter().step_by(polygons.len().div_ceil(JURY));
    let mut places: Vec<f64> = jury.map(|polygon| polygon.bounds.centre()[axis]).collect();
    places.sort_by(f64::total_cmp);
    let [low, median, high] = [2, 3, 4].map(|sixths| places[places.len() * sixths / 6]);
    let own = by_area.iter().find(|(plane, _)| plane.normal[axis] == 1.0 && (low..=high).contains(&plane.distance));
    let new = Plane { normal: DVec3::AXES[axis], distance: median.round() };
    let halves = low < new.distance && new.distance < high && space.split(&new).is_some();
    own.copied().or(halves.then_some((new, 0.0)))
}

fn cost<'a>(plane: &Plane, jury: impl Iterator<Item = &'a Polygon>, weights: &Weights) -> f64 {
    let (mut counts, mut hints_cut) = ([0.0; 4], 0.0);
    let axis = plane.axis();
    for polygon in jury {
        let side = match axis {
            Some(axis) => {
                let heights = (polygon.bounds.min[axis] - plane.distance, polygon.bounds.max[axis] - plane.distance);
                Side::of(heights, THICKNESS)
            }
            None => polygon.side(plane),
        };
        counts[side as usize] += 1.0;
        hints_cut += f64::from(side == Side::Both && polygon.skin == Skin::Hint);
    }
    let [front, back, on, cut]: [f64; 4] = counts;
    let slant = if axis.is_some() { 0.0 } else { weights.slant + cut * SLANTED_CUT };
    cut + weights.imbalance * (front - back).abs() - weights.used_up * on + weights.hint_cut * hints_cut + slant
}

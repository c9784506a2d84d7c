//! The brushes and bodies near a move. The tree is walked once to gather them; every sweep of the move then
//! tests only these.

use glam::DVec3;
use smallvec::SmallVec;

use super::ellipsoid::{Ellipsoid, Hit, first_touch};
use super::hull;
use crate::geometry::polyhedron::Polyhedron;
use crate::geometry::{Bounds, Plane};
use crate::level::parts::{BrushModelId, Geometry, SolidId};

/// Brushes that a mapper means to meet may miss each other by this much.
const SEAM: f64 = 1.0 / 64.0;
/// Of two contacts within this share of a move, the flatter counts. Otherwise rounding would decide whether a body
/// that touches a step stands on the step or on the floor.
const TIE: f64 = 1e-8;

/// Things that stop a body, each with a tag `T` that says whose it is.
#[derive(Clone, Debug)]
pub struct Obstacles<'a, T> {
    region: Bounds,
    brushes: Vec<Brush<'a, T>>,
    bodies: Vec<(Ellipsoid, DVec3, T)>,
}

#[derive(Clone, Debug)]
struct Brush<'a, T> {
    hull: &'a Polyhedron,
    offset: DVec3,
    tag: T,
}

/// How a body lies in an obstacle.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Overlap<T> {
    /// The way out, a unit vector.
    pub normal: DVec3,
    /// How far out is.
    pub depth: f64,
    /// Whose the obstacle is.
    pub tag: T,
}

impl<'a, T: Copy> Obstacles<'a, T> {
    /// Nothing yet. Whatever is added is kept only if it touches `region`.
    pub fn within(region: Bounds) -> Self {
        Self { region, brushes: Vec::new(), bodies: Vec::new() }
    }

    /// Adds the static world.
    pub fn add_world(&mut self, geometry: &'a Geometry, tag: T) {
        let (centre, half) = (self.region.centre(), self.region.size() * 0.5);
        let heights = |plane: &Plane| {
            let (height, reach) = (plane.height(centre), half.dot(plane.normal.abs()));
            (height - reach, height + reach)
        };
        self.add_world_along(geometry, &heights, tag);
    }

    /// Adds the static world where it may touch a convex shape, given its least and greatest height above a plane.
    pub(super) fn add_world_along(&mut self, geometry: &'a Geometry, heights: &impl Fn(&Plane) -> (f64, f64), tag: T) {
        let mut near: SmallVec<[SolidId; 64]> = SmallVec::new();
        geometry.visit_leaves(geometry.world().root, heights, &mut |leaf| {
            let solids = geometry.leaves[leaf].solids.iter();
            near.extend(solids.filter(|&&solid| geometry.solids[solid].hull.bounds.touches(&self.region)).copied());
        });
        near.sort_unstable();
        near.dedup();
        let brush = |&solid: &SolidId| Brush { hull: &geometry.solids[solid].hull, offset: DVec3::ZERO, tag };
        self.brushes.extend(near.iter().map(brush));
    }

    /// Adds an entity's brushes, moved by `offset` from where they were built.
    pub fn add_model(&mut self, geometry: &'a Geometry, model: BrushModelId, offset: DVec3, tag: T) {
        let (model, region) = (&geometry.models[model], self.region.moved(-offset));
        if model.bounds.touches(&region) {
            let hulls = model.solids.iter().map(|solid| &geometry.solids[solid].hull);
            let near = hulls.filter(|hull| hull.bounds.touches(&region));
            self.brushes.extend(near.map(|hull| Brush { hull, offset, tag }));
        }
    }

    /// Adds another body.
    pub fn add_body(&mut self, shape: Ellipsoid, centre: DVec3, tag: T) {
        if shape.bounds(centre).touches(&self.region) {
            self.bodies.push((shape, centre, tag));
        }
    }

    /// The first contact of a move by `path` from `from`. What the body starts in stops only a move deeper into it.
    pub fn sweep(&self, shape: Ellipsoid, from: DVec3, path: DVec3) -> Option<(Hit, T)> {
        let swept = shape.bounds(from).union(shape.bounds(from + path));
        let (mut first, mut limit): (Option<(Hit, T)>, f64) = (None, 1.0);
        for brush in self.brushes.iter().filter(|brush| brush.hull.bounds.moved(brush.offset).touches(&swept)) {
            let Some(hit) = hull::sweep(brush.hull, shape, from - brush.offset, path, (limit + TIE).min(1.0)) else {
                continue;
            };
            if first.is_none_or(|(first, _)| hit.fraction < limit - TIE || hit.normal.z > first.normal.z) {
                first = Some((Hit { point: hit.point + brush.offset, ..hit }, brush.tag));
            }
            limit = limit.min(hit.fraction);
        }
        first = first.map(|(hit, tag)| (Hit { fraction: limit, ..hit }, tag));
        for &(other, centre, tag) in &self.bodies {
            let both = shape.plus(other);
            let (towards, velocity) = ((centre - from) / both.radii(), path / both.radii());
            if let Some(fraction) = first_touch(towards, velocity).filter(|&fraction| fraction < limit) {
                let normal = both.normal_at(towards - velocity * fraction);
                let point = from + path * fraction + shape.to_contact(normal);
                (first, limit) = (Some((Hit { fraction, point, normal }, tag)), fraction);
            }
        }
        first
    }

    /// Each obstacle that the body at `centre` touches.
    pub fn overlaps(&self, shape: Ellipsoid, centre: DVec3) -> impl Iterator<Item = Overlap<T>> {
        let bounds = shape.bounds(centre);
        let near = self.brushes.iter().filter(move |brush| brush.hull.bounds.moved(brush.offset).touches(&bounds));
        let brushes = near.filter_map(move |brush| {
            let (_, normal, depth) = hull::overlap(brush.hull, shape, centre - brush.offset)?;
            Some(Overlap { normal, depth, tag: brush.tag })
        });
        brushes.chain(self.bodies.iter().filter_map(move |&(other, other_centre, tag)| {
            let both = shape.plus(other);
            let towards = (other_centre - centre) / both.radii();
            let normal = both.normal_at(towards);
            let depth = (1.0 - towards.length()) * both.reach(normal);
            (depth >= 0.0).then_some(Overlap { normal, depth, tag })
        }))
    }

    /// The normal of every brush's facet that `point` lies on, whether or not another brush covers it.
    pub fn facets_at(&self, point: DVec3) -> impl Iterator<Item = DVec3> {
        let hulls = self.brushes.iter().map(move |brush| (brush.hull, point - brush.offset));
        let holding = hulls.filter(|(hull, at)| hull.bounds.grown(SEAM).contains(*at) && hull.outside_by(*at) < SEAM);
        holding.flat_map(|(hull, at)| {
            let planes = hull.facets.iter().map(|facet| &facet.plane);
            planes.filter(move |plane| plane.height(at) > -SEAM).map(|plane| plane.normal)
        })
    }
}

//! Broad phase: the brushes and bodies near a move. The BSP tree is walked once to gather them, and every sweep of the
//! move tests only these.

use std::borrow::Cow;

use glam::DVec3;
use smallvec::SmallVec;

use super::brush_sweep;
use super::ellipsoid::{Ellipsoid, Hit, time_of_impact};
use super::ray::{contents, liquid_in_model};
use crate::geometry::polyhedron::Polyhedron;
use crate::geometry::{Bounds, Plane, Pose};
use crate::level::parts::{BrushModelId, Geometry, SolidId};
use crate::level::{Contents, Level};

/// The largest gap between brushes that are meant to meet.
const SEAM_EPSILON: f64 = 1.0 / 64.0;
/// Of two contacts within this fraction of a move, the one with the flatter surface wins. Otherwise rounding would
/// decide whether a body that touches a step stands on the step or on the floor.
const TIE_EPSILON: f64 = 1e-8;

/// Brushes and bodies that block movement, each with a tag `T` that identifies its owner.
#[derive(Clone, Debug)]
pub struct Obstacles<'a, T> {
    region: Bounds,
    brushes: Vec<Brush<'a, T>>,
    bodies: Vec<(Ellipsoid, DVec3, T)>,
    /// Brush models that are made of liquid.
    liquids: Vec<(BrushModelId, Pose)>,
}

#[derive(Clone, Debug)]
struct Brush<'a, T> {
    /// An ellipsoid is upright, so a rotated brush is a copy with its rotation applied.
    hull: Cow<'a, Polyhedron>,
    offset: DVec3,
    tag: T,
}

/// A body's penetration of an obstacle.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Overlap<T> {
    /// The unit direction that separates the body from the obstacle.
    pub normal: DVec3,
    /// The penetration depth.
    pub depth: f64,
    /// The obstacle's owner.
    pub tag: T,
}

impl<'a, T: Copy> Obstacles<'a, T> {
    /// An empty set, which keeps only the obstacles that touch `region`.
    pub fn within(region: Bounds) -> Self {
        Self { region, brushes: Vec::new(), bodies: Vec::new(), liquids: Vec::new() }
    }

    /// Adds the static world.
    pub fn add_world(&mut self, geometry: &'a Geometry, tag: T) {
        let centre = self.region.centre();
        let half = self.region.size() * 0.5;
        let distance_range = |plane: &Plane| {
            let distance = plane.height(centre);
            let support = half.dot(plane.normal.abs());
            (distance - support, distance + support)
        };
        self.add_world_touching(geometry, &distance_range, tag);
    }

    /// Adds the world brushes that a convex shape may touch, given its least and greatest signed distance to a plane.
    pub(super) fn add_world_touching(
        &mut self,
        geometry: &'a Geometry,
        distance_range: &impl Fn(&Plane) -> (f64, f64),
        tag: T,
    ) {
        let mut near: SmallVec<[SolidId; 64]> = SmallVec::new();
        geometry.visit_leaves(geometry.world().root, distance_range, &mut |leaf| {
            let solids = geometry.leaves[leaf].solids.iter();
            near.extend(solids.filter(|&&solid| geometry.solids[solid].hull.bounds.touches(&self.region)).copied());
        });
        near.sort_unstable();
        near.dedup();
        let brush =
            |&solid: &SolidId| Brush { hull: Cow::Borrowed(&geometry.solids[solid].hull), offset: DVec3::ZERO, tag };
        self.brushes.extend(near.iter().map(brush));
    }

    /// Adds an entity's brushes at `pose`.
    pub fn add_model(&mut self, geometry: &'a Geometry, model: BrushModelId, pose: Pose, tag: T) {
        let model = &geometry.models[model];
        let region = pose.inverse_transform_bounds(self.region);
        if model.bounds.touches(&region) {
            let hulls = model.solids.iter().map(|solid| &geometry.solids[solid].hull);
            self.brushes.extend(hulls.filter(|hull| hull.bounds.touches(&region)).map(|hull| {
                if pose.is_rotated() {
                    Brush { hull: Cow::Owned(hull.posed(&pose)), offset: DVec3::ZERO, tag }
                } else {
                    Brush { hull: Cow::Borrowed(hull), offset: pose.offset, tag }
                }
            }));
        }
    }

    /// Adds an entity's liquid at `pose`.
    pub fn add_liquid(&mut self, model: BrushModelId, pose: Pose) {
        self.liquids.push((model, pose));
    }

    /// The contents at `point`: those of a liquid that was added, or else the world's.
    pub fn contents(&self, level: &Level, point: DVec3) -> Contents {
        let added = self.liquids.iter().find_map(|(model, pose)| liquid_in_model(level, *model, pose, point));
        added.unwrap_or_else(|| contents(level, point))
    }

    /// Adds another body.
    pub fn add_body(&mut self, shape: Ellipsoid, centre: DVec3, tag: T) {
        if shape.bounds(centre).touches(&self.region) {
            self.bodies.push((shape, centre, tag));
        }
    }

    /// The first contact of a move by `delta` from `from`. An obstacle that the body starts in blocks only a move
    /// deeper into it.
    pub fn sweep(&self, shape: Ellipsoid, from: DVec3, delta: DVec3) -> Option<(Hit, T)> {
        let swept = shape.bounds(from).union(shape.bounds(from + delta));
        let mut first: Option<(Hit, T)> = None;
        let mut limit: f64 = 1.0;
        for brush in self.brushes.iter().filter(|brush| brush.hull.bounds.moved(brush.offset).touches(&swept)) {
            let Some(hit) =
                brush_sweep::sweep(&brush.hull, shape, from - brush.offset, delta, (limit + TIE_EPSILON).min(1.0))
            else {
                continue;
            };
            if first.is_none_or(|(first, _)| hit.fraction < limit - TIE_EPSILON || hit.normal.z > first.normal.z) {
                first = Some((Hit { point: hit.point + brush.offset, ..hit }, brush.tag));
            }
            limit = limit.min(hit.fraction);
        }
        first = first.map(|(hit, tag)| (Hit { fraction: limit, ..hit }, tag));
        for &(other, centre, tag) in &self.bodies {
            let sum = shape.minkowski_sum(other);
            let towards = (centre - from) / sum.radii();
            let velocity = delta / sum.radii();
            if let Some(fraction) = time_of_impact(towards, velocity).filter(|&fraction| fraction < limit) {
                let normal = sum.normal_at(towards - velocity * fraction);
                let point = from + delta * fraction + shape.contact_offset(normal);
                first = Some((Hit { fraction, point, normal }, tag));
                limit = fraction;
            }
        }
        first
    }

    /// Each obstacle that the body at `centre` touches.
    pub fn overlaps(&self, shape: Ellipsoid, centre: DVec3) -> impl Iterator<Item = Overlap<T>> {
        let bounds = shape.bounds(centre);
        let near = self.brushes.iter().filter(move |brush| brush.hull.bounds.moved(brush.offset).touches(&bounds));
        let brushes = near.filter_map(move |brush| {
            let (_, normal, depth) = brush_sweep::overlap(&brush.hull, shape, centre - brush.offset)?;
            Some(Overlap { normal, depth, tag: brush.tag })
        });
        brushes.chain(self.bodies.iter().filter_map(move |&(other, other_centre, tag)| {
            let sum = shape.minkowski_sum(other);
            let towards = (other_centre - centre) / sum.radii();
            let normal = sum.normal_at(towards);
            let depth = (1.0 - towards.length()) * sum.support_distance(normal);
            (depth >= 0.0).then_some(Overlap { normal, depth, tag })
        }))
    }

    /// The normal of every brush's facet that `point` lies on, whether or not another brush covers it.
    pub fn facet_normals_at(&self, point: DVec3) -> impl Iterator<Item = DVec3> {
        let hulls = self.brushes.iter().map(move |brush| (&*brush.hull, point - brush.offset));
        let touching = hulls
            .filter(|(hull, at)| hull.bounds.grown(SEAM_EPSILON).contains(*at) && hull.outside_by(*at) < SEAM_EPSILON);
        touching.flat_map(|(hull, at)| {
            let planes = hull.facets.iter().map(|facet| &facet.plane);
            planes.filter(move |plane| plane.height(at) > -SEAM_EPSILON).map(|plane| plane.normal)
        })
    }
}

//! Melax's dynamic plane shifting: a shape of any size is traced as a point, through a BSP tree whose planes are offset
//! by the shape's extent.
//!
//! It never misses a hit. It may report one early at an edge or corner, but never before the shape's box would touch.

use glam::{DQuat, DVec3};

use super::shape::Shape;
use crate::geometry::{Plane, Pose};
use crate::level::Level;
use crate::level::parts::{Bevels, BrushModelId, Child, Geometry, LeafId};

/// A sweep stops this far from what it hits, so that rounding cannot start the next one inside.
const SKIN: f64 = 1.0 / 1024.0;

/// Trace result: where a plane-shifted sweep stops.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[doc(alias = "TraceResult")]
pub struct Impact {
    /// The fraction of the move that is clear. The next sweep can start from there.
    pub fraction: f64,
    /// The unit normal of the plane that was hit, facing the shape; zero if it starts in solid.
    pub normal: DVec3,
}

impl Impact {
    /// Whether the shape was in solid before it moved.
    #[doc(alias = "start_solid")]
    pub fn starts_inside(&self) -> bool {
        self.normal == DVec3::ZERO
    }
}

/// Traces `shape` from `from` to `to`, and returns where it first hits solid or sky. Clip brushes do not stop it.
///
/// A shape that only touches a surface can slide along it or leave it.
///
/// ```
/// # use halfspace_engine::{collision::{Sphere, shift}, level::Level, math::DVec3};
/// # fn demo(level: &Level, mut position: DVec3, mut velocity: DVec3) {
/// let goal = position + velocity / 60.0;
/// match shift(level, &Sphere { radius: 4.0 }, position, goal) {
///     Some(impact) if impact.starts_inside() => velocity = DVec3::ZERO,
///     Some(impact) => (position, velocity) = (position.lerp(goal, impact.fraction), velocity.reflect(impact.normal)),
///     None => position = goal,
/// }
/// # }
/// ```
#[doc(alias("trace", "trace_box", "shape_cast", "plane_shifting"))]
pub fn shift(level: &Level, shape: &impl Shape, from: DVec3, to: DVec3) -> Option<Impact> {
    shift_model(level, BrushModelId::WORLD, shape, from, to)
}

/// [`shift`] against one brush model, at its position in the map.
pub fn shift_model(level: &Level, model: BrushModelId, shape: &impl Shape, from: DVec3, to: DVec3) -> Option<Impact> {
    shift_subtree(level, level.geometry().models[model].root, shape, from, to)
}

/// [`shift`] against one brush model at `pose`.
pub fn shift_posed(
    level: &Level,
    model: BrushModelId,
    pose: &Pose,
    shape: &impl Shape,
    from: DVec3,
    path: DVec3,
) -> Option<Impact> {
    let inverse = pose.inverse();
    let from = pose.inverse_transform_point(from);
    let shape = InModelSpace { shape, rotation: pose.is_rotated().then_some(pose.rotation) };
    let impact = shift_model(level, model, &shape, from, from + inverse.transform_vector(path))?;
    Some(Impact { normal: pose.transform_vector(impact.normal), ..impact })
}

/// An upright shape, as a rotated brush model sees it.
struct InModelSpace<'a, S> {
    shape: &'a S,
    rotation: Option<DQuat>,
}

impl<S: Shape> Shape for InModelSpace<'_, S> {
    fn extent(&self, normal: DVec3) -> (f64, f64) {
        self.shape.extent(self.rotation.map_or(normal, |rotation| rotation * normal))
    }

    fn radius(&self) -> f64 {
        self.shape.radius()
    }
}

/// [`shift`] against one subtree.
pub(crate) fn shift_subtree(level: &Level, root: Child, shape: &impl Shape, from: DVec3, to: DVec3) -> Option<Impact> {
    let geometry = level.geometry();
    let bevels = level.bevels();
    let delta = to - from;
    let mut trace = Trace { geometry, bevels, shape, radius: shape.radius(), from, delta, first_hit: None };
    trace.visit(root, Interval { enter: 0.0, leave: 1.0, entry_plane: None });
    trace.first_hit.map(|(fraction, plane)| match plane.map(|plane| (plane.normal, plane.normal.dot(delta))) {
        Some((normal, rate)) => {
            Impact { fraction: (fraction - SKIN / rate.abs()).max(0.0), normal: normal * -rate.signum() }
        }
        None => Impact { fraction: 0.0, normal: DVec3::ZERO },
    })
}

/// The interval of the move, in fractions, that lies in a node's expanded volume.
#[derive(Clone, Copy)]
struct Interval<'a> {
    enter: f64,
    leave: f64,
    /// The plane through which the move entered the volume; `None` if it started inside.
    entry_plane: Option<&'a Plane>,
}

impl<'a> Interval<'a> {
    /// The part where `distance + rate * fraction` is below 0. Touching the plane does not count.
    #[inline(always)]
    fn clip_behind(self, plane: &'a Plane, distance: f64, rate: f64) -> Option<Self> {
        let crossing = || clamp(-distance / rate, self.enter, self.leave);
        match (distance + rate * self.enter < 0.0, distance + rate * self.leave < 0.0) {
            (true, true) => Some(self),
            (true, false) => Some(Self { leave: crossing(), ..self }),
            (false, true) => Some(Self { enter: crossing(), entry_plane: Some(plane), ..self }),
            (false, false) => None,
        }
    }
}

/// `f64::clamp` without its assertion, which would double the cost.
#[inline(always)]
fn clamp(value: f64, least: f64, most: f64) -> f64 {
    let value = if value > least { value } else { least };
    if value < most { value } else { most }
}

struct Trace<'a, S> {
    geometry: &'a Geometry,
    bevels: &'a Bevels,
    shape: &'a S,
    radius: f64,
    from: DVec3,
    delta: DVec3,
    first_hit: Option<(f64, Option<&'a Plane>)>,
}

impl<'a, S: Shape> Trace<'a, S> {
    fn visit(&mut self, mut child: Child, mut interval: Interval<'a>) {
        loop {
            let node = match child {
                Child::Node(node) => &self.geometry.nodes[node],
                Child::Leaf(leaf) => return self.visit_leaf(leaf, interval),
            };
            let plane = &self.geometry.planes[node.plane];
            let distance = plane.height(self.from);
            let rate = plane.normal.dot(self.delta);
            let start = distance + rate * interval.enter;
            let end = distance + rate * interval.leave;
            // Most planes are outside the bounding sphere, so the shape's exact extent is not needed.
            if start >= self.radius && end >= self.radius {
                child = node.children[0];
                continue;
            }
            if start < -self.radius && end < -self.radius {
                child = node.children[1];
                continue;
            }
            let (lowest, highest) = self.shape.extent(plane.normal);
            let front = (node.children[0], -distance - highest, -rate);
            let back = (node.children[1], distance + lowest, rate);
            let (near, far) = if rate > 0.0 { (back, front) } else { (front, back) };
            // A flat shape that lies in the plane is on neither side, and counts as in front, like a point.
            let in_plane = near.1 == 0.0 && far.1 == 0.0 && rate == 0.0;
            if let Some(part) = interval.clip_behind(plane, near.1, near.2).or(in_plane.then_some(interval)) {
                self.visit(near.0, part);
            }
            // The two sides overlap, so the far one can still hold an earlier hit.
            match self.first_hit {
                Some((fraction, _)) if fraction < interval.enter => return,
                Some((fraction, _)) if fraction < interval.leave => interval.leave = fraction,
                _ => {}
            }
            let Some(part) = interval.clip_behind(plane, far.1, far.2) else { return };
            child = far.0;
            interval = part;
        }
    }

    fn visit_leaf(&mut self, leaf: LeafId, interval: Interval<'a>) {
        if !self.geometry.leaves[leaf].contents.is_solid() {
            return;
        }
        let inside = self.bevels.of(leaf).iter().try_fold(interval, |interval, bevel| {
            let distance = bevel.height(self.from) + self.shape.extent(bevel.normal).0;
            interval.clip_behind(bevel, distance, bevel.normal.dot(self.delta))
        });
        if let Some(Interval { enter, entry_plane, .. }) = inside
            && (entry_plane.is_none() || self.first_hit.is_none_or(|(fraction, _)| enter < fraction))
        {
            self.first_hit = Some((enter, entry_plane));
        }
    }
}

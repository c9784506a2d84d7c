//! Melax's plane shifting: a shape of any size is swept as a point, through a tree whose planes move out by its reach.
//!
//! It never misses a hit. It may report one early at an edge or corner, but never before the shape's box would touch.

use glam::DVec3;

use super::shape::Shape;
use crate::geometry::Plane;
use crate::level::Level;
use crate::level::parts::{Bevels, BrushModelId, Child, Geometry, LeafId};

/// A sweep stops this far from what it hits, so that rounding cannot start the next one inside.
const SKIN: f64 = 1.0 / 1024.0;

/// Where a shifted sweep stops.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Impact {
    /// The share of the move that is clear. The next sweep can start from there.
    pub fraction: f64,
    /// The unit normal of the plane that was hit, facing the shape; zero if it starts in solid.
    pub normal: DVec3,
}

impl Impact {
    /// Whether the shape was in solid before it moved.
    pub fn starts_inside(&self) -> bool {
        self.normal == DVec3::ZERO
    }
}

/// Where `shape` meets solid or sky as it goes from `from` to `to`. Clip brushes do not stop it.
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
pub fn shift(level: &Level, shape: &impl Shape, from: DVec3, to: DVec3) -> Option<Impact> {
    shift_through(level, BrushModelId::WORLD, shape, from, to)
}

/// [`shift`] against one model, where the mapper built it.
pub fn shift_through(level: &Level, model: BrushModelId, shape: &impl Shape, from: DVec3, to: DVec3) -> Option<Impact> {
    shift_below(level, level.geometry().models[model].root, shape, from, to)
}

/// [`shift`] against one subtree.
pub(crate) fn shift_below(level: &Level, root: Child, shape: &impl Shape, from: DVec3, to: DVec3) -> Option<Impact> {
    let (geometry, bevels, path) = (level.geometry(), level.bevels(), to - from);
    let mut sweep = Sweep { geometry, bevels, shape, radius: shape.radius(), from, path, first: None };
    sweep.visit(root, Span { enter: 0.0, leave: 1.0, door: None });
    sweep.first.map(|(fraction, plane)| match plane.map(|plane| (plane.normal, plane.normal.dot(path))) {
        Some((normal, climb)) => {
            Impact { fraction: (fraction - SKIN / climb.abs()).max(0.0), normal: normal * -climb.signum() }
        }
        None => Impact { fraction: 0.0, normal: DVec3::ZERO },
    })
}

/// The part of the move that lies in a node's grown space.
#[derive(Clone, Copy)]
struct Span<'a> {
    enter: f64,
    leave: f64,
    /// The plane through which it came in; none if it began there.
    door: Option<&'a Plane>,
}

impl<'a> Span<'a> {
    /// The part where `height + climb * fraction` is below 0. To touch is not to be below.
    #[inline(always)]
    fn below(self, plane: &'a Plane, height: f64, climb: f64) -> Option<Self> {
        let crossing = || clamp(-height / climb, self.enter, self.leave);
        match (height + climb * self.enter < 0.0, height + climb * self.leave < 0.0) {
            (true, true) => Some(self),
            (true, false) => Some(Self { leave: crossing(), ..self }),
            (false, true) => Some(Self { enter: crossing(), door: Some(plane), ..self }),
            (false, false) => None,
        }
    }
}

/// `f64::clamp` without its check, which costs as much again.
#[inline(always)]
fn clamp(value: f64, least: f64, most: f64) -> f64 {
    let value = if value > least { value } else { least };
    if value < most { value } else { most }
}

struct Sweep<'a, S> {
    geometry: &'a Geometry,
    bevels: &'a Bevels,
    shape: &'a S,
    radius: f64,
    from: DVec3,
    path: DVec3,
    first: Option<(f64, Option<&'a Plane>)>,
}

impl<'a, S: Shape> Sweep<'a, S> {
    fn visit(&mut self, mut child: Child, mut span: Span<'a>) {
        loop {
            let node = match child {
                Child::Node(node) => &self.geometry.nodes[node],
                Child::Leaf(leaf) => return self.visit_leaf(leaf, span),
            };
            let plane = &self.geometry.planes[node.plane];
            let (height, climb) = (plane.height(self.from), plane.normal.dot(self.path));
            let (start, end) = (height + climb * span.enter, height + climb * span.leave);
            // Most planes are too far away for the shape's true reach to matter.
            if start >= self.radius && end >= self.radius {
                child = node.children[0];
                continue;
            }
            if start < -self.radius && end < -self.radius {
                child = node.children[1];
                continue;
            }
            let (lowest, highest) = self.shape.extent(plane.normal);
            let front = (node.children[0], -height - highest, -climb);
            let back = (node.children[1], height + lowest, climb);
            let (near, far) = if climb > 0.0 { (back, front) } else { (front, back) };
            // A flat shape that lies in the plane is on neither side, and counts as in front, like a point.
            let in_plane = near.1 == 0.0 && far.1 == 0.0 && climb == 0.0;
            if let Some(part) = span.below(plane, near.1, near.2).or(in_plane.then_some(span)) {
                self.visit(near.0, part);
            }
            // The two sides overlap, so the far one can still hold an earlier hit.
            match self.first {
                Some((fraction, _)) if fraction < span.enter => return,
                Some((fraction, _)) if fraction < span.leave => span.leave = fraction,
                _ => {}
            }
            let Some(part) = span.below(plane, far.1, far.2) else { return };
            (child, span) = (far.0, part);
        }
    }

    fn visit_leaf(&mut self, leaf: LeafId, span: Span<'a>) {
        if !self.geometry.leaves[leaf].contents.is_solid() {
            return;
        }
        let inside = self.bevels.of(leaf).iter().try_fold(span, |span, bevel| {
            let height = bevel.height(self.from) + self.shape.extent(bevel.normal).0;
            span.below(bevel, height, bevel.normal.dot(self.path))
        });
        if let Some(Span { enter, door, .. }) = inside
            && (door.is_none() || self.first.is_none_or(|(fraction, _)| enter < fraction))
        {
            self.first = Some((enter, door));
        }
    }
}

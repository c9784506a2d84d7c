//! Edge margins: keeps paths away from ledges and hazards by narrowing portals. A box can stand on a ledge by one
//! corner, where a round body would fall. So the mesh overhangs every ledge, and a path must stay where the body's
//! centre is over the floor.

use glam::DVec3;
use halfspace_engine::geometry::Bounds;
use halfspace_engine::geometry::box_tree::BoxTree;
use halfspace_engine::level::parts::{Link, LinkShape, PolygonId};
use halfspace_engine::physics::STEP_HEIGHT;
use index_vec::IndexVec;

use super::link_context::{LinkContext, Links, SKIN, platform};
use super::walks::{BoundaryEdge, where_all_negative};

/// A body whose centre is further than this fraction of its radius beyond the floor may slip off.
const MAX_OVERHANG: f64 = 0.6;
/// An edge's margin also reaches this far outward, to include the portals of slivers at its tip.
const OUTER_MARGIN: f64 = 1.0;
/// An edge's margin reaches this far up and down: just over a step.
const STRIP_HEIGHT: f64 = STEP_HEIGHT + 1.0;

/// The margins along ledges, and along the edges of floors that hurt or teleport.
pub(super) struct EdgeMargins<'a> {
    context: &'a LinkContext<'a>,
    edges: Vec<BoundaryEdge>,
    index: BoxTree,
}

/// How far the mesh reaches beyond a ledge that faces `outward`.
pub(super) fn overhang(context: &LinkContext, outward: DVec3) -> f64 {
    context.poses[0].radius() * outward.abs().element_sum()
}

impl<'a> EdgeMargins<'a> {
    pub(super) fn new(context: &'a LinkContext<'a>, edges: Vec<BoundaryEdge>) -> Self {
        let index = BoxTree::new(edges.iter().map(|edge| strip_bounds(context, edge)));
        Self { context, edges, index }
    }

    /// Whether a body that stands on `polygon` at `feet` may well slip off.
    pub(super) fn is_precarious(&self, polygon: PolygonId, feet: DVec3) -> bool {
        let near = self.index.touching(Bounds::around([feet])).map(|edge| &self.edges[edge]);
        near.filter(|edge| self.endangers(edge, polygon)).any(|edge| {
            // Only the overhang counts: the floor below the ledge is safe.
            let is_over = outside_strip(edge, feet, self.min_inset(edge)).iter().all(|&by| by <= 0.0);
            is_over && (feet - edge.ends[0]).dot(edge.outward) <= 0.0
        })
    }

    /// Pulls back the ends of the portals that reach onto an overhang.
    pub(super) fn narrow_portals(&self, links: &mut Links) {
        for edge in &self.edges {
            let near = self.context.mesh.polygons_near(strip_bounds(self.context, edge));
            for from in near.filter(|&from| self.endangers(edge, from)) {
                let endangered = links[from].iter_mut().filter(|link| self.endangers(edge, link.to));
                for link in endangered {
                    self.narrow(link, edge, true);
                }
            }
        }
        // A path is straight within a polygon, so the portals into and out of a polygon must be clear of the whole line
        // through each of its ledges.
        let mut edges_of: IndexVec<PolygonId, Vec<&BoundaryEdge>> = links.iter().map(|_| Vec::new()).collect();
        for edge in &self.edges {
            edges_of[edge.polygon].push(edge);
        }
        for (from, links) in links.iter_mut_enumerated() {
            for link in links.iter_mut().filter(|link| !self.context.always_teleports(link.to)) {
                for edge in edges_of[from].iter().chain(&edges_of[link.to]) {
                    self.narrow(link, edge, false);
                }
            }
        }
    }

    /// Clips a link's portal against the overhang of `edge`: the strip beside the edge if `strip_only`, or else its
    /// endless extension.
    fn narrow(&self, link: &mut Link, edge: &BoundaryEdge, strip_only: bool) {
        let LinkShape::Portal(portal) = &mut link.shape else { return };
        let [left, right] = portal.map(|end| end.as_dvec3());
        let depth = overhang(self.context, edge.outward);
        let lines = outside_strip(edge, left, depth).into_iter().zip(outside_strip(edge, right, depth));
        let near = where_all_negative(lines.map(<[f64; 2]>::from).take(if strip_only { usize::MAX } else { 1 }));
        let inward = |point: DVec3| (edge.ends[0] - point).dot(edge.outward);
        let kept = match (near.start > 0.0, near.end < 1.0) {
            _ if near.is_empty() => return,
            (true, true) if near.start > 1.0 - near.end => [0.0, near.start],
            (true, false) => [0.0, near.start],
            (_, true) => [near.end, 1.0],
            (false, false) => {
                link.is_precarious |= strip_only && inward(left).max(inward(right)) < self.min_inset(edge);
                match inward(left) - inward(right) {
                    difference if difference.abs() < SKIN => return,
                    difference => [if difference > 0.0 { 0.0 } else { 1.0 }; 2],
                }
            }
        };
        *portal = kept.map(|fraction| left.lerp(right, fraction).as_vec3());
    }

    /// How far in from `edge` a body must be to stand safely.
    fn min_inset(&self, edge: &BoundaryEdge) -> f64 {
        overhang(self.context, edge.outward) - self.context.poses[0].radius() * MAX_OVERHANG
    }

    /// Whether `edge` is a danger to a body on `polygon`. The ledge around a lift shaft is no danger on the lift.
    fn endangers(&self, edge: &BoundaryEdge, polygon: PolygonId) -> bool {
        platform(self.context.polygon(polygon)) == platform(self.context.polygon(edge.polygon))
            && !self.context.always_teleports(polygon)
    }
}

fn strip_bounds(context: &LinkContext, edge: &BoundaryEdge) -> Bounds {
    Bounds::around(edge.ends).grown((2.0 * context.poses[0].radius()).max(STRIP_HEIGHT))
}

/// How far `point` is outside each side of the strip that runs `depth` in from `edge`, and as far past its ends. The
/// inner side comes first.
fn outside_strip(edge: &BoundaryEdge, point: DVec3, depth: f64) -> [f64; 6] {
    let [start, end] = edge.ends;
    let (along, length) = (end - start).with_z(0.0).normalize_and_length();
    let offset = point - start;
    let run = offset.dot(along);
    let inward = -offset.dot(edge.outward);
    let rise = offset.z - (end.z - start.z) * run / length;
    [
        inward - depth,
        -inward - OUTER_MARGIN,
        -run - depth,
        run - length - depth,
        rise - STRIP_HEIGHT,
        -rise - STRIP_HEIGHT,
    ]
}

//! Keeps paths away from the brinks of the mesh. A box stands on a ledge by one corner, where a round body would fall;
//! so the mesh overhangs every ledge, and a path must stay where the body's centre is over the floor.

use glam::DVec3;
use halfspace_engine::geometry::Bounds;
use halfspace_engine::geometry::box_tree::BoxTree;
use halfspace_engine::level::parts::{Link, PolygonId, Way};
use halfspace_engine::physics::STEP_HEIGHT;
use index_vec::IndexVec;

use super::site::{GAP, Links, Site, platform};
use super::walks::{Rim, where_all_negative};

/// A body whose centre is further than this share of its radius beyond the floor barely has a hold.
const HOLD: f64 = 0.6;
/// A brink's strip reaches this far out too, to take in the portals of slivers at its tip.
const LIP: f64 = 1.0;
/// A brink bears on what is this near its height: all that is within a step.
const STRIP_HEIGHT: f64 = STEP_HEIGHT + 1.0;

/// The ledges, and the edges of what harms or teleports.
pub(super) struct Brinks<'a> {
    site: &'a Site<'a>,
    rims: Vec<Rim>,
    index: BoxTree,
}

/// How far the mesh reaches beyond a ledge that faces `out`.
pub(super) fn overhang(site: &Site, out: DVec3) -> f64 {
    site.poses[0].radius() * out.abs().element_sum()
}

impl<'a> Brinks<'a> {
    pub(super) fn new(site: &'a Site<'a>, rims: Vec<Rim>) -> Self {
        let index = BoxTree::new(rims.iter().map(|rim| reach(site, rim)));
        Self { site, rims, index }
    }

    /// Whether a body that stands on `polygon` at `feet` may well slip off.
    pub(super) fn is_precarious(&self, polygon: PolygonId, feet: DVec3) -> bool {
        let near = self.index.touching(Bounds::around([feet])).map(|rim| &self.rims[rim]);
        near.filter(|rim| self.is_beside(rim, polygon)).any(|rim| {
            // Only over the ledge itself: the floor that it drops to is safe.
            let is_over = outside_strip(rim, feet, self.toehold(rim)).iter().all(|&by| by <= 0.0);
            is_over && (feet - rim.ends[0]).dot(rim.out) <= 0.0
        })
    }

    /// Draws in the ends of the portals that reach onto an overhang.
    pub(super) fn narrow_portals(&self, links: &mut Links) {
        for rim in &self.rims {
            for from in self.site.mesh.polygons_near(reach(self.site, rim)).filter(|&from| self.is_beside(rim, from)) {
                let beside = links[from].iter_mut().filter(|link| self.is_beside(rim, link.to));
                beside.for_each(|link| self.narrow(link, rim, true));
            }
        }
        // A path is straight within a polygon, so it must enter and leave that clear of the whole line of its ledges.
        let mut own: IndexVec<PolygonId, Vec<&Rim>> = links.iter().map(|_| Vec::new()).collect();
        self.rims.iter().for_each(|rim| own[rim.polygon].push(rim));
        for (from, links) in links.iter_mut_enumerated() {
            for link in links.iter_mut().filter(|link| !self.site.is_trap(link.to)) {
                own[from].iter().chain(&own[link.to]).for_each(|rim| self.narrow(link, rim, false));
            }
        }
    }

    /// Keeps a portal off the overhang of `rim` itself, or else off all that lies in line with it.
    fn narrow(&self, link: &mut Link, rim: &Rim, itself: bool) {
        let Way::Portal(portal) = &mut link.way else { return };
        let ([left, right], depth) = (portal.map(|end| end.as_dvec3()), overhang(self.site, rim.out));
        let lines = outside_strip(rim, left, depth).into_iter().zip(outside_strip(rim, right, depth));
        let near = where_all_negative(lines.map(<[f64; 2]>::from).take(if itself { usize::MAX } else { 1 }));
        let inward = |point: DVec3| (rim.ends[0] - point).dot(rim.out);
        let kept = match (near.start > 0.0, near.end < 1.0) {
            _ if near.is_empty() => return,
            (true, true) if near.start > 1.0 - near.end => [0.0, near.start],
            (true, false) => [0.0, near.start],
            (_, true) => [near.end, 1.0],
            (false, false) => {
                link.is_precarious |= itself && inward(left).max(inward(right)) < self.toehold(rim);
                match inward(left) - inward(right) {
                    difference if difference.abs() < GAP => return,
                    difference => [if difference > 0.0 { 0.0 } else { 1.0 }; 2],
                }
            }
        };
        *portal = kept.map(|share| left.lerp(right, share).as_vec3());
    }

    /// How far in from `rim` a body must be to have a hold.
    fn toehold(&self, rim: &Rim) -> f64 {
        overhang(self.site, rim.out) - self.site.poses[0].radius() * HOLD
    }

    /// Whether `rim` is a danger to a body on `polygon`. The ledge of a shaft is none to the lift in it.
    fn is_beside(&self, rim: &Rim, polygon: PolygonId) -> bool {
        platform(self.site.polygon(polygon)) == platform(self.site.polygon(rim.polygon)) && !self.site.is_trap(polygon)
    }
}

fn reach(site: &Site, rim: &Rim) -> Bounds {
    Bounds::around(rim.ends).grown((2.0 * site.poses[0].radius()).max(STRIP_HEIGHT))
}

/// How far `point` is outside each side of the strip that runs `depth` in from `rim`, and as far past its ends.
/// The inner side comes first.
fn outside_strip(rim: &Rim, point: DVec3, depth: f64) -> [f64; 6] {
    let [start, end] = rim.ends;
    let ((along, length), offset) = ((end - start).with_z(0.0).normalize_and_length(), point - start);
    let (run, inward) = (offset.dot(along), -offset.dot(rim.out));
    let rise = offset.z - (end.z - start.z) * run / length;
    [inward - depth, -inward - LIP, -run - depth, run - length - depth, rise - STRIP_HEIGHT, -rise - STRIP_HEIGHT]
}

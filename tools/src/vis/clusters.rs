//! Clusters: groups of neighbouring open cells that share one row of the PVS.
//!
//! A sight line from a cell of a cluster to another cell leaves through one of the cell's portals, so it passes through
//! the box around the cluster's portals. It either ends in that box or crosses one of its sides. So six flows serve all
//! the cells, however many portals they have.

use glam::{DVec3, Vec3};
use halfspace_engine::bit_set::BitSet;
use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::parts::CellId;

use super::block_rows::BlockRow;
use super::flow::PortalFlow;
use super::portals::VisPortals;
use super::separators::SourcePolygon;

/// Keeps the box clear of its portals, and makes its sides overlap, so that no line is lost by grazing an edge.
const MARGIN: f64 = 1.0;

pub(super) struct Cluster {
    pub cells: Vec<CellId>,
    /// The box around the portals of its cells.
    bounds: Bounds,
}

/// Groups `cells`, which must have portals, into at most `count` clusters.
pub(super) fn group(portals: &VisPortals, cells: &[CellId], count: usize) -> Vec<Cluster> {
    let bounds_of =
        |cell| portals.leaving(cell).map(|portal| portals.bounds(portal)).fold(Bounds::EMPTY, Bounds::union);
    let mut members: Vec<(CellId, Bounds)> = cells.iter().map(|&cell| (cell, bounds_of(cell))).collect();
    let mut clusters = Vec::new();
    if !members.is_empty() {
        split(&mut members, count, &mut clusters);
    }
    clusters
}

/// Splits across the middle of the longest side. Unlike a median, that tends to fall between separate open areas.
fn split(members: &mut [(CellId, Bounds)], count: usize, clusters: &mut Vec<Cluster>) {
    let centres = Bounds::around(members.iter().map(|(_, bounds)| bounds.centre()));
    let axis = centres.size().max_position();
    members.sort_by(|a, b| a.1.centre()[axis].total_cmp(&b.1.centre()[axis]));
    let below = members.partition_point(|(_, bounds)| bounds.centre()[axis] < centres.centre()[axis]);
    if count == 1 || below == 0 {
        let cells = members.iter().map(|&(cell, _)| cell).collect();
        let bounds = members.iter().map(|&(_, bounds)| bounds).fold(Bounds::EMPTY, Bounds::union);
        return clusters.push(Cluster { cells, bounds });
    }
    let count_below = ((count * below + members.len() / 2) / members.len()).clamp(1, count - 1);
    let (low, high) = members.split_at_mut(below);
    split(low, count_below, clusters);
    split(high, count - count_below, clusters);
}

impl Cluster {
    /// The cells that might be seen from any of its cells.
    pub(super) fn visible(&self, portals: &VisPortals, flow: &mut PortalFlow) -> BlockRow {
        let bounds = self.bounds.grown(MARGIN);
        let inside = self.flood(portals, bounds.grown(MARGIN));
        for plane in bounds.planes() {
            let axis = plane.normal.abs().max_position();
            let centre = bounds.centre() - plane.normal * plane.height(bounds.centre());
            let half_size = bounds.size() / 2.0 + MARGIN;
            let [across, up] = [1, 2].map(|next| DVec3::AXES[(axis + next) % 3] * half_size);
            let offsets = [across + up, up - across, -across - up, across - up];
            let corners: [Vec3; 4] = offsets.map(|offset| (centre + offset).as_vec3());
            let side = SourcePolygon {
                normal: plane.normal.as_vec3(),
                distance: plane.distance as f32,
                centre: centre.as_vec3(),
                corners: &corners,
            };
            flow.flow_from(side, &inside);
        }
        flow.take_visible()
    }

    /// The cells that can be reached from its own without leaving `bounds`.
    fn flood(&self, portals: &VisPortals, bounds: Bounds) -> Vec<CellId> {
        let mut is_reached = BitSet::new(portals.cells());
        let mut reached = self.cells.clone();
        for cell in &reached {
            is_reached.insert(cell.index());
        }
        let mut next = 0;
        while let Some(&cell) = reached.get(next) {
            for portal in portals.leaving(cell) {
                let to = portals[portal].to;
                if !is_reached.contains(to.index()) && portals.bounds(portal).touches(&bounds) {
                    is_reached.insert(to.index());
                    reached.push(to);
                }
            }
            next += 1;
        }
        reached
    }
}

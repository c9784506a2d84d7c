//! Remembers the way down the world's tree to a small thing, so that its next few moves need not walk it again.

use glam::DVec3;

use crate::level::parts::{Child, Geometry, NodeId, PlaneId};

/// Planes nearer than this are remembered. A particle covers it in about ten ticks.
const NEAR: f64 = 48.0;
/// The most that are. Few leaves have more.
const CAPACITY: usize = 10;

/// The planes near a point on the way down to it. No other plane on that way comes within `reach` of `centre`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Vicinity {
    centre: DVec3,
    reach: f64,
    /// From the top down, each with its plane facing the centre.
    near: [(NodeId, PlaneId); CAPACITY],
    count: u8,
    /// Where the way ends; none if that is an open leaf.
    end: Option<Child>,
    /// The sizes of the tables that it names rows of. In a level with others it is of no use.
    tables: [u32; 3],
}

impl Vicinity {
    /// Knows nothing yet.
    pub(crate) const UNKNOWN: Self = {
        let none = (NodeId::from_raw_unchecked(0), PlaneId::from_raw_unchecked(0));
        Self { centre: DVec3::ZERO, reach: -1.0, near: [none; CAPACITY], count: 0, end: None, tables: [0; 3] }
    };

    /// A subtree that holds all of a ball's move; none if one open leaf does. Each move must begin on the last.
    #[inline]
    pub(crate) fn subtree(&mut self, geometry: &Geometry, from: DVec3, to: DVec3, radius: f64) -> Option<Child> {
        let room = self.reach - radius;
        let tables = [geometry.planes.len(), geometry.nodes.len(), geometry.leaves.len()].map(|rows| rows as u32);
        if room < 0.0 || to.distance_squared(self.centre) >= room * room || tables != self.tables {
            self.tables = tables;
            self.survey(geometry, from, NEAR.max(from.distance(to)) + radius);
        }
        for &(node, plane) in &self.near[..usize::from(self.count)] {
            let plane = &geometry.planes[plane];
            let (start, end) = (plane.height(from), plane.height(to));
            if start <= radius || end <= radius {
                if end < -radius {
                    // It has gone through, so what lies below this node is of no more use.
                    self.reach = -1.0;
                }
                return Some(Child::Node(node));
            }
        }
        self.end
    }

    fn survey(&mut self, geometry: &Geometry, centre: DVec3, near: f64) {
        let (mut child, mut reach, mut count) = (geometry.world().root, f64::MAX, 0);
        while let (Child::Node(id), true) = (child, count < CAPACITY) {
            let node = &geometry.nodes[id];
            let height = geometry.planes[node.plane].height(centre);
            // Which planes are near cannot be predicted, so each is written and only those are counted.
            self.near[count] = (id, if height < 0.0 { node.plane.flipped() } else { node.plane });
            count += usize::from(height.abs() <= near);
            let distance = if height.abs() <= near { f64::MAX } else { height.abs() };
            reach = if distance < reach { distance } else { reach };
            child = node.children[usize::from(height < 0.0)];
        }
        let is_open = matches!(child, Child::Leaf(leaf) if !geometry.leaves[leaf].contents.is_solid());
        (self.centre, self.reach, self.count, self.end) = (centre, reach, count as u8, (!is_open).then_some(child));
    }
}

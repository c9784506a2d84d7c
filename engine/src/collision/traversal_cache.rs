//! BSP traversal cache: keeps the path from the root to a particle, so that its next few moves need not walk the tree.

use glam::DVec3;

use crate::level::parts::{Child, Geometry, NodeId, PlaneId};

/// Planes nearer than this are cached. A particle covers this distance in about ten ticks.
const NEAR_DISTANCE: f64 = 48.0;
/// The most planes cached. Few leaves have more nearby.
const CAPACITY: usize = 10;

/// The planes near `centre` on the path from the root to its leaf. No other plane on that path is within `safe_radius`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct TraversalCache {
    centre: DVec3,
    safe_radius: f64,
    /// In order from the root, each with its plane facing the centre.
    near: [(NodeId, PlaneId); CAPACITY],
    count: u8,
    /// The subtree at the end of the path; `None` if that is an open leaf.
    end: Option<Child>,
    /// The sizes of the level tables that the cache indexes. If they differ, the level has changed and the cache is
    /// rebuilt.
    table_sizes: [u32; 3],
}

impl TraversalCache {
    /// An empty cache, which the first query fills.
    pub(crate) const EMPTY: Self = {
        let none = (NodeId::from_raw_unchecked(0), PlaneId::from_raw_unchecked(0));
        Self {
            centre: DVec3::ZERO,
            safe_radius: -1.0,
            near: [none; CAPACITY],
            count: 0,
            end: None,
            table_sizes: [0; 3],
        }
    };

    /// A subtree that contains a sphere's whole move; `None` if one open leaf does. Each move must start on the
    /// previous one.
    #[inline]
    pub(crate) fn subtree(&mut self, geometry: &Geometry, from: DVec3, to: DVec3, radius: f64) -> Option<Child> {
        let margin = self.safe_radius - radius;
        let table_sizes = [geometry.planes.len(), geometry.nodes.len(), geometry.leaves.len()].map(|rows| rows as u32);
        if margin < 0.0 || to.distance_squared(self.centre) >= margin * margin || table_sizes != self.table_sizes {
            self.table_sizes = table_sizes;
            self.rebuild(geometry, from, NEAR_DISTANCE.max(from.distance(to)) + radius);
        }
        for &(node, plane) in &self.near[..usize::from(self.count)] {
            let plane = &geometry.planes[plane];
            let start = plane.height(from);
            let end = plane.height(to);
            if start <= radius || end <= radius {
                if end < -radius {
                    // The sphere has crossed the plane, so the cached path below this node is stale.
                    self.safe_radius = -1.0;
                }
                return Some(Child::Node(node));
            }
        }
        self.end
    }

    fn rebuild(&mut self, geometry: &Geometry, centre: DVec3, near: f64) {
        let mut child = geometry.world().root;
        let mut safe_radius = f64::MAX;
        let mut count = 0;
        while let (Child::Node(id), true) = (child, count < CAPACITY) {
            let node = &geometry.nodes[id];
            let distance = geometry.planes[node.plane].height(centre);
            // Branchless, since nearness is unpredictable: every plane is written, but only a near one is counted.
            self.near[count] = (id, if distance < 0.0 { node.plane.flipped() } else { node.plane });
            count += usize::from(distance.abs() <= near);
            let far_distance = if distance.abs() <= near { f64::MAX } else { distance.abs() };
            safe_radius = if far_distance < safe_radius { far_distance } else { safe_radius };
            child = node.children[usize::from(distance < 0.0)];
        }
        let is_open = matches!(child, Child::Leaf(leaf) if !geometry.leaves[leaf].contents.is_solid());
        self.centre = centre;
        self.safe_radius = safe_radius;
        self.count = count as u8;
        self.end = (!is_open).then_some(child);
    }
}

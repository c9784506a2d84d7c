//! Incremental funnel: lets a search cost a path at its length after string pulling.

use glam::DVec3;

/// A path's last corner (the apex), and the wedge that is visible from it through the portals since.
#[derive(Clone, Copy, Debug)]
pub struct Funnel {
    apex: DVec3,
    /// The cost up to the apex, plus every link cost since.
    cost: f64,
    /// The points that bound the funnel on the left and the right; `None` before the first portal.
    edges: Option<[DVec3; 2]>,
}

impl Funnel {
    /// An open funnel at `apex`, which it took `cost` to reach.
    pub fn new(apex: DVec3, cost: f64) -> Self {
        Self { apex, cost, edges: None }
    }

    /// The same funnel, with `link_cost` added.
    pub fn with_link_cost(self, link_cost: f64) -> Self {
        Self { cost: self.cost + link_cost, ..self }
    }

    /// The funnel after the path has passed `portal`, the crossing point, and the cost of reaching that point.
    pub fn through(self, portal: [DVec3; 2], goal: Option<DVec3>, cost_per_unit: f64) -> (Self, DVec3, f64) {
        let crossing = best_crossing(portal, self.apex, goal.unwrap_or(self.apex));
        let edges = match self.edges {
            Some([left, right]) => {
                let is_left_of =
                    |a: DVec3, b: DVec3| (b - self.apex).truncate().perp_dot((a - self.apex).truncate()) > 0.0;
                if is_left_of(crossing, left) || is_left_of(right, crossing) {
                    let apex = if is_left_of(crossing, left) { left } else { right };
                    return Self::new(apex, self.cost + self.apex.distance(apex) * cost_per_unit).through(
                        portal,
                        goal,
                        cost_per_unit,
                    );
                }
                [
                    if is_left_of(portal[0], left) { left } else { portal[0] },
                    if is_left_of(right, portal[1]) { right } else { portal[1] },
                ]
            }
            None => portal,
        };
        (Self { edges: Some(edges), ..self }, crossing, self.cost + self.apex.distance(crossing) * cost_per_unit)
    }
}

/// The point of a portal that makes the path from `from` to `to` shortest, as seen from above.
pub(super) fn best_crossing([left, right]: [DVec3; 2], from: DVec3, to: DVec3) -> DVec3 {
    let along = (right - left).truncate();
    let [from, to] = [from, to].map(|point| (point - left).truncate());
    // If both points are on one side, mirroring one of them makes the path a straight line.
    let before = along.perp_dot(from).abs();
    let after = along.perp_dot(to).abs();
    let crossing = if before > 0.0 { from.lerp(to, before / (before + after)) } else { from };
    left.lerp(right, (crossing.dot(along) / along.dot(along).max(f64::MIN_POSITIVE)).clamp(0.0, 1.0))
}

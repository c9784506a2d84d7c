//! Finds the boxes that touch a box, among many: a balanced tree of bounds.

use halfspace_engine::geometry::Bounds;

/// A run this short is searched one by one.
const LEAF_SIZE: usize = 6;

/// Boxes, known by their places in the list that they came from.
pub(crate) struct BoxTree {
    /// Sorted so that each node is a run of them, and its children are the run's halves.
    items: Vec<(Bounds, usize)>,
    /// Around each node's run. The children of node `n` are `2n + 1` and `2n + 2`.
    nodes: Vec<Bounds>,
}

impl BoxTree {
    pub(crate) fn new(boxes: impl IntoIterator<Item = Bounds>) -> Self {
        let mut items: Vec<(Bounds, usize)> = boxes.into_iter().zip(0..).collect();
        let mut nodes = vec![Bounds::EMPTY; 2 * items.len().div_ceil(LEAF_SIZE).next_power_of_two()];
        arrange(&mut items, 0, &mut nodes);
        Self { items, nodes }
    }

    /// Visits each box that shares a point with `bounds`. The order depends only on the boxes.
    pub(crate) fn touching(&self, bounds: Bounds, mut visit: impl FnMut(usize)) {
        self.search(&self.items, 0, &bounds, &mut visit);
    }

    fn search(&self, run: &[(Bounds, usize)], node: usize, bounds: &Bounds, visit: &mut impl FnMut(usize)) {
        if !self.nodes[node].touches(bounds) {
            return;
        }
        if run.len() <= LEAF_SIZE {
            return run.iter().filter(|(item, _)| item.touches(bounds)).for_each(|&(_, index)| visit(index));
        }
        let (low, high) = run.split_at(run.len() / 2);
        self.search(low, 2 * node + 1, bounds, visit);
        self.search(high, 2 * node + 2, bounds, visit);
    }
}

fn arrange(run: &mut [(Bounds, usize)], node: usize, nodes: &mut [Bounds]) {
    nodes[node] = run.iter().fold(Bounds::EMPTY, |all, (item, _)| all.union(*item));
    if run.len() > LEAF_SIZE {
        let axis = Bounds::around(run.iter().map(|(item, _)| item.centre())).size().max_position();
        // A stable sort has one result; a selection's depends on the standard library's version.
        run.sort_by(|(a, _), (b, _)| (a.min[axis] + a.max[axis]).total_cmp(&(b.min[axis] + b.max[axis])));
        let (low, high) = run.split_at_mut(run.len() / 2);
        arrange(low, 2 * node + 1, nodes);
        arrange(high, 2 * node + 2, nodes);
    }
}

#[cfg(test)]
mod tests {
    use glam::DVec3;
    use proptest::prelude::*;

    use super::*;

    fn any_box() -> impl Strategy<Value = Bounds> {
        let corner = |corner: [i8; 3]| DVec3::from_array(corner.map(f64::from));
        any::<[[i8; 3]; 2]>().prop_map(move |corners| Bounds::around(corners.map(corner)))
    }

    proptest! {
        #[test]
        fn it_finds_what_a_plain_search_does(boxes in prop::collection::vec(any_box(), 0..100), asked in any_box()) {
            let mut found = Vec::new();
            BoxTree::new(boxes.clone()).touching(asked, |index| found.push(index));
            found.sort();
            prop_assert_eq!(found, (0..boxes.len()).filter(|&index| boxes[index].touches(&asked)).collect::<Vec<_>>());
        }
    }
}

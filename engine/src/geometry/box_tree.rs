//! Bounding volume hierarchy (AABB tree): finds which of many boxes touch a given one. The tree's layout and the order
//! of its results depend only on the boxes.

use super::Bounds;

/// A balanced bounding volume hierarchy over indexed boxes.
#[derive(Clone, Debug, Default, PartialEq)]
#[doc(alias("BVH", "AabbTree"))]
pub struct BoxTree {
    /// In pre-order.
    nodes: Vec<Node>,
}

#[derive(Clone, Debug, PartialEq)]
struct Node {
    bounds: Bounds,
    /// How many nodes its subtree has; 1 for a leaf.
    size: u32,
    /// The index of a leaf's box.
    item: u32,
}

impl BoxTree {
    /// A tree over `boxes`, indexed from 0.
    pub fn new(boxes: impl IntoIterator<Item = Bounds>) -> Self {
        let mut leaves: Vec<Node> =
            boxes.into_iter().zip(0..).map(|(bounds, item)| Node { bounds, size: 1, item }).collect();
        let mut tree = Self { nodes: Vec::with_capacity(2 * leaves.len()) };
        tree.add(&mut leaves);
        tree
    }

    fn add(&mut self, leaves: &mut [Node]) {
        if leaves.len() < 2 {
            return self.nodes.extend_from_slice(leaves);
        }
        let bounds = leaves.iter().fold(Bounds::EMPTY, |bounds, leaf| bounds.union(leaf.bounds));
        self.nodes.push(Node { bounds, size: 2 * leaves.len() as u32 - 1, item: 0 });
        let axis = bounds.size().max_position();
        let half = leaves.len() / 2;
        let sort_key = |leaf: &Node| leaf.bounds.min[axis] + leaf.bounds.max[axis];
        leaves.select_nth_unstable_by(half, |a, b| sort_key(a).total_cmp(&sort_key(b)).then(a.item.cmp(&b.item)));
        let (low, high) = leaves.split_at_mut(half);
        self.add(low);
        self.add(high);
    }

    /// The index of each box that touches `region`.
    #[inline]
    pub fn touching(&self, region: Bounds) -> impl Iterator<Item = usize> + '_ {
        self.passing(move |bounds| bounds.touches(&region))
    }

    /// The index of each box that passes `test`. A box around one that passes must pass too.
    #[inline]
    #[doc(hidden)]
    pub fn passing(&self, test: impl Fn(&Bounds) -> bool) -> impl Iterator<Item = usize> {
        let mut next = 0;
        std::iter::from_fn(move || {
            loop {
                let node = self.nodes.get(next)?;
                let touches = test(&node.bounds);
                next += if touches { 1 } else { node.size as usize };
                if touches && node.size == 1 {
                    return Some(node.item as usize);
                }
            }
        })
    }
}

#[cfg(test)]
mod tests {
    use glam::DVec3;

    use super::*;
    use crate::math::Random;

    #[test]
    fn a_query_matches_a_linear_search() {
        let mut random = Random::new(1);
        let mut point = || DVec3::from_array([(); 3].map(|()| random.between(0.0..100.0)));
        let boxes: Vec<Bounds> = (0..301).map(|_| Bounds::around([point()]).grown(9.0)).collect();
        let tree = BoxTree::new(boxes.iter().copied());
        for region in &boxes {
            let mut found: Vec<usize> = tree.touching(*region).collect();
            found.sort_unstable();
            assert_eq!(found, (0..boxes.len()).filter(|&other| boxes[other].touches(region)).collect::<Vec<_>>());
        }
    }
}

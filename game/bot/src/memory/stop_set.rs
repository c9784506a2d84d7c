//! Sets of the stops that a mover may be at.

use halfspace_engine::level::parts::MoverCondition;
use halfspace_sim::entity_graph::EntityNode;

/// A bit mask of a mover's stops. The top two bits stand for being removed from the level, and between stops.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct StopSet(u128);

impl StopSet {
    pub(crate) const GONE: Self = Self(1 << 127);
    pub(super) const BETWEEN: Self = Self(1 << 126);
    pub(crate) const ANY: Self = Self(u128::MAX);
    pub(super) const NONE: Self = Self(0);

    pub(crate) fn only(stop: usize) -> Self {
        Self(1 << stop.min(125))
    }

    /// Every stop that a signal may move `node` to.
    pub(crate) fn all_of(node: &EntityNode) -> Self {
        Self(Self::only(node.mover().map_or(1, |mover| mover.stops.len())).0 - 1)
    }

    /// The stops in this set that meet `condition`.
    pub(crate) fn meeting(self, condition: MoverCondition) -> Self {
        let stop = Self::only(condition.stop.into()).0;
        Self(self.0 & if condition.is_at_stop { stop } else { !stop })
    }

    pub(super) fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub(crate) fn overlaps(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}

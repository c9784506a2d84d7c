//! The cost of a path, with the first subgoal that has to be carried out on the way.

use halfspace_sim::entity_graph::EntityNodeId;

/// The fixed cost of any subgoal.
const SUBGOAL_COST: f64 = 400.0;

/// An entity to activate, and the index of the spot to do it from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Subgoal {
    pub(crate) node: EntityNodeId,
    pub(crate) spot: usize,
    /// Whether the entity needs activating only once.
    pub(super) is_permanent: bool,
}

/// The cost of getting somewhere, or of making something happen.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct PathCost {
    /// In units of plain walking.
    pub(crate) cost: f64,
    /// The first subgoal on the way; none if the path is already open.
    pub(crate) first: Option<Subgoal>,
    /// The most seconds between two breaths, on the way or for a subgoal.
    pub(crate) longest_dive: f64,
}

impl PathCost {
    pub(super) fn plus(self, extra_cost: f64) -> Self {
        Self { cost: self.cost + extra_cost, ..self }
    }

    /// The cost of this, when `earlier` must be done first.
    pub(super) fn after(self, earlier: Self) -> Self {
        Self { first: earlier.first.or(self.first), ..earlier.and(self) }
    }

    /// The cost of this and then `later`. A door may shut again, so a permanent subgoal goes first, and otherwise the
    /// last door's: the doors before that one are then opened on the way through.
    pub(super) fn and(self, later: Self) -> Self {
        let first = match (self.first, later.first) {
            (Some(early), Some(late)) if early.is_permanent && !late.is_permanent => Some(early),
            (early, late) => late.or(early),
        };
        Self {
            cost: self.cost.max(later.cost) + SUBGOAL_COST,
            first,
            longest_dive: self.longest_dive.max(later.longest_dive),
        }
    }
}

//! Goals: what the planner is given besides the Perception, and what it chooses.

use glam::DVec3;
use halfspace_engine::level::parts::{LinkId, MoverConditions};
use halfspace_engine::navigation::NavPoint;
use halfspace_sim::entity_graph::EntityNodeId;

use super::activation_spot::SpotAction;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Goal {
    /// To activate an entity, which may be an exit.
    Activate(EntityNodeId),
    /// To pick up the item with this Snapshot id.
    PickUp(u32),
    Roam,
}

/// A goal, and the path to it.
pub(crate) struct GoalPath {
    pub(crate) goal: Goal,
    pub(crate) from: NavPoint,
    pub(crate) corridor: Vec<LinkId>,
    pub(crate) to: NavPoint,
    /// What to do on arrival.
    pub(crate) action: SpotAction,
    /// The movers that the action has to wait for.
    pub(crate) conditions: MoverConditions,
    /// Whether the goal is worth leaving a fight for.
    pub(crate) is_urgent: bool,
}

/// The inputs to goal selection, besides the Perception.
#[derive(Clone, Copy, Default)]
pub(crate) struct GoalContext {
    /// The current goal, and the end of the path to it.
    pub(crate) current: Option<(Goal, NavPoint)>,
    /// Whether a door that the bot has opened may shut again.
    pub(crate) is_hurried: bool,
    /// The last known position of an enemy to chase.
    pub(crate) chase_position: Option<DVec3>,
}

//! Path failures, which path following reports and link costs then penalise.

use halfspace_engine::level::parts::{LinkId, PolygonId};
use halfspace_sim::entity_graph::EntityNodeId;

/// Where the bot has failed: on an off-mesh link, on the way into a polygon, or at an entity's activation spot.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum PathFailure {
    Link(LinkId),
    Polygon(PolygonId),
    Activation(EntityNodeId, PolygonId),
}

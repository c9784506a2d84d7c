//! Goal planning: which item or entity to go for next, and the path to it.

mod activation_spots;
mod diagnosis;
mod goal;
mod item_goals;
mod link_costs;
mod path_cost;
mod planner;
mod search;
mod signals;
mod spot_cache;

pub(super) use activation_spots::{SpotAction, SpotFinder};
pub(super) use goal::{Goal, GoalContext, GoalPath};
pub(super) use planner::Planner;

//! Goal planning: which item or entity to go for next, and the path to it.

mod activation_spot;
mod diagnosis;
mod dives;
mod goal;
mod indirect_kills;
mod item_goals;
mod link_costs;
mod path_cost;
mod planner;
mod resting_places;
mod search;
mod sight_spots;
mod signals;
mod spot_cache;
mod timed_doors;
mod touch_spots;
mod trains;

pub(super) use activation_spot::{SpotAction, SpotFinder};
pub(super) use goal::{Goal, GoalContext, GoalPath};
pub(super) use planner::Planner;

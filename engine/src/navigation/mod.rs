//! Pathfinding on a level's navigation mesh: point location, A*, string pulling and path following.
//!
//! Every position here is that of a body's feet. The same query always gives the same path.

mod a_star;
mod agent;
mod funnel;
mod locate;
mod path_follower;
mod string_pull;

pub use a_star::Pathfinder;
pub use agent::NavAgent;
pub use funnel::Funnel;
pub use locate::{NavPoint, closest_point, locate, locate_within};
pub use path_follower::{BodyState, PathFollower};
pub use string_pull::{Waypoint, string_pull};

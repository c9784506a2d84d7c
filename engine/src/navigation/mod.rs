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
pub use agent::Traveller;
pub use funnel::Sight;
pub use locate::{Place, locate, locate_within, nearest};
pub use path_follower::{Motion, Pilot};
pub use string_pull::{Waypoint, smooth};

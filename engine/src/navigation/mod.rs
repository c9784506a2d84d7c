//! Finding a way over a level's navigation mesh: [`locate`] a body on it, search with A*, and pull the path straight.
//!
//! Every place here is that of a body's feet. The same question always gets the same path.

mod locate;
mod search;
mod smooth;
mod traveller;

pub use locate::{Place, locate, locate_within};
pub use search::Pathfinder;
pub use smooth::Waypoint;
pub use traveller::Traveller;

//! Finding a way over a level's navigation mesh: locate a body on it, search with A*, pull the path straight,
//! and steer along it.
//!
//! Every place here is that of a body's feet. The same question always gets the same path.

mod locate;
mod pilot;
mod search;
mod smooth;
mod traveller;

pub use locate::{Place, locate, locate_within, nearest};
pub use pilot::{Motion, Pilot};
pub use search::{Pathfinder, Sight};
pub use smooth::{Waypoint, smooth};
pub use traveller::Traveller;

//! Finding a way over a level's navigation mesh: locate a body on it, search with A*, pull the path straight,
//! and steer along it.
//!
//! Every place here is that of a body's feet. The same question always gets the same path.

mod locate;
mod pilot;
mod search;
mod smooth;
mod traveller;

#[doc(hidden)]
pub use locate::nearest;
pub use locate::{Place, locate, locate_within};
pub use pilot::{Motion, Pilot};
pub use search::Pathfinder;
#[doc(hidden)]
pub use search::Sight;
pub use smooth::Waypoint;
#[doc(hidden)]
pub use smooth::smooth;
pub use traveller::Traveller;

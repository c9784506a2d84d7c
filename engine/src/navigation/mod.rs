//! Pathfinding on a level's navigation mesh: point location, A*, string pulling and path following.
//!
//! Every position here is that of a body's feet. The same query always gives the same path.
//!
//! ```
//! use halfspace_engine::navigation::{Agent, Navigator};
//! # use halfspace_engine::{collision::CollisionWorld, math::DVec3, physics::CharacterController};
//!
//! # type Error = Box<dyn std::error::Error>;
//! # fn demo(world: &CollisionWorld, guard: &mut CharacterController, goal: DVec3) -> Result<(), Error> {
//! let mut navigator = Navigator::new(world.level())?;
//! let agent = Agent::new(guard.shape())?;
//! let mut path = navigator.find_path(&agent, guard.feet(), goal).ok_or("there is no way there")?;
//! // Each tick:
//! let input = path.steer(guard, 200.0).unwrap_or_default();
//! guard.advance(world, &input, 1.0 / 60.0)?;
//! # Ok(())
//! # }
//! ```

mod a_star;
mod agent;
mod funnel;
mod locate;
mod navigator;
mod path_follower;
mod string_pull;

// The hidden items work on the mesh's tables, for the compiler and for Halfspace's own game.
#[doc(hidden)]
pub use a_star::Pathfinder;
#[doc(hidden)]
pub use agent::NavAgent;
#[doc(hidden)]
pub use funnel::Funnel;
#[doc(hidden)]
pub use locate::{NavPoint, closest_point, locate, locate_within};
pub use navigator::{Agent, Navigator, Path};
#[doc(hidden)]
pub use path_follower::{BodyState, PathFollower};
#[doc(hidden)]
pub use string_pull::{Waypoint, string_pull};

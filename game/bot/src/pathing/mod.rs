//! Path following, with the jumping, waiting, riding, swimming and getting unstuck that the engine's path follower leaves to its
//! caller.

mod avoidance;
mod breath;
mod descent;
mod follow;
mod jumping;
mod lifts;
mod mesh_raycast;
mod movers;
mod pushers;
mod steering;
mod swimming;
mod traversal;
mod turntables;

pub(super) use avoidance::avoid_bodies;
pub(super) use breath::Breath;
pub(super) use follow::{ActivePath, PathStatus};
pub(super) use mesh_raycast::raycast_floor;
pub(super) use steering::{arrive_at, run_at};

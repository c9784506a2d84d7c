//! Path following, with the waiting, riding, swimming and getting unstuck that the engine's path follower leaves to its
//! caller.

mod avoidance;
mod follow;
mod mesh_raycast;
mod movers;
mod steering;

pub(super) use avoidance::avoid_bodies;
pub(super) use follow::{ActivePath, PathStatus};
pub(super) use mesh_raycast::raycast_floor;
pub(super) use steering::{arrive_at, run_at};

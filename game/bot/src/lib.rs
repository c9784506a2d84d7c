//! The Halfspace bot. This library serves the `halfspace` binary and its tests; nothing in it is promised.
//!
//! A bot reads the level's entities and its own Snapshots, and sends ordinary Commands, so it proves that a level can
//! be finished and plays over a network as any player does. The same seed gives the same game.
#![doc(hidden)]

mod ability;
mod activity_log;
mod air;
mod bot;
mod combat;
mod entity_graph;
mod entity_names;
mod memory;
mod movement;
mod path_failure;
mod pathing;
mod perception;
mod planning;
mod reachability;
mod report;
mod task;
mod user_command;
mod view_angles;

pub use ability::Ability;
pub use bot::Bot;
pub use entity_graph::{SKILLS, is_target_key};
pub use entity_names::LineFormatter;
pub use reachability::{Reachability, Unreachable, check_reachability};

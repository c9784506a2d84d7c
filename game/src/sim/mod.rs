//! The rules: a World and one tick's Commands give the next World and some Events. It knows no screen, speaker,
//! clock or socket, and gives the same bits everywhere.
//!
//! A [`Scenario`] holds what never changes in a game, a [`World`] all that does.

mod cheats;
mod motion;
mod mover;
mod player;
mod scenario;
mod signal;
mod space;
mod thing;
mod trigger;
mod view;
mod world;

pub use cheats::SimError;
pub use scenario::{Scenario, Settings};
pub use world::World;

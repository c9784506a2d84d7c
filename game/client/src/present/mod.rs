//! From Snapshots and Events to a Scene, the text over it, and sound. Nothing here is read by the sim, and its random
//! numbers are its own, so no look can change a game.

mod automap;
mod canvas;
mod cast;
mod effects;
pub mod guides;
mod hud;
pub mod menu;
mod messages;
mod moment;
pub mod overlays;
mod presenter;
mod sound;
mod theatre;
pub mod timeline;
pub mod trouble;
mod viewer;

pub use canvas::Canvas;
pub use messages::Messages;
pub use presenter::Presenter;
pub use sound::{MenuSound, Sounds};
pub use viewer::{Comfort, Rumble};

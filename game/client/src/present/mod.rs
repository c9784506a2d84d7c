//! Presentation: turns Snapshots and Events into a Scene, the 2D screens over it, and sound. The sim reads nothing
//! here, and the random numbers are separate from the sim's, so presentation cannot change a game.
//!
//! [`Presenter`] is the entry point. Of the rest of the client, this module uses only [`art`](crate::art).

mod animation;
mod automap;
mod canvas;
mod colour;
pub mod compile_error;
mod curves;
pub mod debug_draw;
mod effects;
mod entity_models;
mod exposure;
mod first_person;
mod glow_line;
mod hud;
mod interpolation;
mod laser_glow;
mod level_models;
mod level_resources;
mod lights;
pub mod menu;
mod messages;
mod movers;
mod muzzle;
mod named_keys;
pub mod overlays;
mod player_names;
mod preload;
mod presenter;
mod race_view;
mod screen_shake;
mod sound;
pub mod timeline;

pub use canvas::Canvas;
pub use first_person::{ComfortSettings, Rumble};
pub use messages::Messages;
pub use preload::Preload;
pub use presenter::Presenter;
pub use race_view::{RaceView, Rival};
pub use sound::{MenuSound, SoundSystem};

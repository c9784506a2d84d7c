//! The game client: view, HUD, menus, input and sound. [`App`] is the whole application without the devices: input and
//! elapsed time go in, and a frame and sound come out, so tests drive it with no display. Files, levels and sockets
//! come through a [`System`](system::System). This library serves the `halfspace` binary, and its API is not stable.
#![doc(hidden)]

mod app;
mod app_command;
pub mod art;
mod console;
mod controls;
mod environment;
mod game_view;
mod ghosts;
pub mod input;
mod level_loader;
mod menu;
mod network_game;
mod offscreen_view;
pub mod options;
mod playback;
pub mod present;
mod single_player;
mod snapshot_source;
pub mod system;
mod tick_accumulator;

pub use app::App;
pub use environment::Environment;
pub use game_view::GameView;
pub use ghosts::Ghosts;
pub use input::Action;
pub use network_game::NetworkGame;
pub use offscreen_view::OffscreenView;
pub use options::Options;
pub use playback::DemoPlayback;
pub use single_player::SinglePlayer;
pub use snapshot_source::SnapshotSource;

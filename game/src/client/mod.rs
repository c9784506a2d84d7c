//! The application round the game. [`App`] is all of it but the devices: input and seconds go in, and a frame and
//! sound come out, so tests drive it with no display. [`run`] joins it to a real window, speaker and gamepads.

mod app;
mod clock;
mod console;
mod controls;
mod desktop;
mod home;
mod menu;
mod online;
pub mod options;
mod playback;
mod solo;
mod source;
mod stage;
mod supply;

pub use app::App;
use clock::Ticker;
pub use controls::{Action, Bindings, Controls};
pub use desktop::{open_window, run};
use halfspace_tools::terminal::Outcome;
pub use home::Home;
pub use online::Online;
pub use options::Options;
pub use playback::Playback;
pub use solo::Solo;
pub use source::{Context, Request, Role, Source, Status};
pub use stage::{Sight, Stage};
use supply::{Arrival, Supply, Trouble};

/// A server, as the menu asks for it.
#[derive(Clone, Debug, PartialEq)]
#[expect(missing_docs, reason = "the names say it")]
pub struct Hosting {
    pub level: String,
    pub is_coop: bool,
    pub skill: u8,
    /// 0 for none.
    pub frag_limit: u32,
    pub bots: u32,
    pub port: u16,
    /// Whether it listens beyond this computer.
    pub is_public: bool,
    /// Empty for none.
    pub password: String,
}

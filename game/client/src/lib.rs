//! The application round the game. [`App`] is all of it but the devices: input and seconds go in, and a frame and
//! sound come out, so tests drive it with no display. Files, levels and sockets come through a
//! [`System`](system::System). This library serves the `halfspace` binary; nothing in it is promised.
#![doc(hidden)]

mod app;
pub mod art;
mod clock;
mod console;
mod controls;
mod home;
pub mod input;
mod menu;
mod online;
pub mod options;
mod playback;
pub mod present;
mod solo;
mod source;
mod stage;
mod supply;
pub mod system;

pub use app::App;
use clock::Ticker;
pub use controls::{Action, Bindings, Controls};
pub use home::{FIRST_LEVEL, Home};
pub use online::Online;
pub use options::Options;
pub use playback::Playback;
pub use solo::Solo;
pub use source::{Context, Request, Role, Source, Status};
pub use stage::{Sight, Stage};
use supply::{Arrival, Supply, Trouble};
use system::{Hosting, Outcome};

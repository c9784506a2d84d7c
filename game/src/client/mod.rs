//! The game in a window: it joins the platform's input and clock to the sim, and the sim to the screen.

mod clock;
mod controls;
mod driver;
mod options;
mod screen;
mod session;
mod supply;

pub use driver::Driver;
pub use options::Options;
pub use screen::Screen;
pub use session::run;
pub use supply::{Arrival, Supply, Trouble};

use crate::library::LibraryError;
use crate::platform::NoWindow;

/// Why the game had to stop.
#[derive(Debug, thiserror::Error)]
#[expect(missing_docs, reason = "each is only passed on")]
pub enum ClientError {
    #[error(transparent)]
    Window(#[from] NoWindow),
    #[error(transparent)]
    Level(#[from] LibraryError),
    #[error(transparent)]
    Recording(#[from] std::io::Error),
}

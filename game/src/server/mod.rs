//! Joins the network crate to this computer: UDP sockets, the tick timer, and a server's main loop.

mod downloads;
mod host;
mod metronome;
mod socket;

pub use downloads::Downloads;
pub use host::{Account, Host, HostError, Programme, natural_mode};
pub use metronome::Metronome;
pub use socket::{Socket, resolve};

//! Co-op and deathmatch. A [`Server`] runs the one true sim and trusts only Commands; a [`Client`] is told only what
//! it might see or hear. Both turn datagrams into datagrams, and [`Host`] and [`Socket`] join them to the machine.

mod allowance;
mod client;
mod host;
mod message;
mod metronome;
mod parcel;
mod server;
mod socket;
mod text;
mod transport;

pub use client::{Client, Credentials, News, Standing};
pub use host::{Account, Host, HostError, Programme, natural_mode};
pub use message::{MAX_PLAYERS, Parting};
pub use metronome::Metronome;
pub use parcel::Downloads;
pub use server::{Policy, Server};
pub use socket::{DEFAULT_PORT, Socket, resolve};
pub use text::{MAX_CHAT, MAX_NAME};
pub use transport::Datagram;

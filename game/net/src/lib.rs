//! Co-op and deathmatch. A [`Server`] runs the one true sim and trusts only Commands; a [`Client`] is told only what
//! it might see or hear. Both turn datagrams into datagrams, and the caller moves them.
//! This library serves the `halfspace` binary; nothing in it is promised.
#![doc(hidden)]

mod allowance;
mod client;
mod message;
mod parcel;
mod server;
mod text;
mod transport;

pub use client::{Client, Credentials, News, Standing, unusable};
pub use message::{MAX_PLAYERS, Parting};
pub use parcel::LevelStore;
pub use server::{Policy, Server};
pub use text::{MAX_CHAT, MAX_NAME};
pub use transport::Datagram;

/// The port of an address that names none.
pub const DEFAULT_PORT: u16 = 26_900;

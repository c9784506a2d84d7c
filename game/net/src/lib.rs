//! The network protocol for co-op and deathmatch.
//!
//! A [`Server`] runs the authoritative sim and accepts only Commands. A [`Client`] receives only what its player might
//! see or hear, predicts that player and interpolates the rest. Both take datagrams in and give datagrams out; the
//! caller owns the socket and the clock.
//!
//! This library serves the `halfspace` binary; nothing in it is promised.
#![doc(hidden)]

mod client;
mod codec;
mod level_download;
mod message;
mod rate_limit;
mod server;
mod transport;

pub use client::{Client, ClientEvent, ConnectionState, Credentials, unusable_level};
pub use level_download::{LevelRequest, LevelStore, OpenedLevel, TooLarge, check_download_size};
pub use message::{DisconnectReason, LoadProgress, MAX_CHAT, MAX_NAME, MAX_PLAYERS};
pub use server::{PreparedLevel, Server, ServerOptions};
pub use transport::Datagram;

/// The UDP port that is used when an address has none.
pub const DEFAULT_PORT: u16 = 26_900;

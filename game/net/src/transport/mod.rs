//! The transport layer (Quake's netchan): reliable and unreliable messages over datagrams, as renet's channels inside
//! netcode's connections. Neither end owns a socket or a clock, so a test can put any link between them.

mod client_transport;
mod config;
mod datagram;
mod packet_filter;
mod server_transport;

pub(crate) use client_transport::ClientTransport;
pub(crate) use config::Channel;
pub use datagram::Datagram;
pub(crate) use server_transport::{ClientId, ConnectionEvent, ServerTransport};

//! Messages over datagrams: renet's channels inside netcode's connections. Neither end owns a socket or a clock, so
//! a test can put any link between them.

mod gate;
mod line;
mod screening;

use std::net::SocketAddr;
use std::time::Duration;

pub(super) use gate::{Gate, GuestId, Traffic};
pub(super) use line::Line;
use renet::{ChannelConfig, ConnectionConfig, SendType};

/// The same in every version, so that two versions can at least tell each other that they differ.
const NETCODE_PROTOCOL: u64 = u64::from_le_bytes(*b"HALFSPCE");
/// An end that has been silent for this long is gone.
const TIMEOUT: Duration = Duration::from_secs(10);
const RESEND: Duration = Duration::from_millis(250);
/// What a server sends one client at a time, at most. With 20 sendings a second, a level comes at about 1 MB/s.
const MAX_SENDING: u64 = 48 << 10;

/// One UDP packet.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Datagram {
    /// Whom it is from, or for.
    pub peer: SocketAddr,
    /// Its payload.
    pub bytes: Vec<u8>,
}

impl Datagram {
    fn new(peer: SocketAddr, bytes: &[u8]) -> Self {
        Self { peer, bytes: bytes.to_vec() }
    }

    /// Its size with its UDP and IP headers.
    pub fn size_on_the_wire(&self) -> usize {
        self.bytes.len() + if self.peer.is_ipv4() { 28 } else { 48 }
    }
}

/// How a message travels.
#[derive(Clone, Copy)]
pub(super) enum Channel {
    /// Once, and perhaps never: the next one supersedes it.
    Fleeting,
    /// Again until it arrives, and in order.
    Certain,
}

impl From<Channel> for u8 {
    fn from(channel: Channel) -> Self {
        channel as Self
    }
}

fn channels() -> ConnectionConfig {
    let both = |max_memory_usage_bytes| {
        let channel = |channel: Channel, send_type| ChannelConfig {
            channel_id: channel.into(),
            max_memory_usage_bytes,
            send_type,
        };
        vec![
            channel(Channel::Fleeting, SendType::Unreliable),
            channel(Channel::Certain, SendType::ReliableOrdered { resend_time: RESEND }),
        ]
    };
    ConnectionConfig {
        available_bytes_per_tick: MAX_SENDING,
        server_channels_config: both(1 << 20),
        client_channels_config: both(16 << 10),
    }
}

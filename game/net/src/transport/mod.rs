//! Messages over datagrams: renet's channels inside netcode's connections. Neither end owns a socket or a clock, so
//! a test can put any link between them.

mod gate;
mod line;
mod screening;

use std::net::SocketAddr;
use std::time::Duration;

pub(crate) use gate::{Gate, GuestId, Traffic};
pub(crate) use line::Line;
use renet::{ChannelConfig, ConnectionConfig, SendType};
use renetcode::{ClientAuthentication, ConnectToken, NetcodeClient, generate_random_bytes};

/// The same in every version, so that two versions can at least tell each other that they differ.
const NETCODE_PROTOCOL: u64 = u64::from_le_bytes(*b"HALFSPCE");
/// An end that has been silent for this long is gone.
const TIMEOUT: Duration = Duration::from_secs(10);
/// A token's expiry is read on the server's clock, which began when the server did. This is a century.
const TOKEN_SECONDS: u64 = 100 * 365 * 24 * 3600;
/// It must be no shorter. netcode repeats its acceptance of a client only after this long with nothing else sent.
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
    pub(crate) fn size_on_the_wire(&self) -> usize {
        self.bytes.len() + if self.peer.is_ipv4() { 28 } else { 48 }
    }
}

/// How a message travels.
#[derive(Clone, Copy)]
pub(crate) enum Channel {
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

/// A new client's end of netcode.
fn dial(server: SocketAddr) -> NetcodeClient {
    let (id, timeout) = (u64::from_le_bytes(generate_random_bytes()), TIMEOUT.as_secs() as i32);
    // No third party hands out tokens, so they are sealed with the key that everybody knows.
    let (now, open_key) = (Duration::ZERO, &[0; _]);
    ConnectToken::generate(now, NETCODE_PROTOCOL, TOKEN_SECONDS, id, timeout, vec![server], None, open_key)
        .map_err(Into::into)
        .and_then(|connect_token| NetcodeClient::new(now, ClientAuthentication::Secure { connect_token }))
        .expect("a token for one address can always be made")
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

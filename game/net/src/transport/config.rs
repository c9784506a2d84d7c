//! The channels, timeouts and connect tokens that both ends configure renet and netcode with.

use std::net::SocketAddr;
use std::time::Duration;

use renet::{ChannelConfig, ConnectionConfig, SendType};
use renetcode::{ClientAuthentication, ConnectToken, NetcodeClient, generate_random_bytes};

/// netcode's protocol id. It is the same in every version, so that two versions can connect and report the mismatch.
pub(super) const NETCODE_PROTOCOL: u64 = u64::from_le_bytes(*b"HALFSPCE");
/// A peer that sends nothing for this long is disconnected.
pub(super) const TIMEOUT: Duration = Duration::from_secs(10);
/// A connect token's lifetime: a century, because expiry is read on the server's clock, which starts with the server.
const TOKEN_SECONDS: u64 = 100 * 365 * 24 * 3600;
/// The resend time of reliable messages. It must be no shorter: netcode repeats its acceptance of a client only after
/// this long with nothing else sent.
const RESEND_TIME: Duration = Duration::from_millis(250);
/// The most bytes sent to one client in a flush. At 20 flushes a second, a level downloads at about 1 MB/s.
const MAX_FLUSH_BYTES: u64 = 48 << 10;

/// A message's delivery guarantee.
#[derive(Clone, Copy)]
pub(crate) enum Channel {
    /// Sent once, and may be lost: the next message supersedes it.
    Unreliable,
    /// Resent until acknowledged, and delivered in order.
    Reliable,
}

impl From<Channel> for u8 {
    fn from(channel: Channel) -> Self {
        channel as Self
    }
}

/// A netcode client with a new random id, connecting to `server`.
pub(super) fn netcode_client(server: SocketAddr) -> NetcodeClient {
    let id = u64::from_le_bytes(generate_random_bytes());
    let timeout = TIMEOUT.as_secs() as i32;
    let now = Duration::ZERO;
    // No third party issues tokens, so they are encrypted with a key that everybody knows.
    let shared_key = &[0; _];
    ConnectToken::generate(now, NETCODE_PROTOCOL, TOKEN_SECONDS, id, timeout, vec![server], None, shared_key)
        .map_err(Into::into)
        .and_then(|connect_token| NetcodeClient::new(now, ClientAuthentication::Secure { connect_token }))
        .expect("a token for one address can always be made")
}

/// Both channels in both directions, with their memory limits.
pub(super) fn connection_config() -> ConnectionConfig {
    let channels = |max_memory_usage_bytes| {
        let channel = |channel: Channel, send_type| ChannelConfig {
            channel_id: channel.into(),
            max_memory_usage_bytes,
            send_type,
        };
        vec![
            channel(Channel::Unreliable, SendType::Unreliable),
            channel(Channel::Reliable, SendType::ReliableOrdered { resend_time: RESEND_TIME }),
        ]
    };
    ConnectionConfig {
        available_bytes_per_tick: MAX_FLUSH_BYTES,
        server_channels_config: channels(1 << 20),
        client_channels_config: channels(16 << 10),
    }
}

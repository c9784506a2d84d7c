//! The server's state for each connection: pending until it answers the challenge, then an admitted client.

use halfspace_sim::protocol::TICKS_PER_SECOND;

use super::active_level::ActiveLevel;
use super::player_slot::PlayerSlot;
use crate::codec::encode;
use crate::message::ServerMessage;
use crate::rate_limit::RateLimit;
use crate::transport::{Channel, ClientId, ServerTransport};

/// How long a connection may stay pending. A refused one stays for the rest of this time, to receive the reason.
const LOGIN_TIMEOUT_TICKS: u32 = 5 * TICKS_PER_SECOND;
/// Chat flood protection: four lines at once, then one in two seconds.
const CHAT_LIMIT: RateLimit = RateLimit::new(4.0, 0.5);
/// Small enough for a download chunk to fit in one packet.
const CHUNK_BYTES: usize = 1100;
/// A download leaves this much of the reliable channel for other messages, and so has 256 KiB in flight.
const RESERVED_BYTES: usize = 768 << 10;

pub(super) enum Connection {
    Pending {
        /// Taken by the first login, so that a connection gets one guess at the password.
        challenge: Option<[u8; 32]>,
        ticks_left: u32,
    },
    Admitted(Box<RemoteClient>),
}

impl Connection {
    pub(super) fn pending(challenge: [u8; 32]) -> Self {
        Self::Pending { challenge: Some(challenge), ticks_left: LOGIN_TIMEOUT_TICKS }
    }

    pub(super) fn admitted(name: String) -> Self {
        Self::Admitted(Box::new(RemoteClient { name, slot: None, download_offset: None, chat_limit: CHAT_LIMIT }))
    }

    /// Counts one tick against the login timeout, and returns whether that has run out.
    pub(super) fn tick_login_timeout(&mut self) -> bool {
        let Self::Pending { ticks_left, .. } = self else { return false };
        let has_timed_out = *ticks_left == 0;
        *ticks_left = ticks_left.saturating_sub(1);
        has_timed_out
    }

    pub(super) fn client(&self) -> Option<&RemoteClient> {
        if let Self::Admitted(client) = self { Some(client) } else { None }
    }

    pub(super) fn client_mut(&mut self) -> Option<&mut RemoteClient> {
        if let Self::Admitted(client) = self { Some(client) } else { None }
    }

    pub(super) fn slot_mut(&mut self) -> Option<&mut PlayerSlot> {
        self.client_mut()?.slot.as_mut()
    }
}

/// A client that has logged in. It lasts across level changes.
pub(super) struct RemoteClient {
    pub(super) name: String,
    /// `None` until the client has the current level.
    pub(super) slot: Option<PlayerSlot>,
    /// How many bytes of the current level have been sent, if the client has requested it.
    pub(super) download_offset: Option<usize>,
    pub(super) chat_limit: RateLimit,
}

impl RemoteClient {
    /// Queues as much of a requested download as the reliable channel has room for.
    pub(super) fn continue_download(&mut self, id: ClientId, level: &ActiveLevel, transport: &mut ServerTransport) {
        let Some(offset) = &mut self.download_offset else { return };
        for chunk in level.compressed[*offset..].chunks(CHUNK_BYTES) {
            if transport.reliable_capacity(id) < RESERVED_BYTES {
                break;
            }
            transport.send(id, Channel::Reliable, encode(&ServerMessage::DownloadChunk(level.serial, chunk.to_vec())));
            *offset += chunk.len();
        }
    }
}

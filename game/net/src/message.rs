//! The network messages between server and client. The order of fields and variants is the wire format.

use halfspace_sim::protocol::{Command, PlayerId, Score, Tick};
use halfspace_sim::{PredictionState, Settings};
use serde::{Deserialize, Serialize};

use crate::level_download::LevelInfo;

/// The most players in a game, bots included.
pub const MAX_PLAYERS: usize = 16;
/// The most characters in a player's name.
pub const MAX_NAME: usize = 16;
/// The most characters in a line of chat.
pub const MAX_CHAT: usize = 120;
/// The most Commands in one input packet: 0.8 s of them.
pub(crate) const MAX_PACKET_COMMANDS: usize = 48;
/// The ticks between two snapshot frames, which makes 20 frames a second.
pub(crate) const TICKS_PER_FRAME: u32 = 3;
/// How many frames each end keeps as delta baselines: over three seconds of them.
pub(crate) const FRAME_HISTORY: usize = 64;

/// The protocol version, which both ends must share. Raise the number with any change to the messages, the deltas or
/// player movement.
pub(crate) const VERSION: &str = concat!(env!("CARGO_PKG_VERSION"), " (protocol 2)");

/// Numbers the levels that a server has started, so that a late message about one is not applied to the next.
pub(crate) type LevelSerial = u32;

/// A reliable message from the server. The first two variants keep their encoding in every version, so that a version
/// mismatch can be reported.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) enum ServerMessage {
    /// Opens the handshake. The client answers with [`ClientMessage::Login`].
    Challenge { version: String, challenge: [u8; 32] },
    /// The login is refused, or the server is closing.
    Disconnect(DisconnectReason),
    /// A level starts. The client downloads it if necessary, compiles it and sends [`ClientMessage::Ready`].
    NewLevel { serial: LevelSerial, info: LevelInfo, settings: Settings },
    /// The next bytes of the compressed level bundle.
    DownloadChunk(LevelSerial, Vec<u8>),
    /// The client's player has entered the level.
    Spawned(LevelSerial, PlayerId),
    /// Every player's name.
    Names(Vec<(PlayerId, String)>),
    /// The scoreboard. Snapshots cannot supply it, because they leave out players outside the PVS.
    Scores(Vec<Score>),
    /// Reliable Events, encoded by `delta`.
    Events(LevelSerial, Vec<u8>),
    /// A line of chat, or an announcement by the server.
    Print(String),
    /// The server is still loading its first or next level.
    Loading(LoadProgress),
}

/// How far a server is with a level that its clients are waiting for.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct LoadProgress {
    /// The level's name.
    pub level: String,
    /// From 0 to 100.
    pub percent: u8,
}

/// A reliable message from a client.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) enum ClientMessage {
    /// Answers the challenge. `proof` comes from [`password_proof`].
    Login { version: String, name: String, proof: [u8; 32] },
    /// Requests the level bundle.
    Download(LevelSerial),
    /// The level is compiled, and the player can spawn.
    Ready(LevelSerial),
    /// A line for all players.
    Chat(String),
}

/// A client's unreliable message. It repeats every unacknowledged Command.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct InputPacket {
    pub(crate) level: LevelSerial,
    /// The newest frame that the client has received, or 0.
    pub(crate) acked_frame: u32,
    /// The sequence number of `commands[0]`.
    pub(crate) first_sequence: u32,
    pub(crate) commands: Vec<UserCommand>,
}

/// A Command, with what the server needs for lag compensation and to check the client's prediction.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct UserCommand {
    pub(crate) command: Command,
    /// The tick at which the client was showing the other players.
    pub(crate) view_tick: Tick,
    /// The checksum of the predicted movement state. The server sends a correction only if its own differs.
    pub(crate) predicted_checksum: u16,
}

/// The start of a frame, the server's unreliable message. A Snapshot delta and the unreliable Events follow it.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct FrameHeader {
    pub(crate) level: LevelSerial,
    /// The frame's sequence number, from 1.
    pub(crate) number: u32,
    /// How many frames back the delta's baseline is; 0 for a full Snapshot.
    pub(crate) baseline_age: u8,
    /// How many of the client's Commands have been run or dropped.
    pub(crate) acked_commands: u32,
    /// How many ticks early the client's Commands have been arriving.
    pub(crate) slack: u8,
    /// The player's exact movement state after those Commands, if the client mispredicted it.
    pub(crate) correction: Option<PredictionState>,
}

/// Why a client was refused or disconnected.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, thiserror::Error)]
pub enum DisconnectReason {
    /// The server has this other protocol version.
    #[error("the server runs Halfspace {0}, and this is {VERSION}")]
    Version(String),
    /// Every player slot is taken.
    #[error("the server is full")]
    Full,
    /// The password is wrong or missing.
    #[error("the password is wrong, or the server wants one")]
    Password,
    /// The server shut down.
    #[error("the server has closed")]
    Closed,
    /// The connection request timed out.
    #[error("no server answers there")]
    NoAnswer,
    /// An established connection timed out.
    #[error("the server has stopped answering")]
    TimedOut,
    /// The server ended the connection without giving a reason.
    #[error("the server dropped the connection")]
    Dropped,
    /// The server sent a packet or message that is not valid.
    #[error("what the server sent makes no sense")]
    Malformed,
    /// The level could not be downloaded or compiled, for this reason.
    #[error("the server's level cannot be used: {0}")]
    Level(String),
}

/// The response to a challenge. It proves that the client knows the password without sending it, and cannot be replayed
/// against another challenge.
pub(crate) fn password_proof(challenge: &[u8; 32], password: &str) -> blake3::Hash {
    blake3::keyed_hash(challenge, password.as_bytes())
}

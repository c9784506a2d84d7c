//! All that the two ends say to each other.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::parcel::Label;
use halfspace_sim::protocol::{Command, PlayerId, Score, Tick};
use halfspace_sim::{Foresight, Settings};

/// The most players in a game, bots included.
pub const MAX_PLAYERS: usize = 16;
/// The most Commands in one packet: eight tenths of a second.
pub(crate) const MAX_ORDERS: usize = 48;
/// A frame is sent after this many ticks: twenty a second.
pub(crate) const TICKS_PER_FRAME: u32 = 3;
/// How many frames each end keeps as bases for deltas: over three seconds.
pub(crate) const FRAMES_KEPT: usize = 64;

/// Two ends play together only if they agree on this. The number is raised with any change to the messages, the
/// deltas or the way that players move.
pub(crate) const VERSION: &str = concat!(env!("CARGO_PKG_VERSION"), " (protocol 1)");

/// Counts the levels that a server has begun, so that what is said of one is not taken for the next.
pub(crate) type RoundNumber = u32;

/// What a server says once, and in order. The first two keep their shape in every version.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) enum Notice {
    Greeting {
        version: String,
        challenge: [u8; 32],
    },
    Farewell(Parting),
    /// A level begins. The client is to fetch it if it must, and then say that it is ready.
    Round {
        number: RoundNumber,
        label: Label,
        settings: Settings,
    },
    /// The next bytes of the level.
    Piece(RoundNumber, Vec<u8>),
    /// The client is in the game.
    Seated(RoundNumber, PlayerId),
    Names(Vec<(PlayerId, String)>),
    /// Snapshots cannot give these, as they leave out those who are out of sight.
    Scores(Vec<Score>),
    /// Events that must not be lost, as `delta` writes them.
    Events(RoundNumber, Vec<u8>),
    /// Chat, or the server's own news.
    Line(String),
}

/// What a client says once, and in order.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) enum Request {
    Hello { version: String, name: String, proof: [u8; 32] },
    Download(RoundNumber),
    Ready(RoundNumber),
    Chat(String),
}

/// What a client sends all the time.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Input {
    pub(crate) round: RoundNumber,
    /// The newest frame that it has, or 0.
    pub(crate) frame: u32,
    /// The number of the first order.
    pub(crate) first: u32,
    pub(crate) orders: Vec<Order>,
}

/// A Command, with what its sender made of it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Order {
    pub(crate) command: Command,
    /// The tick at which it was showing the others.
    pub(crate) seen: Tick,
    /// The digest of the motion that it predicted. The server corrects only a wrong one.
    pub(crate) claim: u16,
}

/// The start of what a server sends all the time. A Snapshot's delta and some Events follow it.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct FrameHead {
    pub(crate) round: RoundNumber,
    /// From 1.
    pub(crate) number: u32,
    /// How many frames back its base is; 0 for none.
    pub(crate) base: u8,
    /// How many of the client's Commands are over and done with.
    pub(crate) done: u32,
    /// By how many ticks they have been early.
    pub(crate) slack: u8,
    /// The player's exact motion after those Commands, if the client has it wrong.
    pub(crate) correction: Option<Foresight>,
}

/// Why a client is out of the game.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, thiserror::Error)]
#[expect(missing_docs, reason = "the messages say it")]
pub enum Parting {
    #[error("the server runs Halfspace {0}, and this is {VERSION}")]
    Version(String),
    #[error("the server is full")]
    Full,
    #[error("the password is wrong, or the server wants one")]
    Password,
    #[error("the server has closed")]
    Closed,
    #[error("no server answers there")]
    NoAnswer,
    #[error("the server has stopped answering")]
    Silent,
    #[error("the server dropped the connection")]
    Dropped,
    #[error("what the server sent makes no sense")]
    Garbled,
    #[error("the server's level cannot be used: {0}")]
    Level(String),
}

pub(crate) fn written(message: &impl Serialize) -> Vec<u8> {
    postcard::to_stdvec(message).expect("a message holds only lists of known length")
}

pub(crate) fn read<T: DeserializeOwned>(bytes: &[u8]) -> Option<T> {
    postcard::from_bytes(bytes).ok()
}

/// Shows that one knows the password, without sending it. It is of no use against another challenge.
pub(crate) fn proof(challenge: &[u8; 32], password: &str) -> blake3::Hash {
    blake3::keyed_hash(challenge, password.as_bytes())
}

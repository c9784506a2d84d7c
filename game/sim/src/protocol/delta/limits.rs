//! The limits on what a delta may hold, and the error for one that breaks them.

/// The most views in one list, and Events in one message.
pub(super) const MAX_LENGTH: usize = 1 << 16;
/// Several times as many as a World may have. Their views are large, and a client keeps many Snapshots.
pub(super) const MAX_PLAYERS: usize = 1 << 10;
/// The game's and a player's own together.
pub(super) const MAX_HUD_SLOTS: u32 = 12;
/// The most numbers in all the Events of one message. Only a string makes a row longer than sixteen, but repeating one
/// costs just a byte.
pub(super) const MAX_NUMBERS: usize = 16 * MAX_LENGTH;

/// Why bytes are not a delta.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct Malformed(pub(super) &'static str);

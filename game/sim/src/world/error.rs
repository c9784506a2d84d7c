//! Why the sim refused a step or a loaded World.

use glam::DVec3;

use super::MAX_PLAYERS;
use crate::protocol::PlayerId;

/// Why the sim refused a step or a loaded World.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum SimError {
    /// No player has this id.
    #[error("player {} is not in the game", .0.0)]
    NoPlayer(PlayerId),
    /// Nobody more can join.
    #[error("the game has its limit of {} players", MAX_PLAYERS)]
    Full,
    /// The place is in a wall, or outside the level.
    #[error("there is no room at {} {} {}", .0.x, .0.y, .0.z)]
    NoRoom(DVec3),
    /// No row of the wanted kind has this class.
    #[error("no {wanted} has the class `{class}`{hint}")]
    #[expect(missing_docs, reason = "the message says it")]
    UnknownClass { wanted: &'static str, class: String, hint: String },
    /// A loaded World could not have come from the Scenario.
    #[error("the saved game does not fit its level and rules: {0}")]
    InvalidWorld(&'static str),
}

//! What a script may do to a World between ticks.

use glam::DVec3;
use halfspace_engine::geometry::MAX_COORDINATE;

use super::thing::ItemKind;
use super::{Scenario, World};
use crate::protocol::{Cheat, PlayerId};

/// Why the sim refused a change.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum SimError {
    /// No player has this id.
    #[error("player {} is not in the game", .0.0)]
    NoPlayer(PlayerId),
    /// The place is in a wall, or outside the level.
    #[error("there is no room at {} {} {}", .0.x, .0.y, .0.z)]
    NoRoom(DVec3),
    /// No table lists this class.
    #[error("no item has the class `{0}`")]
    UnknownClass(String),
}

impl World {
    /// Applies a cheat for a player. One who is placed where it does not quite fit is put as near as it does.
    pub fn cheat(&mut self, scenario: &Scenario, id: PlayerId, cheat: &Cheat) -> Result<(), SimError> {
        let absent = SimError::NoPlayer(id);
        match cheat {
            &Cheat::Place(centre) => {
                let body = self.room_near(scenario, id, within_levels(centre)?).ok_or(SimError::NoRoom(centre))?;
                self.player_mut(id).ok_or(absent)?.put(body);
            }
            Cheat::Give(class) => {
                self.player_mut(id).ok_or(absent)?.take(item_kind(class)?.row().gift);
            }
            Cheat::Spawn(class, origin) => self.drop_item(item_kind(class)?, within_levels(*origin)?, DVec3::ZERO),
        }
        Ok(())
    }
}

fn item_kind(class: &str) -> Result<ItemKind, SimError> {
    ItemKind::of(class, 0).ok_or_else(|| SimError::UnknownClass(class.into()))
}

fn within_levels(point: DVec3) -> Result<DVec3, SimError> {
    point.abs().cmple(DVec3::splat(MAX_COORDINATE)).all().then_some(point).ok_or(SimError::NoRoom(point))
}

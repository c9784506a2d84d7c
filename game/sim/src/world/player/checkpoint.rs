//! The co-op checkpoint: players respawn where one of them last fired a target. Otherwise a door that has locked behind
//! the party would shut out whoever dies, and once all had died the level could never end.

use serde::{Deserialize, Serialize};

use crate::entity_ref::EntityRef;
use crate::protocol::{Event, Mode, PlayerId};
use crate::scenario::{Scenario, SpawnPoint};
use crate::world::World;

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Checkpoint {
    #[serde(rename = "spot")]
    pub(super) point: Option<SpawnPoint>,
    /// The player who fired a target, and has not stood anywhere safe since.
    #[serde(rename = "leader")]
    pub(super) pending_player: Option<PlayerId>,
}

impl World {
    /// A `target_autosave`: asks for a save in single player, and in co-op moves the checkpoint to player `id`.
    pub(crate) fn reach_checkpoint(&mut self, scenario: &Scenario, id: PlayerId) {
        match scenario.settings().mode {
            Mode::Single => self.events.push(Event::Checkpoint),
            Mode::Coop => self.progress.checkpoint.pending_player = Some(id),
            Mode::Deathmatch => {}
        }
    }

    /// Updates the checkpoint after a living player's Command, which may have fired targets.
    pub(super) fn update_checkpoint(&mut self, scenario: &Scenario, id: PlayerId, has_fired: bool) {
        if scenario.settings().mode != Mode::Coop || !(has_fired || self.progress.checkpoint.pending_player == Some(id))
        {
            return;
        }
        let Some(player) = self.player(id) else { return };
        let body = &player.movement.body;
        let is_safe_ground = body.ground().is_some_and(|ground| {
            ground.tag == EntityRef::World && !scenario.contents(self, ground.point + ground.normal).is_liquid()
        });
        self.progress.checkpoint = if is_safe_ground && !body.is_crouched() && player.hurt != self.now {
            Checkpoint {
                point: Some(SpawnPoint { centre: body.position(), angles: player.movement.angles }),
                pending_player: None,
            }
        } else {
            Checkpoint { pending_player: Some(id), ..self.progress.checkpoint }
        };
    }
}

//! Takes the Snapshot of a World.

use halfspace_engine::collision::contents;

use super::{Scenario, World};
use crate::protocol::{BrushView, PlayerView, Snapshot};

impl World {
    /// All that can be seen now.
    pub fn snapshot(&self, scenario: &Scenario) -> Snapshot {
        let players = self.players().map(|(id, player)| {
            let (body, eye) = (&player.motion.body, player.motion.eye());
            PlayerView {
                id,
                position: body.position(),
                shape: body.shape(),
                velocity: body.velocity(),
                on_ground: body.ground().is_some(),
                eye,
                angles: player.motion.angles,
                eye_contents: contents(scenario.level(), eye),
                teleports: player.teleports,
                health: player.health,
                armour: player.armour,
                ammo: player.ammo,
                kills: player.kills,
                keys: player.keys,
            }
        });
        let present = scenario.movers.iter().zip(&self.movers).filter(|(_, mover)| !mover.removed);
        let brushes =
            present.map(|(plan, mover)| BrushView { model: plan.model, offset: mover.offset, pressed: mover.pressed });
        Snapshot {
            tick: self.now,
            players: players.collect(),
            brushes: brushes.collect(),
            things: self.things.iter().map(|thing| thing.view()).collect(),
            dark: self.dark,
            secrets: self.secrets,
            finished: self.finished,
        }
    }
}

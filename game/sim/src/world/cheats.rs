//! Cheats: the changes that a script or the console may make to a World between ticks.

use glam::DVec3;
use halfspace_engine::geometry::MAX_COORDINATE;
use halfspace_engine::text::did_you_mean;

use super::World;
use super::error::SimError;
use crate::entity_ref::EntityRef;
use crate::player_movement::PLAYER_SHAPES;
use crate::protocol::{Cheat, PlayerId};
use crate::rules::{Class, Rules, SpawnRow};
use crate::scenario::{Scenario, sanitise_message};

/// The argument of `give` for every weapon, all ammunition and both keys.
const GIVE_ALL: &str = "all";

impl World {
    /// Applies a cheat for a player. A player who does not fit at a position is put at the nearest free one.
    pub fn cheat(&mut self, scenario: &Scenario, id: PlayerId, cheat: &Cheat) -> Result<(), SimError> {
        let rules = scenario.rules();
        let player = self.player_mut(id).ok_or(SimError::NoPlayer(id))?;
        match *cheat {
            Cheat::God(is_god) => player.is_god = is_god,
            Cheat::Fly(true) => player.movement.noclip = player.is_alive(),
            Cheat::Fly(false) if player.movement.noclip => {
                let centre = player.movement.body.position();
                self.place_player(scenario, id, centre)?;
                if let Some(player) = self.player_mut(id) {
                    player.movement.noclip = false;
                }
            }
            Cheat::Fly(false) => {}
            Cheat::Eval(ref line) => self.evaluate(scenario, id, line),
            Cheat::Place(centre) => self.place_player(scenario, id, centre)?,
            Cheat::Give(ref class) if class == GIVE_ALL => self.give_all(scenario, id),
            Cheat::Give(ref class) => match row_for(rules, class) {
                Some(SpawnRow::Item(kind)) => drop(self.give(scenario, id, kind)),
                _ => return Err(unknown_class(rules, "item", class)),
            },
            Cheat::Spawn(ref class, origin) => self.spawn(scenario, class, within_world_bounds(origin)?)?,
        }
        Ok(())
    }

    fn place_player(&mut self, scenario: &Scenario, id: PlayerId, centre: DVec3) -> Result<(), SimError> {
        let body = self.find_free_body(scenario, EntityRef::Player(id), PLAYER_SHAPES, within_world_bounds(centre)?);
        let body = body.ok_or(SimError::NoRoom(centre))?;
        self.player_mut(id).ok_or(SimError::NoPlayer(id)).map(|player| player.teleport_to(body))
    }

    fn spawn(&mut self, scenario: &Scenario, class: &str, origin: DVec3) -> Result<(), SimError> {
        let rules = scenario.rules();
        let has_room = match row_for(rules, class) {
            Some(SpawnRow::Item(kind)) => self.spawn_item(kind, origin),
            Some(SpawnRow::Machine(kind)) => self.spawn_machine(scenario, kind, origin),
            Some(SpawnRow::Prop(kind)) if rules[kind].health > 0 => self.spawn_prop(rules, kind, origin),
            _ => return Err(unknown_class(rules, "item, machine or explosive", class)),
        };
        has_room.then_some(()).ok_or(SimError::NoRoom(origin))
    }
}

/// The row for a class as the tables spell it, with or without spawnflags.
fn row_for(rules: &Rules, class: &str) -> Option<SpawnRow> {
    Class::parse(class).and_then(|class| rules.row_for_class(&class.name, class.flags))
}

pub(super) fn unknown_class(rules: &Rules, wanted: &'static str, class: &str) -> SimError {
    let others = rules.listed_classes().iter().map(|(class, _)| class.name.as_str()).filter(|&other| other != class);
    SimError::UnknownClass { wanted, class: sanitise_message(class), hint: did_you_mean(class, others) }
}

fn within_world_bounds(point: DVec3) -> Result<DVec3, SimError> {
    point.abs().cmple(DVec3::splat(MAX_COORDINATE)).all().then_some(point).ok_or(SimError::NoRoom(point))
}

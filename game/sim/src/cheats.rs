//! What a script or the console may do to a World between ticks.

use glam::DVec3;
use halfspace_engine::geometry::MAX_COORDINATE;

use super::motion::PLAYER_BUILD;
use super::rules::{Cast, Class, Rules, nearest};
use super::signal::plain_text;
use super::space::Owner;
use super::{Scenario, World};
use crate::protocol::{Cheat, PlayerId};

/// What is given for every weapon, all ammunition and both keys.
const EVERYTHING: &str = "all";

/// Why the sim refused a change, or a World.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum SimError {
    /// No player has this id.
    #[error("player {} is not in the game", .0.0)]
    NoPlayer(PlayerId),
    /// Nobody more can join.
    #[error("the game has its limit of {} players", super::MAX_PLAYERS)]
    Full,
    /// The place is in a wall, or outside the level.
    #[error("there is no room at {} {} {}", .0.x, .0.y, .0.z)]
    NoRoom(DVec3),
    /// No table lists this class as what was asked for.
    #[error("no {wanted} has the class `{class}`{hint}")]
    #[expect(missing_docs, reason = "the message says it")]
    UnknownClass { wanted: &'static str, class: String, hint: String },
    /// A World that was read is not one that the Scenario could have led to.
    #[error("the saved game does not fit its level and rules: {0}")]
    Unsound(&'static str),
}

impl World {
    /// Applies a cheat for a player. One who is placed where it does not quite fit is put as near as it does.
    pub fn cheat(&mut self, scenario: &Scenario, id: PlayerId, cheat: &Cheat) -> Result<(), SimError> {
        let (rules, player) = (scenario.rules(), self.player_mut(id).ok_or(SimError::NoPlayer(id))?);
        match *cheat {
            Cheat::God(is_god) => player.is_god = is_god,
            Cheat::Fly(true) => player.motion.flies = player.is_alive(),
            Cheat::Fly(false) if player.motion.flies => {
                let centre = player.motion.body.position();
                self.place(scenario, id, centre)?;
                self.player_mut(id).into_iter().for_each(|player| player.motion.flies = false);
            }
            Cheat::Fly(false) => {}
            Cheat::Place(centre) => self.place(scenario, id, centre)?,
            Cheat::Give(ref class) if class == EVERYTHING => self.give_all(rules, id),
            Cheat::Give(ref class) => match cast(rules, class) {
                Some(Cast::Item(kind)) => drop(self.give(scenario, id, kind)),
                _ => return Err(unknown(rules, "item", class)),
            },
            Cheat::Spawn(ref class, origin) => self.spawn(scenario, class, within_levels(origin)?)?,
        }
        Ok(())
    }

    fn place(&mut self, scenario: &Scenario, id: PlayerId, centre: DVec3) -> Result<(), SimError> {
        let body = self.room_near(scenario, Owner::Player(id), PLAYER_BUILD, within_levels(centre)?);
        let body = body.ok_or(SimError::NoRoom(centre))?;
        self.player_mut(id).ok_or(SimError::NoPlayer(id)).map(|player| player.put(body))
    }

    fn spawn(&mut self, scenario: &Scenario, class: &str, origin: DVec3) -> Result<(), SimError> {
        let rules = scenario.rules();
        let has_room = match cast(rules, class) {
            Some(Cast::Item(kind)) => self.spawn_item(kind, origin),
            Some(Cast::Machine(kind)) => self.spawn_machine(scenario, kind, origin),
            Some(Cast::Prop(kind)) if rules[kind].health > 0 => self.spawn_prop(rules, kind, origin),
            _ => return Err(unknown(rules, "item, machine or explosive", class)),
        };
        has_room.then_some(()).ok_or(SimError::NoRoom(origin))
    }
}

/// The row for a class as the tables spell it, with or without spawnflags.
fn cast(rules: &Rules, class: &str) -> Option<Cast> {
    Class::parse(class).and_then(|class| rules.cast(&class.name, class.flags))
}

fn unknown(rules: &Rules, wanted: &'static str, class: &str) -> SimError {
    let others = rules.listed_classes().iter().map(|(class, _)| class.name.as_str()).filter(|&other| other != class);
    SimError::UnknownClass { wanted, class: plain_text(class), hint: nearest(class, others) }
}

fn within_levels(point: DVec3) -> Result<DVec3, SimError> {
    point.abs().cmple(DVec3::splat(MAX_COORDINATE)).all().then_some(point).ok_or(SimError::NoRoom(point))
}

//! One visit to one level. Playing, a server, a bot, a script and a demo all move the World by [`RunningGame::take`] alone,
//! so whatever one can do, the others can repeat.

use halfspace_engine::math::Angles;
use serde::{Deserialize, Serialize};

use crate::protocol::{Cheat, Command, Event, PlayerId, Snapshot, Tick};
use crate::{Carry, MAX_PLAYERS, Scenario, SimError, World};

/// One thing that is done to the World. Only a tick takes time.
///
/// Demos store it by position, with its Commands, Cheat or Carry: a new variant goes last, and any other change needs
/// a reader for the old shape.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Step {
    /// Time passes, with each player's Command at its id.
    Tick(Vec<Command>),
    /// The rules are set aside for a player.
    Cheat(PlayerId, Cheat),
    /// A player enters, perhaps with what it had in the level before. [`RunningGame::newcomer`] then gives its id.
    Join(Option<Carry>),
    /// A player leaves.
    Leave(PlayerId),
}

/// Who was there when a level began.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Arrival {
    /// Nobody: players join one by one.
    Nobody,
    /// One player, perhaps with what it had in the level before.
    Alone(Option<Carry>),
}

/// A World, with all that is needed to move it, record it and begin it again.
#[derive(Clone)]
pub struct RunningGame {
    name: String,
    scenario: Scenario,
    arrival: Arrival,
    world: World,
    newcomer: PlayerId,
    /// Whether the World is still what the Scenario and the arrival make.
    is_fresh: bool,
}

impl RunningGame {
    /// The start of the level called `name`, with no players yet.
    pub fn new(name: &str, scenario: Scenario) -> Self {
        Self::begin(name, scenario, Arrival::Nobody)
    }

    /// The start of the level called `name`, with one player in it.
    pub fn alone(name: &str, scenario: Scenario, carry: Option<Carry>) -> Self {
        Self::begin(name, scenario, Arrival::Alone(carry))
    }

    /// Goes on from a World that comes from elsewhere, if it fits `scenario`.
    pub fn resume(name: &str, scenario: Scenario, arrival: Arrival, world: World) -> Result<Self, SimError> {
        world.check(&scenario)?;
        Ok(Self { name: name.to_owned(), scenario, arrival, world, newcomer: PlayerId(0), is_fresh: false })
    }

    /// The start of the level called `name`.
    pub fn begin(name: &str, scenario: Scenario, arrival: Arrival) -> Self {
        let mut world = World::new(&scenario);
        if let Arrival::Alone(carry) = &arrival {
            world.join(&scenario, carry.as_ref());
        }
        Self { name: name.to_owned(), scenario, arrival, world, newcomer: PlayerId(0), is_fresh: true }
    }

    /// The same level from its start, with what the player first brought to it.
    pub fn restarted(&self) -> Self {
        Self::begin(&self.name, self.scenario.clone(), self.arrival.clone())
    }

    /// What its level is called.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// All that stays the same.
    pub fn scenario(&self) -> &Scenario {
        &self.scenario
    }

    /// Who was there at its start.
    pub fn arrival(&self) -> &Arrival {
        &self.arrival
    }

    /// All that changes.
    pub fn world(&self) -> &World {
        &self.world
    }

    /// The first player, who is the only one in a run that began [alone](Self::alone).
    pub fn player(&self) -> PlayerId {
        PlayerId(0)
    }

    /// The player who joined last.
    pub fn newcomer(&self) -> PlayerId {
        self.newcomer
    }

    /// How far it has come.
    pub fn tick(&self) -> Tick {
        self.world.now()
    }

    /// All that can be seen now.
    pub fn snapshot(&self) -> Snapshot {
        self.world.snapshot(&self.scenario)
    }

    /// Where the first player looks.
    pub fn view(&self) -> Angles {
        self.snapshot().player(self.player()).map(|player| player.angles).unwrap_or_default()
    }

    /// What the first player would take to the next level, if it is in the game.
    pub fn carry(&self) -> Option<Carry> {
        self.snapshot().player(self.player()).map(|player| self.world.carry(player.id))
    }

    /// A hash of the whole World.
    pub fn hash(&self) -> u64 {
        self.world.hash()
    }

    /// Whether the World is still what the Scenario and the arrival make.
    pub fn is_fresh(&self) -> bool {
        self.is_fresh
    }

    /// Takes a step. Only a cheat or a join past the limit can fail, and is then not to be recorded.
    pub fn take(&mut self, step: &Step) -> Result<Vec<Event>, SimError> {
        self.is_fresh = false;
        match step {
            Step::Tick(commands) => return Ok(self.world.tick(&self.scenario, commands)),
            Step::Cheat(player, cheat) => self.world.cheat(&self.scenario, *player, cheat)?,
            Step::Join(_) if self.snapshot().players.len() == MAX_PLAYERS => return Err(SimError::Full),
            Step::Join(carry) => self.newcomer = self.world.join(&self.scenario, carry.as_ref()),
            Step::Leave(player) => self.world.leave(*player),
        }
        Ok(Vec::new())
    }
}

/// The view that `events` leave a player with, if they turned it. Whoever makes its Commands must look on from there.
pub fn turn_of(me: PlayerId, events: &[Event]) -> Option<Angles> {
    events.iter().rev().find_map(|event| match event {
        Event::Turned { player, angles } if *player == me => Some(*angles),
        _ => None,
    })
}

#[cfg(test)]
mod tests {
    use glam::DVec3;

    use super::*;
    use crate::protocol::Buttons;

    #[test]
    fn each_step_is_stored_as_version_1_has_it() {
        let buttons = Buttons::JUMP | Buttons::USE;
        let command = Command { forward: 1, right: 2, yaw: 3, pitch: 4, buttons, weapon: 5, lag: 6, is_late: true };
        let cheat = |cheat| Step::Cheat(PlayerId(7), cheat);
        // Each ends in so many zeros.
        let steps: [(Step, &[u8], usize); 8] = [
            (Step::Tick(vec![command]), &[0, 1, 1, 2, 3, 8, 9, 5, 6, 1], 0),
            (cheat(Cheat::Place(DVec3::ZERO)), &[1, 7, 0], 24),
            (cheat(Cheat::Give("a".into())), &[1, 7, 1, 1, b'a'], 0),
            (cheat(Cheat::Spawn("a".into(), DVec3::ZERO)), &[1, 7, 2, 1, b'a'], 24),
            (cheat(Cheat::God(true)), &[1, 7, 3, 1], 0),
            (cheat(Cheat::Fly(true)), &[1, 7, 4, 1], 0),
            (Step::Join(Some(Carry::default())), &[2, 1], 30),
            (Step::Leave(PlayerId(7)), &[3, 7], 0),
        ];
        for (step, start, zeros) in steps {
            assert_eq!(postcard::to_stdvec(&step).unwrap(), [start, &vec![0; zeros]].concat(), "{step:?}");
        }
    }
}

//! The running game: one play of one level. Local play, a server, a bot, a script and a demo all advance the World only
//! by applying a [`Step`], so each can replay what the others do.

use halfspace_engine::math::Angles;
use serde::{Deserialize, Serialize};

use crate::protocol::{Cheat, Command, Event, PlayerId, Snapshot, Tick};
use crate::scenario::Scenario;
use crate::world::{Arrival, CarryOver, MAX_PLAYERS, SimError, World};

/// One change to the World. Only a tick takes time.
///
/// Demos store it by position, with its Commands, Cheat or carry-over: a new variant goes last, and any other change
/// needs a reader for the old shape.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Step {
    /// One tick, with each player's Command at the index of its id.
    Tick(Vec<Command>),
    /// A cheat for a player.
    Cheat(PlayerId, Cheat),
    /// A player joins, perhaps with its carry-over from the previous level. [`RunningGame::last_joined`] then gives its
    /// id.
    Join(Option<CarryOver>),
    /// A player leaves.
    Leave(PlayerId),
}

/// The players that a level starts with.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum StartingPlayers {
    /// Nobody: players join one by one.
    Nobody,
    /// One player, perhaps with its carry-over from the previous level.
    Alone(Option<CarryOver>),
    /// Players who come by a named entry, or from a hub.
    Arriving {
        /// The carry-over of the one player who is there from the start. With none, players join one by one.
        player: Option<CarryOver>,
        /// What they bring together.
        arrival: Box<Arrival>,
    },
}

impl StartingPlayers {
    /// These players, with what they bring from the level that they have left.
    #[must_use]
    pub fn with_arrival(self, arrival: Arrival) -> Self {
        match self {
            _ if arrival == Arrival::default() => self,
            Self::Nobody => Self::Arriving { player: None, arrival: Box::new(arrival) },
            Self::Alone(player @ Some(_)) | Self::Arriving { player, .. } => {
                Self::Arriving { player, arrival: Box::new(arrival) }
            }
            Self::Alone(None) => self,
        }
    }

    /// Whether one player has come on from another level.
    pub fn has_carry_over(&self) -> bool {
        matches!(self, Self::Alone(Some(_)) | Self::Arriving { player: Some(_), .. })
    }

    fn arrival(&self) -> Option<&Arrival> {
        if let Self::Arriving { arrival, .. } = self { Some(arrival) } else { None }
    }
}

/// A World, with everything needed to step it, record it and restart it.
#[derive(Clone)]
pub struct RunningGame {
    name: String,
    scenario: Scenario,
    starting_players: StartingPlayers,
    world: World,
    last_joined: PlayerId,
    /// Whether no step has been applied since the level started.
    is_fresh: bool,
}

impl RunningGame {
    /// The start of the level called `name`, with no players yet.
    pub fn new(name: &str, scenario: Scenario) -> Self {
        Self::begin(name, scenario, StartingPlayers::Nobody)
    }

    /// The start of the level called `name`, with one player in it.
    pub fn alone(name: &str, scenario: Scenario, carry_over: Option<CarryOver>) -> Self {
        Self::begin(name, scenario, StartingPlayers::Alone(carry_over))
    }

    /// Continues from a loaded World, if it is valid for `scenario`.
    pub fn resume(
        name: &str,
        scenario: Scenario,
        starting_players: StartingPlayers,
        world: World,
    ) -> Result<Self, SimError> {
        world.check(&scenario)?;
        Ok(Self { name: name.to_owned(), scenario, starting_players, world, last_joined: PlayerId(0), is_fresh: false })
    }

    /// The start of the level called `name`.
    pub fn begin(name: &str, scenario: Scenario, starting_players: StartingPlayers) -> Self {
        let mut world = starting_players
            .arrival()
            .map_or_else(|| World::new(&scenario), |arrival| World::entered(&scenario, name, arrival));
        if let StartingPlayers::Alone(carry_over) | StartingPlayers::Arriving { player: carry_over @ Some(_), .. } =
            &starting_players
        {
            world.join(&scenario, carry_over.as_ref());
        }
        Self { name: name.to_owned(), scenario, starting_players, world, last_joined: PlayerId(0), is_fresh: true }
    }

    /// The same level from its start, with what the player first brought to it.
    pub fn restarted(&self) -> Self {
        Self::begin(&self.name, self.scenario.clone(), self.starting_players.clone())
    }

    /// The level's name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The constant part of the game.
    pub fn scenario(&self) -> &Scenario {
        &self.scenario
    }

    /// The players that the level started with.
    pub fn starting_players(&self) -> &StartingPlayers {
        &self.starting_players
    }

    /// The changing part of the game.
    pub fn world(&self) -> &World {
        &self.world
    }

    /// The first player, who is the only one in a game that began [alone](Self::alone).
    pub fn player(&self) -> PlayerId {
        PlayerId(0)
    }

    /// The player who joined last.
    pub fn last_joined(&self) -> PlayerId {
        self.last_joined
    }

    /// The current tick.
    pub fn tick(&self) -> Tick {
        self.world.now()
    }

    /// The Snapshot of the current tick.
    pub fn snapshot(&self) -> Snapshot {
        self.world.snapshot(&self.scenario)
    }

    /// Where the first player looks.
    pub fn view_angles(&self) -> Angles {
        self.snapshot().player(self.player()).map(|player| player.angles).unwrap_or_default()
    }

    /// What the first player would take to the next level, if it is in the game.
    pub fn carry_over(&self) -> Option<CarryOver> {
        self.snapshot().player(self.player()).map(|player| self.world.carry_over(player.id))
    }

    /// What the players would bring to the next level together.
    pub fn departure(&self) -> Arrival {
        self.world.departure(&self.scenario, &self.name, self.starting_players.arrival())
    }

    /// The first player, as it would start the next level.
    pub fn onward_player(&self) -> StartingPlayers {
        StartingPlayers::Alone(self.carry_over()).with_arrival(self.departure())
    }

    /// A hash of the whole World.
    pub fn hash(&self) -> u64 {
        self.world.hash()
    }

    /// Whether no step has been applied since the level started.
    pub fn is_fresh(&self) -> bool {
        self.is_fresh
    }

    /// Applies a step. Only a cheat or a join past the player limit can fail, and a failed step must not be recorded.
    pub fn apply(&mut self, step: &Step) -> Result<Vec<Event>, SimError> {
        self.is_fresh = false;
        match step {
            Step::Tick(commands) => return Ok(self.world.tick(&self.scenario, commands)),
            // Its answer must not wait for a tick, since the console pauses the game.
            Step::Cheat(player, cheat @ Cheat::Eval(_)) => {
                self.world.cheat(&self.scenario, *player, cheat)?;
                return Ok(std::mem::take(&mut self.world.events));
            }
            Step::Cheat(player, cheat) => self.world.cheat(&self.scenario, *player, cheat)?,
            Step::Join(_) if self.snapshot().players.len() == MAX_PLAYERS => return Err(SimError::Full),
            Step::Join(carry_over) => self.last_joined = self.world.join(&self.scenario, carry_over.as_ref()),
            Step::Leave(player) => self.world.leave(*player),
        }
        Ok(Vec::new())
    }
}

/// The view angles that `events` force on a player, if any (Quake's `fixangle`). The player's next Commands must
/// continue from them.
pub fn forced_angles(me: PlayerId, events: &[Event]) -> Option<Angles> {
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
        // Each step's first bytes, and the number of zeros that follow.
        let steps: [(Step, &[u8], usize); 8] = [
            (Step::Tick(vec![command]), &[0, 1, 1, 2, 3, 8, 9, 5, 6, 1], 0),
            (cheat(Cheat::Place(DVec3::ZERO)), &[1, 7, 0], 24),
            (cheat(Cheat::Give("a".into())), &[1, 7, 1, 1, b'a'], 0),
            (cheat(Cheat::Spawn("a".into(), DVec3::ZERO)), &[1, 7, 2, 1, b'a'], 24),
            (cheat(Cheat::God(true)), &[1, 7, 3, 1], 0),
            (cheat(Cheat::Fly(true)), &[1, 7, 4, 1], 0),
            (Step::Join(Some(CarryOver::default())), &[2, 1], 30),
            (Step::Leave(PlayerId(7)), &[3, 7], 0),
        ];
        for (step, start, zeros) in steps {
            assert_eq!(postcard::to_stdvec(&step).unwrap(), [start, &vec![0; zeros]].concat(), "{step:?}");
        }
    }
}

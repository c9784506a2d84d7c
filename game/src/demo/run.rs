//! One player's way through one level. Playing, a script and a demo all move the World by [`Run::take`] alone,
//! so whatever one can do, the others can repeat.

use halfspace_engine::level::Level;
use halfspace_engine::math::Angles;
use serde::{Deserialize, Serialize};

use crate::protocol::{Cheat, Command, Event, PlayerId, Snapshot, Tick};
use crate::sim::{Rules, Scenario, Settings, SimError, World};

/// One thing that is done to the World.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Step {
    /// Time passes, with a Command for each player.
    Tick(Vec<Command>),
    /// The rules are set aside for a player, in no time.
    Cheat(PlayerId, Cheat),
}

/// Where a replay parted from its recording.
#[derive(Debug, thiserror::Error)]
#[error("tick {} ({:.2} s) {cause}", .tick.0, .tick.seconds())]
pub struct Mismatch {
    /// The first tick that differs.
    pub tick: Tick,
    cause: String,
}

/// A World with its player in it.
pub struct Run {
    scenario: Scenario,
    world: World,
    player: PlayerId,
    tick: Tick,
}

impl Run {
    /// The start of `level`.
    pub fn new(level: &Level, settings: Settings) -> Self {
        let scenario = Scenario::new(level, Rules::built_in(), settings);
        let mut world = World::new(&scenario);
        let player = world.join(&scenario, None);
        Self { scenario, world, player, tick: Tick(0) }
    }

    /// Whose run it is.
    pub fn player(&self) -> PlayerId {
        self.player
    }

    /// How far it has come.
    pub fn tick(&self) -> Tick {
        self.tick
    }

    /// All that can be seen now.
    pub fn snapshot(&self) -> Snapshot {
        self.world.snapshot(&self.scenario)
    }

    /// Where its player looks.
    pub fn view(&self) -> Angles {
        self.snapshot().player(self.player).map(|player| player.angles).unwrap_or_default()
    }

    /// A hash of the whole World.
    pub fn hash(&self) -> u64 {
        self.world.hash()
    }

    /// Takes a step. Only a cheat can fail.
    pub fn take(&mut self, step: &Step) -> Result<Vec<Event>, SimError> {
        match step {
            Step::Tick(commands) => {
                self.tick.0 += 1;
                Ok(self.world.tick(&self.scenario, commands))
            }
            Step::Cheat(player, cheat) => self.world.cheat(&self.scenario, *player, cheat).map(|()| Vec::new()),
        }
    }

    /// Takes a step that was recorded, and checks that it leads where it did then.
    pub fn repeat(&mut self, step: &Step, recorded: u64) -> Result<Vec<Event>, Mismatch> {
        let cause = match self.take(step).map(|events| (events, self.hash())) {
            Ok((events, hash)) if hash == recorded => return Ok(events),
            Ok((_, hash)) => format!("differs: the World's hash is {hash:016x}, but {recorded:016x} was recorded"),
            Err(cause) => format!("cannot be repeated: {cause}"),
        };
        Err(Mismatch { tick: self.tick, cause })
    }
}

/// The view that `events` leave a player with, if they turned it. Whoever makes its Commands must look on from there.
pub fn turn_of(me: PlayerId, events: &[Event]) -> Option<Angles> {
    events.iter().rev().find_map(|event| match event {
        Event::Turned { player, angles } if *player == me => Some(*angles),
        _ => None,
    })
}

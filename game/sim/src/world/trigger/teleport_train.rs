//! Teleport trains: teleport destinations that follow path corners.

use glam::DVec3;
use serde::{Deserialize, Serialize};

use crate::protocol::{Noise, TICK_SECONDS, Tick};
use crate::scenario::{ORIGIN_TO_CENTRE, Scenario, TeleportTrainDef};
use crate::world::World;

/// The ticks between the Events that show where a train is. Players time their teleports by them.
const SHOW_TICKS: u32 = 6;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct TeleportTrain {
    origin: DVec3,
    /// The index of the stop that it is moving to.
    stop: usize,
    /// It does not move before this time.
    wait_until: Tick,
    removed: bool,
}

impl TeleportTrain {
    pub(crate) fn new(def: &TeleportTrainDef) -> Self {
        let wait_until = if def.is_named { Tick::NEVER } else { Tick::default() };
        Self { origin: def.route[0].offset, stop: def.next_stop(0), wait_until, removed: false }
    }

    /// The centre of a player who arrives.
    pub(super) fn destination(&self) -> DVec3 {
        self.origin + DVec3::Z * ORIGIN_TO_CENTRE
    }

    /// Starts it, if it is waiting to be used.
    pub(crate) fn start(&mut self, now: Tick) {
        if self.wait_until == Tick::NEVER {
            self.wait_until = now;
        }
    }

    /// Stops and hides it for good. Its teleporters still lead to where it was.
    pub(crate) fn remove(&mut self) {
        self.removed = true;
    }

    pub(crate) fn is_valid(&self, def: &TeleportTrainDef) -> bool {
        self.stop < def.route.len()
    }

    fn advance(&mut self, def: &TeleportTrainDef, now: Tick) {
        let goal = def.route[self.stop];
        self.origin = self.origin.move_towards(goal.offset, def.speed * TICK_SECONDS);
        if self.origin == goal.offset {
            self.wait_until = goal.wait.map_or(Tick::NEVER, |wait| now.after(wait));
            self.stop = def.next_stop(self.stop);
        }
    }
}

impl World {
    pub(crate) fn update_teleport_trains(&mut self, scenario: &Scenario) {
        for (index, def) in scenario.teleport_trains.iter().enumerate() {
            let train = &mut self.teleport_trains[index];
            if train.removed {
                continue;
            }
            if self.now >= train.wait_until {
                train.advance(def, self.now);
            }
            let at = train.origin;
            if self.now.0.is_multiple_of(SHOW_TICKS) {
                self.emit_sound(Noise::TeleportTrain, at);
            }
        }
    }
}

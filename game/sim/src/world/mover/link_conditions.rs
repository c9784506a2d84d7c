//! Conditions on movers: whether a door, lift or train is at the stop that a navigation link requires.

use halfspace_engine::level::parts::MoverCondition;

use super::MoverState;
use crate::scenario::{MoverClass, Scenario};
use crate::world::World;

impl World {
    /// Whether the condition holds now. A mover that is not in this game is at none of its stops.
    pub(crate) fn is_condition_met(&self, scenario: &Scenario, condition: MoverCondition) -> bool {
        let Some(index) = scenario.mover_of(condition.entity as usize) else { return !condition.is_at_stop };
        let def = &scenario.movers[index];
        let mover = &self.movers[index];
        // The mesh counts stops from where a mover begins, and leaves out a secret door's middle one.
        let stop = match (def.class, usize::from(condition.stop)) {
            (MoverClass::Button { .. }, _) => return condition.is_at_stop != mover.removed,
            (MoverClass::Bob { .. }, _) if !def.route[1].is_beyond_a_step() => {
                return condition.is_at_stop != mover.removed;
            }
            // No machine times a swing or a turn.
            (MoverClass::Bob { .. } | MoverClass::Rotator { .. }, _) if mover.is_moving(self.now) => return false,
            (MoverClass::Lift { .. }, stop @ 0..=1) if def.start == 1 => 1 - stop,
            (MoverClass::SecretDoor, 1) => 2,
            (_, stop) => stop,
        };
        condition.is_at_stop
            == (!mover.removed
                && def.route.get(stop).is_some_and(|stop| {
                    stop.offset == mover.offset && (def.corners.len() > 1 || stop.angles == *mover.angles)
                }))
    }

    pub(crate) fn are_electrodes_set(&self, scenario: &Scenario) -> bool {
        scenario.electrodes().all(|index| self.movers[index].state == MoverState::AtEnd)
    }
}

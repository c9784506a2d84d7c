//! Answers the navigation mesh's questions about doors, lifts and trains: is this one where a path needs it to be?

use halfspace_engine::level::parts::Need;

use super::Phase;
use super::plan::Role;
use crate::{Scenario, World};

/// Quake's lightning strikes only between the doors that target this, when all of them are open.
const ELECTRODES: &str = "lightning";

impl Scenario {
    /// Whether `need` is for a door to be out of the way, and that door opens for anybody.
    pub(crate) fn opens_when_approached(&self, need: Need) -> bool {
        let role = self.mover_of(need.entity as usize).map(|index| self.movers[index].role);
        let is_automatic = matches!(role, Some(Role::Door(door)) if self.door_groups[door.group].field.is_some());
        is_automatic && !need.is_there && need.stop == 0
    }

    fn mover_of(&self, entity: usize) -> Option<usize> {
        let model = self.level().entities().get(entity)?.model?;
        // Movers and models are both in the map's order.
        self.movers.binary_search_by_key(&model, |plan| plan.model).ok()
    }
}

impl World {
    /// Whether `need` is met just now. What is not in this game is at none of its stops.
    pub(crate) fn is_met(&self, scenario: &Scenario, need: Need) -> bool {
        let Some(index) = scenario.mover_of(need.entity as usize) else { return !need.is_there };
        let (plan, mover) = (&scenario.movers[index], &self.movers[index]);
        // The mesh counts stops from where a mover begins, and leaves out a secret door's middle one.
        let stop = match (plan.role, usize::from(need.stop)) {
            (Role::Button, _) => return need.is_there != mover.removed,
            (Role::Lift { .. }, stop @ 0..=1) if plan.is_named => 1 - stop,
            (Role::SecretDoor, 1) => 2,
            (_, stop) => stop,
        };
        need.is_there == (!mover.removed && plan.route.get(stop).is_some_and(|stop| stop.offset == mover.offset))
    }

    pub(crate) fn are_electrodes_set(&self, scenario: &Scenario) -> bool {
        let entities = scenario.level().entities().iter().enumerate();
        let electrodes = entities.filter(|(_, entity)| entity.get("target") == Some(ELECTRODES));
        let mut movers = electrodes.filter_map(|(entity, _)| scenario.mover_of(entity));
        movers.all(|index| {
            !matches!(scenario.movers[index].role, Role::Door(_)) || self.movers[index].phase == Phase::Away
        })
    }
}

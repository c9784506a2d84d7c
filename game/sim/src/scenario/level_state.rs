//! What movement needs to know of the changing parts of a level. The sim answers from its World, and prediction from a
//! Snapshot, through the same queries.

use glam::DVec3;
use halfspace_engine::collision::{Obstacles, contents, liquid_in_model};
use halfspace_engine::geometry::{Bounds, Pose};
use halfspace_engine::level::Contents;

use super::Scenario;
use super::mover_def::{Matter, MoverClass};
use super::trigger_def::TriggerEffect;
use crate::entity_ref::EntityRef;
use crate::protocol::Snapshot;

/// The state of a Scenario's movers and triggers, by their indices.
pub(crate) trait LevelState {
    /// `None` if the mover is not in the level.
    fn mover_pose(&self, scenario: &Scenario, index: usize) -> Option<Pose>;
    fn is_mover_running(&self, scenario: &Scenario, index: usize) -> bool;
    /// Only for a trigger that [moves players](super::TriggerDef::moves_players).
    fn is_trigger_on(&self, scenario: &Scenario, index: usize) -> bool;
}

impl LevelState for Snapshot {
    fn mover_pose(&self, scenario: &Scenario, index: usize) -> Option<Pose> {
        self.brush(scenario.movers.get(index)?.model).map(|brush| brush.pose())
    }

    fn is_mover_running(&self, scenario: &Scenario, index: usize) -> bool {
        self.brush(scenario.movers[index].model).is_some_and(|brush| brush.moving.is_some())
    }

    fn is_trigger_on(&self, scenario: &Scenario, index: usize) -> bool {
        self.switch(scenario.triggers[index].entity).is_none_or(|switch| switch.is_on)
    }
}

impl Scenario {
    /// The world and the movers in `region` that pass `filter`, with the liquids that move.
    pub(crate) fn brushes(
        &self,
        state: &impl LevelState,
        region: Bounds,
        filter: impl Fn(EntityRef) -> bool,
    ) -> Obstacles<'_, EntityRef> {
        let geometry = self.level.geometry();
        let mut obstacles = Obstacles::within(region);
        if filter(EntityRef::World) {
            obstacles.add_world(geometry, EntityRef::World);
        }
        for index in self.mover_index.touching(region).into_iter().filter(|&index| filter(EntityRef::Mover(index))) {
            let def = &self.movers[index];
            match (def.matter, state.mover_pose(self, index)) {
                (Matter::Solid, Some(pose)) => obstacles.add_model(geometry, def.model, pose, EntityRef::Mover(index)),
                (Matter::Liquid, Some(pose)) => obstacles.add_liquid(def.model, pose),
                _ => {}
            }
        }
        obstacles
    }

    /// The contents at `point`, with the liquids that move.
    pub(crate) fn contents(&self, state: &impl LevelState, point: DVec3) -> Contents {
        let moving = |&index: &usize| {
            liquid_in_model(&self.level, self.movers[index].model, &state.mover_pose(self, index)?, point)
        };
        self.liquids.iter().find_map(moving).unwrap_or_else(|| contents(&self.level, point))
    }

    /// The contents at `point` at the time of `snapshot`.
    pub fn contents_in(&self, snapshot: &Snapshot, point: DVec3) -> Contents {
        self.contents(snapshot, point)
    }

    /// The gravity at `point` at the time of `snapshot`.
    pub fn gravity_in(&self, snapshot: &Snapshot, point: DVec3) -> f64 {
        self.zone_gravity(snapshot, point).unwrap_or_else(|| self.level.gravity())
    }

    /// The velocity at which `ground` carries what stands on it, if it is a conveyor that is running.
    pub(crate) fn belt_velocity(&self, state: &impl LevelState, ground: EntityRef) -> Option<DVec3> {
        let EntityRef::Mover(index) = ground else { return None };
        let def = self.movers.get(index)?;
        let MoverClass::Conveyor { direction, .. } = def.class else { return None };
        let pose = state.mover_pose(self, index).filter(|_| state.is_mover_running(self, index))?;
        Some(pose.transform_vector(direction * def.speed))
    }

    /// The velocity that a permanent `trigger_push` gives a body in `bounds`.
    pub(crate) fn permanent_push(&self, state: &impl LevelState, bounds: Bounds) -> Option<DVec3> {
        self.last_touching(state, bounds, |effect| {
            if let TriggerEffect::Push(velocity) = *effect { Some(velocity) } else { None }
        })
    }

    /// The gravity of the `trigger_gravity` that `point` is in.
    pub(crate) fn zone_gravity(&self, state: &impl LevelState, point: DVec3) -> Option<f64> {
        let bounds = self.has_gravity_triggers.then(|| Bounds::around([point]))?;
        self.last_touching(state, bounds, |effect| {
            if let TriggerEffect::GravityZone(gravity) = *effect { Some(gravity) } else { None }
        })
    }

    /// The gravity that a `trigger_setgravity` gives a player in `bounds`.
    pub(crate) fn lasting_gravity(&self, state: &impl LevelState, bounds: Bounds) -> Option<f64> {
        let bounds = self.has_gravity_triggers.then_some(bounds)?;
        self.last_touching(state, bounds, |effect| {
            if let TriggerEffect::SetGravity(gravity) = *effect { Some(gravity) } else { None }
        })
    }

    /// The `value` of the last trigger in `bounds` that has one, moves players and is on.
    fn last_touching<T>(
        &self,
        state: &impl LevelState,
        bounds: Bounds,
        value: impl Fn(&TriggerEffect) -> Option<T>,
    ) -> Option<T> {
        self.trigger_index.touching(bounds).into_iter().rev().find_map(|index| {
            let def = &self.triggers[index];
            let value = value(&def.effect)?;
            (def.moves_players() && state.is_trigger_on(self, index) && self.touches(def.model?, bounds))
                .then_some(value)
        })
    }
}

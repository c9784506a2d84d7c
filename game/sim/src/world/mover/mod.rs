//! Movers (doors, buttons, lifts, trains and walls): where each is on its route, and what it is doing.

mod activation;
mod link_conditions;
mod push;
mod travel;
mod walls;

use glam::DVec3;
use halfspace_engine::level::Revision;
use serde::{Deserialize, Serialize};

use super::World;
use crate::entity_ref::EntityRef;
use crate::hash::Added;
use crate::protocol::{BrushView, Tick};
use crate::revision::RevisionQuestions;
use crate::scenario::{MoverClass, MoverDef, Scenario};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Mover {
    /// How far it is from where it was built.
    pub(crate) offset: DVec3,
    /// Whether it shows its other textures.
    pub(crate) pressed: bool,
    pub(crate) removed: bool,
    #[serde(rename = "phase")]
    state: MoverState,
    /// The index of the stop that it is at, or is moving to.
    stop: usize,
    /// It does not move before this time.
    #[serde(rename = "resume")]
    wait_until: Tick,
    /// It shows no message and deals no crush damage before this time.
    #[serde(rename = "quiet_until")]
    debounce_until: Tick,
    /// The last activator.
    by: EntityRef,
    was_used: bool,
    #[serde(rename = "wounds")]
    damage_taken: i32,
    /// Whether a use will bring it into the level. Until then it counts as removed.
    #[serde(default)]
    is_dormant: Added<bool>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
enum MoverState {
    /// At its first stop: a door shut, a lift down.
    #[serde(rename = "Home")]
    AtStart,
    #[serde(rename = "Leaving")]
    MovingToEnd,
    /// At its last stop.
    #[serde(rename = "Away")]
    AtEnd,
    #[serde(rename = "Returning")]
    MovingToStart,
}

impl Mover {
    pub(crate) fn new(def: &MoverDef, revision: Revision) -> Self {
        let (state, wait_until) = match def.class {
            MoverClass::Lift { .. } if def.is_named => (MoverState::AtEnd, Tick::NEVER),
            MoverClass::Train { .. } if !def.is_named => (MoverState::MovingToEnd, Tick::default()),
            _ => (MoverState::AtStart, Tick::default()),
        };
        let has_left = state == MoverState::MovingToEnd && revision.trains_skip_first_wait();
        let stop = (def.start + usize::from(has_left)).min(def.route.len() - 1);
        Self {
            offset: def.route[def.start].offset,
            pressed: false,
            removed: def.is_dormant,
            state,
            stop,
            wait_until,
            debounce_until: Tick::default(),
            by: EntityRef::World,
            was_used: false,
            damage_taken: 0,
            is_dormant: Added(def.is_dormant),
        }
    }

    pub(crate) fn view(&self, def: &MoverDef, now: Tick) -> Option<BrushView> {
        let is_moving =
            matches!(self.state, MoverState::MovingToEnd | MoverState::MovingToStart) && now >= self.wait_until;
        let moving = is_moving.then_some(def.sounds);
        (!self.removed).then_some(BrushView { model: def.model, offset: self.offset, pressed: self.pressed, moving })
    }

    /// Whether the mover is within its route.
    pub(crate) fn is_valid(&self, def: &MoverDef) -> bool {
        self.stop < def.route.len() && def.range().contains(def.bounds.centre() + self.offset)
    }
}

impl World {
    /// Removes a mover, and lets whatever rested on it fall.
    pub(crate) fn remove_mover(&mut self, scenario: &Scenario, index: usize) {
        self.movers[index].removed = true;
        *self.movers[index].is_dormant = false;
        self.drop_things(EntityRef::Mover(index));
        let around = scenario.movers[index].bounds.moved(self.movers[index].offset).grown(1.0);
        for id in self.machines.near(around) {
            self.machines[id].wake_physics();
        }
    }

    /// Adds or removes the episode and boss gates, by the sigils that the players hold.
    pub(crate) fn update_gates(&mut self, scenario: &Scenario) {
        for (def, mover) in scenario.movers.iter().zip(&mut self.movers) {
            if let MoverClass::Gate { sigils, opens } = def.class {
                let held = self.progress.sigils & sigils;
                mover.removed = if opens { held == sigils } else { held == 0 };
            }
        }
    }
}

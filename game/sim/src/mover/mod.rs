//! Brush entities that are seen: doors, buttons, lifts, trains and walls.
//!
//! All of them are one machine: it goes from stop to stop along a route, out and back or round and round.

mod needs;
mod operate;
mod outline;
mod plan;
mod push;
mod travel;

use glam::DVec3;
pub(crate) use plan::{DoorGroup, MoverPlan, link_doors};
use serde::{Deserialize, Serialize};

use super::space::Owner;
use super::{Scenario, World};
use crate::protocol::{BrushView, Tick};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Mover {
    /// How far it is from where it was built.
    pub(crate) offset: DVec3,
    /// Whether it shows its other textures.
    pub(crate) pressed: bool,
    pub(crate) removed: bool,
    phase: Phase,
    /// The stop that it is at, or is going to.
    stop: usize,
    /// It stands still until then.
    resume: Tick,
    /// It neither speaks nor crushes again until then.
    quiet_until: Tick,
    /// Who last set it going.
    by: Owner,
    was_used: bool,
    wounds: i32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
enum Phase {
    /// At its first stop: a door shut, a lift down.
    Home,
    Leaving,
    /// At its last stop.
    Away,
    Returning,
}

impl Mover {
    pub(crate) fn new(plan: &MoverPlan) -> Self {
        let (phase, stop, resume) = match plan.role {
            plan::Role::Lift { .. } if plan.is_named => (Phase::Away, 1, Tick::NEVER),
            plan::Role::Train { .. } if !plan.is_named => (Phase::Leaving, 0, Tick::default()),
            _ => (Phase::Home, 0, Tick::default()),
        };
        Self {
            offset: plan.route[stop].offset,
            pressed: false,
            removed: false,
            phase,
            stop,
            resume,
            quiet_until: Tick::default(),
            by: Owner::World,
            was_used: false,
            wounds: 0,
        }
    }

    pub(crate) fn view(&self, plan: &MoverPlan, now: Tick) -> Option<BrushView> {
        let is_moving = matches!(self.phase, Phase::Leaving | Phase::Returning) && now >= self.resume;
        let moving = is_moving.then(|| plan.gear());
        (!self.removed).then_some(BrushView { model: plan.model, offset: self.offset, pressed: self.pressed, moving })
    }

    /// Whether it is somewhere on its route.
    pub(crate) fn is_sound(&self, plan: &MoverPlan) -> bool {
        self.stop < plan.route.len() && plan.range().contains(plan.bounds.centre() + self.offset)
    }
}

impl World {
    /// Takes a mover out of the level, and lets fall whatever was on it.
    pub(crate) fn remove_mover(&mut self, scenario: &Scenario, index: usize) {
        self.movers[index].removed = true;
        self.drop_things(Owner::Mover(index));
        let around = scenario.movers[index].bounds.moved(self.movers[index].offset).grown(1.0);
        self.machines.near(around).into_iter().for_each(|id| self.machines[id].jolt());
    }

    /// Puts in or takes out the walls that depend on sigils.
    pub(crate) fn set_gates(&mut self, scenario: &Scenario) {
        for (plan, mover) in scenario.movers.iter().zip(&mut self.movers) {
            if let plan::Role::Gate { sigils, opens } = plan.role {
                let held = self.progress.sigils & sigils;
                mover.removed = if opens { held == sigils } else { held == 0 };
            }
        }
    }
}

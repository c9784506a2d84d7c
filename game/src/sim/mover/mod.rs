//! Brush entities that are seen: doors, buttons, lifts, trains and walls.
//!
//! All of them are one machine: it goes from stop to stop along a route, out and back or round and round.

mod operate;
mod plan;
mod push;
mod travel;

use glam::DVec3;
pub(super) use plan::{DoorGroup, MoverPlan, link_doors};
use serde::{Deserialize, Serialize};

use crate::protocol::{PlayerId, Tick};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Mover {
    /// How far it is from where it was built.
    pub(super) offset: DVec3,
    /// Whether it shows its other textures.
    pub(super) pressed: bool,
    pub(super) removed: bool,
    phase: Phase,
    /// The stop that it is at, or is going to.
    stop: usize,
    /// It stands still until then.
    resume: Tick,
    /// It neither speaks nor crushes again until then.
    quiet_until: Tick,
    /// Who last set it going.
    by: PlayerId,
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
    pub(super) fn new(plan: &MoverPlan) -> Self {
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
            by: PlayerId::default(),
            was_used: false,
            wounds: 0,
        }
    }
}

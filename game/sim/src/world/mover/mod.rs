//! Movers (doors, buttons, lifts, trains, rotators and walls): where each is on its route, and what it is doing.

mod activation;
mod link_conditions;
mod machinery;
mod placement;
mod push;
mod push_posed;
mod travel;
mod walls;

use glam::{BVec3, DVec3};
use halfspace_engine::geometry::{Bounds, Pose};
use halfspace_engine::level::Revision;
use serde::{Deserialize, Serialize};

use super::World;
use crate::entity_ref::EntityRef;
use crate::hash::Added;
use crate::protocol::{BrushView, Tick};
use crate::revision::RevisionQuestions;
use crate::scenario::{MoverClass, MoverDef, Scenario};

/// A switchable shadow is gone once a corner of its mover is this far from where it was built: a gap that can be seen.
const SHADOW_TRAVEL: f64 = 8.0;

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
    /// Whether it ignores uses, touches and shots.
    #[serde(default)]
    is_disabled: Added<bool>,
    /// Its pitch, yaw and roll.
    #[serde(default)]
    angles: Added<DVec3>,
    /// The rates at which a `func_rotate_train` spins.
    #[serde(default)]
    spin: Added<DVec3>,
    /// The stop of the `path_rotate` that such a train is at.
    #[serde(default)]
    corner: Added<Option<usize>>,
    /// A rotator's share of its full speed, the seconds into a bob's swing, a belt's travel, the speed of a fall, or the
    /// stop that an elevator has left.
    #[serde(default)]
    progress: Added<f64>,
    /// Where it is in the level, if that is more than its offset. It follows from its own and its parents' placements.
    #[serde(default)]
    pose: Added<Option<Pose>>,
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
            MoverClass::Bob { delay, power, .. } if power.starts_on => {
                (MoverState::MovingToEnd, Tick::default().after(delay))
            }
            class if class.power().is_some_and(|power| power.starts_on) => (MoverState::MovingToEnd, Tick::default()),
            _ => (MoverState::AtStart, Tick::default()),
        };
        let has_left =
            state == MoverState::MovingToEnd && def.class.power().is_none() && revision.trains_skip_first_wait();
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
            is_disabled: Added(def.starts_disabled),
            angles: Added(def.route[def.start].angles),
            spin: Added::default(),
            corner: Added((!def.corners.is_empty()).then_some(0)),
            // What starts on is at full speed already.
            progress: Added(f64::from(matches!(def.class, MoverClass::Rotator { power, .. } if power.starts_on))),
            pose: Added(None),
        }
    }

    /// Where its brushes are.
    pub(crate) fn pose(&self) -> Pose {
        self.pose.unwrap_or(Pose::from_offset(self.offset))
    }

    pub(crate) fn is_moving(&self, now: Tick) -> bool {
        matches!(self.state, MoverState::MovingToEnd | MoverState::MovingToStart) && now >= self.wait_until
    }

    pub(crate) fn is_disabled(&self) -> bool {
        *self.is_disabled
    }

    /// Quake's number for its state.
    pub(crate) fn state_number(&self) -> u8 {
        match self.state {
            MoverState::AtEnd => 0,
            MoverState::AtStart => 1,
            MoverState::MovingToEnd => 2,
            MoverState::MovingToStart => 3,
        }
    }

    /// The damage that it can still take.
    pub(crate) fn health(&self, def: &MoverDef) -> i32 {
        if self.removed { 0 } else { def.health.saturating_sub(self.damage_taken) }
    }

    pub(crate) fn view(&self, def: &MoverDef, now: Tick) -> Option<BrushView> {
        (!self.removed).then(|| BrushView {
            pressed: self.pressed,
            moving: self.is_moving(now).then_some(def.sounds),
            belt_travel: if let MoverClass::Conveyor { .. } = def.class { *self.progress } else { 0.0 },
            ..BrushView::new(def.model, self.pose())
        })
    }

    /// Whether it is near enough to where it was built for its baked shadow to show.
    pub(crate) fn is_as_built(&self, def: &MoverDef) -> bool {
        let Bounds { min, max } = def.bounds;
        let mut corners = (0..8).map(|it| DVec3::select(BVec3::new(it & 1 != 0, it & 2 != 0, it & 4 != 0), max, min));
        !self.removed && corners.all(|corner| self.pose().transform_point(corner).distance(corner) < SHADOW_TRAVEL)
    }

    /// Whether the mover is within its route.
    pub(crate) fn is_valid(&self, def: &MoverDef) -> bool {
        self.stop < def.route.len()
            && def.range().contains(def.bounds.centre() + self.offset)
            && *self.progress >= 0.0
            && (def.turning.is_some() || *self.angles == DVec3::ZERO)
    }
}

impl World {
    /// Removes a mover with all that are attached to it.
    pub(crate) fn remove_mover(&mut self, scenario: &Scenario, index: usize) {
        for &member in [index].iter().chain(&scenario.movers[index].attached) {
            self.remove_one_mover(scenario, member);
        }
    }

    /// Removes a mover, and lets whatever rested on it fall.
    fn remove_one_mover(&mut self, scenario: &Scenario, index: usize) {
        self.movers[index].removed = true;
        *self.movers[index].is_dormant = false;
        self.drop_things(EntityRef::Mover(index));
        self.wake_machines(self.mover_bounds(scenario, index).grown(1.0));
    }

    /// Lets the machines in `region` find out what they now stand on, or swim in.
    fn wake_machines(&mut self, region: Bounds) {
        for id in self.machines.near(region) {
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

//! A machine's view in a Snapshot, and its Events.

use glam::DVec3;
use halfspace_engine::math::Degrees;
use serde::{Deserialize, Serialize};

use super::{MachineId, MachineKind, Tick};

/// A machine, or its wreck. One that has been blown to pieces has no view.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct MachineView {
    /// Its id.
    pub id: MachineId,
    /// Its row in the Rules.
    pub kind: MachineKind,
    /// Its feet, where its model's origin is.
    pub position: DVec3,
    /// The way that it faces.
    pub yaw: Degrees,
    /// What it is doing.
    pub action: Action,
    /// When the action began.
    pub since: Tick,
    /// When a warning, a strike or a flinch will end.
    pub until: Tick,
    /// Its remaining health.
    pub health: i32,
    /// How many of its row's phases have begun.
    pub phase: u8,
    /// Whether it has an enemy.
    pub is_awake: bool,
}

/// What a machine is doing. Its model has a clip for each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[expect(missing_docs, reason = "each is named for its clip")]
pub enum Action {
    #[default]
    Idle,
    Move,
    Warn,
    Strike,
    Flinch,
    Die,
}

/// Something that a machine does which has a sound or a visual effect.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum MachineCue {
    /// It has noticed an enemy.
    Wake,
    /// It is about to attack.
    Warn,
    /// Its attack begins.
    Strike,
    /// It pounds the floor.
    Slam,
    /// Damage has interrupted it.
    Flinch,
    /// Its plating has deflected part of a hit.
    Deflect,
    /// It sheds parts and enters its next phase.
    Rage,
    /// It sheds parts and falls as a wreck.
    Die,
    /// It flies into parts and leaves no wreck.
    Shatter,
}

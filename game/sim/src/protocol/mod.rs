//! The protocol: Commands go into the sim, and a Snapshot and Events come out. Single player, a demo, a bot and a
//! network game differ only in where these come from and go.

mod brush_view;
mod command;
pub mod delta;
mod effect_views;
mod event;
mod interpolation;
mod kinds;
mod machine_view;
mod snapshot;

pub(crate) use brush_view::BELT_PERIOD;
pub use brush_view::{BrushView, MoverSounds};
pub use command::{Buttons, Cheat, Command};
pub use effect_views::{CameraView, Fog, HudSlot, SwitchView};
pub use event::{Actor, DamageCause, Event, Noise};
pub use kinds::{
    AmmoKind, AttackKind, EntityKind, GameKind, ItemKind, MachineKind, MoveKind, PowerKind, ProjectileKind, PropKind,
    ScriptKind, TrapKind, WeaponKind, Weapons,
};
pub use machine_view::{Action, MachineCue, MachineView};
use serde::{Deserialize, Serialize};
pub use snapshot::{Keys, LightStyles, PlayerView, Score, Snapshot, ThingKind, ThingView};

/// How often the sim steps.
pub const TICKS_PER_SECOND: u32 = 60;
/// The length of a tick.
pub const TICK_SECONDS: f64 = 1.0 / TICKS_PER_SECOND as f64;

/// A time in the sim: the number of ticks since the level began.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Tick(pub u32);

impl Tick {
    /// A time that is never reached.
    pub const NEVER: Self = Self(u32::MAX);

    /// The time `seconds` later, to the nearest tick.
    pub fn after(self, seconds: f64) -> Self {
        Self(self.0.saturating_add((seconds * f64::from(TICKS_PER_SECOND)).round() as u32))
    }

    /// The time since the level began.
    pub fn seconds(self) -> f64 {
        f64::from(self.0) / f64::from(TICKS_PER_SECOND)
    }
}

/// A player's id: the index of its Command in a tick.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct PlayerId(pub u32);

impl PlayerId {
    /// The index of its Command in a tick.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A machine's id: its index in order of spawning. Ids are never reused.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct MachineId(pub u32);

impl MachineId {
    /// Its index in order of spawning.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A kind of game.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Mode {
    /// Single player. A dead player stays dead until the level is restarted.
    #[default]
    Single,
    /// Together against the machines.
    Coop,
    /// Against each other, with no machines or exits.
    Deathmatch,
}

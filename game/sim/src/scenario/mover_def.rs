//! The spawn definition of a mover.

use std::sync::Arc;

use glam::DVec3;
use halfspace_engine::geometry::{Bounds, Pose};
use halfspace_engine::level::parts::{BrushModelId, LightStyle};
use halfspace_engine::level::{MoverAxes, MoverStop};

use super::key_names::KeySet;
use super::target_table::OutputId;
use crate::protocol::{MoverSounds, Noise};

/// A train's route ends at this many corners, since every train keeps its own copy. Real ones have a dozen.
pub(super) const MAX_CORNERS: usize = 512;
/// A body this near a mover touches it.
pub(crate) const TOUCH_MARGIN: f64 = 1.0;

/// A mover's spawn definition.
#[derive(Clone, Debug)]
pub(crate) struct MoverDef {
    pub(crate) model: BrushModelId,
    /// The box around it, where it was built.
    pub(crate) bounds: Bounds,
    pub(crate) class: MoverClass,
    pub(crate) matter: Matter,
    /// Never empty. The mover rests at the first stop.
    pub(crate) route: Vec<MoverStop>,
    /// The index of the stop at which it starts the level.
    pub(crate) start: usize,
    /// In units a second or, for a hinged door, in degrees.
    pub(crate) speed: f64,
    pub(crate) axes: MoverAxes,
    /// Its own rotation, if it has any.
    pub(crate) turning: Option<Turning>,
    /// What a `func_rotate_train` does at each stop. Other movers have none.
    pub(crate) corners: Vec<TrainCorner>,
    /// The mover that it is attached to.
    pub(crate) parent: Option<usize>,
    /// The movers that are attached to it, directly or not. Each comes after its parent.
    pub(crate) attached: Vec<usize>,
    /// The crush damage to a body that blocks it.
    pub(crate) damage: i32,
    /// The damage that activates it; 0 if it cannot be shot.
    pub(crate) health: i32,
    pub(crate) is_named: bool,
    /// The message that it shows when touched, until it has been used; or a laser's, when it is switched on.
    pub(crate) message: Option<Arc<str>>,
    /// A laser's message when it is switched off.
    pub(crate) off_message: Option<Arc<str>>,
    pub(crate) output: Option<OutputId>,
    pub(crate) sounds: MoverSounds,
    /// Whether it is absent until it is first used.
    pub(crate) is_dormant: bool,
    pub(crate) starts_disabled: bool,
    /// The style of the baked light that it stops while it is where it was built.
    pub(crate) shadow_style: Option<LightStyle>,
}

/// What a mover's brushes are to a body.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Matter {
    Solid,
    NonSolid,
    Liquid,
}

/// How a mover rotates.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Turning {
    /// About the vertical only, so that its floors stay level.
    Level,
    Tilting,
}

/// What kind of mover it is, with the settings of that kind.
#[derive(Clone, Copy, Debug)]
pub(crate) enum MoverClass {
    Wall,
    /// If `opens`, a wall that is removed once the players hold all of `sigils`. Otherwise, a wall that is present only
    /// if they hold any.
    Gate {
        sigils: u32,
        opens: bool,
    },
    /// Each use removes it, or brings it back. Its output is a use of itself.
    ToggledWall {
        is_laser: bool,
    },
    Breakable {
        is_for_players: bool,
    },
    Door(Door),
    SecretDoor,
    Button {
        sound: Option<Noise>,
    },
    /// It rises for a player in its trigger field.
    Lift {
        field: Bounds,
    },
    /// After its last stop it goes on to `loop_to`, or stays for good.
    Train {
        loop_to: Option<usize>,
    },
    /// It turns at `rates` while it is on, and takes `ramp` seconds to start or stop.
    Rotator {
        rates: DVec3,
        ramp: f64,
        power: Power,
    },
    /// It swings through its stops, once in `period` seconds, after `delay` seconds.
    Bob {
        period: f64,
        delay: f64,
        power: Power,
    },
    /// Its top carries bodies along `direction` while it is on.
    Conveyor {
        direction: DVec3,
        power: Power,
    },
    /// It goes to the floor that it is called to.
    Elevator,
    /// It drops to its second stop `delay` seconds after a touch, and there it breaks unless it `stays`.
    Falling {
        delay: f64,
        stays: bool,
    },
}

/// How a mover that runs without end is switched.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Power {
    pub(crate) starts_on: bool,
    /// Whether a use also switches it off.
    pub(crate) toggles: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Door {
    /// The index of its group in the Scenario.
    pub(crate) group: usize,
    pub(crate) toggles: bool,
    /// Whether it reverses when blocked. A toggling door that never shuts by itself must not, or it would fall out of
    /// step with the triggers that use it.
    pub(crate) reverses_when_blocked: bool,
    pub(super) links: bool,
    /// Whether a body that comes near may open it.
    pub(super) has_field: bool,
    pub(super) keys: KeySet,
}

/// What a `path_rotate` does to a train.
#[derive(Clone, Copy, Debug)]
pub(crate) struct TrainCorner {
    /// The train arrives with the angles of this stop.
    pub(crate) sets_angles: bool,
    /// The train stops spinning as it arrives.
    pub(crate) ends_spin: bool,
    /// The rates at which it spins from here on.
    pub(crate) spin: Option<DVec3>,
    /// Its speed on the way here.
    pub(crate) speed: f64,
    /// Fired as it leaves.
    pub(crate) output: Option<OutputId>,
}

impl MoverClass {
    /// How it is switched, if it runs without end.
    pub(crate) fn power(self) -> Option<Power> {
        match self {
            Self::Rotator { power, .. } | Self::Bob { power, .. } | Self::Conveyor { power, .. } => Some(power),
            _ => None,
        }
    }
}

impl MoverDef {
    pub(crate) fn is_solid(&self) -> bool {
        self.matter == Matter::Solid
    }

    pub(crate) fn is_toggled_wall(&self) -> bool {
        matches!(self.class, MoverClass::ToggledWall { .. })
    }

    /// Whether it is a door that turns, whose `speed` is in degrees.
    pub(crate) fn is_hinged(&self) -> bool {
        self.turning.is_some() && matches!(self.class, MoverClass::Door(_))
    }

    /// Whether its offset is all of its pose.
    pub(crate) fn only_slides(&self) -> bool {
        self.turning.is_none() && self.parent.is_none()
    }

    /// Its pose at a stop, with its parent where that was built.
    pub(crate) fn pose_at(&self, stop: &MoverStop) -> Pose {
        self.axes.pose(stop.offset, stop.angles)
    }

    /// The bounds of its own whole travel and its trigger field.
    pub(crate) fn range(&self) -> Bounds {
        let field = if let MoverClass::Lift { field } = self.class { field } else { Bounds::EMPTY };
        self.sweep(self.bounds).union(field).grown(TOUCH_MARGIN)
    }

    /// The box around `bounds` as it moves with this mover over the whole route.
    pub(super) fn sweep(&self, bounds: Bounds) -> Bounds {
        let turned = self.turning.map_or(bounds, |turning| self.axes.sweep(&bounds, turning == Turning::Level));
        self.route.iter().fold(Bounds::EMPTY, |range, stop| range.union(turned.moved(stop.offset)))
    }

    /// The seconds that it takes from one stop to another.
    pub(crate) fn seconds_between(&self, from: &MoverStop, to: &MoverStop) -> f64 {
        (if self.is_hinged() { from.angles.distance(to.angles) } else { from.offset.distance(to.offset) }) / self.speed
    }
}

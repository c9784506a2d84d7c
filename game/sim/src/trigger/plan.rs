//! Reads the `trigger_` classes, with Quake's keys, spawnflags and defaults.

use glam::DVec3;
use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::parts::BrushModelId;
use halfspace_engine::level::{Entity, Level};

use crate::protocol::Mode;
use crate::scenario::{Named, Spot};
use crate::signal::{Outlet, Wiring, plain_text};

/// The one class here whose name does not say that it is a trigger.
const LIGHTNING: &str = "event_lightning";
const NOT_BY_TOUCH: u32 = 1;
const COUNTER_QUIET: u32 = 1;
const PUSH_ONCE: u32 = 1;
const EXIT_WITHOUT_RESULTS: u32 = 1;
const TELEPORT_PLAYERS_ONLY: u32 = 1;
const TELEPORT_SILENT: u32 = 2;
/// A teleporter puts a body this far above its destination.
const TELEPORT_LIFT: f64 = 27.0;

/// A trigger as the map gives it.
#[derive(Clone, Debug)]
pub(crate) struct TriggerPlan {
    pub(super) effect: Effect,
    /// Its volume, if it has one.
    pub(super) model: Option<BrushModelId>,
    pub(super) feels_players: bool,
    pub(super) feels_machines: bool,
    /// The way that a player must look to set it off.
    pub(super) facing: Option<DVec3>,
    /// The damage that sets it off; 0 if none does.
    pub(super) health: i32,
    /// The seconds until it can act again; none if it acts once.
    pub(super) wait: Option<f64>,
    pub(super) outlet: Option<Outlet>,
}

/// What a trigger does besides firing its targets.
#[derive(Clone, Debug)]
pub(super) enum Effect {
    Nothing,
    /// It acts only once it has been used `count` times.
    Count {
        count: u32,
        is_quiet: bool,
    },
    Secret,
    Hurt(i32),
    Push(DVec3),
    /// A push for machines that are on the ground.
    Jump(DVec3),
    Teleport {
        to: Spot,
        needs_use: bool,
        is_silent: bool,
    },
    Skill(u8),
    /// Strikes the bosses.
    Lightning,
    Exit {
        next: Option<String>,
        shows_results: bool,
    },
}

impl TriggerPlan {
    pub(crate) fn read(entity: &Entity, named: &Named, wiring: &mut Wiring, mode: Mode) -> Option<Self> {
        let (health, direction) = (entity.number_or("health", 0.0) as i32, entity.facing().forward());
        let volume = Self {
            effect: Effect::Nothing,
            model: entity.model,
            feels_players: true,
            feels_machines: false,
            facing: None,
            health: 0,
            wait: Some(0.0),
            outlet: None,
        };
        let switch = Self {
            feels_players: health <= 0 && !entity.has_flag(NOT_BY_TOUCH),
            facing: (entity.facing() != Default::default()).then_some(direction),
            health,
            wait: None,
            ..volume.clone()
        };
        let field = Self { feels_machines: true, ..volume.clone() };
        let mut message = entity.get("message");
        let kind = entity.class().strip_prefix("trigger_").or((entity.class() == LIGHTNING).then_some(LIGHTNING))?;
        let plan = match kind {
            "multiple" => Self { wait: entity.wait(0.2), ..switch },
            "once" => switch,
            "onlyregistered" => {
                message = None;
                switch
            }
            "secret" => {
                message = message.or(Some("You found a secret"));
                Self { effect: Effect::Secret, ..switch }
            }
            "relay" => Self { feels_players: false, ..volume },
            LIGHTNING => Self { effect: Effect::Lightning, feels_players: false, ..volume },
            "counter" => {
                let (count, is_quiet) = (entity.number_or("count", 2.0) as u32, entity.has_flag(COUNTER_QUIET));
                Self { effect: Effect::Count { count, is_quiet }, feels_players: false, wait: None, ..volume }
            }
            "hurt" => Self { effect: Effect::Hurt(entity.number_or("dmg", 5.0) as i32), wait: Some(1.0), ..field },
            "push" => {
                let wait = field.wait.filter(|_| !entity.has_flag(PUSH_ONCE));
                Self { effect: Effect::Push(entity.push()), wait, ..field }
            }
            "monsterjump" => {
                let velocity = (direction * entity.number_or("speed", 200.0)).with_z(entity.number_or("height", 200.0));
                Self { effect: Effect::Jump(velocity), feels_players: false, ..field }
            }
            "teleport" => {
                let mut to = Spot::of(named.place_targeted_by(entity)?);
                to.centre.z += TELEPORT_LIFT;
                let (needs_use, is_silent) = (entity.get("targetname").is_some(), entity.has_flag(TELEPORT_SILENT));
                let feels_machines = !entity.has_flag(TELEPORT_PLAYERS_ONLY);
                Self { effect: Effect::Teleport { to, needs_use, is_silent }, feels_machines, ..field }
            }
            "setskill" => {
                message = None;
                Self { effect: Effect::Skill((entity.number("message").unwrap_or(1.0) as u8).min(2)), ..volume }
            }
            "changelevel" if mode != Mode::Deathmatch => {
                let (next, shows_results) = (entity.get("map").map(plain_text), !entity.has_flag(EXIT_WITHOUT_RESULTS));
                Self { effect: Effect::Exit { next, shows_results }, wait: None, ..volume }
            }
            _ => return None,
        };
        Some(Self { outlet: wiring.outlet(entity, message), ..plan })
    }

    pub(crate) fn bounds(&self, level: &Level) -> Option<Bounds> {
        self.model.map(|model| level.geometry().models[model].bounds)
    }

    pub(crate) fn is_secret(&self) -> bool {
        matches!(self.effect, Effect::Secret)
    }
}

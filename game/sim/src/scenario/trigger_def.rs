//! Spawn definitions of the `trigger_` classes, with Quake's keys, spawnflags and defaults.

use glam::DVec3;
use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::parts::BrushModelId;
use halfspace_engine::level::{Entity, Level};

use super::spawn_points::SpawnPoint;
use super::target_table::{OutputId, PointTargets, TargetTable, sanitise_message};
use crate::protocol::Mode;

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

/// A trigger's spawn definition.
#[derive(Clone, Debug)]
pub(crate) struct TriggerDef {
    pub(crate) effect: TriggerEffect,
    /// Its volume, if it has one.
    pub(crate) model: Option<BrushModelId>,
    pub(crate) touched_by_players: bool,
    pub(crate) touched_by_machines: bool,
    /// The direction that a player must face to activate it.
    pub(crate) facing: Option<DVec3>,
    /// The damage that activates it; 0 if it cannot be shot.
    pub(crate) health: i32,
    /// The seconds until it can fire again; `None` if it fires once.
    pub(crate) wait: Option<f64>,
    pub(crate) output: Option<OutputId>,
}

/// What a trigger does besides firing its targets.
#[derive(Clone, Debug)]
pub(crate) enum TriggerEffect {
    Nothing,
    /// Fires only once it has been used `count` times.
    Count {
        count: u32,
        is_quiet: bool,
    },
    Secret,
    Hurt(i32),
    Push(DVec3),
    /// A push for machines that are on the ground.
    MonsterJump(DVec3),
    Teleport {
        to: SpawnPoint,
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

impl TriggerDef {
    pub(crate) fn read(
        entity: &Entity,
        point_targets: &PointTargets,
        target_table: &mut TargetTable,
        mode: Mode,
    ) -> Option<Self> {
        let health = entity.number_or("health", 0.0) as i32;
        let direction = entity.facing().forward();
        let volume = Self {
            effect: TriggerEffect::Nothing,
            model: entity.model,
            touched_by_players: true,
            touched_by_machines: false,
            facing: None,
            health: 0,
            wait: Some(0.0),
            output: None,
        };
        let switch = Self {
            touched_by_players: health <= 0 && !entity.has_flag(NOT_BY_TOUCH),
            facing: (entity.facing() != Default::default()).then_some(direction),
            health,
            wait: None,
            ..volume.clone()
        };
        let field = Self { touched_by_machines: true, ..volume.clone() };
        let mut message = entity.get("message");
        let kind = entity.class().strip_prefix("trigger_").or((entity.class() == LIGHTNING).then_some(LIGHTNING))?;
        let def = match kind {
            "multiple" => Self { wait: entity.wait(0.2), ..switch },
            "once" => switch,
            "onlyregistered" => {
                message = None;
                switch
            }
            "secret" => {
                message = message.or(Some("You found a secret"));
                Self { effect: TriggerEffect::Secret, ..switch }
            }
            "relay" => Self { touched_by_players: false, ..volume },
            LIGHTNING => Self { effect: TriggerEffect::Lightning, touched_by_players: false, ..volume },
            "counter" => {
                let count = entity.number_or("count", 2.0) as u32;
                let is_quiet = entity.has_flag(COUNTER_QUIET);
                Self {
                    effect: TriggerEffect::Count { count, is_quiet },
                    touched_by_players: false,
                    wait: None,
                    ..volume
                }
            }
            "hurt" => {
                Self { effect: TriggerEffect::Hurt(entity.number_or("dmg", 5.0) as i32), wait: Some(1.0), ..field }
            }
            "push" => {
                let wait = field.wait.filter(|_| !entity.has_flag(PUSH_ONCE));
                Self { effect: TriggerEffect::Push(entity.push_velocity()), wait, ..field }
            }
            "monsterjump" => {
                let velocity = (direction * entity.number_or("speed", 200.0)).with_z(entity.number_or("height", 200.0));
                Self { effect: TriggerEffect::MonsterJump(velocity), touched_by_players: false, ..field }
            }
            "teleport" => {
                let mut to = SpawnPoint::of(point_targets.target_of(entity)?);
                to.centre.z += TELEPORT_LIFT;
                let needs_use = entity.get("targetname").is_some();
                let is_silent = entity.has_flag(TELEPORT_SILENT);
                let touched_by_machines = !entity.has_flag(TELEPORT_PLAYERS_ONLY);
                Self { effect: TriggerEffect::Teleport { to, needs_use, is_silent }, touched_by_machines, ..field }
            }
            "setskill" => {
                message = None;
                Self { effect: TriggerEffect::Skill((entity.number("message").unwrap_or(1.0) as u8).min(2)), ..volume }
            }
            "changelevel" if mode != Mode::Deathmatch => {
                let next = entity.get("map").map(sanitise_message);
                let shows_results = !entity.has_flag(EXIT_WITHOUT_RESULTS);
                Self { effect: TriggerEffect::Exit { next, shows_results }, wait: None, ..volume }
            }
            _ => return None,
        };
        Some(Self { output: target_table.add_output(entity, message), ..def })
    }

    pub(crate) fn bounds(&self, level: &Level) -> Option<Bounds> {
        self.model.map(|model| level.geometry().models[model].bounds)
    }

    pub(crate) fn is_secret(&self) -> bool {
        matches!(self.effect, TriggerEffect::Secret)
    }
}

//! Spawn definitions of the `trigger_` classes, with Quake's keys, spawnflags and defaults.

use glam::DVec3;
use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::parts::BrushModelId;
use halfspace_engine::level::{Entity, Level};

use super::counter_def::CounterDef;
use super::cutscene_def::CutsceneDef;
use super::filter_def::FilterDef;
use super::fog_def::FogDef;
use super::goods::Goods;
use super::key_names::KeySet;
use super::sounds_key::{secret_sound, sounds_number, trigger_sound};
use super::spawn_context::SpawnContext;
use super::spawn_points::SpawnPoint;
use super::spawner_def::SpawnerDef;
use super::target_table::{OutputId, Switch, sanitise_message};
use crate::protocol::{AttackKind, Mode, Noise, ScriptKind};
use crate::revision::RevisionQuestions;

/// The classes here whose names do not say that they are triggers.
const LIGHTNING: &str = "event_lightning";
const COUNTER: &str = "func_counter";
const ON_COUNT: &str = "func_oncount";
/// The triggers that have the key `is_waiting`.
const CAN_WAIT: [&str; 12] = [
    "multiple",
    "once",
    "onlyregistered",
    "secret",
    "hurt",
    "changelevel",
    "usekey",
    "take_weapon",
    "changemusic",
    "fog",
    "fogblend",
    "textstory",
];
const NOT_BY_TOUCH: u32 = 1;
const COUNTER_QUIET: u32 = 1;
const COUNTER_LOOPS: u32 = 2;
const PUSH_ONCE: u32 = 1;
const EXIT_WITHOUT_RESULTS: u32 = 1;
const TELEPORT_PLAYERS_ONLY: u32 = 1;
const TELEPORT_SILENT: u32 = 2;
/// How long a teleporter with a name works after being used.
pub(crate) const TELEPORT_ARMED_SECONDS: f64 = 0.2;
/// A teleporter puts a body this far above its destination.
const TELEPORT_LIFT: f64 = 27.0;
/// Quake widens the box of every entity by 1, so a body touches a trigger from twice that.
const TOUCH_MARGIN: f64 = 2.0;

/// A trigger's spawn definition.
#[derive(Clone, Debug)]
pub(crate) struct TriggerDef {
    /// Its index among the level's entities.
    pub(crate) entity: u32,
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
    /// What is heard when it fires.
    pub(crate) sound: Option<Noise>,
    /// A body this near its brushes touches it.
    pub(crate) margin: f64,
    /// Whether it does nothing until it is first used.
    pub(crate) is_dormant: bool,
    pub(crate) starts_disabled: bool,
    /// How firing shows its [`LevelEffect`](crate::LevelEffect).
    pub(crate) presentation: Option<Presentation>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Presentation {
    /// Each firing switches it on or off.
    Toggled { starts_on: bool },
    /// It is on for these seconds.
    Timed(f64),
    /// Its sound is played once.
    Sound,
}

/// What a trigger does besides firing its targets.
#[derive(Clone, Debug)]
pub(crate) enum TriggerEffect {
    Nothing,
    /// Fires only once it has been used `count` times.
    Count {
        count: u32,
        is_quiet: bool,
        /// Whether it then starts again.
        loops: bool,
    },
    /// A `func_counter`.
    Timer(CounterDef),
    /// Fires by itself, at intervals between these seconds.
    RandomTimer {
        least: f64,
        most: f64,
    },
    Spawner(SpawnerDef),
    /// Fires only when a `func_counter` that targets it counts this number.
    OnCount(u32),
    Secret,
    Hurt(i32),
    Push(DVec3),
    /// A push for walking machines.
    MonsterJump(DVec3),
    Teleport {
        to: SpawnPoint,
        /// The index of the teleport train whose position replaces that of `to`.
        train: Option<usize>,
        needs_use: bool,
        is_silent: bool,
    },
    Skill(u8),
    /// Strikes the bosses.
    Lightning,
    Explode {
        attack: AttackKind,
        at: DVec3,
    },
    Exit {
        next: Option<String>,
        shows_results: bool,
        /// The name of the start at which players enter that level.
        entry: Option<String>,
    },
    SetFlag(String, Switch),
    Filter(FilterDef),
    /// Fires only for players who have `keys`, which it takes unless it `keeps` them. Others read its `refusal`.
    UseKey {
        keys: KeySet,
        keeps: bool,
        refusal: Option<String>,
    },
    Give(Goods),
    Take(Goods),
    Checkpoint,
    /// The name of the split.
    Split(String),
    Music,
    Fog(FogDef),
    Text {
        seconds: f64,
        sound: Option<Noise>,
    },
    Cutscene(CutsceneDef),
    /// The gravity of all that is in it.
    GravityZone(f64),
    /// The gravity that a player has from a touch on.
    SetGravity(f64),
    /// Touches and uses go to a script.
    Script(ScriptKind),
}

impl TriggerDef {
    /// A trigger that has no volume, and does nothing.
    pub(super) const INERT: Self = Self {
        entity: 0,
        effect: TriggerEffect::Nothing,
        model: None,
        touched_by_players: false,
        touched_by_machines: false,
        facing: None,
        health: 0,
        wait: Some(0.0),
        output: None,
        sound: None,
        margin: 0.0,
        is_dormant: false,
        starts_disabled: false,
        presentation: None,
    };

    /// A trigger that players touch, if it has brushes, and that does nothing.
    pub(super) fn volume(entity: &Entity) -> Self {
        Self { model: entity.model, touched_by_players: entity.model.is_some(), ..Self::INERT }
    }

    /// A trigger that sets off the explosion of `attack` when it is first used.
    pub(super) fn explosion(attack: AttackKind, at: DVec3) -> Self {
        Self { effect: TriggerEffect::Explode { attack, at }, wait: None, ..Self::INERT }
    }

    /// One of Quake's triggers, or Hipnotic's counters.
    pub(super) fn read(entity: &Entity, context: &mut SpawnContext) -> Option<Self> {
        let revision = context.level.revision();
        let health = entity.number_or("health", 0.0) as i32;
        let direction = entity.facing().forward();
        let sounds = sounds_number(entity, revision);
        let margin = if revision.triggers_have_touch_margin() { TOUCH_MARGIN } else { 0.0 };
        let volume = Self::volume(entity);
        let switch = Self {
            touched_by_players: health <= 0 && !entity.has_flag(NOT_BY_TOUCH),
            facing: (entity.facing() != Default::default()).then_some(direction),
            health,
            wait: None,
            sound: trigger_sound(sounds),
            margin,
            ..volume.clone()
        };
        let field = Self { touched_by_machines: true, ..volume.clone() };
        let mut message = entity.get("message");
        let class = entity.class();
        let kind =
            class.strip_prefix("trigger_").or([LIGHTNING, COUNTER, ON_COUNT].contains(&class).then_some(class))?;

        let def = match kind {
            "multiple" => Self { wait: entity.wait(0.2), ..switch },
            "once" => switch,
            "onlyregistered" => {
                message = None;
                switch
            }
            "secret" => {
                message = message.or(Some("You found a secret"));
                Self { effect: TriggerEffect::Secret, sound: secret_sound(sounds), ..switch }
            }
            "relay" => Self { touched_by_players: false, ..volume },
            LIGHTNING => Self { effect: TriggerEffect::Lightning, touched_by_players: false, ..volume },
            "counter" => {
                let count = entity.number_or("count", 2.0) as u32;
                let is_quiet = entity.has_flag(COUNTER_QUIET);
                let loops = entity.has_flag(COUNTER_LOOPS) && revision.counters_can_loop();
                Self {
                    effect: TriggerEffect::Count { count, is_quiet, loops },
                    touched_by_players: false,
                    wait: loops.then_some(0.0),
                    ..volume
                }
            }
            COUNTER => Self { effect: TriggerEffect::Timer(CounterDef::read(entity)), ..Self::INERT },
            ON_COUNT => Self { effect: TriggerEffect::OnCount(entity.number_or("count", 1.0) as u32), ..Self::INERT },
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
                let mut to = SpawnPoint::of(context.point_targets.target_of(entity)?);
                to.centre.z += TELEPORT_LIFT;
                let needs_use = entity.get("targetname").is_some();
                let is_silent = entity.has_flag(TELEPORT_SILENT);
                let touched_by_machines = !entity.has_flag(TELEPORT_PLAYERS_ONLY);
                Self {
                    effect: TriggerEffect::Teleport { to, train: None, needs_use, is_silent },
                    touched_by_machines,
                    ..field
                }
            }
            "setskill" => {
                message = None;
                Self { effect: TriggerEffect::Skill((entity.number("message").unwrap_or(1.0) as u8).min(2)), ..volume }
            }
            "changelevel" if context.settings.mode != Mode::Deathmatch => {
                let next = entity.get("map").map(sanitise_message);
                let shows_results = !entity.has_flag(EXIT_WITHOUT_RESULTS);
                Self {
                    effect: TriggerEffect::Exit {
                        next,
                        shows_results,
                        entry: entity.get("entry").map(sanitise_message),
                    },
                    wait: None,
                    margin,
                    ..volume
                }
            }
            _ => return None,
        };
        let output = context.target_table.add_output_without(entity, message, |key| kind == COUNTER && key == "delay");
        Some(Self { output, ..def })
    }

    pub(crate) fn bounds(&self, level: &Level) -> Option<Bounds> {
        self.model.map(|model| level.geometry().models[model].bounds)
    }

    /// Whether it hurts, pushes or teleports a machine that is in it, whether or not that moves.
    pub(crate) fn acts_on_still_machines(&self) -> bool {
        self.touched_by_machines && !matches!(self.effect, TriggerEffect::MonsterJump(_))
    }

    /// Whether it changes a player's movement for as long as it is on, which prediction follows.
    pub(crate) fn moves_players(&self) -> bool {
        match self.effect {
            TriggerEffect::Push(_) => self.wait.is_some(),
            TriggerEffect::GravityZone(_) | TriggerEffect::SetGravity(_) => true,
            _ => false,
        }
    }

    /// Whether it fires at times of its own, once it has been used.
    pub(crate) fn has_timer(&self) -> bool {
        matches!(self.effect, TriggerEffect::Timer(_) | TriggerEffect::RandomTimer { .. } | TriggerEffect::Spawner(_))
    }

    pub(crate) fn is_secret(&self) -> bool {
        matches!(self.effect, TriggerEffect::Secret)
    }
}

/// Whether a trigger does nothing until it is first used.
pub(super) fn waits_for_use(entity: &Entity) -> bool {
    entity.number_or("is_waiting", 0.0) != 0.0
        && entity.class().strip_prefix("trigger_").is_some_and(|kind| CAN_WAIT.contains(&kind))
}

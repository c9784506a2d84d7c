//! Reads the `func_` classes as movers, with the keys, spawnflags and defaults of Quake and progs_dump.

use std::sync::Arc;

use glam::DVec3;
use halfspace_engine::collision::ray;
use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::parts::BrushModelId;
use halfspace_engine::level::{Entity, Level, ModelPlacement, MoverAxes, MoverKind, MoverRoute, MoverStop};

use super::key_names::KeySet;
use super::mover_def::{Door, MAX_CORNERS, Matter, MoverClass, MoverDef, Power, TrainCorner, Turning};
use super::sounds_key::{
    button_sound, door_sounds, lift_sounds, machinery_sounds, secret_door_sounds, sounds_number, train_sounds,
};
use super::spawn_context::SpawnContext;
use crate::protocol::{MoverSounds, TICK_SECONDS};
use crate::revision::RevisionQuestions;
use crate::rules::spawnflags;

const DOOR_NOT_LINKED: u32 = 4;
const DOOR_TOGGLES: u32 = 32;
const HIPNOTIC_DOOR_PRESSES_ON: u32 = 1;
const HIPNOTIC_TOGGLES: u32 = 1;
const HIPNOTIC_STARTS_ON: u32 = 2;
const ROTATING_STARTS_OFF: u32 = 128;
const CORNER_SPINS: u32 = 1;
const CORNER_SETS_ANGLES: u32 = 2;
const CORNER_ENDS_SPIN: u32 = 8;
const CORNER_SPEED_IS_TIME: u32 = 32;
const SECRET_NEVER_SHOT: u32 = 8;
const SECRET_ALWAYS_SHOT: u32 = 16;
const LIFT_LOW_FIELD: u32 = 1;
const STARTS_OFF: u32 = 1;
const FALL_STAYS: u32 = 1;
const FALL_SILENT: u32 = 2;
const BREAKS_FOR_PLAYERS: u32 = 1;
const BREAKABLE_HEALTH: f64 = 20.0;
const ALL_SIGILS: u32 = 15;
/// A lift starts once a player's box is this far in from its sides, and within this height of its top.
const LIFT_INSET: f64 = 25.0;
const LIFT_FIELD_HEIGHT: f64 = 8.0;
/// No hinged door turns faster, in degrees a second, and no belt runs faster, in units.
const MAX_HINGE_SPEED: f64 = 3600.0;
const MAX_BELT_SPEED: f64 = 2000.0;
/// A platform with no floor below it falls this far.
const MAX_FALL: f64 = 4096.0;

impl MoverDef {
    pub(super) fn read(entity: &Entity, context: &mut SpawnContext) -> Option<Self> {
        let model = entity.model.filter(|&model| model != BrushModelId::WORLD)?;
        let bounds = context.level.geometry().models[model].bounds;
        let matter = match entity.class() {
            "func_water" => Matter::Liquid,
            _ if entity.is_solid() => Matter::Solid,
            _ => Matter::NonSolid,
        };
        let wall = Self {
            model,
            bounds,
            class: MoverClass::Wall,
            matter,
            route: vec![MoverStop::at(DVec3::ZERO, None)],
            start: 0,
            speed: speed(entity, 100.0),
            axes: MoverAxes::NONE,
            turning: None,
            corners: Vec::new(),
            parent: None,
            attached: Vec::new(),
            damage: entity.number_or("dmg", 2.0) as i32,
            health: 0,
            is_named: entity.get("targetname").is_some(),
            message: None,
            off_message: None,
            output: None,
            sounds: MoverSounds::Silent,
            is_dormant: false,
            starts_disabled: false,
            shadow_style: entity.shadow_style().filter(|_| context.level.revision().switches_shadows()),
        };
        match MoverRoute::read(entity, &bounds, MAX_CORNERS, |name| context.point_targets.find(name)) {
            Some(MoverRoute { kind, stops, start, axes }) => {
                Some(Self { route: stops, start, axes, ..wall }.into_routed(entity, kind, context))
            }
            None => wall.into_fixed(entity, context),
        }
    }

    fn into_routed(self, entity: &Entity, kind: MoverKind, context: &mut SpawnContext) -> Self {
        let sounds = sounds_number(entity, context.level.revision());
        match kind {
            MoverKind::Door => Self { sounds: door_sounds(sounds), ..self }.into_door(entity, context),
            MoverKind::SecretDoor => {
                Self { sounds: secret_door_sounds(sounds), ..self.into_secret_door(entity, context) }
            }
            MoverKind::Button => Self {
                class: MoverClass::Button { sound: button_sound(sounds) },
                speed: speed(entity, 40.0),
                damage: 0,
                health: entity.number_or("health", 0.0) as i32,
                output: context.target_table.add_output(entity, entity.get("message")),
                ..self
            },
            MoverKind::Lift { height } => Self { sounds: lift_sounds(sounds), ..self.into_lift(entity, height) },
            MoverKind::Elevator => {
                Self { class: MoverClass::Elevator, sounds: lift_sounds(sounds), ..self.with_lift_keys(entity) }
            }
            MoverKind::Train { loop_to } => {
                let train = Self { class: MoverClass::Train { loop_to }, sounds: train_sounds(sounds), ..self };
                if entity.class() == "func_rotate_train" { train.with_corners(entity, context) } else { train }
            }
            MoverKind::Rotator { rates } => {
                Self { sounds: machinery_sounds(sounds), ..self.into_rotator(entity, rates) }
            }
            MoverKind::Bob => {
                let starts_on = !entity.has_flag(STARTS_OFF) && entity.number_or("style", 0.0) != 1.0;
                let period = 2.0 * entity.number_or("count", 2.0).max(0.25);
                // A negative delay asks for any, so that neighbours do not swing in step.
                let any_delay = self.bounds.centre().dot(DVec3::new(0.0137, 0.0291, 0.0173)).rem_euclid(period);
                let delay = Some(entity.number_or("delay", 0.0)).filter(|&delay| delay >= 0.0).unwrap_or(any_delay);
                Self { class: MoverClass::Bob { period, delay, power: Power { starts_on, toggles: true } }, ..self }
            }
        }
    }

    /// A brush entity that has no route. A train without a path corner is a wall.
    fn into_fixed(self, entity: &Entity, context: &mut SpawnContext) -> Option<Self> {
        let class = match entity.class() {
            "func_wall" | "func_train" | "func_illusionary" | "func_rotate_train" | "func_movewall"
            | "rotate_object" => MoverClass::Wall,
            ModelPlacement::CLASS => ModelPlacement::of(entity).map(|_| MoverClass::Wall)?,
            "func_episodegate" => MoverClass::Gate { sigils: spawnflags(entity) & ALL_SIGILS, opens: false },
            "func_bossgate" => MoverClass::Gate { sigils: ALL_SIGILS, opens: true },
            "func_togglewall" | "func_togglevisiblewall" | "func_laser" => return Some(self.into_toggled_wall(entity)),
            "func_breakable" => return Some(self.into_breakable(entity, context)),
            "func_conveyor" => return Some(self.into_conveyor(entity, context.level)),
            "func_fall" => return Some(self.into_falling(entity, context)),
            _ => return None,
        };
        Some(Self { class, ..self })
    }

    fn into_toggled_wall(self, entity: &Entity) -> Self {
        let is_laser = entity.class() == "func_laser";
        let message = |key| entity.get(key).filter(|_| is_laser).map(Arc::from);
        Self {
            class: MoverClass::ToggledWall { is_laser },
            damage: entity.number_or("dmg", is_laser.into()) as i32,
            is_dormant: entity.has_flag(STARTS_OFF),
            message: message("message"),
            off_message: message("message2"),
            ..self
        }
    }

    fn into_breakable(self, entity: &Entity, context: &mut SpawnContext) -> Self {
        Self {
            class: MoverClass::Breakable { is_for_players: entity.has_flag(BREAKS_FOR_PLAYERS) },
            health: entity.number_or("health", if self.is_named { 0.0 } else { BREAKABLE_HEALTH }).ceil() as i32,
            output: context.target_table.add_output(entity, entity.get("message")),
            ..self
        }
    }

    fn into_conveyor(self, entity: &Entity, level: &Level) -> Self {
        let power = Power { starts_on: !entity.has_flag(STARTS_OFF), toggles: true };
        Self {
            class: MoverClass::Conveyor { direction: entity.belt_direction(), power },
            speed: self.speed.min(MAX_BELT_SPEED),
            sounds: machinery_sounds(sounds_number(entity, level.revision())),
            ..self
        }
    }

    fn into_falling(mut self, entity: &Entity, context: &mut SpawnContext) -> Self {
        let Bounds { min, max } = self.bounds.grown(-1.0);
        let underside = [min, max, min.with_x(max.x), min.with_y(max.y), min.midpoint(max)].map(|at| at.with_z(min.z));
        let clearance = |from: DVec3| {
            ray(context.level, from, from - DVec3::Z * MAX_FALL).map_or(MAX_FALL, |hit| from.z - hit.point.z)
        };
        let drop = (underside.map(clearance).into_iter().fold(MAX_FALL, f64::min) - 1.0).max(0.0);
        self.route.push(MoverStop::at(DVec3::NEG_Z * drop, None));
        Self {
            class: MoverClass::Falling { delay: entity.number_or("wait", 0.0), stays: entity.has_flag(FALL_STAYS) },
            damage: entity.number_or("dmg", 50.0) as i32,
            sounds: if entity.has_flag(FALL_SILENT) { MoverSounds::Silent } else { MoverSounds::Stone },
            output: context.target_table.add_output(entity, entity.get("message")),
            ..self
        }
    }

    fn into_door(mut self, entity: &Entity, context: &mut SpawnContext) -> Self {
        let is_quakes = matches!(entity.class(), "func_door" | "func_door_rotating");
        let keys = if is_quakes { context.key_names.needed_by_door(entity) } else { KeySet::NONE };
        let wait = self.route[1].wait.filter(|_| keys == KeySet::NONE);
        let (toggles, reverses_when_blocked) = match entity.class() {
            "func_rotate_door" => (true, !entity.has_flag(HIPNOTIC_DOOR_PRESSES_ON)),
            "func_new_plat" => (wait.is_none(), true),
            _ => (entity.has_flag(DOOR_TOGGLES), wait.is_some()),
        };
        // A door that takes a key stays open, and one that toggles waits to be used again.
        self.route[1].wait = wait.filter(|_| !toggles);
        let links = is_quakes && !entity.has_flag(DOOR_NOT_LINKED);
        let turn = self.route[1].angles - self.route[0].angles;
        let door = Self {
            class: MoverClass::Door(Door {
                group: 0,
                toggles,
                reverses_when_blocked,
                links,
                has_field: is_quakes,
                keys,
            }),
            turning: (turn != DVec3::ZERO).then(|| self.turning_by([turn])),
            ..self
        };
        match entity.class() {
            "func_new_plat" => Self {
                sounds: lift_sounds(sounds_number(entity, context.level.revision())),
                ..door.with_lift_keys(entity)
            },
            "func_rotate_door" => Self { speed: (turn.length() / speed(entity, 2.0)).min(MAX_HINGE_SPEED), ..door },
            "func_water" => Self {
                speed: speed(entity, 25.0),
                sounds: MoverSounds::Silent,
                output: context.target_table.add_output(entity, entity.get("message")),
                ..door
            },
            _ => Self {
                speed: if door.is_hinged() { door.speed.min(MAX_HINGE_SPEED) } else { door.speed },
                health: entity.number_or("health", 0.0) as i32,
                message: entity.get("message").map(Arc::from),
                output: context.target_table.add_output(entity, None),
                ..door
            },
        }
    }

    fn into_secret_door(self, entity: &Entity, context: &mut SpawnContext) -> Self {
        let is_shot = !entity.has_flag(SECRET_NEVER_SHOT) && (!self.is_named || entity.has_flag(SECRET_ALWAYS_SHOT));
        Self {
            class: MoverClass::SecretDoor,
            speed: speed(entity, 50.0),
            health: is_shot.into(),
            message: entity.get("message").map(Arc::from),
            output: context.target_table.add_output(entity, None),
            ..self
        }
    }

    fn into_lift(self, entity: &Entity, height: f64) -> Self {
        let size = self.bounds.size();
        let top = self.bounds.max.z;
        let inset = DVec3::splat(LIFT_INSET).min(size * 0.5);
        let highest = if entity.has_flag(LIFT_LOW_FIELD) { top - height } else { top } + LIFT_FIELD_HEIGHT;
        let min = self.bounds.min + inset;
        let max = self.bounds.max - inset;
        Self {
            class: MoverClass::Lift { field: Bounds { min: min.with_z(top - height), max: max.with_z(highest) } },
            // Only Quake's lift waits at the top for a use.
            is_named: self.start == 1,
            ..self.with_lift_keys(entity)
        }
    }

    fn with_lift_keys(self, entity: &Entity) -> Self {
        Self { speed: speed(entity, 150.0), damage: entity.number_or("dmg", 1.0) as i32, ..self }
    }

    fn into_rotator(self, entity: &Entity, rates: DVec3) -> Self {
        let (ramp_key, power) = if entity.class() == "func_rotating" {
            ("accel", Power { starts_on: !entity.has_flag(ROTATING_STARTS_OFF), toggles: true })
        } else {
            (
                "speed",
                Power { starts_on: entity.has_flag(HIPNOTIC_STARTS_ON), toggles: entity.has_flag(HIPNOTIC_TOGGLES) },
            )
        };
        let ramp = entity.number_or(ramp_key, 0.0).max(TICK_SECONDS);
        Self { class: MoverClass::Rotator { rates, ramp, power }, turning: Some(self.turning_by([rates])), ..self }
    }

    /// Adds what the `path_rotate`s say of the train's rotation and speed.
    fn with_corners(mut self, entity: &Entity, context: &mut SpawnContext) -> Self {
        let (corners, _) =
            MoverRoute::corners(entity.get("path"), MAX_CORNERS, |name| context.point_targets.find(name));
        let mut speed = self.speed;
        // A corner's speed is for the way from it, and the way to the first is from the last.
        for (previous, corner) in corners.last().into_iter().chain(&corners).zip(&corners) {
            let given = previous.number_or("speed", 0.0);
            let is_time = previous.has_flag(CORNER_SPEED_IS_TIME);
            let is_first = self.corners.is_empty();
            let own_speed = match given {
                ..=0.0 => speed,
                _ if is_time => previous.origin().distance(corner.origin()) / given,
                _ => given,
            };
            speed = if is_time || is_first { speed } else { own_speed };
            self.corners.push(TrainCorner {
                sets_angles: corner.has_flag(CORNER_SETS_ANGLES),
                ends_spin: corner.has_flag(CORNER_ENDS_SPIN | CORNER_SETS_ANGLES),
                spin: corner.has_flag(CORNER_SPINS).then(|| corner.turn("rotate").unwrap_or_default()),
                speed: own_speed,
                output: corner.get("event").map(|event| context.target_table.add_event(event, corner.get("message"))),
            });
        }
        let spins = self.corners.iter().filter_map(|corner| corner.spin);
        Self { turning: Some(self.turning_by(spins.chain(self.route.iter().map(|stop| stop.angles)))), ..self }
    }

    fn turning_by(&self, turns: impl IntoIterator<Item = DVec3>) -> Turning {
        if turns.into_iter().all(|turn| self.axes.stays_level(turn)) { Turning::Level } else { Turning::Tilting }
    }
}

fn speed(entity: &Entity, default: f64) -> f64 {
    entity.number_or("speed", default).abs()
}

//! Spawn definitions of the `func_` classes, with Quake's keys, spawnflags and defaults.

use std::sync::Arc;

use glam::DVec3;
use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::parts::BrushModelId;
use halfspace_engine::level::{Entity, Level, ModelPlacement, MoverKind, MoverRoute, MoverStop};

use super::sounds_key::{button_sound, door_sounds, lift_sounds, secret_door_sounds, sounds_number, train_sounds};
use super::target_table::{OutputId, PointTargets, TargetTable};
use crate::protocol::{Keys, MoverSounds, Noise};
use crate::rules::spawnflags;

const DOOR_NOT_LINKED: u32 = 4;
const DOOR_GOLD_KEY: u32 = 8;
const DOOR_SILVER_KEY: u32 = 16;
const DOOR_TOGGLES: u32 = 32;

const SECRET_NEVER_SHOT: u32 = 8;
const SECRET_ALWAYS_SHOT: u32 = 16;
const LIFT_LOW_FIELD: u32 = 1;
const WALL_STARTS_OFF: u32 = 1;
const WALL_NOT_SOLID: u32 = 2;
const BREAKS_FOR_PLAYERS: u32 = 1;
const BREAKABLE_HEALTH: f64 = 20.0;
const ALL_SIGILS: u32 = 15;
/// A train's route ends at this many corners, since every train keeps its own copy. Real ones have a dozen.
pub(super) const MAX_CORNERS: usize = 512;
/// A body this near a mover touches it.
pub(crate) const TOUCH_MARGIN: f64 = 1.0;

/// How near a player must come for a door to open.
const DOOR_FIELD: DVec3 = DVec3::new(60.0, 60.0, 8.0);
/// A lift starts once a player's box is this far in from its sides, and within this height of its top.
const LIFT_INSET: f64 = 25.0;
const LIFT_FIELD_HEIGHT: f64 = 8.0;

/// A mover's spawn definition.
#[derive(Clone, Debug)]
pub(crate) struct MoverDef {
    pub(crate) model: BrushModelId,
    /// The box around it, where it was built.
    pub(crate) bounds: Bounds,
    pub(crate) class: MoverClass,
    /// Never empty. The mover rests at the first stop.
    pub(crate) route: Vec<MoverStop>,
    /// The index of the stop at which it starts the level.
    pub(crate) start: usize,
    pub(crate) speed: f64,
    /// The crush damage to a body that blocks it.
    pub(crate) damage: i32,
    /// The damage that activates it; 0 if it cannot be shot.
    pub(crate) health: i32,
    pub(crate) is_named: bool,
    /// The message that it shows when touched, until it has been used.
    pub(crate) message: Option<Arc<str>>,
    pub(crate) output: Option<OutputId>,
    pub(crate) sounds: MoverSounds,
    /// Whether it is absent until it is first used.
    pub(crate) is_dormant: bool,
}

/// What kind of mover it is, with the settings of that kind.
#[derive(Clone, Copy, Debug)]
pub(crate) enum MoverClass {
    Wall {
        is_solid: bool,
    },
    /// If `opens`, a wall that is removed once the players hold all of `sigils`. Otherwise, a wall that is present only
    /// if they hold any.
    Gate {
        sigils: u32,
        opens: bool,
    },
    /// Each use removes it, or brings it back. Its output is a use of itself.
    ToggledWall {
        is_solid: bool,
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
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Door {
    /// The index of its group in the Scenario.
    pub(crate) group: usize,
    pub(crate) toggles: bool,
    /// Whether it reverses when blocked. A toggling door that never shuts by itself must not, or it would fall out of
    /// step with the triggers that use it.
    pub(crate) reverses_when_blocked: bool,
    links: bool,
    keys: Keys,
}

/// Doors that touch, and so move as one.
#[derive(Clone, Debug)]
pub(crate) struct DoorGroup {
    /// Never empty.
    pub(crate) doors: Vec<usize>,
    /// The trigger field in which a body opens the doors; `None` if they need a use, a shot or a key.
    pub(crate) field: Option<Bounds>,
    pub(crate) keys: Keys,
}

impl MoverClass {
    /// The class of a brush entity that has no route. A train without a path corner is a wall.
    fn of_fixed_brush(entity: &Entity) -> Option<Self> {
        Some(match entity.class() {
            "func_wall" | "func_train" => Self::Wall { is_solid: true },
            "func_illusionary" => Self::Wall { is_solid: false },
            ModelPlacement::CLASS => Self::Wall { is_solid: ModelPlacement::of(entity)?.is_solid },
            "func_togglewall" => Self::ToggledWall { is_solid: true },
            "func_togglevisiblewall" => Self::ToggledWall { is_solid: !entity.has_flag(WALL_NOT_SOLID) },
            "func_breakable" => Self::Breakable { is_for_players: entity.has_flag(BREAKS_FOR_PLAYERS) },
            "func_episodegate" => Self::Gate { sigils: spawnflags(entity) & ALL_SIGILS, opens: false },
            "func_bossgate" => Self::Gate { sigils: ALL_SIGILS, opens: true },
            _ => return None,
        })
    }
}

impl MoverDef {
    pub(crate) fn read(
        entity: &Entity,
        level: &Level,
        point_targets: &PointTargets,
        target_table: &mut TargetTable,
    ) -> Option<Self> {
        let model = entity.model.filter(|&model| model != BrushModelId::WORLD)?;
        let bounds = level.geometry().models[model].bounds;
        let sounds = sounds_number(entity, level.revision());
        let wall = Self {
            model,
            bounds,
            class: MoverClass::Wall { is_solid: true },
            route: vec![MoverStop { offset: DVec3::ZERO, wait: None }],
            start: 0,
            speed: 100.0,
            damage: entity.number_or("dmg", 2.0) as i32,
            health: 0,
            is_named: entity.get("targetname").is_some(),
            message: None,
            output: None,
            sounds: MoverSounds::Silent,
            is_dormant: false,
        };
        let def = match MoverRoute::read(entity, &bounds, MAX_CORNERS, |from| point_targets.target_of(from)) {
            Some(MoverRoute { kind, stops, start }) => {
                let mover = Self { route: stops, start, ..wall };
                match kind {
                    MoverKind::Door => Self { sounds: door_sounds(sounds), ..mover.into_door(entity, target_table) },
                    MoverKind::SecretDoor => {
                        Self { sounds: secret_door_sounds(sounds), ..mover.into_secret_door(entity, target_table) }
                    }
                    MoverKind::Button => mover.into_button(entity, button_sound(sounds), target_table),
                    MoverKind::Lift { height } => {
                        Self { sounds: lift_sounds(sounds), ..mover.into_lift(entity, height) }
                    }
                    MoverKind::Train { loop_to } => {
                        Self { class: MoverClass::Train { loop_to }, sounds: train_sounds(sounds), ..mover }
                    }
                }
            }
            None => wall.into_fixed(entity, MoverClass::of_fixed_brush(entity)?, target_table),
        };
        Some(Self { speed: entity.number_or("speed", def.speed).abs(), ..def })
    }

    pub(crate) fn is_solid(&self) -> bool {
        !matches!(self.class, MoverClass::Wall { is_solid: false } | MoverClass::ToggledWall { is_solid: false })
    }

    pub(crate) fn is_toggled_wall(&self) -> bool {
        matches!(self.class, MoverClass::ToggledWall { .. })
    }

    /// The bounds of its whole travel and its trigger field.
    pub(crate) fn range(&self) -> Bounds {
        let field = if let MoverClass::Lift { field } = self.class { field } else { Bounds::EMPTY };
        self.route.iter().fold(field, |range, stop| range.union(self.bounds.moved(stop.offset))).grown(TOUCH_MARGIN)
    }

    fn into_fixed(self, entity: &Entity, class: MoverClass, target_table: &mut TargetTable) -> Self {
        match class {
            MoverClass::ToggledWall { .. } => {
                let damage = entity.number_or("dmg", 0.0) as i32;
                Self { class, damage, is_dormant: entity.has_flag(WALL_STARTS_OFF), ..self }
            }
            MoverClass::Breakable { .. } => Self {
                class,
                health: entity.number_or("health", if self.is_named { 0.0 } else { BREAKABLE_HEALTH }).ceil() as i32,
                output: target_table.add_output(entity, entity.get("message")),
                ..self
            },
            _ => Self { class, ..self },
        }
    }

    fn into_door(mut self, entity: &Entity, target_table: &mut TargetTable) -> Self {
        let needs = Keys { silver: entity.has_flag(DOOR_SILVER_KEY), gold: entity.has_flag(DOOR_GOLD_KEY) };
        let toggles = entity.has_flag(DOOR_TOGGLES);
        let links = !entity.has_flag(DOOR_NOT_LINKED);
        // A door that takes a key stays open, and one that toggles waits to be used again.
        let wait = self.route[1].wait.filter(|_| needs == Keys::default());
        let reverses_when_blocked = wait.is_some();
        self.route[1].wait = wait.filter(|_| !toggles);
        Self {
            class: MoverClass::Door(Door { group: 0, toggles, reverses_when_blocked, links, keys: needs }),
            health: entity.number_or("health", 0.0) as i32,
            message: entity.get("message").map(Arc::from),
            output: target_table.add_output(entity, None),
            ..self
        }
    }

    fn into_secret_door(self, entity: &Entity, target_table: &mut TargetTable) -> Self {
        let is_shot = !entity.has_flag(SECRET_NEVER_SHOT) && (!self.is_named || entity.has_flag(SECRET_ALWAYS_SHOT));
        Self {
            class: MoverClass::SecretDoor,
            speed: 50.0,
            health: is_shot.into(),
            message: entity.get("message").map(Arc::from),
            output: target_table.add_output(entity, None),
            ..self
        }
    }

    fn into_button(self, entity: &Entity, sound: Option<Noise>, target_table: &mut TargetTable) -> Self {
        Self {
            class: MoverClass::Button { sound },
            speed: 40.0,
            damage: 0,
            health: entity.number_or("health", 0.0) as i32,
            output: target_table.add_output(entity, entity.get("message")),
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
            speed: 150.0,
            damage: entity.number_or("dmg", 1.0) as i32,
            ..self
        }
    }
}

/// Gives each door that has no message that of a door that it is linked to.
pub(crate) fn share_door_messages(defs: &mut [MoverDef], groups: &[DoorGroup]) {
    for group in groups {
        let Some(message) = group.doors.iter().find_map(|&index| defs[index].message.clone()) else { continue };
        for &index in &group.doors {
            defs[index].message.get_or_insert_with(|| Arc::clone(&message));
        }
    }
}

/// Gathers the doors that touch each other into groups.
pub(crate) fn link_doors(defs: &mut [MoverDef]) -> Vec<DoorGroup> {
    let door = |(index, def): (usize, &MoverDef)| match def.class {
        MoverClass::Door(door) => Some((index, door)),
        _ => None,
    };
    let mut ungrouped: Vec<(usize, Door)> = defs.iter().enumerate().filter_map(door).rev().collect();
    let mut groups = Vec::new();
    while let Some(first) = ungrouped.pop() {
        let mut members = vec![first];
        let mut next = 0;
        while let Some(&(index, door)) = members.get(next) {
            let joins = |(other, its): &mut (usize, Door)| {
                door.links && its.links && defs[*other].bounds.touches(&defs[index].bounds)
            };
            members.extend(ungrouped.extract_if(.., joins));
            next += 1;
        }
        let mut bounds = Bounds::EMPTY;
        let mut keys = Keys::default();
        let mut is_automatic = true;
        for &(index, door) in &members {
            let def = &mut defs[index];
            def.class = MoverClass::Door(Door { group: groups.len(), ..door });
            bounds = bounds.union(def.bounds);
            keys = Keys { silver: keys.silver || door.keys.silver, gold: keys.gold || door.keys.gold };
            is_automatic &= !def.is_named && def.health <= 0 && door.keys == Keys::default();
        }
        let field = is_automatic.then_some(Bounds { min: bounds.min - DOOR_FIELD, max: bounds.max + DOOR_FIELD });
        groups.push(DoorGroup { doors: members.iter().map(|member| member.0).collect(), field, keys });
    }
    groups
}

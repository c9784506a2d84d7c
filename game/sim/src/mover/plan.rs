//! Reads the `func_` classes into routes, with Quake's keys, spawnflags and defaults.

use std::collections::BTreeMap;

use glam::DVec3;
use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::Entity;
use halfspace_engine::level::parts::{BrushModelId, Geometry};

use crate::protocol::{Gear, Keys};
use crate::rules::spawnflags;
use crate::scenario::Named;
use crate::signal::{Outlet, Wiring};

const DOOR_NOT_LINKED: u32 = 4;
const DOOR_GOLD_KEY: u32 = 8;
const DOOR_SILVER_KEY: u32 = 16;
const DOOR_TOGGLES: u32 = 32;
const SECRET_ONCE: u32 = 1;
const SECRET_NEVER_SHOT: u32 = 8;
const SECRET_ALWAYS_SHOT: u32 = 16;
const LIFT_LOW_FIELD: u32 = 1;
const ALL_SIGILS: u32 = 15;
/// A train's route ends at this many corners, since every train keeps its own copy. Real ones have a dozen.
const MAX_CORNERS: usize = 512;
/// A body this near a mover touches it.
pub(super) const TOUCH: f64 = 1.0;

/// How near a player must come for a door to open.
const DOOR_FIELD: DVec3 = DVec3::new(60.0, 60.0, 8.0);
/// A lift starts once a player's box is this far in from its sides, and within this height of its top.
const LIFT_INSET: f64 = 25.0;
const LIFT_FIELD_HEIGHT: f64 = 8.0;

/// A mover as the map gives it.
#[derive(Clone, Debug)]
pub(crate) struct MoverPlan {
    pub(crate) model: BrushModelId,
    /// The box around it, where it was built.
    pub(crate) bounds: Bounds,
    pub(super) role: Role,
    /// Never empty. It rests at the first stop.
    pub(super) route: Vec<Stop>,
    pub(super) speed: f64,
    /// What it deals to a body that blocks it.
    pub(super) damage: i32,
    /// The damage that sets it going; 0 if none does.
    pub(crate) health: i32,
    pub(super) is_named: bool,
    /// What it says when touched, until it has been used.
    pub(super) hint: Option<String>,
    pub(super) outlet: Option<Outlet>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Stop {
    pub(super) offset: DVec3,
    /// The seconds that it stays; none for until it is used.
    pub(super) wait: Option<f64>,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Role {
    Wall {
        is_solid: bool,
    },
    /// A wall that goes once all of `sigils` are brought, if it `opens`; or else one that any of them puts up.
    Gate {
        sigils: u32,
        opens: bool,
    },
    Door(Door),
    SecretDoor,
    Button,
    /// It rises for a player in its field.
    Lift {
        field: Bounds,
    },
    /// After its last stop it goes on to `loop_to`, or stays for good.
    Train {
        loop_to: Option<usize>,
    },
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Door {
    /// Its place among the Scenario's door groups.
    pub(super) group: usize,
    pub(super) toggles: bool,
    /// It turns back from what blocks it. One that toggles and never shuts by itself must not, or it would fall out of
    /// step with the signals that work it.
    pub(super) yields: bool,
    links: bool,
    keys: Keys,
}

/// Doors that touch, and so move as one.
#[derive(Clone, Debug)]
pub(crate) struct DoorGroup {
    /// Never empty.
    pub(super) doors: Vec<usize>,
    /// Where a player opens it by coming near, unless it takes a signal, a shot or a key.
    pub(crate) field: Option<Bounds>,
    pub(super) keys: Keys,
}

impl MoverPlan {
    pub(crate) fn read(entity: &Entity, geometry: &Geometry, named: &Named, wiring: &mut Wiring) -> Option<Self> {
        let model = entity.model.filter(|&model| model != BrushModelId::WORLD)?;
        let wall = Self {
            model,
            bounds: geometry.models[model].bounds,
            role: Role::Wall { is_solid: true },
            route: vec![Stop { offset: DVec3::ZERO, wait: None }],
            speed: 100.0,
            damage: entity.number_or("dmg", 2.0) as i32,
            health: 0,
            is_named: entity.get("targetname").is_some(),
            hint: None,
            outlet: None,
        };
        let plan = match entity.class().strip_prefix("func_")? {
            "wall" => wall,
            "illusionary" => Self { role: Role::Wall { is_solid: false }, ..wall },
            "episodegate" => {
                Self { role: Role::Gate { sigils: spawnflags(entity) & ALL_SIGILS, opens: false }, ..wall }
            }
            "bossgate" => Self { role: Role::Gate { sigils: ALL_SIGILS, opens: true }, ..wall },
            "door" => wall.into_door(entity, wiring),
            "door_secret" => wall.into_secret_door(entity, wiring),
            "button" => wall.into_button(entity, wiring),
            "plat" => wall.into_lift(entity),
            "train" => wall.into_train(entity, named),
            _ => return None,
        };
        Some(Self { speed: entity.number_or("speed", plan.speed).abs(), ..plan })
    }

    pub(crate) fn is_solid(&self) -> bool {
        !matches!(self.role, Role::Wall { is_solid: false })
    }

    /// The box around all that it can ever touch or feel.
    pub(crate) fn range(&self) -> Bounds {
        let field = if let Role::Lift { field } = self.role { field } else { Bounds::EMPTY };
        self.route.iter().fold(field, |range, stop| range.union(self.bounds.moved(stop.offset))).grown(TOUCH)
    }

    pub(super) fn gear(&self) -> Gear {
        match self.role {
            Role::Door(_) => Gear::Door,
            Role::SecretDoor => Gear::Stone,
            Role::Lift { .. } | Role::Train { .. } => Gear::Lift,
            Role::Wall { .. } | Role::Gate { .. } | Role::Button => Gear::Silent,
        }
    }

    fn into_door(self, entity: &Entity, wiring: &mut Wiring) -> Self {
        let needs = Keys { silver: entity.has_flag(DOOR_SILVER_KEY), gold: entity.has_flag(DOOR_GOLD_KEY) };
        let (toggles, links) = (entity.has_flag(DOOR_TOGGLES), !entity.has_flag(DOOR_NOT_LINKED));
        let wait = entity.wait(3.0).filter(|_| needs == Keys::default());
        let (yields, wait) = (wait.is_some(), wait.filter(|_| !toggles));
        let [home, away] = entity.door_stops(self.bounds.size());
        Self {
            role: Role::Door(Door { group: 0, toggles, yields, links, keys: needs }),
            route: out_and_back(home, away, wait),
            health: entity.number_or("health", 0.0) as i32,
            hint: entity.get("message").map(String::from),
            outlet: wiring.outlet(entity, None),
            ..self
        }
    }

    fn into_secret_door(self, entity: &Entity, wiring: &mut Wiring) -> Self {
        let [first, second] = entity.secret_door_stops(self.bounds.size());
        let wait = entity.wait(5.0).filter(|_| !entity.has_flag(SECRET_ONCE));
        let mut route = out_and_back(DVec3::ZERO, second, wait);
        route.insert(1, Stop { offset: first, wait: Some(1.0) });
        let is_shot = !entity.has_flag(SECRET_NEVER_SHOT) && (!self.is_named || entity.has_flag(SECRET_ALWAYS_SHOT));
        Self {
            role: Role::SecretDoor,
            route,
            speed: 50.0,
            health: is_shot.into(),
            hint: entity.get("message").map(String::from),
            outlet: wiring.outlet(entity, None),
            ..self
        }
    }

    fn into_button(self, entity: &Entity, wiring: &mut Wiring) -> Self {
        Self {
            role: Role::Button,
            route: out_and_back(DVec3::ZERO, entity.stroke(self.bounds.size(), 4.0), entity.wait(1.0)),
            speed: 40.0,
            damage: 0,
            health: entity.number_or("health", 0.0) as i32,
            outlet: wiring.outlet(entity, entity.get("message")),
            ..self
        }
    }

    fn into_lift(self, entity: &Entity) -> Self {
        let (size, top) = (self.bounds.size(), self.bounds.max.z);
        let height = entity.lift_height(size);
        let inset = DVec3::splat(LIFT_INSET).min(size * 0.5);
        let highest = if entity.has_flag(LIFT_LOW_FIELD) { top - height } else { top } + LIFT_FIELD_HEIGHT;
        let (min, max) = (self.bounds.min + inset, self.bounds.max - inset);
        Self {
            role: Role::Lift { field: Bounds { min: min.with_z(top - height), max: max.with_z(highest) } },
            route: out_and_back(DVec3::NEG_Z * height, DVec3::ZERO, Some(3.0)),
            speed: 150.0,
            damage: entity.number_or("dmg", 1.0) as i32,
            ..self
        }
    }

    fn into_train(self, entity: &Entity, named: &Named) -> Self {
        let (mut route, mut seen, mut last) = (Vec::new(), BTreeMap::new(), entity);
        let loop_to = loop {
            let Some(corner) = named.place_targeted_by(last) else { break None };
            if let Some(stop) = seen.insert(last.get("target"), route.len()) {
                break Some(stop);
            } else if route.len() == MAX_CORNERS {
                break None;
            }
            route.push(Stop { offset: corner.origin() - self.bounds.min, wait: corner.wait(0.0) });
            last = corner;
        };
        if route.is_empty() { self } else { Self { role: Role::Train { loop_to }, route, ..self } }
    }
}

fn out_and_back(home: DVec3, away: DVec3, wait: Option<f64>) -> Vec<Stop> {
    vec![Stop { offset: home, wait: None }, Stop { offset: away, wait }]
}

/// Gathers the doors that touch each other into groups.
pub(crate) fn link_doors(plans: &mut [MoverPlan]) -> Vec<DoorGroup> {
    let door = |(index, plan): (usize, &MoverPlan)| match plan.role {
        Role::Door(door) => Some((index, door)),
        _ => None,
    };
    let mut loose: Vec<(usize, Door)> = plans.iter().enumerate().filter_map(door).rev().collect();
    let mut groups = Vec::new();
    while let Some(first) = loose.pop() {
        let (mut members, mut next) = (vec![first], 0);
        while let Some(&(index, door)) = members.get(next) {
            let joins = |(other, its): &mut (usize, Door)| {
                door.links && its.links && plans[*other].bounds.touches(&plans[index].bounds)
            };
            members.extend(loose.extract_if(.., joins));
            next += 1;
        }
        let (mut bounds, mut keys, mut is_automatic) = (Bounds::EMPTY, Keys::default(), true);
        for &(index, door) in &members {
            let plan = &mut plans[index];
            plan.role = Role::Door(Door { group: groups.len(), ..door });
            bounds = bounds.union(plan.bounds);
            keys = Keys { silver: keys.silver || door.keys.silver, gold: keys.gold || door.keys.gold };
            is_automatic &= !plan.is_named && plan.health <= 0 && door.keys == Keys::default();
        }
        let field = is_automatic.then_some(Bounds { min: bounds.min - DOOR_FIELD, max: bounds.max + DOOR_FIELD });
        groups.push(DoorGroup { doors: members.iter().map(|member| member.0).collect(), field, keys });
    }
    groups
}

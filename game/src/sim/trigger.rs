//! The `trigger_` classes: unseen volumes that act on who is in them, and relays that pass signals on.

use glam::DVec3;
use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::Entity;
use halfspace_engine::level::parts::BrushModelId;
use serde::{Deserialize, Serialize};

use super::scenario::{Named, Spot};
use super::signal::{Outlet, Wiring};
use super::space::touches;
use super::{Scenario, World};
use crate::protocol::{Event, Noise, PlayerId, Tick};

const NOT_BY_TOUCH: u32 = 1;
const PUSH_ONCE: u32 = 1;
const TELEPORT_SILENT: u32 = 2;
/// A teleporter puts a body this far above its destination, going this fast.
const TELEPORT_LIFT: f64 = 27.0;
const TELEPORT_SPEED: f64 = 300.0;
/// How long a teleporter with a name works after being used.
const TELEPORT_ARMED_SECONDS: f64 = 0.2;

/// A trigger as the map gives it.
#[derive(Clone, Debug)]
pub(super) struct TriggerPlan {
    effect: Effect,
    /// Its volume, if it has one.
    model: Option<BrushModelId>,
    by_touch: bool,
    /// The way that a player must look to set it off.
    facing: Option<DVec3>,
    /// The damage that sets it off; 0 if none does.
    health: i32,
    /// How often it must be used before it first acts.
    count: u32,
    /// The seconds until it can act again; none if it acts once.
    wait: Option<f64>,
    outlet: Option<Outlet>,
}

/// What a trigger does besides firing its targets.
#[derive(Clone, Debug)]
enum Effect {
    Nothing,
    Secret,
    Hurt(i32),
    Push(DVec3),
    Teleport { to: Spot, needs_use: bool, is_silent: bool },
    Exit(Option<String>),
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Trigger {
    ready: Tick,
    armed_until: Tick,
    uses: u32,
    wounds: i32,
}

impl Trigger {
    pub(super) fn remove(&mut self) {
        self.ready = Tick::NEVER;
    }
}

impl TriggerPlan {
    pub(super) fn read(entity: &Entity, named: &Named, wiring: &mut Wiring) -> Option<Self> {
        let health = entity.number_or("health", 0.0) as i32;
        let direction = entity.facing().forward();
        let volume = Self {
            effect: Effect::Nothing,
            model: entity.model,
            by_touch: true,
            facing: None,
            health: 0,
            count: 1,
            wait: Some(0.0),
            outlet: None,
        };
        let switch = Self {
            by_touch: health <= 0 && !entity.has_flag(NOT_BY_TOUCH),
            facing: (entity.facing() != Default::default()).then_some(direction),
            health,
            wait: None,
            ..volume.clone()
        };
        let mut message = entity.get("message");
        let plan = match entity.class().strip_prefix("trigger_")? {
            "multiple" => Self { wait: entity.wait(0.2), ..switch },
            "once" => switch,
            "secret" => {
                message = message.or(Some("You found a secret"));
                Self { effect: Effect::Secret, ..switch }
            }
            "relay" => Self { by_touch: false, ..volume },
            "counter" => Self { by_touch: false, count: entity.number_or("count", 2.0) as u32, wait: None, ..volume },
            "hurt" => Self { effect: Effect::Hurt(entity.number_or("dmg", 5.0) as i32), wait: Some(1.0), ..volume },
            "push" => {
                let effect = Effect::Push(entity.push());
                Self { effect, wait: volume.wait.filter(|_| !entity.has_flag(PUSH_ONCE)), ..volume }
            }
            "teleport" => {
                let mut to = Spot::of(named.place_targeted_by(entity)?);
                to.centre.z += TELEPORT_LIFT;
                let (needs_use, is_silent) = (entity.get("targetname").is_some(), entity.has_flag(TELEPORT_SILENT));
                Self { effect: Effect::Teleport { to, needs_use, is_silent }, ..volume }
            }
            "changelevel" => Self { effect: Effect::Exit(entity.get("map").map(String::from)), wait: None, ..volume },
            _ => return None,
        };
        Some(Self { outlet: wiring.outlet(entity, message), ..plan })
    }
}

impl World {
    pub(super) fn touch_triggers(&mut self, scenario: &Scenario, id: PlayerId) {
        let Some(player) = self.player(id) else { return };
        let (bounds, looking, teleports) = (player.motion.body.bounds(), player.motion.angles, player.teleports);
        for (index, plan) in scenario.triggers.iter().enumerate() {
            let is_touched = plan.by_touch && plan.model.is_some_and(|model| touches(scenario, model, bounds));
            if !is_touched || plan.facing.is_some_and(|facing| facing.dot(looking.forward()) < 0.0) {
                continue;
            }
            let is_idle = matches!(plan.effect, Effect::Teleport { needs_use: true, .. })
                && self.now >= self.triggers[index].armed_until;
            if !is_idle {
                self.set_off(scenario, index, id);
            }
            if self.player(id).is_none_or(|player| player.teleports != teleports) {
                return;
            }
        }
    }

    pub(super) fn use_trigger(&mut self, scenario: &Scenario, index: usize, by: PlayerId) {
        let (plan, trigger) = (&scenario.triggers[index], &mut self.triggers[index]);
        trigger.uses = trigger.uses.saturating_add(1);
        match plan.effect {
            Effect::Teleport { .. } => trigger.armed_until = self.now.after(TELEPORT_ARMED_SECONDS),
            Effect::Nothing | Effect::Secret if trigger.uses >= plan.count => self.set_off(scenario, index, by),
            _ => {}
        }
    }

    /// Deals `damage` to each trigger in `region` that works by being shot.
    pub(super) fn damage_triggers(&mut self, scenario: &Scenario, region: Bounds, damage: i32, by: PlayerId) {
        for (index, plan) in scenario.triggers.iter().enumerate() {
            if plan.health > 0 && plan.model.is_some_and(|model| touches(scenario, model, region)) {
                self.triggers[index].wounds += damage;
                if self.triggers[index].wounds >= plan.health {
                    self.triggers[index].wounds = 0;
                    self.set_off(scenario, index, by);
                }
            }
        }
    }

    fn set_off(&mut self, scenario: &Scenario, index: usize, by: PlayerId) {
        let plan = &scenario.triggers[index];
        if self.now < self.triggers[index].ready {
            return;
        }
        self.triggers[index].ready = plan.wait.map_or(Tick::NEVER, |wait| self.now.after(wait));
        self.fire(scenario, plan.outlet, by);
        let at = self.player(by).map(|player| player.motion.body.position()).unwrap_or_default();
        match &plan.effect {
            Effect::Nothing => {}
            Effect::Secret => {
                self.secrets += 1;
                self.noise(Noise::Secret, at);
            }
            &Effect::Hurt(damage) => self.hurt(by, damage, None),
            &Effect::Push(velocity) => self.player_mut(by).into_iter().for_each(|it| it.motion.body.launch(velocity)),
            &Effect::Teleport { to, is_silent, .. } => {
                self.teleport(scenario, by, to, TELEPORT_SPEED);
                if !is_silent {
                    self.noise(Noise::Teleport, at);
                    self.noise(Noise::Teleport, to.centre);
                }
            }
            Effect::Exit(next) => {
                self.finished = true;
                self.events.push(Event::Finished { next: next.clone() });
            }
        }
    }
}

//! Triggers: their state, and what they do when they are touched, used or shot.

mod teleport;

use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::parts::BrushModelId;
use serde::{Deserialize, Serialize};

use super::World;
use super::damage::DamageInfo;
use crate::entity_ref::EntityRef;
use crate::protocol::{DamageCause, Noise, Tick};
use crate::scenario::{Scenario, TriggerEffect};

/// How long a teleporter with a name works after being used.
const TELEPORT_ARMED_SECONDS: f64 = 0.2;
/// A push is heard again only after this long without one.
const PUSH_QUIET_SECONDS: f64 = 0.5;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Trigger {
    /// When it last fired, and when it next can.
    #[serde(rename = "acted")]
    last_fired: Option<Tick>,
    #[serde(rename = "ready")]
    next_fire: Tick,
    armed_until: Tick,
    uses: u32,
    #[serde(rename = "wounds")]
    damage_taken: i32,
}

impl Trigger {
    pub(crate) fn remove(&mut self) {
        self.last_fired = None;
        self.next_fire = Tick::NEVER;
    }
}

impl World {
    pub(crate) fn touch_triggers(&mut self, scenario: &Scenario, entity: EntityRef) {
        let Some((bounds, position)) = self.body(entity).map(|body| (body.bounds(), body.position())) else { return };
        for index in scenario.trigger_index.touching(bounds) {
            self.touch_trigger(scenario, index, entity);
            if self.body(entity).is_none_or(|body| body.position() != position) {
                return;
            }
        }
    }

    pub(crate) fn use_trigger(&mut self, scenario: &Scenario, index: usize, by: EntityRef) {
        let def = &scenario.triggers[index];
        let trigger = &mut self.triggers[index];
        if trigger.next_fire == Tick::NEVER {
            return;
        }
        trigger.uses = trigger.uses.saturating_add(1);
        match def.effect {
            TriggerEffect::Count { count, is_quiet } if trigger.uses < count => {
                let left = count - trigger.uses;
                if !is_quiet {
                    self.show_message(by, &format!("{left} more to go"));
                }
            }
            TriggerEffect::Nothing | TriggerEffect::Secret | TriggerEffect::Count { .. } | TriggerEffect::Lightning => {
                self.activate_trigger(scenario, index, by)
            }
            TriggerEffect::Teleport { .. } => {
                trigger.armed_until = self.now.after(TELEPORT_ARMED_SECONDS);
                // Machines that wait in the teleporter are asleep, and run no touch logic of their own.
                for id in def.bounds(scenario.level()).map(|bounds| self.machines.near(bounds)).unwrap_or_default() {
                    self.touch_trigger(scenario, index, EntityRef::Machine(id));
                }
            }
            _ => {}
        }
    }

    /// Each trigger near `region` that is waiting to be shot.
    pub(crate) fn shootable_triggers(
        &self,
        scenario: &Scenario,
        region: Bounds,
    ) -> impl Iterator<Item = (EntityRef, BrushModelId)> {
        scenario.trigger_index.touching(region).into_iter().filter_map(|index| {
            let def = &scenario.triggers[index];
            Some((
                EntityRef::Trigger(index),
                def.model.filter(|_| def.health > 0 && self.now >= self.triggers[index].next_fire)?,
            ))
        })
    }

    pub(crate) fn damage_trigger(&mut self, scenario: &Scenario, index: usize, hit: &DamageInfo) {
        let damage_taken = &mut self.triggers[index].damage_taken;
        *damage_taken = damage_taken.saturating_add(hit.damage);
        if *damage_taken >= scenario.triggers[index].health {
            *damage_taken = 0;
            self.activate_trigger(scenario, index, hit.by);
        }
    }

    fn touch_trigger(&mut self, scenario: &Scenario, index: usize, entity: EntityRef) {
        let Some(body) = self.body(entity) else { return };
        let def = &scenario.triggers[index];
        let can_touch = match entity.player().and_then(|id| self.player(id)) {
            Some(it) => {
                def.touched_by_players
                    && def.facing.is_none_or(|direction| direction.dot(it.movement.angles.forward()) >= 0.0)
            }
            None => def.touched_by_machines,
        };
        let is_active = match def.effect {
            TriggerEffect::Teleport { needs_use: true, .. } => self.now < self.triggers[index].armed_until,
            TriggerEffect::MonsterJump(_) => body.ground().is_some(),
            _ => true,
        };
        if can_touch && is_active && def.model.is_some_and(|model| scenario.touches(model, body.bounds())) {
            self.activate_trigger(scenario, index, entity);
        }
    }

    fn activate_trigger(&mut self, scenario: &Scenario, index: usize, by: EntityRef) {
        let def = &scenario.triggers[index];
        let trigger = &mut self.triggers[index];
        let now = self.now;
        // A `trigger_hurt` that hurts one body hurts all the others in it in the same tick.
        let is_same_hurt_tick = matches!(def.effect, TriggerEffect::Hurt(_)) && trigger.last_fired == Some(now);
        if now < trigger.next_fire && !is_same_hurt_tick {
            return;
        }
        let before = trigger.last_fired.replace(now);
        trigger.next_fire = def.wait.map_or(Tick::NEVER, |wait| now.after(wait));
        self.fire_targets(scenario, def.output, by);
        let at = self.body(by).map(|body| body.position()).or(def.bounds(scenario.level()).map(|it| it.centre()));
        let at = at.unwrap_or_default();
        match def.effect {
            TriggerEffect::Nothing | TriggerEffect::Count { .. } => {}
            TriggerEffect::Secret => {
                self.progress.secrets = self.progress.secrets.saturating_add(1);
                self.emit_sound(Noise::Secret, at);
            }
            TriggerEffect::Hurt(damage) => {
                self.damage_directionless(scenario, by, damage, DamageCause::Hazard, EntityRef::World)
            }
            TriggerEffect::MonsterJump(velocity) => self.change_body(by, |body| body.set_velocity(velocity)),
            TriggerEffect::Push(velocity) => {
                self.change_body(by, |body| body.set_velocity(velocity));
                if before.is_none_or(|before| now >= before.after(PUSH_QUIET_SECONDS)) {
                    self.emit_sound(Noise::Push, at);
                }
            }
            TriggerEffect::Teleport { to, is_silent, .. } => self.teleport(scenario, by, to, is_silent),
            TriggerEffect::Lightning => self.strike_bosses(scenario, by),
            TriggerEffect::Skill(skill) => self.progress.next_skill = Some(skill),
            TriggerEffect::Exit { ref next, shows_results } => self.finish_level(next.clone(), shows_results),
        }
    }
}

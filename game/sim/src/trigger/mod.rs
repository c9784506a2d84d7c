//! The `trigger_` classes: unseen volumes that act on who is in them, and relays that pass signals on.

mod outline;
mod plan;
mod teleport;

use glam::DVec3;
use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::parts::BrushModelId;
use plan::Effect;
pub(crate) use plan::TriggerPlan;
use serde::{Deserialize, Serialize};

use super::damage::Blow;
use super::space::{Owner, touches};
use super::{Scenario, World};
use crate::protocol::{Harm, Noise, Tick};

/// How long a teleporter with a name works after being used.
const TELEPORT_ARMED_SECONDS: f64 = 0.2;
/// A push is heard again only after this long without one.
const PUSH_QUIET_SECONDS: f64 = 0.5;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Trigger {
    /// When it last acted, and when it next can.
    acted: Option<Tick>,
    ready: Tick,
    armed_until: Tick,
    uses: u32,
    wounds: i32,
}

impl Trigger {
    pub(crate) fn remove(&mut self) {
        (self.acted, self.ready) = (None, Tick::NEVER);
    }
}

/// The velocity that a player in `bounds` gets from a push that is always there.
pub(crate) fn steady_push(scenario: &Scenario, bounds: Bounds) -> Option<DVec3> {
    scenario.trigger_regions.touching(bounds).into_iter().rev().find_map(|index| {
        let plan = &scenario.triggers[index];
        let Effect::Push(velocity) = plan.effect else { return None };
        (plan.wait.is_some() && touches(scenario, plan.model?, bounds)).then_some(velocity)
    })
}

impl World {
    pub(crate) fn touch_triggers(&mut self, scenario: &Scenario, owner: Owner) {
        let Some((bounds, position)) = self.body(owner).map(|body| (body.bounds(), body.position())) else { return };
        for index in scenario.trigger_regions.touching(bounds) {
            self.touch_trigger(scenario, index, owner);
            if self.body(owner).is_none_or(|body| body.position() != position) {
                return;
            }
        }
    }

    pub(crate) fn use_trigger(&mut self, scenario: &Scenario, index: usize, by: Owner) {
        let (plan, trigger) = (&scenario.triggers[index], &mut self.triggers[index]);
        if trigger.ready == Tick::NEVER {
            return;
        }
        trigger.uses = trigger.uses.saturating_add(1);
        match plan.effect {
            Effect::Count { count, is_quiet } if trigger.uses < count => {
                let left = count - trigger.uses;
                if !is_quiet {
                    self.say(by, &format!("{left} more to go"));
                }
            }
            Effect::Nothing | Effect::Secret | Effect::Count { .. } | Effect::Lightning => {
                self.set_off(scenario, index, by)
            }
            Effect::Teleport { .. } => {
                trigger.armed_until = self.now.after(TELEPORT_ARMED_SECONDS);
                // Machines that wait in it are asleep, and touch nothing by themselves.
                for id in plan.bounds(scenario.level()).map(|bounds| self.machines.near(bounds)).unwrap_or_default() {
                    self.touch_trigger(scenario, index, Owner::Machine(id));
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
    ) -> impl Iterator<Item = (Owner, BrushModelId)> {
        scenario.trigger_regions.touching(region).into_iter().filter_map(|index| {
            let plan = &scenario.triggers[index];
            Some((
                Owner::Trigger(index),
                plan.model.filter(|_| plan.health > 0 && self.now >= self.triggers[index].ready)?,
            ))
        })
    }

    pub(crate) fn damage_trigger(&mut self, scenario: &Scenario, index: usize, blow: &Blow) {
        let wounds = &mut self.triggers[index].wounds;
        *wounds = wounds.saturating_add(blow.damage);
        if *wounds >= scenario.triggers[index].health {
            *wounds = 0;
            self.set_off(scenario, index, blow.by);
        }
    }

    fn touch_trigger(&mut self, scenario: &Scenario, index: usize, owner: Owner) {
        let (plan, Some(body)) = (&scenario.triggers[index], self.body(owner)) else { return };
        let is_felt = match owner.player().and_then(|id| self.player(id)) {
            Some(it) => plan.feels_players && plan.facing.is_none_or(|way| way.dot(it.motion.angles.forward()) >= 0.0),
            None => plan.feels_machines,
        };
        let is_working = match plan.effect {
            Effect::Teleport { needs_use: true, .. } => self.now < self.triggers[index].armed_until,
            Effect::Jump(_) => body.ground().is_some(),
            _ => true,
        };
        if is_felt && is_working && plan.model.is_some_and(|model| touches(scenario, model, body.bounds())) {
            self.set_off(scenario, index, owner);
        }
    }

    fn set_off(&mut self, scenario: &Scenario, index: usize, by: Owner) {
        let (plan, trigger, now) = (&scenario.triggers[index], &mut self.triggers[index], self.now);
        // In the tick that it hurts one body, it hurts all that are in it.
        let hurts_on = matches!(plan.effect, Effect::Hurt(_)) && trigger.acted == Some(now);
        if now < trigger.ready && !hurts_on {
            return;
        }
        let before = trigger.acted.replace(now);
        trigger.ready = plan.wait.map_or(Tick::NEVER, |wait| now.after(wait));
        self.fire(scenario, plan.outlet, by);
        let at = self.body(by).map(|body| body.position()).or(plan.bounds(scenario.level()).map(|it| it.centre()));
        let at = at.unwrap_or_default();
        match plan.effect {
            Effect::Nothing | Effect::Count { .. } => {}
            Effect::Secret => {
                self.progress.secrets = self.progress.secrets.saturating_add(1);
                self.noise(Noise::Secret, at);
            }
            Effect::Hurt(damage) => self.afflict(scenario, by, damage, Harm::Hazard, Owner::World),
            Effect::Jump(velocity) => self.change_body(by, |body| body.launch(velocity)),
            Effect::Push(velocity) => {
                self.change_body(by, |body| body.launch(velocity));
                if before.is_none_or(|before| now >= before.after(PUSH_QUIET_SECONDS)) {
                    self.noise(Noise::Push, at);
                }
            }
            Effect::Teleport { to, is_silent, .. } => self.teleport(scenario, by, to, is_silent),
            Effect::Lightning => self.strike_bosses(scenario, by),
            Effect::Skill(skill) => self.progress.next_skill = Some(skill),
            Effect::Exit { ref next, shows_results } => self.finish(next.clone(), shows_results),
        }
    }
}

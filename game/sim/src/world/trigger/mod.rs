//! Triggers: their state, and what they do when they are touched, used or shot.

mod count;
mod filter;
mod player_effects;
mod switches;
mod teleport;
mod teleport_train;
mod timers;

use glam::DVec3;
use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::parts::BrushModelId;
use serde::{Deserialize, Serialize};
pub(crate) use teleport_train::TeleportTrain;
use timers::Timer;

use super::World;
use super::damage::DamageInfo;
use crate::entity_ref::EntityRef;
use crate::hash::Added;
use crate::protocol::{DamageCause, Event, Noise, Tick};
use crate::revision::RevisionQuestions;
use crate::scenario::{
    Presentation, Scenario, SpawnPoint, Switch, TELEPORT_ARMED_SECONDS, TargetRef, TriggerDef, TriggerEffect,
};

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
    /// Until then a teleporter with a name works, an effect is shown, or a `trigger_usekey` keeps quiet.
    armed_until: Tick,
    uses: u32,
    #[serde(rename = "wounds")]
    damage_taken: i32,
    /// Whether it does nothing until it is used.
    is_dormant: Added<bool>,
    #[serde(rename = "counter")]
    timer: Added<Timer>,
    /// Whether it ignores uses, touches and shots.
    is_disabled: Added<bool>,
    /// The count that has replaced a `trigger_counter`'s own.
    count: Added<Option<u32>>,
}

impl Trigger {
    pub(crate) fn new(def: &TriggerDef) -> Self {
        let starts_on = matches!(def.presentation, Some(Presentation::Toggled { starts_on: true }));
        let armed_until = if starts_on { Tick::NEVER } else { Tick::default() };
        Self {
            armed_until,
            is_dormant: Added(def.is_dormant),
            is_disabled: Added(def.starts_disabled),
            ..Self::default()
        }
    }

    /// Whether it is in the level, and has been neither used up nor disabled.
    pub(crate) fn is_enabled(&self) -> bool {
        !*self.is_dormant && !*self.is_disabled && self.next_fire != Tick::NEVER
    }

    pub(crate) fn switch(&mut self, switch: Switch) {
        *self.is_disabled = !switch.applied_to(!*self.is_disabled);
    }

    /// Whether it can fire. A `trigger_hurt` that hurts one body hurts all the others in it in the same tick.
    fn is_ready(&self, def: &TriggerDef, now: Tick) -> bool {
        let is_same_hurt_tick = matches!(def.effect, TriggerEffect::Hurt(_)) && self.last_fired == Some(now);
        !*self.is_dormant && !*self.is_disabled && (now >= self.next_fire || is_same_hurt_tick)
    }

    /// Whether a touch can fire it.
    fn is_touchable(&self, def: &TriggerDef, now: Tick) -> bool {
        let needs_use = matches!(def.effect, TriggerEffect::Teleport { needs_use: true, .. });
        self.is_ready(def, now) && (!needs_use || now < self.armed_until)
    }

    pub(crate) fn is_removed(&self) -> bool {
        self.last_fired.is_none() && self.next_fire == Tick::NEVER
    }

    pub(crate) fn remove(&mut self) {
        self.last_fired = None;
        self.next_fire = Tick::NEVER;
    }
}

impl World {
    pub(crate) fn touch_triggers(&mut self, scenario: &Scenario, entity: EntityRef) {
        let Some((bounds, position)) = self.body(entity).map(|body| (body.bounds(), body.position())) else { return };
        let skips_fields = entity.player().is_none() && scenario.revision().sleepers_feel_triggers();
        for index in scenario.trigger_index.touching(bounds) {
            if skips_fields && scenario.triggers[index].acts_on_still_machines() {
                continue;
            }
            self.touch_trigger(scenario, index, entity);
            if self.body(entity).is_none_or(|body| body.position() != position) {
                return;
            }
        }
    }

    /// Lets each hurt, push and teleport trigger act on the machines in it. Searching from the triggers keeps a
    /// sleeping machine free of cost.
    pub(crate) fn update_machine_fields(&mut self, scenario: &Scenario) {
        if scenario.revision().sleepers_feel_triggers() {
            for &index in &scenario.machine_fields {
                if self.triggers[index].is_touchable(&scenario.triggers[index], self.now) {
                    self.touch_machines_in(scenario, index);
                }
            }
        }
    }

    /// Fires each `trigger_push` that touches `bounds`, with `by` as the activator. Returns the last one's velocity.
    pub(crate) fn touch_pushes(&mut self, scenario: &Scenario, bounds: Bounds, by: EntityRef) -> Option<DVec3> {
        let mut push = None;
        for index in scenario.trigger_index.touching(bounds) {
            let def = &scenario.triggers[index];
            if let TriggerEffect::Push(velocity) = def.effect
                && self.triggers[index].is_ready(def, self.now)
                && def.model.is_some_and(|model| scenario.touches(model, bounds))
            {
                self.fire_trigger(scenario, index, by, bounds.centre());
                push = Some(velocity);
            }
        }
        push
    }

    pub(crate) fn use_trigger(&mut self, scenario: &Scenario, index: usize, by: EntityRef) {
        let def = &scenario.triggers[index];
        let trigger = &mut self.triggers[index];
        if let TriggerEffect::GravityZone(_) | TriggerEffect::SetGravity(_) = def.effect {
            return trigger.switch(Switch::Toggle);
        }
        if trigger.next_fire == Tick::NEVER || *trigger.is_disabled || std::mem::take(&mut *trigger.is_dormant) {
            return;
        }
        trigger.uses = trigger.uses.saturating_add(1);
        if def.has_timer() || matches!(def.effect, TriggerEffect::Script(_)) {
            self.activity.add(TargetRef::Trigger(index));
        }
        match def.effect {
            TriggerEffect::Count { .. } => self.count_use(scenario, index, by),
            TriggerEffect::Timer(ref counter) => trigger.timer.start_or_stop(counter, self.now, by),
            TriggerEffect::Spawner(_) => trigger.timer.start(self.now, by),
            TriggerEffect::RandomTimer { least, most } => {
                let first = self.random_time(least, most);
                self.triggers[index].timer.start(first, by);
            }
            TriggerEffect::Teleport { .. } => {
                trigger.armed_until = self.now.after(TELEPORT_ARMED_SECONDS);
                self.touch_machines_in(scenario, index);
            }
            // Only a touch, a `func_counter` or a script fires these.
            TriggerEffect::OnCount(_)
            | TriggerEffect::Script(_)
            | TriggerEffect::Hurt(_)
            | TriggerEffect::Push(_)
            | TriggerEffect::MonsterJump(_)
            | TriggerEffect::Skill(_)
            | TriggerEffect::Exit { .. } => {}
            _ => self.activate_trigger(scenario, index, by),
        }
    }

    /// Lets the exits that players have taken be taken again.
    pub(crate) fn reopen_exits(&mut self, scenario: &Scenario) {
        for (def, trigger) in scenario.triggers.iter().zip(&mut self.triggers) {
            if matches!(def.effect, TriggerEffect::Exit { .. }) && trigger.last_fired.is_some() {
                trigger.next_fire = Tick::default();
            }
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
                def.model.filter(|_| def.health > 0 && self.triggers[index].is_ready(def, self.now))?,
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

    fn touch_machines_in(&mut self, scenario: &Scenario, index: usize) {
        let Some(bounds) = scenario.triggers[index].bounds(scenario.level()) else { return };
        for id in self.machines.near(bounds) {
            self.touch_trigger(scenario, index, EntityRef::Machine(id));
        }
    }

    fn touch_trigger(&mut self, scenario: &Scenario, index: usize, entity: EntityRef) {
        let Some(body) = self.body(entity) else { return };
        let def = &scenario.triggers[index];
        let can_touch = match (entity, &def.effect) {
            (EntityRef::Machine(id), TriggerEffect::MonsterJump(_))
                if scenario.revision().monster_jumps_clear_lips() =>
            {
                !scenario.rules()[self.machines[id].kind].flies
            }
            (EntityRef::Machine(_), TriggerEffect::MonsterJump(_)) => body.ground().is_some(),
            (EntityRef::Machine(id), TriggerEffect::Hurt(_)) if scenario.revision().sleepers_feel_triggers() => {
                !self.machines[id].is_stationary_boss(&scenario.rules()[self.machines[id].kind])
            }
            (EntityRef::Player(id), _) => {
                let is_facing = |direction: DVec3| {
                    self.player(id).is_some_and(|player| direction.dot(player.movement.angles.forward()) >= 0.0)
                };
                def.touched_by_players && def.facing.is_none_or(is_facing)
            }
            _ => def.touched_by_machines,
        };
        if can_touch
            && self.triggers[index].is_touchable(def, self.now)
            && def.model.is_some_and(|model| scenario.touches(model, body.bounds().grown(def.margin)))
        {
            match def.effect {
                TriggerEffect::Script(_) => {
                    self.activity.add(TargetRef::Trigger(index));
                    self.script_touch(scenario, def.entity, entity);
                }
                _ => self.activate_trigger(scenario, index, entity),
            }
        }
    }

    /// Fires a trigger, if it is ready, and applies its effect to `by`.
    fn activate_trigger(&mut self, scenario: &Scenario, index: usize, by: EntityRef) {
        let def = &scenario.triggers[index];
        let may_fire = self.triggers[index].is_ready(def, self.now)
            && match def.effect {
                TriggerEffect::Filter(ref filter) => self.passes_filter(scenario, filter, by),
                TriggerEffect::UseKey { keys, ref refusal, .. } => {
                    self.try_keys(scenario, index, keys, refusal.as_deref(), by)
                }
                _ => true,
            };
        if !may_fire {
            return;
        }
        let at = self.body(by).map(|body| body.position()).or(def.bounds(scenario.level()).map(|it| it.centre()));
        self.fire_trigger(scenario, index, by, at.unwrap_or_default());
        match def.effect {
            TriggerEffect::Nothing
            | TriggerEffect::Count { .. }
            | TriggerEffect::Timer(_)
            | TriggerEffect::RandomTimer { .. }
            | TriggerEffect::Spawner(_)
            | TriggerEffect::OnCount(_)
            | TriggerEffect::Filter(_)
            | TriggerEffect::Script(_)
            | TriggerEffect::UseKey { keeps: true, .. }
            | TriggerEffect::GravityZone(_)
            | TriggerEffect::SetGravity(_) => {}
            TriggerEffect::Secret => self.progress.secrets = self.progress.secrets.saturating_add(1),
            TriggerEffect::Hurt(damage) => {
                self.damage_directionless(scenario, by, damage, DamageCause::Hazard, EntityRef::World)
            }
            TriggerEffect::MonsterJump(velocity) => self.monster_jump(scenario, by, velocity),
            TriggerEffect::Push(velocity) => self.change_body(by, |body| body.set_velocity(velocity)),
            TriggerEffect::Teleport { to, train, is_silent, .. } => {
                let centre = train.map_or(to.centre, |train| self.teleport_trains[train].destination());
                self.teleport(scenario, by, SpawnPoint { centre, ..to }, is_silent);
            }
            TriggerEffect::Lightning => self.strike_bosses(scenario, by),
            TriggerEffect::Explode { attack, at } => self.explode(scenario, EntityRef::World, attack, at),
            TriggerEffect::Skill(skill) => self.progress.next_skill = Some(skill),
            TriggerEffect::Exit { .. } if self.progress.finished => {}
            TriggerEffect::Exit { ref next, shows_results, ref entry } => {
                self.finish_level(next.clone(), shows_results);
                *self.progress.entry = entry.clone();
            }
            TriggerEffect::SetFlag(ref flag, switch) => {
                let flags = &mut *self.progress.flags;
                if switch.applied_to(flags.remove(flag)) {
                    flags.insert(flag.clone());
                }
            }
            TriggerEffect::UseKey { keys, .. } => self.remove_keys(scenario, keys),
            TriggerEffect::Give(ref goods) => self.give_goods(scenario, goods, by),
            TriggerEffect::Take(ref goods) => self.take_goods(scenario, goods, by),
            TriggerEffect::Checkpoint => {
                if let Some(id) = self.recipients(by).find(|&id| self.body(EntityRef::Player(id)).is_some()) {
                    self.reach_checkpoint(scenario, id);
                }
            }
            TriggerEffect::Split(ref name) => self.events.push(Event::Split { name: name.clone() }),
            TriggerEffect::Music => *self.progress.music = Some(def.entity),
            TriggerEffect::Fog(ref fog) => self.change_fog(scenario, index, fog, by),
            TriggerEffect::Text { seconds, sound } => self.show_text(def.entity, seconds, sound, by),
            TriggerEffect::Cutscene(_) => {
                for id in self.recipients(by) {
                    self.start_cutscene(scenario, id, index);
                }
            }
        }
    }

    /// Throws a machine that is on the ground, or keeps up the horizontal speed of one in the air.
    fn monster_jump(&mut self, scenario: &Scenario, entity: EntityRef, velocity: DVec3) {
        let EntityRef::Machine(id) = entity else { return };
        self.change_body(entity, |body| {
            body.set_velocity(if body.ground().is_some() { velocity } else { velocity.with_z(body.velocity().z) })
        });
        *self.machines[id].is_thrown = scenario.revision().monster_jumps_clear_lips();
    }

    /// Starts a trigger's wait, fires its targets, and makes its sound at `at`.
    fn fire_trigger(&mut self, scenario: &Scenario, index: usize, by: EntityRef, at: DVec3) {
        let def = &scenario.triggers[index];
        let trigger = &mut self.triggers[index];
        let now = self.now;
        self.activity.add(TargetRef::Trigger(index));
        let before = trigger.last_fired.replace(now);
        trigger.next_fire = def.wait.map_or(Tick::NEVER, |wait| now.after(wait));
        self.fire_targets(scenario, def.output, by);
        self.present(scenario, index);
        let is_new_push = matches!(def.effect, TriggerEffect::Push(_))
            && before.is_none_or(|before| now >= before.after(PUSH_QUIET_SECONDS));
        if let Some(sound) = def.sound.or(is_new_push.then_some(Noise::Push)) {
            self.emit_sound(sound, at);
        }
    }
}

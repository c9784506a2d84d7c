//! The functions that change the game: creating, hurting, moving, giving, using, timers and a machine's orders.

use glam::DVec3;
use halfspace_engine::collision::contents;
use halfspace_engine::math::Degrees;
use rhai::{Dynamic, Engine};

use super::host::{Host, bounded, define, row_named, to_dynamic};
use super::queue::Pending;
use super::records::Timer;
use crate::entity_ref::EntityRef;
use crate::protocol::{MachineId, TICK_SECONDS};
use crate::rules::SpawnRow;
use crate::scenario::{ORIGIN_HEIGHT, sanitise_message};
use crate::scripting::limits::{MAX_CREATED, MAX_NAME_BYTES, MAX_TIMERS};
use crate::scripting::{Handle, Hook, number};
use crate::world::damage::LETHAL;

/// What creating an entity or queueing an action costs.
const ACTION_STEPS: u64 = 100;

pub(super) fn register(engine: &mut Engine) {
    register_attacks(engine);
    register_orders(engine);
    define!(engine, "create", |host, class: &str, at: DVec3| host.create(class, bounded(at)?).map(to_dynamic));
    define!(engine, "remove", |host, me: Handle| match me {
        Handle::Game | Handle::Player(_) => Err(format!("{me} cannot be removed")),
        _ => host.queue(Pending::Remove(me)),
    });
    define!(engine, "give", |host, me: Handle, class: &str| Ok(host.world.give(
        host.scenario,
        host.player(me)?,
        host.item(class)?
    )));
    define!(engine, "take", |host, me: Handle, class: &str| {
        host.world.take(host.scenario, host.player(me)?, host.item(class)?);
        Ok(())
    });
    define!(engine, "activate", |host, entity: Handle, by: Dynamic| host
        .queue(Pending::Activate { entity, by: host.credited(&by)? }));
    define!(engine, "fire_targets", |host, me: Handle, by: Dynamic| {
        host.charge(ACTION_STEPS);
        let output = host.world.spawned_of(host.scenario, me).and_then(|spawned| spawned.outputs.first().copied());
        host.world.fire_targets(host.scenario, output, host.credited(&by)?);
        Ok(())
    });
    define!(engine, "after", |host, me: Handle, seconds: Dynamic, name: &str| host.set_timer(
        me,
        name,
        Some(number(&seconds)?)
    ));
    define!(engine, "cancel", |host, me: Handle, name: &str| host.set_timer(me, name, None));
    define!(engine, "finish", |host| host.finish(None));
    define!(engine, "finish", |host, next: &str| host.finish(Some(next)));
}

fn register_attacks(engine: &mut Engine) {
    define!(engine, "damage", |host, me: Handle, amount: Dynamic, by: Dynamic| {
        let amount = (number(&amount)?.round() as i32).clamp(0, LETHAL);
        let from = host.world.centre_of(host.scenario, me).unwrap_or_default();
        let victim = host.world.entity_ref_of(host.scenario, me);
        host.queue(Pending::Damage { victim, amount, by: host.credited(&by)?, from })
    });
    define!(engine, "impulse", |host, me: Handle, change: DVec3| {
        let velocity = match me {
            Handle::Thing(id) => host.world.thing_view(host.scenario.rules(), id).map(|thing| thing.velocity),
            _ => host.world.body(host.world.entity_ref_of(host.scenario, me)).map(|body| body.velocity()),
        };
        if let Some(velocity) = velocity {
            host.set_velocity(me, velocity + bounded(change)?);
        }
        Ok(())
    });
    define!(engine, "attack", |host, by: Dynamic, name: &str, from: DVec3, direction: DVec3| {
        let attack = row_named(&host.scenario.rules().attacks, name)?;
        let row = &host.scenario.rules()[attack];
        host.count_created(if row.projectile.is_some() { row.count.into() } else { 0 })?;
        host.charge(ACTION_STEPS * u64::from(row.count - 1));
        host.queue(Pending::Attack { by: host.credited(&by)?, attack, from: bounded(from)?, aim: unit(direction)? })
    });
    define!(engine, "explode", |host, by: Dynamic, name: &str, at: DVec3| {
        let attack = row_named(&host.scenario.rules().attacks, name)?;
        host.queue(Pending::Explode { by: host.credited(&by)?, attack, at: bounded(at)? })
    });
    define!(engine, "launch", |host, by: Dynamic, name: &str, from: DVec3, direction: DVec3| {
        let attack = row_named(&host.scenario.rules().attacks, name)?;
        host.scenario.rules()[attack].projectile.ok_or_else(|| format!("`[attack.{name}]` has no `projectile`"))?;
        host.count_created(1)?;
        let id = host.world.next_thing_id;
        host.world.launch(host.scenario, host.credited(&by)?, attack, bounded(from)?, unit(direction)?);
        host.created_thing(id)
    });
}

fn register_orders(engine: &mut Engine) {
    define!(engine, "walk_to", |host, me: Handle, goal: DVec3| {
        host.world.send_machine(host.scenario, host.machine(me)?, Some(bounded(goal)?));
        Ok(())
    });
    define!(engine, "stop", |host, me: Handle| {
        host.world.send_machine(host.scenario, host.machine(me)?, None);
        Ok(())
    });
    define!(engine, "start_move", |host, me: Handle, name: &str| {
        let id = host.machine(me)?;
        let kind = row_named(&host.scenario.rules().moves, name)?;
        if !host.scenario.rules()[host.world.machines[id].kind].moves.contains(&kind) {
            return Err(host.lacks(me, &format!("`{name}` among its `moves`")));
        }
        Ok(host.world.order_move(host.scenario, id, kind))
    });
}

fn unit(direction: DVec3) -> Result<DVec3, String> {
    direction.try_normalize().ok_or_else(|| format!("{direction} is no direction"))
}

impl Host<'_> {
    fn queue(&mut self, pending: Pending) -> Result<(), String> {
        self.charge(ACTION_STEPS);
        self.world.script_queue.pending.push_back(pending);
        Ok(())
    }

    fn machine(&self, handle: Handle) -> Result<MachineId, String> {
        match self.world.entity_ref_of(self.scenario, handle) {
            EntityRef::Machine(id) => Ok(id),
            _ => Err(self.lacks(handle, "orders to take, as a machine has")),
        }
    }

    fn count_created(&mut self, count: u32) -> Result<(), String> {
        self.charge(ACTION_STEPS);
        let created = &mut self.world.script_queue.created;
        *created += count;
        if count > 0 && *created > MAX_CREATED {
            Err(format!("scripts may create {MAX_CREATED} entities in a tick"))
        } else {
            Ok(())
        }
    }

    fn created_thing(&self, id: u32) -> Result<Handle, String> {
        let thing = self.world.thing_view(self.scenario.rules(), id);
        thing.map(|_| Handle::Thing(id)).ok_or_else(|| "the level has as many of these as it may".into())
    }

    /// `None` in a wall, or for a machine that has no room there.
    fn create(&mut self, class: &str, centre: DVec3) -> Result<Option<Handle>, String> {
        self.count_created(1)?;
        let rules = self.scenario.rules();
        let id = self.world.next_thing_id;
        match rules.row_for_class(class, 0) {
            Some(_) if contents(self.scenario.level(), centre).is_solid() => return Ok(None),
            Some(SpawnRow::Item(kind)) => _ = self.world.spawn_item(kind, centre),
            Some(SpawnRow::Prop(kind)) if rules[kind].health > 0 => {
                self.world.spawn_prop(rules, kind, centre - DVec3::Z * rules[kind].half_height);
            }
            Some(SpawnRow::Machine(_)) if self.world.machines.len() == crate::scenario::MAX_MACHINES => {
                return Err("the level has as many machines as it may".into());
            }
            Some(SpawnRow::Machine(kind)) => {
                let origin = centre + DVec3::Z * (ORIGIN_HEIGHT - rules[kind].shape().tall());
                return Ok(self.world.spawn_machine_at(self.scenario, kind, origin, Degrees(0.0)).map(Handle::Machine));
            }
            _ => return Err(self.unknown_class("item, machine or prop with health", class)),
        }
        self.created_thing(id).map(Some)
    }

    /// Replaces this script's timer of that name, or with no `seconds` cancels it.
    fn set_timer(&mut self, handle: Handle, name: &str, seconds: Option<f64>) -> Result<(), String> {
        let script = self.script.filter(|&script| self.scenario.rules().has_hook(Some(script), Hook::Timer));
        let script = script.ok_or("a timer needs `fn on_timer(me, name)` in the script that sets it")?;
        let now = self.world.now;
        let timers = &mut self.world.scripts.entry(handle).timers;
        timers.retain(|timer| timer.script != script || timer.name != name);
        if let Some(seconds) = seconds {
            if timers.len() == MAX_TIMERS || name.len() > MAX_NAME_BYTES {
                return Err(format!("an entity may have {MAX_TIMERS} timers, with names of {MAX_NAME_BYTES} bytes"));
            }
            timers.push(Timer { due: now.after(seconds.max(TICK_SECONDS)), script, name: name.into() });
        }
        Ok(())
    }

    fn finish(&mut self, next: Option<&str>) -> Result<(), String> {
        self.world.finish_level(next.map(sanitise_message), true);
        Ok(())
    }
}

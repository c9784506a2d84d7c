//! An entity's properties, and its state: every other name after its dot.

use glam::DVec3;
use halfspace_engine::math::{Angles, Degrees};
use rhai::{Dynamic, Engine, ImmutableString};

use super::host::{Host, bounded, optional_entity, to_dynamic, with_host};
use crate::entity_ref::EntityRef;
use crate::player_movement::{MAX_SPEED_FACTOR, PLAYER_SHAPES};
use crate::protocol::Event;
use crate::scenario::{Switch, TargetRef};
use crate::scripting::limits::MAX_STATE_SIZE;
use crate::scripting::{Data, Handle, PROPERTIES, number};
use crate::world::thing::ThingChange;

/// What finding room for a body costs.
const PLACE_STEPS: u64 = 100;
const MAX_PLAYER_HEALTH: f64 = 999.0;
const MAX_GRAVITY: f64 = 8000.0;
/// No body or thing is made to go faster.
const MAX_SPEED: f64 = 10_000.0;

pub(super) fn register(engine: &mut Engine) {
    for name in PROPERTIES {
        engine.register_get(name, move |&mut handle: &mut Handle| {
            with_host(|host| host.property(handle, name).ok_or_else(|| host.lacks(handle, &format!("`{name}`"))))
        });
        engine.register_set(name, move |&mut handle: &mut Handle, value: Dynamic| {
            with_host(|host| host.set_property(handle, name, value))
        });
    }
    // Rhai turns a property that has no getter or setter into an index.
    engine.register_indexer_get(|&mut handle: &mut Handle, name: ImmutableString| {
        with_host(|host| {
            let value = host.world.scripts.get(handle).and_then(|record| record.state.get(name.as_str()));
            Ok(value.map(Data::to_dynamic).unwrap_or_default())
        })
    });
    engine.register_indexer_set(|&mut handle: &mut Handle, name: ImmutableString, value: Dynamic| {
        with_host(|host| host.set_state(handle, &name, Data::from_dynamic(value)?))
    });
}

impl Host<'_> {
    fn set_state(&mut self, handle: Handle, name: &str, value: Data) -> Result<(), String> {
        let has_state = self.world.scripts.get(handle).is_some() || self.world.exists(self.scenario, handle);
        if !has_state {
            return Err(self.lacks(handle, "state"));
        }
        let record = self.world.scripts.entry(handle);
        let others = record.state_size() - record.state.get(name).map_or(0, |old| old.size(name));
        match record.state.get_mut(name) {
            _ if value == Data::Nothing => _ = record.state.remove(name),
            _ if others + value.size(name) > MAX_STATE_SIZE => {
                return Err(format!("an entity's state may hold {MAX_STATE_SIZE} values"));
            }
            Some(old) => *old = value,
            None => _ = record.state.insert(name.into(), value),
        }
        Ok(())
    }

    fn property(&self, handle: Handle, name: &str) -> Option<Dynamic> {
        let Self { world, scenario, .. } = self;
        let player = if let Handle::Player(id) = handle { world.player(id) } else { None };
        let machine = if let Handle::Machine(id) = handle { world.machines.get(id) } else { None };
        let body = player.map(|player| &player.movement.body).or(machine.map(|machine| &machine.body));
        let thing = || if let Handle::Thing(id) = handle { world.thing_view(scenario.rules(), id) } else { None };
        let angles = || {
            let of_body = player.map(|player| player.movement.angles).or(machine.map(|machine| machine.angles()));
            of_body
                .or_else(|| Some(Angles::new(thing()?.yaw.0, 0.0)))
                .or_else(|| Some(world.keys_of(scenario, handle)?.facing()))
        };
        Some(match name {
            "exists" => world.exists(scenario, handle).into(),
            "alive" => world.is_living(scenario, handle).into(),
            "class" => world.class_of(scenario, handle)?.into(),
            // Only the server and the clients know the names of players.
            "name" if matches!(handle, Handle::Player(_)) => format!("{{{handle}}}").into(),
            "name" => {
                world.keys_of(scenario, handle).and_then(|keys| keys.get("targetname")).unwrap_or_default().into()
            }
            "state" => Data::Map(world.scripts.get(handle).map(|it| it.state.clone()).unwrap_or_default()).to_dynamic(),
            "position" => Dynamic::from(world.centre_of(scenario, handle)?),
            "velocity" => Dynamic::from(body.map(|body| body.velocity()).or_else(|| Some(thing()?.velocity))?),
            "eye" => {
                Dynamic::from(player.map(|player| player.movement.eye()).or_else(|| world.centre_of(scenario, handle))?)
            }
            "aim" => Dynamic::from(angles()?.forward()),
            "yaw" => angles()?.yaw.0.into(),
            "on_ground" => body?.ground().is_some().into(),
            "health" => i64::from(world.health_of(scenario, handle)).into(),
            "speed" => {
                let of_body = player.map(|it| *it.movement.speed).or(machine.map(|it| *it.speed));
                of_body.or_else(|| world.thing_speed(thing()?.id))?.unwrap_or(1.0).into()
            }

            "gravity" => player?.movement.gravity.unwrap_or(scenario.level().gravity()).into(),
            "owner" => to_dynamic(world.handle_of(scenario, world.projectile_owner(thing()?.id)?)),
            "fuse" => (world.projectile_expiry(thing()?.id)?.seconds() - world.now.seconds()).into(),
            "enemy" => to_dynamic(machine?.enemy().and_then(|enemy| world.handle_of(scenario, enemy))),
            "busy" => machine?.is_busy().into(),
            "weapon" => format!("weapon_{}", scenario.rules()[player?.inventory.weapon].name).into(),
            "frags" => i64::from(player?.score.frags).into(),
            _ => match (name, world.target_ref_of(scenario, handle)?) {
                ("enabled", TargetRef::Mover(index)) => (!world.movers[index].is_disabled()).into(),
                ("enabled", TargetRef::Trigger(index)) => world.triggers[index].is_enabled().into(),
                ("open", TargetRef::Mover(index)) => (world.movers[index].state_number() == 0).into(),
                _ => return None,
            },
        })
    }

    fn set_property(&mut self, handle: Handle, name: &str, value: Dynamic) -> Result<(), String> {
        let scenario = self.scenario;
        let reserved =
            || format!("{}; a property's name cannot be used for state", self.lacks(handle, &format!("`{name}`")));
        let old = self.property(handle, name).ok_or_else(reserved)?;
        let vector =
            || bounded(value.clone().try_cast().ok_or_else(|| format!("`{name}` is a vector, and not `{value}`"))?);
        let world = &mut *self.world;
        match (name, handle) {
            ("position", Handle::Thing(id)) => world.change_thing(id, ThingChange::Position(vector()?)),
            ("fuse", Handle::Thing(id)) => {
                world.change_thing(id, ThingChange::Expiry(world.now.after(number(&value)?)))
            }
            ("health", Handle::Thing(id)) if world.is_living(scenario, handle) => {
                world.change_thing(id, ThingChange::Health(number(&value)?.round().max(1.0) as i32));
            }
            ("yaw", Handle::Thing(id)) => world.change_thing(id, ThingChange::Yaw(number(&value)?)),
            ("speed", Handle::Thing(id)) => world.change_thing(id, ThingChange::Speed(speed_factor(&value)?)),
            ("position", Handle::Player(_) | Handle::Machine(_)) => self.place_body(handle, vector()?)?,
            ("velocity", _) => self.set_velocity(handle, vector()?),
            ("yaw", Handle::Machine(id)) => {
                let machine = &mut world.machines[id];
                machine.turn(number(&value)? - machine.angles().yaw.0);
            }
            ("health", Handle::Machine(id)) if world.machines[id].is_alive() => {
                let most = scenario.rules()[world.machines[id].kind].health;
                world.machines[id].health = (number(&value)?.round() as i32).clamp(1, most);
            }
            ("speed", Handle::Machine(id)) => world.set_machine_speed(id, speed_factor(&value)?),
            ("enemy", Handle::Machine(id)) => {
                let enemy = optional_entity(&value)?.map(|enemy| world.entity_ref_of(scenario, enemy));
                if enemy.is_some_and(|enemy| !matches!(enemy, EntityRef::Player(_) | EntityRef::Machine(_))) {
                    return Err("an `enemy` is a player, a machine or `()`".into());
                }
                world.set_machine_enemy(scenario, id, enemy);
            }
            ("yaw" | "health" | "speed" | "gravity" | "frags", Handle::Player(id)) => {
                let amount = number(&value)?;
                let Some(player) = world.player_mut(id) else { return Ok(()) };
                match name {
                    "health" if player.is_alive() => {
                        player.health = amount.round().clamp(1.0, MAX_PLAYER_HEALTH) as i32
                    }
                    "health" => return Err("the dead have no health to set".into()),
                    "speed" => *player.movement.speed = speed_factor(&value)?,
                    "gravity" => *player.movement.gravity = Some(amount.clamp(0.0, MAX_GRAVITY)),
                    "frags" => player.score.frags = amount.round() as i32,
                    _ => {
                        let angles = Angles { yaw: Degrees(amount.rem_euclid(360.0)), ..player.movement.angles };
                        player.movement.angles = angles;
                        world.events.push(Event::Turned { player: id, angles });
                    }
                }
            }
            ("enabled", _) => {
                let is_on = value.as_bool().map_err(|_| "`enabled` is `true` or `false`")?;
                let switch = if is_on { Switch::On } else { Switch::Off };
                match world.target_ref_of(scenario, handle) {
                    Some(TargetRef::Mover(index)) => world.switch_mover(scenario, index, switch),
                    Some(TargetRef::Trigger(index)) => world.triggers[index].switch(switch),
                    _ => {}
                }
            }
            // Rhai writes a property back after a change to something in it, as in `me.owner.score = 1`.
            _ if Data::from_dynamic(old)? == Data::from_dynamic(value)? => {}
            _ => return Err(format!("the `{name}` of {} cannot be set", world.describe(scenario, handle))),
        }
        Ok(())
    }

    pub(super) fn set_velocity(&mut self, handle: Handle, velocity: DVec3) {
        let velocity = velocity.clamp_length_max(MAX_SPEED);
        match handle {
            Handle::Thing(id) => self.world.change_thing(id, ThingChange::Velocity(velocity)),
            _ => self
                .world
                .change_body(self.world.entity_ref_of(self.scenario, handle), |body| body.set_velocity(velocity)),
        }
    }

    /// Puts a body at the nearest place with room for it.
    fn place_body(&mut self, handle: Handle, centre: DVec3) -> Result<(), String> {
        self.charge(PLACE_STEPS);
        let Self { world, scenario, .. } = self;
        let entity = world.entity_ref_of(scenario, handle);
        let shapes = match entity {
            EntityRef::Machine(id) => scenario.rules()[world.machines[id].kind].body_shapes(),
            _ => PLAYER_SHAPES,
        };
        let body = world.find_free_body(scenario, entity, shapes, centre);
        let body = body.ok_or_else(|| format!("there is no room at {centre}; try the place with `sweep` first"))?;
        match entity.player().and_then(|id| world.player_mut(id)) {
            Some(player) => player.teleport_to(body),
            None => world.change_body(entity, |old| *old = body),
        }
        Ok(())
    }
}

/// `None` for the ordinary speed.
fn speed_factor(value: &Dynamic) -> Result<Option<f64>, String> {
    Ok(Some(number(value)?.clamp(0.0, MAX_SPEED_FACTOR)).filter(|&factor| factor != 1.0))
}

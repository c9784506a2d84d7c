//! The functions that ask: time, chance, finding entities, rays, sweeps and paths.

use glam::DVec3;
use halfspace_engine::collision::Ellipsoid;
use halfspace_engine::geometry::Bounds;
use rhai::{Array, Dynamic, Engine, Map};

use super::host::{Host, bounded, define, optional_entity, row_named, to_dynamic};
use crate::entity_ref::EntityRef;
use crate::protocol::{ItemKind, PlayerId, ThingKind};
use crate::rules::SpawnRow;
use crate::scripting::limits::MAX_ITEMS;
use crate::scripting::{Handle, number};
use crate::world::World;
use crate::world::trace::Ray;

/// What a ray or a sweep costs, and a path.
const TRACE_STEPS: u64 = 50;
const PATH_STEPS: u64 = 5000;
/// A search through this many entities costs a step.
const ENTITIES_PER_STEP: usize = 4;
const MAX_SWEEP_RADIUS: f64 = 128.0;

pub(super) fn register(engine: &mut Engine) {
    engine.register_fn("game", || Handle::Game);
    define!(engine, "now", |host| Ok(host.world.now.seconds()));
    define!(engine, "tick", |host| Ok(i64::from(host.world.now.0)));
    define!(engine, "random", |host| Ok(host.world.random.unit()));
    define!(engine, "random", |host, least: Dynamic, most: Dynamic| {
        Ok(number(&least)? + (number(&most)? - number(&least)?) * host.world.random.unit())
    });
    define!(engine, "find", |host, class: &str| Ok(list(host.find(class)?)));
    define!(engine, "named", |host, name: &str| Ok(list(host.named(name))));
    define!(engine, "near", |host, at: DVec3, radius: Dynamic| Ok(list(host.near(bounded(at)?, number(&radius)?))));
    define!(engine, "ray", |host, from: DVec3, to: DVec3, ignored: Dynamic| {
        host.charge(TRACE_STEPS);
        let ignored = host.ignored(&ignored)?;
        let ray = Ray { from: bounded(from)?, to: bounded(to)?, girth: 0.0 };
        let hit = host.world.trace_ray(host.scenario, ray, |entity| Some(entity) != ignored);
        Ok(hit.map(|hit| host.describe_hit(hit.point, hit.normal, hit.entity)).unwrap_or_default())
    });
    define!(engine, "sweep", |host, from: DVec3, to: DVec3, radius: Dynamic, ignored: Dynamic| {
        let radius = number(&radius)?.clamp(1.0, MAX_SWEEP_RADIUS);
        let region = Bounds::around([bounded(from)?, bounded(to)?]).grown(radius);
        // It gathers every brush in its box.
        host.charge(TRACE_STEPS + region.size().length() as u64);
        let ignored = host.ignored(&ignored)?;
        let obstacles = host.world.obstacles(host.scenario, region, |entity| Some(entity) != ignored);
        let hit = obstacles.sweep(Ellipsoid::new(radius, radius), from, to - from);
        Ok(hit
            .map(|(hit, entity)| host.describe_hit(from.lerp(to, hit.fraction), hit.normal, entity))
            .unwrap_or_default())
    });
    define!(engine, "path", |host, from: DVec3, to: DVec3| {
        host.charge(PATH_STEPS);
        let corners = host.world.walking_path(host.scenario, bounded(from)?, bounded(to)?);
        Ok(corners.into_iter().take(MAX_ITEMS).map(Dynamic::from).collect::<Array>())
    });
    define!(engine, "sees", |host, me: Handle, other: Handle| {
        host.charge(TRACE_STEPS);
        let [from, to] =
            [me, other].map(|it| host.world.centre_of(host.scenario, it).ok_or_else(|| host.lacks(it, "place")));
        Ok(host.world.is_line_clear(host.scenario, from?, to?))
    });
    define!(engine, "bounds", |host, me: Handle| {
        let Bounds { min, max } = host.bounds(me).ok_or_else(|| host.lacks(me, "brushes or body"))?;
        Ok(vec![Dynamic::from(min), Dynamic::from(max)])
    });
    define!(engine, "key", |host, me: Handle, name: &str| Ok(host
        .key(me, name)
        .map(Dynamic::from)
        .unwrap_or_default()));
    define!(engine, "has", |host, me: Handle, class: &str| Ok(host.world.holds(
        host.scenario,
        host.player(me)?,
        host.item(class)?
    )));
    define!(engine, "seconds_left", |host, me: Handle, name: &str| {
        let kind = row_named(&host.scenario.rules().powers, name)?;
        let ends = host.world.player(host.player(me)?).map(|player| player.powers[kind.index()]).unwrap_or_default();
        Ok((ends.seconds() - host.world.now.seconds()).max(0.0))
    });
    define!(engine, "ammo", |host, me: Handle, name: &str| {
        let kind = row_named(&host.scenario.rules().ammo, name)?;
        Ok(host.world.player(host.player(me)?).map_or(0, |player| i64::from(player.inventory.ammo[kind.index()])))
    });
}

fn list(handles: Vec<Handle>) -> Array {
    handles.into_iter().take(MAX_ITEMS).map(Dynamic::from).collect()
}

impl Host<'_> {
    pub(super) fn player(&self, handle: Handle) -> Result<PlayerId, String> {
        match handle {
            Handle::Player(id) if self.world.player(id).is_some() => Ok(id),
            _ => Err(self.lacks(handle, "inventory or screen, as a player has")),
        }
    }

    pub(super) fn item(&self, class: &str) -> Result<ItemKind, String> {
        match self.scenario.rules().row_for_class(class, 0) {
            Some(SpawnRow::Item(kind)) => Ok(kind),
            _ => Err(self.unknown_class("item or weapon", class)),
        }
    }

    pub(super) fn unknown_class(&self, wanted: &'static str, class: &str) -> String {
        crate::world::cheats::unknown_class(self.scenario.rules(), wanted, class).to_string()
    }

    /// Players, living machines and things by their rows, and any other class as the level spells it.
    pub(super) fn find(&self, class: &str) -> Result<Vec<Handle>, String> {
        let Self { world, scenario, .. } = self;
        let rules = scenario.rules();
        self.charge(((world.machines.len() + world.things.len()) / ENTITIES_PER_STEP) as u64);
        let machines = |name: Option<&str>| {
            let living = world.machines.iter().filter(|(_, machine)| machine.is_alive());
            living
                .filter(|(_, it)| name.is_none_or(|name| rules[it.kind].name == name))
                .map(|(id, _)| Handle::Machine(id))
                .collect()
        };
        let things = |fits: &dyn Fn(ThingKind) -> bool| {
            world.thing_views(rules).filter(|thing| fits(thing.kind)).map(|thing| Handle::Thing(thing.id)).collect()
        };
        Ok(match (class, rules.row_for_class(class, 0), class.strip_prefix("projectile_")) {
            ("player", ..) => world.players().map(|(id, _)| Handle::Player(id)).collect(),
            ("machine", ..) => machines(None),
            ("item", ..) => things(&|kind| matches!(kind, ThingKind::Item(_))),
            ("projectile", ..) => things(&|kind| matches!(kind, ThingKind::Projectile(_))),
            (_, Some(SpawnRow::Machine(row)), _) => machines(Some(&rules[row].name)),
            (_, Some(SpawnRow::Item(row)), _) => {
                things(&|it| matches!(it, ThingKind::Item(kind) if rules[kind].name == rules[row].name))
            }
            (_, Some(SpawnRow::Prop(row)), _) if rules[row].health > 0 => {
                things(&|it| matches!(it, ThingKind::Prop(kind) if rules[kind].name == rules[row].name))
            }
            (.., Some(name)) => {
                let row = row_named(&rules.projectiles, name)?;
                things(&|kind| kind == ThingKind::Projectile(row))
            }
            _ => self.placed_with("classname", class),
        })
    }

    pub(super) fn named(&self, name: &str) -> Vec<Handle> {
        self.placed_with("targetname", name)
    }

    fn placed_with(&self, key: &str, value: &str) -> Vec<Handle> {
        let entities = self.scenario.level().entities();
        self.charge((entities.len() / ENTITIES_PER_STEP) as u64);
        let matching = (0..).zip(entities).filter(|(_, entity)| entity.get(key) == Some(value));
        let handles = matching.map(|(index, _)| World::placed_handle(self.scenario, index));
        handles.filter(|&handle| self.world.exists(self.scenario, handle)).collect()
    }

    /// The living players and machines whose centres are within `radius`, the nearest first.
    fn near(&self, at: DVec3, radius: f64) -> Vec<Handle> {
        let bodies = self.world.characters(Bounds::around([at]).grown(radius.max(0.0))).filter(|it| it.is_alive);
        let mut found: Vec<_> = bodies.map(|body| (body.centre.distance(at), body.entity)).collect();
        self.charge(found.len() as u64);
        found.retain(|&(distance, _)| distance <= radius);
        found.sort_by(|a, b| a.0.total_cmp(&b.0));
        found.into_iter().filter_map(|(_, entity)| self.world.handle_of(self.scenario, entity)).collect()
    }

    fn bounds(&self, handle: Handle) -> Option<Bounds> {
        let Self { world, scenario, .. } = self;
        match world.entity_ref_of(scenario, handle) {
            EntityRef::Mover(index) => Some(world.mover_bounds(scenario, index)),
            EntityRef::Machine(id) => Some(world.machines[id].bounds()),
            EntityRef::Player(id) => world.player(id).map(|player| player.movement.body.bounds()),
            _ => Some(scenario.level().geometry().models[world.keys_of(scenario, handle)?.model?].bounds),
        }
    }

    /// The value of a key in the level, or else the default that its row declares.
    fn key(&self, handle: Handle, name: &str) -> Option<String> {
        let rules = self.scenario.rules();
        if let Some(value) = self.world.keys_of(self.scenario, handle).and_then(|keys| keys.get(name)) {
            return Some(value.into());
        }
        let class = self.world.class_of(self.scenario, handle)?;
        let of_row = rules.row_for_class(&class, 0).map(|row| rules.script_keys(row));
        let declared = of_row.or_else(|| Some(&rules[rules.entities.find(&class)?].keys))?;
        declared.iter().find(|key| key.name == name && !key.default.is_empty()).map(|key| key.default.clone())
    }

    fn ignored(&self, value: &Dynamic) -> Result<Option<EntityRef>, String> {
        let entity = optional_entity(value)?.map(|handle| self.world.entity_ref_of(self.scenario, handle));
        Ok(entity.filter(|&entity| entity != EntityRef::World))
    }

    fn describe_hit(&self, at: DVec3, normal: DVec3, entity: EntityRef) -> Dynamic {
        let entity = to_dynamic(self.world.handle_of(self.scenario, entity));
        let fields = [("at", Dynamic::from(at)), ("normal", Dynamic::from(normal)), ("entity", entity)];
        fields.into_iter().map(|(name, value)| (name.into(), value)).collect::<Map>().into()
    }
}

//! The spawn definition of a `func_monster_spawner`, with progs_dump's keys and spawnflags.

use glam::DVec3;
use halfspace_engine::level::Entity;
use halfspace_engine::math::Degrees;

use super::spawn_context::SpawnContext;
use crate::protocol::Mode;
use crate::rules::{Class, SpawnRow};

const RESETS: u32 = 1;
const SPAWNS_CALM: u32 = 2;
const IS_SILENT: u32 = 32;
/// The class of each `style`, from 1.
const STYLES: [&str; 12] = [
    "monster_dog",
    "monster_army",
    "monster_enforcer",
    "monster_ogre",
    "monster_demon1",
    "monster_wizard",
    "monster_shambler",
    "monster_knight",
    "monster_hell_knight",
    "monster_tarbaby",
    "monster_zombie",
    "monster_shalrath",
];

/// Once it is used, it adds `count` machines or items, one by one.
#[derive(Clone, Debug)]
pub(crate) struct SpawnerDef {
    /// One is chosen at random each time. Empty in a game without machines, where the spawner only fires.
    pub(crate) rows: Vec<SpawnRow>,
    pub(crate) origin: DVec3,
    pub(crate) yaw: Degrees,
    pub(crate) count: u32,
    pub(crate) interval: f64,
    /// Whether it can be used again after its last.
    pub(crate) resets: bool,
    /// Whether each machine hunts the activator at once.
    pub(crate) wakes: bool,
    pub(crate) is_silent: bool,
}

impl SpawnerDef {
    pub(super) fn read(entity: &Entity, context: &mut SpawnContext) -> Option<Self> {
        let style = entity.number_or("style", 1.0);
        let classes: Vec<&str> = match (entity.get("spawnclassname"), STYLES.get((style as usize).wrapping_sub(1))) {
            (Some(classes), _) => classes.split_whitespace().collect(),
            _ if entity.number_or("style2", 0.0) != 0.0 => STYLES.into(),
            (_, Some(class)) => vec![class],
            _ => return context.refuse(entity, &format!("has the `style` {style}, which is not from 1 to 12")),
        };
        let has_machines = context.settings.monsters && context.settings.mode != Mode::Deathmatch;
        let mut rows = Vec::new();
        for name in classes {
            match Class::parse(name).and_then(|class| context.rules.row_for_class(&class.name, class.flags)) {
                Some(SpawnRow::Machine(_)) if !has_machines => {}
                Some(row @ (SpawnRow::Machine(_) | SpawnRow::Item(_))) => rows.push(row),
                _ => return context.refuse(entity, &format!("spawns `{name}`, which is no machine or item")),
            }
        }
        let point = context.point_targets.target_of(entity).filter(|it| it.class() == "info_monster_spawnpoint");
        let point = point.unwrap_or(entity);
        Some(Self {
            rows,
            origin: point.origin(),
            yaw: Degrees(point.facing().yaw.0.rem_euclid(360.0)),
            count: (entity.number_or("count", 5.0) as u32).max(1),
            interval: entity.number_or("wait", 5.0),
            resets: entity.has_flag(RESETS),
            wakes: !entity.has_flag(SPAWNS_CALM),
            is_silent: entity.has_flag(IS_SILENT),
        })
    }
}

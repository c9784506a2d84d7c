//! Spawn definitions of traps.

use glam::DVec3;
use halfspace_engine::collision::{Sphere, shift};
use halfspace_engine::level::{Entity, Level};

use crate::protocol::{AttackKind, TrapKind};
use crate::rules::{Firing, Rules};

/// Mappers sink shooters into walls, so the muzzle is the first clear place within this many units along the aim.
const MAX_MUZZLE_DEPTH: u32 = 16;
const MIN_WAIT: f64 = 0.05;
/// The default speed of an eruption.
const ERUPTION_SPEED: f64 = 1000.0;

/// A trap's spawn definition.
#[derive(Clone, Debug)]
pub(crate) struct TrapDef {
    pub(crate) attack: AttackKind,
    pub(crate) fires: Firing,
    pub(crate) muzzle: DVec3,
    pub(crate) aim: DVec3,
    /// The seconds before its first shot, and between shots.
    pub(crate) first: f64,
    pub(crate) wait: f64,
    /// How fast it erupts.
    pub(crate) speed: f64,
}

impl TrapDef {
    pub(crate) fn read(entity: &Entity, kind: TrapKind, level: &Level, rules: &Rules) -> Self {
        let attack = rules[kind].attack;
        let fires = rules[kind].fires;
        let aim = if fires == Firing::Erupting { DVec3::Z } else { entity.facing().forward() };
        let shape = Sphere { radius: rules[attack].projectile.map_or(1.0, |projectile| rules[projectile].radius) };
        let mut positions = (0..=MAX_MUZZLE_DEPTH).map(|depth| entity.origin() + aim * f64::from(depth));
        let muzzle =
            positions.find(|&place| shift(level, &shape, place, place + aim).is_none()).unwrap_or(entity.origin());
        let wait = entity.number_or("wait", 1.0).max(MIN_WAIT);
        let speed = entity.number_or("speed", ERUPTION_SPEED);
        Self { attack, fires, muzzle, aim, first: entity.number_or("nextthink", 0.0) + wait, wait, speed }
    }
}

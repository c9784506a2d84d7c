//! The spawn definition of a `func_counter`, with the keys and spawnflags that Hipnotic and progs_dump gave it.

use halfspace_engine::level::Entity;

const TOGGLES: u32 = 1;
const LOOPS: u32 = 2;
const STEPS: u32 = 4;
const RESETS: u32 = 8;
const IS_RANDOM: u32 = 16;
const FINISHES: u32 = 32;
const STARTS_ON: u32 = 64;

/// A timer that counts from 1, and fires at each number.
#[derive(Clone, Copy, Debug)]
pub(crate) struct CounterDef {
    /// The last number. It is at least 1.
    pub(crate) count: u32,
    /// The seconds before the first number, and between two.
    pub(crate) delay: f64,
    pub(crate) interval: f64,
    /// Whether a use stops it again, and it outlasts its count.
    pub(crate) toggles: bool,
    pub(crate) loops: bool,
    /// Whether it counts only one number for each use.
    pub(crate) steps: bool,
    /// Whether it starts from 1 each time, and does not go on where it stopped.
    pub(crate) resets: bool,
    pub(crate) is_random: bool,
    /// Whether it gets to its last number before it stops.
    pub(crate) finishes: bool,
    pub(crate) starts_on: bool,
}

impl CounterDef {
    pub(super) fn read(entity: &Entity) -> Self {
        Self {
            count: (entity.number_or("count", 10.0) as u32).max(1),
            delay: entity.number_or("delay", 0.0),
            interval: entity.number_or("wait", 1.0),
            toggles: entity.has_flag(TOGGLES),
            loops: entity.has_flag(LOOPS),
            steps: entity.has_flag(STEPS),
            resets: entity.has_flag(RESETS),
            is_random: entity.has_flag(IS_RANDOM),
            finishes: entity.has_flag(FINISHES),
            starts_on: entity.has_flag(STARTS_ON),
        }
    }
}

//! The `sounds` key: which of our sounds each of Quake's numbers stands for. As in Quake, a number that a class does
//! not have is silent.

use halfspace_engine::level::{Entity, Revision};

use crate::protocol::{MoverSounds, Noise};
use crate::revision::RevisionQuestions;

/// The `sounds` of `entity`. Unlike most numbers, 0 differs from having none.
pub(super) fn sounds_number(entity: &Entity, revision: Revision) -> Option<i32> {
    entity.number("sounds").filter(|_| revision.reads_sounds_key()).map(|number| number as i32)
}

pub(super) fn door_sounds(number: Option<i32>) -> MoverSounds {
    match number {
        None | Some(2 | 4) => MoverSounds::Door,
        Some(1) => MoverSounds::Stone,
        Some(3) => MoverSounds::Lift,
        Some(_) => MoverSounds::Silent,
    }
}

pub(super) fn secret_door_sounds(number: Option<i32>) -> MoverSounds {
    match number {
        None | Some(1) => MoverSounds::Stone,
        Some(0 | 2 | 3) => MoverSounds::Door,
        Some(_) => MoverSounds::Silent,
    }
}

pub(super) fn lift_sounds(number: Option<i32>) -> MoverSounds {
    match number {
        None | Some(0 | 2) => MoverSounds::Lift,
        Some(1) => MoverSounds::Door,
        Some(_) => MoverSounds::Silent,
    }
}

pub(super) fn train_sounds(number: Option<i32>) -> MoverSounds {
    match number {
        None | Some(1) => MoverSounds::Lift,
        Some(_) => MoverSounds::Silent,
    }
}

pub(super) fn button_sound(number: Option<i32>) -> Option<Noise> {
    match number {
        None | Some(3) => Some(Noise::Button),
        Some(0) => Some(Noise::SteamButton),
        Some(1) => Some(Noise::ClunkButton),
        Some(2) => Some(Noise::ClickButton),
        Some(_) => None,
    }
}

pub(super) fn trigger_sound(number: Option<i32>) -> Option<Noise> {
    match number? {
        1 => Some(Noise::Secret),
        2 => Some(Noise::Beep),
        3 => Some(Noise::LargeSwitch),
        _ => None,
    }
}

pub(super) fn secret_sound(number: Option<i32>) -> Option<Noise> {
    if matches!(number, None | Some(0)) { Some(Noise::Secret) } else { trigger_sound(number) }
}

/// Rotators and conveyors never stop, so they are heard only if a mapper asks.
pub(super) fn machinery_sounds(number: Option<i32>) -> MoverSounds {
    match number {
        Some(1) => MoverSounds::Lift,
        Some(2) => MoverSounds::Door,
        Some(3) => MoverSounds::Stone,
        _ => MoverSounds::Silent,
    }
}

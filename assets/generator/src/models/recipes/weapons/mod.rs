//! The weapons' models: foundry tools put to other use. Each is built once, pointing along +x from the top of its grip,
//! and yields both a view model (`held`) and a pickup (`dropped`).

mod beam;
mod hands;
mod harpoon;
mod launcher;
mod mortar;
mod riveter;
mod shotgun;
mod weapon;
mod wrench;

use weapon::Weapon;

use crate::models::modelling::Rig;

fn all() -> [(&'static str, Weapon); 6] {
    [
        ("wrench", wrench::build()),
        ("shotgun", shotgun::build()),
        ("riveter", riveter::build()),
        ("mortar", mortar::build()),
        ("launcher", launcher::build()),
        ("beam", beam::build()),
    ]
}

pub(super) fn held() -> Vec<(&'static str, Rig)> {
    all().map(|(name, weapon)| (name, weapon.held())).into()
}

pub(super) fn dropped() -> Vec<(&'static str, Rig)> {
    all().map(|(name, weapon)| (name, weapon.dropped())).into()
}

/// The example mod's weapon, in hand and on the floor.
pub(super) fn example() -> [Rig; 2] {
    [harpoon::build().held(), harpoon::build().dropped()]
}

//! A recipe for each model. The origin of a standing model is on the floor below its middle, that of a projectile is at
//! its centre, and that of a held weapon (a view model) is at the eye.

mod items;
mod machines;
mod player;
mod projectiles;
mod props;
mod weapons;

use super::modelling::Rig;

/// Every model, by its path below `models/`.
pub(super) fn all() -> Vec<(String, Rig)> {
    let folders = [
        ("machines", machines::all()),
        ("players", vec![("diver", player::diver())]),
        ("held", weapons::held()),
        ("weapons", weapons::dropped()),
        ("projectiles", projectiles::all()),
        ("items", items::all()),
        ("props", props::all()),
    ];
    let filed = |(folder, rigs): (&'static str, Vec<(&'static str, Rig)>)| {
        rigs.into_iter().map(move |(name, rig)| (format!("{folder}/{name}"), rig))
    };
    folders.into_iter().flat_map(filed).collect()
}

/// The models of the example mod.
pub(super) fn example() -> Vec<(String, Rig)> {
    let [held, dropped] = weapons::example();
    let rigs = [("machines/stoker", machines::stoker::build()), ("held/harpoon", held), ("weapons/harpoon", dropped)];
    rigs.map(|(name, rig)| (name.to_owned(), rig)).into()
}

//! A recipe for each model. Whatever stands has its origin on the floor below its middle, whatever is shot has it
//! at its centre, and a weapon in hand has it at the eye.

mod items;
mod machines;
mod player;
mod projectiles;
mod props;
mod weapons;

use super::kit::Rig;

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

//! The sound recipes, a module for each output folder. A layer in a `mix` is (start in seconds, peak level, wave).

mod ambience;
mod impacts;
mod instruments;
mod items;
mod liquids;
mod loudness;
mod machines;
mod menus;
mod player;
mod weapons;
mod world;

use rayon::prelude::*;

use super::mastering::Mastered;

type Recipes = fn() -> Vec<Mastered>;

const FOLDERS: [(&str, Recipes); 10] = [
    ("sounds/weapons", weapons::all),
    ("sounds/impacts", impacts::all),
    ("sounds/machines", machines::all),
    ("sounds/player", player::all),
    ("sounds/items", items::all),
    ("sounds/world", world::all),
    ("sounds/liquids", liquids::all),
    ("sounds/menus", menus::all),
    ("sounds/ambience", ambience::all),
    ("music/instruments", instruments::all),
];

/// Each folder's path and its sounds.
pub(super) fn all() -> Vec<(&'static str, Vec<Mastered>)> {
    FOLDERS.par_iter().map(|(folder, recipes)| (*folder, recipes())).collect()
}

/// The same for the example mod.
pub(super) fn example() -> Vec<(&'static str, Vec<Mastered>)> {
    vec![("sounds/weapons", weapons::example()), ("sounds/machines", machines::example())]
}

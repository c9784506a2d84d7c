//! Every sound, a file for each folder. A layer in a `mix` reads: when it starts, how loud it peaks, what it is.

mod ambience;
mod impacts;
mod instruments;
mod items;
mod liquids;
mod machines;
mod menus;
mod player;
mod weapons;
mod world;

use rayon::prelude::*;

use super::master::Take;

// The ladder of loudness, in decibels. The files carry the mix, so the game plays each at a gain of 1.
const BLAST: f64 = -9.0;
const GUN: f64 = -12.0;
/// What the player must not miss: a machine's warning, a wound, a prize.
const ALERT: f64 = -15.0;
const ACTION: f64 = -19.0;
const DETAIL: f64 = -23.0;
/// What is heard all the time: footsteps and ambience.
const BACKGROUND: f64 = -27.0;

type Recipes = fn() -> Vec<Take>;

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
pub(super) fn all() -> Vec<(&'static str, Vec<Take>)> {
    FOLDERS.par_iter().map(|(folder, recipes)| (*folder, recipes())).collect()
}

/// The same for the example mod.
pub(super) fn example() -> Vec<(&'static str, Vec<Take>)> {
    vec![("sounds/weapons", weapons::example()), ("sounds/machines", machines::example())]
}

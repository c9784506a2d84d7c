//! The models: a [`kit`] of modelling operations, a recipe for each model, and sheets to judge them by.

mod kit;
mod recipes;
mod sheet;
#[cfg(test)]
mod tests;

use rayon::prelude::*;

use crate::Files;

pub(crate) fn files() -> Files {
    recipes::all().par_iter().map(|(name, rig)| (format!("models/{name}.glb"), rig.glb())).collect()
}

pub(crate) fn sheets() -> Files {
    sheet::draw(&files())
}

//! The models: a [`kit`] of modelling operations, a recipe for each model, and sheets to judge them by.

mod kit;
mod recipes;
mod sheet;
#[cfg(test)]
mod tests;

use rayon::prelude::*;

use crate::Files;

pub(crate) fn files() -> Files {
    encode(&recipes::all())
}

pub(crate) fn example_files() -> Files {
    encode(&recipes::example())
}

pub(crate) fn sheets() -> Files {
    sheet::draw(&files())
}

pub(crate) fn example_sheets() -> Files {
    sheet::draw(&example_files()).into_iter().map(|(name, bytes)| (format!("example-{name}"), bytes)).collect()
}

fn encode(rigs: &[(String, kit::Rig)]) -> Files {
    rigs.par_iter().map(|(name, rig)| (format!("models/{name}.glb"), rig.glb())).collect()
}

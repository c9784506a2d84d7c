//! Procedural models: the [`modelling`] operations, a recipe for each model, and contact sheets.

mod modelling;
mod preview;
mod recipes;
#[cfg(test)]
mod tests;

use rayon::prelude::*;

use crate::output::Files;

pub(crate) fn files() -> Files {
    encode(&recipes::all())
}

pub(crate) fn example_files() -> Files {
    encode(&recipes::example())
}

pub(crate) fn sheets() -> Files {
    preview::draw(&files())
}

pub(crate) fn example_sheets() -> Files {
    preview::draw(&example_files()).into_iter().map(|(name, bytes)| (format!("example-{name}"), bytes)).collect()
}

fn encode(rigs: &[(String, modelling::Rig)]) -> Files {
    rigs.par_iter().map(|(name, rig)| (format!("models/{name}.glb"), rig.to_glb())).collect()
}

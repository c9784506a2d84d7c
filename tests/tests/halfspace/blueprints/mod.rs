//! Blueprints, the levels that are scripts: the language, the kit, their commands and their reference.

mod commands;
mod kit;
mod language;
mod reference;
mod showroom;
mod thin_leaves;

use std::ops::ControlFlow;

use halfspace_engine::level::Level;
use halfspace_tools::{Error, LevelInput, Loaded, Options, SearchPaths};

/// Runs a blueprint that has no folder.
fn load(script: &str) -> Result<Loaded, Error> {
    match LevelInput::from_bytes("plan.rhai".into(), script.as_bytes(), SearchPaths::default())? {
        LevelInput::Source(loaded) => Ok(loaded),
        LevelInput::Compiled(_) => unreachable!("a script is no compiled level"),
    }
}

fn error_of(script: &str) -> String {
    load(script).err().unwrap_or_else(|| panic!("it was taken: {script}")).to_string()
}

/// Fast-compiles a blueprint, and asserts that there is no warning.
fn compile(script: &str) -> Level {
    let loaded = load(script).unwrap_or_else(|error| panic!("{error}\n{script}"));
    let mut options = Options::default();
    options.fast = true;
    let compiled = halfspace_tools::compile(&loaded, &options, &|_| ControlFlow::Continue(()));
    let compiled = compiled.unwrap_or_else(|error| panic!("{error}\n{script}"));
    assert_eq!([loaded.warnings(), &compiled.warnings].concat(), [], "{script}");
    compiled.level
}

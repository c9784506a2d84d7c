//! The Rhai interpreter, with the language's functions and its limits. A script can reach nothing else.

mod errors;
mod imports;
mod kit;
mod kit_program;
mod level;
mod name_clashes;
mod numbers;
mod painting;
mod restrictions;
mod session;
mod shapes;
mod values;

use std::rc::Rc;

use rhai::{Dynamic, Engine};
pub(super) use session::Session;

use super::budget::{MAX_CALL_DEPTH, MAX_ITEMS, MAX_NESTING, MAX_TEXT_BYTES, MAX_VARIABLES};
use super::map_builder::MapBuilder;
use super::solid::Shape;
use crate::source_map::{Location, Script, ScriptMessage};

/// Runs the session's first script.
pub(super) fn run(session: &Rc<Session>) -> Result<MapBuilder, ScriptMessage> {
    let engine = engine(session);
    let Script { path, text, .. } = session.scripts.borrow()[0].clone();
    let mut program = engine.compile(&text).map_err(|error| session.locate_error(error.into()))?;
    session.name_clashes.borrow_mut().check(&path, &text, &program).map_err(|cause| (Location::START, cause))?;
    engine.run_ast(program.set_source(path)).map_err(|error| session.locate_error(*error))?;
    kit::run_deferred(&engine, session)?;
    Ok(session.builder.take())
}

fn engine(session: &Rc<Session>) -> Engine {
    let mut engine = Engine::new();
    engine.set_max_call_levels(MAX_CALL_DEPTH).set_max_expr_depths(MAX_NESTING, MAX_NESTING);
    engine.set_max_array_size(MAX_ITEMS).set_max_map_size(MAX_ITEMS).set_max_string_size(MAX_TEXT_BYTES);
    engine.set_max_variables(MAX_VARIABLES).set_fail_on_invalid_map_property(true);
    restrictions::restrict(&mut engine);

    let counted = session.clone();
    engine.on_progress(move |_| counted.budget.spend_operations(1).err().map(Dynamic::from));
    let printer = session.clone();
    let debugger = session.clone();
    engine.on_print(move |text| printer.print(Location::START, text));
    engine.on_debug(move |text, path, position| {
        debugger.print(debugger.caller.get().unwrap_or_else(|| debugger.location_at(path, position)), text);
    });

    engine.set_module_resolver(imports::Importer::new(session));
    engine.register_type_with_name::<Shape>("shape");
    for register in [numbers::register, shapes::register, painting::register, level::register, kit::register] {
        register(&mut engine, session);
    }
    engine
}

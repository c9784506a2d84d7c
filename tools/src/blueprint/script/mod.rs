//! The Rhai interpreter, with the language's functions and its limits. A script can reach nothing else.

mod context;
mod errors;
mod imports;
mod kit;
mod kit_program;
mod level;
mod name_clashes;
mod numbers;
mod painting;
mod restrictions;
mod shapes;
mod values;

use std::rc::Rc;

pub(super) use context::ScriptContext;
use rhai::{Dynamic, Engine};

use super::budget::{MAX_CALL_DEPTH, MAX_ITEMS, MAX_NESTING, MAX_TEXT_BYTES, MAX_VARIABLES};
use super::map_builder::MapBuilder;
use super::solid::Shape;
use crate::source_map::{Location, Script, ScriptMessage};

/// Runs the blueprint, which is the context's first script.
pub(super) fn run(context: &Rc<ScriptContext>) -> Result<MapBuilder, ScriptMessage> {
    let engine = engine(context);
    let Script { path, text, .. } = context.scripts.borrow()[0].clone();
    let mut program = engine.compile(&text).map_err(|error| context.locate_error(error.into()))?;
    context.name_clashes.borrow_mut().check(&path, &text, &program).map_err(|cause| (Location::START, cause))?;
    engine.run_ast(program.set_source(path)).map_err(|error| context.locate_error(*error))?;
    kit::run_deferred(&engine, context)?;
    Ok(context.builder.take())
}

fn engine(context: &Rc<ScriptContext>) -> Engine {
    let mut engine = Engine::new();
    engine.set_max_call_levels(MAX_CALL_DEPTH).set_max_expr_depths(MAX_NESTING, MAX_NESTING);
    engine.set_max_array_size(MAX_ITEMS).set_max_map_size(MAX_ITEMS).set_max_string_size(MAX_TEXT_BYTES);
    engine.set_max_variables(MAX_VARIABLES).set_fail_on_invalid_map_property(true);
    restrictions::restrict(&mut engine);

    let counted = context.clone();
    engine.on_progress(move |_| counted.budget.spend_operations(1).err().map(Dynamic::from));
    let printer = context.clone();
    let debugger = context.clone();
    engine.on_print(move |text| printer.print(Location::START, text));
    engine.on_debug(move |text, path, position| {
        debugger.print(debugger.caller.get().unwrap_or_else(|| debugger.location_at(path, position)), text);
    });

    engine.set_module_resolver(imports::Importer::new(context));
    engine.register_type_with_name::<Shape>("shape");
    for register in [numbers::register, shapes::register, painting::register, level::register, kit::register] {
        register(&mut engine, context);
    }
    engine
}

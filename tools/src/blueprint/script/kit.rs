//! The kit's bindings. A blueprint calls the kit through native wrapper functions that record the calling line, so that
//! whatever the kit makes or refuses is reported at the user's line.

use std::rc::Rc;

use halfspace_engine::text::decode_text;
use rhai::{AST, CallFnOptions, Dynamic, Engine, EvalAltResult, FnAccess, FnPtr, Module, NativeCallContext, Scope};

use super::context::{DeferredCall, ScriptContext, beside, define};
use super::errors::RhaiResult;
use super::kit_program::Kit;
use crate::source_map::ScriptMessage;

impl Kit {
    /// Compiles the kit. A file in `kit/` beside the blueprint overrides the built-in file of the same name.
    fn load(engine: &Engine, context: &ScriptContext) -> Result<Self, String> {
        let main = context.scripts.borrow()[0].path.clone();
        let mut kit = Self { program: AST::empty(), files: Vec::new() };
        let mut lines = 0;
        let mut overrides = AST::empty();
        for (file, built_in) in halfspace_assets::files("kit") {
            let file = format!("kit/{file}");
            let own = context.read(&beside(&main, &file)?)?;
            let is_override = own.is_some();
            let text = own.unwrap_or_else(|| decode_text(built_in));
            kit.files.push((file, lines));
            let program =
                engine.compile("\n".repeat(lines) + text.as_str()).map_err(|error| kit.explain(error.into()))?;
            if is_override {
                overrides.combine(program);
            } else {
                kit.program.combine(program);
            }
            lines += text.lines().count() + 1;
        }
        // Last, so that a function that a later kit adds never replaces the user's own of that name.
        kit.program.combine(overrides);
        Ok(kit)
    }

    fn call(
        &self,
        context: &ScriptContext,
        call: &NativeCallContext,
        name: &str,
        values: Vec<Dynamic>,
    ) -> RhaiResult<Dynamic> {
        if context.caller.get().is_some() {
            return Err("the kit cannot import itself".into());
        }
        context.caller.set(Some(context.location(call)));
        let options = CallFnOptions::new().eval_ast(false);
        let result = call.engine().call_fn_with_options(options, &mut Scope::new(), &self.program, name, values);
        context.caller.set(None);
        result.map_err(|error| {
            let cause = format!("kit::{name}: {}", self.explain(*error));
            EvalAltResult::ErrorRuntime(cause.into(), call.call_position()).into()
        })
    }
}

/// What `import "kit"` gives: a native function for each of the kit's own that is not private.
pub(super) fn module(engine: &Engine, context: &Rc<ScriptContext>) -> RhaiResult<Module> {
    let known = context.kit.borrow().clone();
    let kit = known.map_or_else(|| Kit::load(engine, context).map(Rc::new), Ok)?;
    context.kit.replace(Some(kit.clone()));
    let mut module = Module::new();
    for function in kit.program.iter_functions().filter(|function| function.access == FnAccess::Public) {
        let kit = kit.clone();
        let context = context.clone();
        let name = function.name.to_owned();
        macro_rules! wrapper {
            ($($value:ident)*) => {
                module.set_native_fn(function.name, move |call: NativeCallContext, $($value: Dynamic),*| {
                    kit.call(&context, &call, &name, vec![$($value),*])
                })
            };
        }
        match function.params.len() {
            0 => wrapper!(),
            1 => wrapper!(a),
            2 => wrapper!(a b),
            3 => wrapper!(a b c),
            4 => wrapper!(a b c d),
            5 => wrapper!(a b c d e),
            6 => wrapper!(a b c d e f),
            _ => continue,
        };
    }
    module.build_index();
    Ok(module)
}

pub(super) fn register(engine: &mut Engine, context: &Rc<ScriptContext>) {
    define!(engine, context, "afterwards", |callback: FnPtr| -> () {
        let location = context.caller.get().ok_or("only the kit can leave work for afterwards")?;
        context.deferred.borrow_mut().push_back(DeferredCall { callback, frame: context.frame.get(), location });
        Ok(())
    });
}

/// Runs the kit's deferred calls, in the order in which they were made.
pub(super) fn run_deferred(engine: &Engine, context: &ScriptContext) -> Result<(), ScriptMessage> {
    let Some(kit) = context.kit.borrow().clone() else { return Ok(()) };
    let next = || context.deferred.borrow_mut().pop_front();
    while let Some(DeferredCall { callback, frame, location }) = next() {
        context.frame.set(frame);
        context.caller.set(Some(location));
        drop(callback.call::<Dynamic>(engine, &kit.program, ()).map_err(|error| (location, kit.explain(*error)))?);
    }
    Ok(())
}

//! The kit's files run as one program. A blueprint calls it through a front of native functions, which note the line
//! that called, so that whatever the kit makes or refuses is traced to its user.

use std::rc::Rc;

use glam::DAffine3;
use rhai::{AST, CallFnOptions, Dynamic, Engine, EvalAltResult, FnAccess, FnPtr, Module, NativeCallContext, Scope};

use super::{Answer, Session, blame, define, imports};
use crate::blueprint::origins::{Fault, Site};
use crate::blueprint::solid::Made;
use crate::blueprint::spelling::nearest;
use halfspace_engine::text::decode_text;

pub(super) struct Kit {
    program: AST,
    /// Each file with the number of lines before it: they are numbered on through all the files.
    files: Vec<(String, usize)>,
}

/// A part of the kit's work that waits until all is carved.
pub(super) struct Postponed {
    work: FnPtr,
    frame: DAffine3,
    site: Site,
}

impl Kit {
    /// Each built-in file gives way to one of the same name in `kit/` beside the blueprint.
    fn load(engine: &Engine, session: &Session) -> Made<Self> {
        let main = session.scripts.borrow()[0].path.clone();
        let (mut kit, mut lines) = (Self { program: AST::empty(), files: Vec::new() }, 0);
        for (file, built_in) in halfspace_assets::files("kit") {
            let file = format!("kit/{file}");
            let text = session.read(&imports::beside(&main, &file)?)?.unwrap_or_else(|| decode_text(built_in));
            kit.files.push((file, lines));
            let program =
                engine.compile("\n".repeat(lines) + text.as_str()).map_err(|error| kit.explain(error.into()))?;
            kit.program.combine(program);
            lines += text.lines().count() + 1;
        }
        Ok(kit)
    }

    /// The function that a failed `call`, such as `kit::rooom (array)`, misspells.
    pub(super) fn meant_by(&self, call: &str) -> Option<String> {
        let written = call.split(' ').next()?;
        let public = self.program.iter_functions().filter(|function| function.access == FnAccess::Public);
        let meant = nearest(written.rsplit(':').next()?, public.map(|function| function.name))?;
        (!written.ends_with(&format!("::{meant}"))).then(|| meant.to_owned())
    }

    /// What the kit throws is meant for its user. Anything else also says where in the kit it happened.
    fn explain(&self, error: EvalAltResult) -> String {
        let is_thrown =
            matches!(error.unwrap_inner(), EvalAltResult::ErrorRuntime(..) | EvalAltResult::ErrorTerminated(..));
        let (_, position, cause) = blame::unwind(error);
        let line = position.line().filter(|_| !is_thrown).unwrap_or(0);
        match self.files.iter().rfind(|(_, before)| *before < line) {
            Some((file, before)) => format!("{cause} (in {file}:{})", line - before),
            None => cause,
        }
    }

    fn call(&self, session: &Session, call: &NativeCallContext, name: &str, values: Vec<Dynamic>) -> Answer<Dynamic> {
        if session.caller.get().is_some() {
            return Err("the kit cannot import itself".into());
        }
        session.caller.set(Some(session.site(call)));
        let options = CallFnOptions::new().eval_ast(false);
        let answer = call.engine().call_fn_with_options(options, &mut Scope::new(), &self.program, name, values);
        session.caller.set(None);
        answer.map_err(|error| {
            let cause = format!("kit::{name}: {}", self.explain(*error));
            EvalAltResult::ErrorRuntime(cause.into(), call.call_position()).into()
        })
    }
}

/// What `import "kit"` gives: a native function for each of the kit's own that is not private.
pub(super) fn module(engine: &Engine, session: &Rc<Session>) -> Answer<Module> {
    let known = session.kit.borrow().clone();
    let kit = known.map_or_else(|| Kit::load(engine, session).map(Rc::new), Ok)?;
    session.kit.replace(Some(kit.clone()));
    let mut module = Module::new();
    for function in kit.program.iter_functions().filter(|function| function.access == FnAccess::Public) {
        let (kit, session, name) = (kit.clone(), session.clone(), function.name.to_owned());
        macro_rules! front {
            ($($value:ident)*) => {
                module.set_native_fn(function.name, move |call: NativeCallContext, $($value: Dynamic),*| {
                    kit.call(&session, &call, &name, vec![$($value),*])
                })
            };
        }
        match function.params.len() {
            0 => front!(),
            1 => front!(a),
            2 => front!(a b),
            3 => front!(a b c),
            4 => front!(a b c d),
            5 => front!(a b c d e),
            6 => front!(a b c d e f),
            _ => continue,
        };
    }
    module.build_index();
    Ok(module)
}

pub(super) fn register(engine: &mut Engine, session: &Rc<Session>) {
    define!(engine, session, "afterwards", |work: FnPtr| -> () {
        let site = session.caller.get().ok_or("only the kit can leave work for afterwards")?;
        session.postponed.borrow_mut().push_back(Postponed { work, frame: session.frame.get(), site });
        Ok(())
    });
}

/// Does what the kit left for afterwards, in the order in which it was left.
pub(super) fn finish(engine: &Engine, session: &Session) -> Result<(), Fault> {
    let Some(kit) = session.kit.borrow().clone() else { return Ok(()) };
    let next = || session.postponed.borrow_mut().pop_front();
    while let Some(Postponed { work, frame, site }) = next() {
        session.frame.set(frame);
        session.caller.set(Some(site));
        drop(work.call::<Dynamic>(engine, &kit.program, ()).map_err(|error| (site, kit.explain(*error)))?);
    }
    Ok(())
}

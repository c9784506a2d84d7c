//! The resolver for `import`: a script beside the importing one, or else the kit. No path leads out of the mod.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;

use rhai::{Engine, EvalAltResult, Module, ModuleResolver, Position, Scope};

use super::context::{ScriptContext, beside};
use super::errors::RhaiResult;
use super::kit;

pub(super) struct Importer {
    context: Rc<ScriptContext>,
    /// By path. A script that is still running has no module yet.
    modules: RefCell<BTreeMap<String, Option<Rc<Module>>>>,
}

impl Importer {
    pub(super) fn new(context: &Rc<ScriptContext>) -> Self {
        let running = (context.scripts.borrow()[0].path.clone(), None);
        Self { context: context.clone(), modules: RefCell::new([running].into()) }
    }

    fn import(&self, engine: &Engine, importer: Option<&str>, name: &str) -> RhaiResult<Rc<Module>> {
        let main = self.context.scripts.borrow()[0].path.clone();
        let path = beside(importer.unwrap_or(&main), &format!("{}.rhai", name.strip_suffix(".rhai").unwrap_or(name)))?;
        if let Some(module) = self.modules.borrow().get(&path) {
            return Ok(module.clone().ok_or_else(|| format!("`{path}` imports itself"))?);
        }
        let module = match self.context.read(&path)? {
            Some(text) => {
                self.modules.borrow_mut().insert(path.clone(), None);
                let within = |error| EvalAltResult::ErrorInModule(path.clone(), error, Position::NONE);
                let mut program = engine.compile(&text).map_err(|error| within(error.into()))?;
                self.context.name_clashes.borrow_mut().check(&path, &text, &program)?;
                Module::eval_ast_as_new(Scope::new(), program.set_source(&*path), engine).map_err(within)?
            }
            None if name == "kit" => kit::module(engine, &self.context)?,
            None => return Err(format!("there is no `{path}` to import").into()),
        };
        let module = Rc::new(module);
        self.modules.borrow_mut().insert(path, Some(module.clone()));
        Ok(module)
    }
}

impl ModuleResolver for Importer {
    fn resolve(
        &self,
        engine: &Engine,
        importer: Option<&str>,
        name: &str,
        position: Position,
    ) -> RhaiResult<Rc<Module>> {
        self.import(engine, importer, name).map_err(|mut error| {
            error.set_position(position);
            error
        })
    }
}

//! `import`: a script beside the one that asks, or else the kit. No path leads out of the mod.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;

use rhai::{Engine, EvalAltResult, Module, ModuleResolver, Position, Scope};

use super::{Answer, Session, kit};
use crate::blueprint::budget::admit_script;
use crate::blueprint::origins::Script;
use crate::blueprint::solid::Made;
use halfspace_engine::text::decode_text;

pub(super) struct Importer {
    session: Rc<Session>,
    /// By path. One that is still being run has no module yet.
    modules: RefCell<BTreeMap<String, Option<Rc<Module>>>>,
}

impl Importer {
    pub(super) fn new(session: &Rc<Session>) -> Self {
        let running = (session.scripts.borrow()[0].path.clone(), None);
        Self { session: session.clone(), modules: RefCell::new([running].into()) }
    }

    fn import(&self, engine: &Engine, importer: Option<&str>, name: &str) -> Answer<Rc<Module>> {
        let main = self.session.scripts.borrow()[0].path.clone();
        let path = beside(importer.unwrap_or(&main), &format!("{}.rhai", name.strip_suffix(".rhai").unwrap_or(name)))?;
        if let Some(module) = self.modules.borrow().get(&path) {
            return Ok(module.clone().ok_or_else(|| format!("`{path}` imports itself"))?);
        }
        let module = match self.session.read(&path)? {
            Some(text) => {
                self.modules.borrow_mut().insert(path.clone(), None);
                let within = |error| EvalAltResult::ErrorInModule(path.clone(), error, Position::NONE);
                let mut program = engine.compile(&text).map_err(|error| within(error.into()))?;
                self.session.namesakes.borrow_mut().admit(&path, &text, &program)?;
                Module::eval_ast_as_new(Scope::new(), program.set_source(&*path), engine).map_err(within)?
            }
            None if name == "kit" => kit::module(engine, &self.session)?,
            None => return Err(format!("there is no `{path}` to import").into()),
        };
        let module = Rc::new(module);
        self.modules.borrow_mut().insert(path, Some(module.clone()));
        Ok(module)
    }
}

impl ModuleResolver for Importer {
    fn resolve(&self, engine: &Engine, importer: Option<&str>, name: &str, position: Position) -> Answer<Rc<Module>> {
        self.import(engine, importer, name).map_err(|mut error| {
            error.set_position(position);
            error
        })
    }
}

impl Session {
    /// The text of the script at `path`, which messages can then quote.
    pub(super) fn read(&self, path: &str) -> Made<Option<String>> {
        let wanted = path.to_owned();
        let found = self.errands.run(move |home| home.read(&wanted)).unwrap_or(Ok(None));
        let Some((name, bytes)) = found.map_err(|cause| format!("`{path}`: {cause}"))? else { return Ok(None) };
        let mut scripts = self.scripts.borrow_mut();
        admit_script(scripts.len(), &bytes)?;
        let text = decode_text(&bytes);
        scripts.push(Script { path: path.into(), name, text: text.clone() });
        Ok(Some(text))
    }
}

/// The path of `name` as seen from the script at `from`.
pub(super) fn beside(from: &str, name: &str) -> Made<String> {
    let outside = || format!("`{name}` is outside the blueprint's folder");
    if name.starts_with(['/', '\\']) || name.contains(':') {
        return Err(outside());
    }
    let mut parts: Vec<&str> = from.split('/').collect();
    parts.pop();
    for part in name.split(['/', '\\']) {
        match part {
            "" | "." => {}
            ".." => drop(parts.pop().ok_or_else(outside)?),
            part => parts.push(part),
        }
    }
    Ok(parts.join("/"))
}

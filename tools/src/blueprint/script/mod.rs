//! The Rhai interpreter, with the language's functions and its limits. A script can reach nothing else.

mod blame;
mod imports;
mod kit;
mod level;
mod namesakes;
mod numbers;
mod painting;
mod shapes;
mod standard;
mod values;

use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, VecDeque};
use std::rc::Rc;

use glam::DAffine3;
use rhai::{Dynamic, Engine, EvalAltResult, NativeCallContext, Position};

use super::budget::Budget;
use super::draft::Draft;
use super::home::Errands;
use super::origins::{Fault, Script, Site};
use super::solid::{Piece, Shape};

/// Calls within calls. The kit needs about a dozen.
const MAX_CALL_DEPTH: usize = 64;
/// Brackets within brackets.
const MAX_NESTING: usize = 96;
/// Items in an array or a map, counting those of what it holds.
const MAX_ITEMS: usize = 4096;
/// Bytes of text in a value.
const MAX_TEXT_BYTES: usize = 16 << 10;
/// Variables in sight at once.
const MAX_VARIABLES: usize = 2048;
/// Lines that `print` and `debug` may show.
const MAX_PRINTED: usize = 100;

/// What a function of the language returns.
type Answer<T> = Result<T, Box<EvalAltResult>>;

/// All that the language's functions share during one run.
pub(super) struct Session {
    pub budget: Budget,
    pub scripts: RefCell<Vec<Script>>,
    pub printed: RefCell<Vec<Fault>>,
    pub errands: Errands,
    draft: RefCell<Draft>,
    /// Where `place` has put the origin.
    frame: Cell<DAffine3>,
    /// While the kit runs, the line of the user's that called it.
    caller: Cell<Option<Site>>,
    marks: RefCell<BTreeMap<String, Vec<Rc<Piece>>>>,
    kit: RefCell<Option<Rc<kit::Kit>>>,
    postponed: RefCell<VecDeque<kit::Postponed>>,
    names_given: Cell<u32>,
    namesakes: RefCell<namesakes::Namesakes>,
}

impl Session {
    pub(super) fn new(script: Script, errands: Errands) -> Rc<Self> {
        let (budget, printed, draft, frame, caller, marks, kit, postponed, names_given, namesakes) = Default::default();
        let scripts = RefCell::new(vec![script]);
        Rc::new(Self {
            budget,
            scripts,
            printed,
            errands,
            draft,
            frame,
            caller,
            marks,
            kit,
            postponed,
            names_given,
            namesakes,
        })
    }

    /// The user's line that a call is made for.
    fn site(&self, call: &NativeCallContext) -> Site {
        self.caller.get().unwrap_or_else(|| self.site_at(call.call_source(), call.call_position()))
    }

    fn site_at(&self, path: Option<&str>, position: Position) -> Site {
        let script = self.scripts.borrow().iter().position(|script| Some(&*script.path) == path);
        Site { script: script.unwrap_or(0), line: position.line().unwrap_or(1) as u32 }
    }

    fn print(&self, site: Site, text: &str) {
        let mut printed = self.printed.borrow_mut();
        if printed.len() < MAX_PRINTED {
            printed.push((site, text.to_owned()));
        }
    }
}

/// Registers a function that has a share of the session, and may fail with a message.
macro_rules! define {
    ($engine:ident, $session:ident, $name:expr, |$($argument:ident: $kind:ty),*| -> $result:ty { $($body:tt)* }) => {{
        let $session = $session.clone();
        $engine.register_fn($name, move |$($argument: $kind),*| -> $crate::blueprint::script::Answer<$result> { $($body)* });
    }};
}
use define;

/// Runs the session's first script.
pub(super) fn run(session: &Rc<Session>) -> Result<Draft, Fault> {
    let engine = engine(session);
    let Script { path, text, .. } = session.scripts.borrow()[0].clone();
    let mut program = engine.compile(&text).map_err(|error| blame::fault(session, error.into()))?;
    session.namesakes.borrow_mut().admit(&path, &text, &program).map_err(|cause| (Site::START, cause))?;
    engine.run_ast(program.set_source(path)).map_err(|error| blame::fault(session, *error))?;
    kit::finish(&engine, session)?;
    Ok(session.draft.take())
}

fn engine(session: &Rc<Session>) -> Engine {
    let mut engine = Engine::new();
    engine.set_max_call_levels(MAX_CALL_DEPTH).set_max_expr_depths(MAX_NESTING, MAX_NESTING);
    engine.set_max_array_size(MAX_ITEMS).set_max_map_size(MAX_ITEMS).set_max_string_size(MAX_TEXT_BYTES);
    engine.set_max_variables(MAX_VARIABLES).set_fail_on_invalid_map_property(true);
    standard::restrict(&mut engine);

    let counted = session.clone();
    engine.on_progress(move |_| counted.budget.operate(1).err().map(Dynamic::from));
    let (printer, debugger) = (session.clone(), session.clone());
    engine.on_print(move |text| printer.print(Site::START, text));
    engine.on_debug(move |text, path, position| {
        debugger.print(debugger.caller.get().unwrap_or_else(|| debugger.site_at(path, position)), text);
    });

    engine.set_module_resolver(imports::Importer::new(session));
    engine.register_type_with_name::<Shape>("shape");
    for register in [numbers::register, shapes::register, painting::register, level::register, kit::register] {
        register(&mut engine, session);
    }
    engine
}

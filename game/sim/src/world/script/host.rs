//! Runs scripts, and gives their functions the World.
//!
//! The interpreter cannot be shared between threads and its functions cannot borrow, so each thread has its own, and
//! the World is swapped into it for the length of a call. No state carries over from one call to the next.

use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::sync::Arc;

use glam::DVec3;
use halfspace_engine::geometry::MAX_COORDINATE;
use halfspace_engine::text::did_you_mean;
use rhai::{CallFnOptions, Dynamic, Engine, Scope};
use scoped_tls::scoped_thread_local;
use smallvec::SmallVec;

use super::{actions, feedback, properties, queries};
use crate::entity_ref::EntityRef;
use crate::protocol::{Event, ScriptKind};
use crate::rules::{Row, Table};
use crate::scenario::{Scenario, sanitise_message};
use crate::scripting::limits::{MAX_HOOK_STEPS, MAX_TICK_STEPS};
use crate::scripting::{Data, Fault, Handle, Hook, Program, RhaiResult, base_engine, check_variable};
use crate::world::World;

/// What a call costs before its first step, and what a line of `print` does.
const CALL_STEPS: u64 = 10;
const PRINT_STEPS: u64 = 500;
/// Rhai drops the line from an error that a script cannot catch. So a spent budget is first an ordinary error, at the next
/// variable or function of the game, and ends the call for certain only this many steps later.
const GRACE_STEPS: u64 = 100;

/// Defines a function of the language. Its body has the [`Host`], and gives a `Result` whose error is a `String`.
macro_rules! define {
    ($engine:ident, $name:expr, |$host:ident $(, $argument:ident: $type:ty)*| $body:expr) => {
        $engine.register_fn($name, move |$($argument: $type),*| super::host::with_host(|$host| $body))
    };
}
pub(super) use define;

/// The game, as a script's functions have it.
pub(super) struct Host<'a> {
    pub(super) world: &'a mut World,
    pub(super) scenario: &'a Scenario,
    /// The running script; none for a line of the console.
    pub(super) script: Option<ScriptKind>,
}

struct Runtime {
    engine: Engine,
    /// The game's World during a call, and otherwise an empty one.
    world: RefCell<World>,
    running: RefCell<Option<(ScriptKind, Rc<Program>)>>,
    /// The call's steps: those of the interpreter, and those that the game's functions have charged.
    interpreted: Cell<u64>,
    charged: Cell<u64>,
    /// The steps that the tick had left before the call.
    allowance: Cell<u64>,
    /// Each script that is in use, by the address of its text.
    programs: RefCell<Vec<(Arc<str>, Rc<Program>)>>,
}

thread_local! {
    static RUNTIME: Runtime = Runtime::new();
}
scoped_thread_local!(static SCENARIO: Scenario);

pub(super) fn call_hook(
    world: &mut World,
    scenario: &Scenario,
    script: ScriptKind,
    hook: Hook,
    me: Handle,
    arguments: &[Data],
) -> Result<Dynamic, Fault> {
    RUNTIME.with(|runtime| {
        let program = runtime.program(&scenario.rules().scripts()[script.index()].text)?;
        let arguments: SmallVec<[Dynamic; 4]> =
            [Dynamic::from(me)].into_iter().chain(arguments.iter().map(Data::to_dynamic)).collect();
        runtime.running.replace(Some((script, Rc::clone(&program))));
        let result = runtime.run(world, scenario, |engine| {
            let options = CallFnOptions::new().eval_ast(false);
            engine.call_fn_with_options(options, &mut Scope::new(), &program.ast, hook.name(), arguments.into_vec())
        });
        result.map_err(
            |fault| if fault.line == 0 { Fault { line: program.line_of(hook.name()), ..fault } } else { fault },
        )
    })
}

/// Runs a line of the console, and returns its value as text.
pub(super) fn evaluate(world: &mut World, scenario: &Scenario, me: Handle, line: &str) -> Result<String, Fault> {
    let ast = Program::compile_line(line)?;
    let mut scope = Scope::new();
    scope.push("me", me);
    RUNTIME.with(|runtime| {
        runtime.run(world, scenario, |engine| {
            let value: Dynamic = engine.eval_ast_with_scope(&mut scope, &ast)?;
            engine.eval_expression_with_scope(scope.push_dynamic("value", value), "value.to_string()")
        })
    })
}

pub(super) fn with_host<T>(work: impl FnOnce(&mut Host) -> Result<T, String>) -> RhaiResult<T> {
    RUNTIME.with(|runtime| {
        runtime.check_budget(0)?;
        let script = runtime.running.borrow().as_ref().map(|(script, _)| *script);
        SCENARIO.with(|scenario| Ok(work(&mut Host { world: &mut runtime.world.borrow_mut(), scenario, script })?))
    })
}

impl Runtime {
    fn new() -> Self {
        let mut engine = base_engine();
        for register in [properties::register, queries::register, actions::register, feedback::register] {
            register(&mut engine);
        }
        engine.set_max_operations(0).on_progress(|steps| {
            RUNTIME.with(|runtime| {
                runtime.interpreted.set(steps);
                runtime.check_budget(GRACE_STEPS).err().map(Dynamic::from)
            })
        });
        engine.on_print(|text| {
            _ = with_host(|host| {
                host.charge(PRINT_STEPS);
                host.world.events.push(Event::Printed { text: sanitise_message(text) });
                Ok(())
            });
        });
        // Rhai's functions see no constant of their script. An index of 0 is a name that is no local variable.
        #[expect(deprecated, reason = "Rhai marks it so because it may change, and not because it is to go")]
        engine.on_var(|name, index, context| {
            check_variable(name, &context)?;
            RUNTIME.with(|runtime| {
                runtime.check_budget(0)?;
                Ok(if index == 0 { runtime.constant(name) } else { None })
            })
        });

        Self {
            engine,
            world: RefCell::new(World::empty()),
            running: RefCell::default(),
            interpreted: Cell::default(),
            charged: Cell::default(),
            allowance: Cell::default(),
            programs: RefCell::default(),
        }
    }

    fn run<T>(
        &self,
        world: &mut World,
        scenario: &Scenario,
        work: impl FnOnce(&Engine) -> RhaiResult<T>,
    ) -> Result<T, Fault> {
        self.interpreted.set(0);
        self.charged.set(CALL_STEPS);
        self.allowance.set(MAX_TICK_STEPS.saturating_sub(world.script_queue.steps));
        std::mem::swap(world, &mut self.world.borrow_mut());
        let result = SCENARIO.set(scenario, || work(&self.engine));
        std::mem::swap(world, &mut self.world.borrow_mut());
        self.running.take();
        world.script_queue.steps += self.interpreted.get() + self.charged.get();
        result.map_err(|error| Fault::of(*error))
    }

    fn check_budget(&self, grace: u64) -> Result<(), String> {
        let spent = (self.interpreted.get() + self.charged.get()).saturating_sub(grace);
        if spent > MAX_HOOK_STEPS {
            Err(Fault::too_many_steps())
        } else if spent > self.allowance.get() {
            Err(format!("this tick's scripts pass the limit of {MAX_TICK_STEPS} steps"))
        } else {
            Ok(())
        }
    }

    fn constant(&self, name: &str) -> Option<Dynamic> {
        self.running.borrow().as_ref()?.1.constants.get(name).cloned()
    }

    fn program(&self, text: &Arc<str>) -> Result<Rc<Program>, Fault> {
        let mut programs = self.programs.borrow_mut();
        if let Some((_, program)) = programs.iter().find(|(known, _)| Arc::ptr_eq(known, text)) {
            return Ok(Rc::clone(program));
        }
        let program = Rc::new(Program::compile(text)?);
        programs.retain(|(known, _)| Arc::strong_count(known) > 1);
        programs.push((Arc::clone(text), Rc::clone(&program)));
        Ok(program)
    }
}

impl Host<'_> {
    /// Counts work that the game does for a script as this many steps.
    pub(super) fn charge(&self, steps: u64) {
        RUNTIME.with(|runtime| runtime.charged.set(runtime.charged.get() + steps));
    }

    /// The entity that gets the credit for what `by`, an entity or `()`, does. A projectile's owner does.
    pub(super) fn credited(&self, by: &Dynamic) -> Result<EntityRef, String> {
        Ok(match optional_entity(by)? {
            None => EntityRef::World,
            Some(handle) => {
                let owner = if let Handle::Thing(id) = handle { self.world.projectile_owner(id) } else { None };
                owner.unwrap_or_else(|| self.world.entity_ref_of(self.scenario, handle))
            }
        })
    }

    /// The error for a function or a property that `handle` does not have.
    pub(super) fn lacks(&self, handle: Handle, what: &str) -> String {
        let entity = self.world.describe(self.scenario, handle);
        if self.world.exists(self.scenario, handle) {
            format!("{entity} has no {what}")
        } else {
            format!("{entity} is gone, so it has no {what}; test `exists` first")
        }
    }
}

pub(super) fn optional_entity(value: &Dynamic) -> Result<Option<Handle>, String> {
    match value.read_lock::<Handle>() {
        Some(handle) => Ok(Some(*handle)),
        None if value.is_unit() => Ok(None),
        None => Err(format!("expected an entity or `()`, but found `{value}`")),
    }
}

/// An entity, or `()`.
pub(super) fn to_dynamic(handle: Option<Handle>) -> Dynamic {
    Data::from(handle).to_dynamic()
}

/// `vector`, if it is safe as a place or a velocity.
pub(super) fn bounded(vector: DVec3) -> Result<DVec3, String> {
    let is_safe = vector.abs().cmple(DVec3::splat(MAX_COORDINATE)).all();
    if is_safe { Ok(vector) } else { Err(format!("the vector {vector} is not within ±{MAX_COORDINATE}")) }
}

pub(super) fn row_named<R: Row>(table: &Table<R>, name: &str) -> Result<R::Kind, String> {
    table.find(name).ok_or_else(|| {
        format!("there is no `[{}.{name}]`{}", R::TABLE, did_you_mean(name, table.iter().map(|(_, row)| row.name())))
    })
}

//! The script context: the state of one run of a blueprint, which all the script functions share.

use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, VecDeque};
use std::rc::Rc;

use glam::DAffine3;
use halfspace_engine::text::decode_text;
use rhai::{EvalAltResult, FnPtr, NativeCallContext, Position};

use super::errors;
use super::kit_program::Kit;
use super::name_clashes::NameClashes;
use crate::blueprint::budget::{Budget, MAX_PRINTED, check_script};
use crate::blueprint::file_access::FileChannel;
use crate::blueprint::map_builder::MapBuilder;
use crate::blueprint::solid::Piece;
use crate::source_map::{Location, Script, ScriptMessage};

pub(crate) struct ScriptContext {
    pub budget: Budget,
    /// The blueprint first, then each file that it has read.
    pub scripts: RefCell<Vec<Script>>,
    /// The output of `print` and `debug`.
    pub printed: RefCell<Vec<ScriptMessage>>,
    pub file_channel: FileChannel,
    pub(super) builder: RefCell<MapBuilder>,
    /// The coordinate frame that `place` has set.
    pub(super) frame: Cell<DAffine3>,
    /// While the kit runs, the user's line that called it.
    pub(super) caller: Cell<Option<Location>>,
    pub(super) marks: RefCell<BTreeMap<String, Vec<Rc<Piece>>>>,
    pub(super) kit: RefCell<Option<Rc<Kit>>>,
    pub(super) deferred: RefCell<VecDeque<DeferredCall>>,
    /// How many names `unique` has returned.
    pub(super) names_given: Cell<u32>,
    pub(super) name_clashes: RefCell<NameClashes>,
}

/// A call that the kit has left, with `afterwards`, until the script has ended and all is carved.
pub(super) struct DeferredCall {
    pub callback: FnPtr,
    pub frame: DAffine3,
    pub location: Location,
}

impl ScriptContext {
    pub(crate) fn new(script: Script, file_channel: FileChannel) -> Rc<Self> {
        Rc::new(Self {
            budget: Budget::default(),
            scripts: RefCell::new(vec![script]),
            printed: RefCell::default(),
            file_channel,
            builder: RefCell::default(),
            frame: Cell::default(),
            caller: Cell::default(),
            marks: RefCell::default(),
            kit: RefCell::default(),
            deferred: RefCell::default(),
            names_given: Cell::default(),
            name_clashes: RefCell::default(),
        })
    }

    /// The text of the script at `path`, which messages can then quote.
    pub(super) fn read(&self, path: &str) -> Result<Option<String>, String> {
        let wanted = path.to_owned();
        let found = self.file_channel.run(move |access| access.read(&wanted)).unwrap_or(Ok(None));
        let Some((name, bytes)) = found.map_err(|cause| format!("`{path}`: {cause}"))? else { return Ok(None) };
        let mut scripts = self.scripts.borrow_mut();
        check_script(scripts.len(), &bytes)?;
        let text = decode_text(&bytes);
        scripts.push(Script { path: path.into(), name, text: text.clone() });
        Ok(Some(text))
    }

    /// The cause of `error`, at the line of its innermost call.
    pub(super) fn locate_error(&self, error: EvalAltResult) -> ScriptMessage {
        let suggestion = match (error.unwrap_inner(), &*self.kit.borrow()) {
            (EvalAltResult::ErrorFunctionNotFound(call, _), Some(kit)) => kit.suggest_function(call),
            _ => None,
        };
        let (path, position, mut cause) = errors::unwind(error);
        if let Some(name) = suggestion {
            cause += &format!("; did you mean `kit::{name}`?");
        }
        (self.location_at(path.as_deref(), position), cause)
    }

    /// The user's line to report for `call`: its own, or the line that called the kit.
    pub(super) fn location(&self, call: &NativeCallContext) -> Location {
        self.caller.get().unwrap_or_else(|| self.location_at(call.call_source(), call.call_position()))
    }

    pub(super) fn location_at(&self, path: Option<&str>, position: Position) -> Location {
        let script = self.scripts.borrow().iter().position(|script| Some(&*script.path) == path);
        Location { script: script.unwrap_or(0), line: position.line().unwrap_or(1) as u32 }
    }

    pub(super) fn print(&self, location: Location, text: &str) {
        let mut printed = self.printed.borrow_mut();
        if printed.len() < MAX_PRINTED {
            printed.push((location, text.to_owned()));
        }
    }
}

/// The path of `name` as seen from the script at `from`.
pub(super) fn beside(from: &str, name: &str) -> Result<String, String> {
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

/// Registers a function that captures the context, and may fail with a message.
macro_rules! define {
    ($engine:ident, $context:ident, $name:expr, |$($argument:ident: $kind:ty),*| -> $result:ty { $($body:tt)* }) => {{
        let $context = $context.clone();
        $engine.register_fn($name, move |$($argument: $kind),*| -> $crate::blueprint::script::errors::RhaiResult<$result> { $($body)* });
    }};
}
pub(super) use define;

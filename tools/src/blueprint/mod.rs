//! Blueprints: levels that are written as Rhai scripts. A script carves air out of endless rock and puts things in it,
//! and what comes out is the text of an ordinary map.
#![expect(clippy::disallowed_types, reason = "it uses threads")]

mod budget;
mod choices;
mod file_access;
mod map_builder;
mod map_writer;
pub(crate) mod memory;
mod script;
mod solid;
mod walls;

use std::collections::BTreeMap;
use std::rc::Rc;
use std::sync::mpsc;
use std::thread;

use file_access::{FileAccess, FileChannel};
use glam::DVec2;
use halfspace_engine::text::decode_text;
use script::ScriptContext;

use crate::diagnostic::{Diagnostic, Error};
use crate::source_map::{Location, Script, ScriptMessage, SourceMap};
use crate::textures::SearchPaths;

/// The interpreter recurses as deeply as a script's calls, expressions and data nest, so it has a thread of its own.
const STACK_BYTES: usize = 256 << 20;
/// The size assumed for a missing texture, which is reported when the map is read.
const FALLBACK_TEXTURE_SIZE: DVec2 = DVec2::splat(64.0);

/// What a blueprint made.
pub(crate) struct BlueprintOutput {
    pub map: String,
    pub source_map: SourceMap,
    /// The output of `print` and `debug`.
    pub warnings: Vec<Diagnostic>,
}

/// Runs the blueprint that messages call `name`.
pub(crate) fn evaluate(name: &str, bytes: &[u8], search_paths: SearchPaths) -> Result<BlueprintOutput, Error> {
    budget::check_script(0, bytes).map_err(|cause| Error::about(name, cause))?;
    let mut access = FileAccess::new(name, search_paths);
    let script = Script { path: access.own_path.clone(), name: name.into(), text: decode_text(bytes) };
    let (sender, requests) = mpsc::channel();
    let running = thread::Builder::new().stack_size(STACK_BYTES).spawn(move || run(script, FileChannel(sender)));
    let running = running.map_err(|cause| Error::about(name, cause))?;
    for request in requests {
        request(&mut access);
    }
    running.join().unwrap_or_else(|_| Err(Error::about(name, "the script's interpreter failed")))
}

fn run(script: Script, file_channel: FileChannel) -> Result<BlueprintOutput, Error> {
    let context = ScriptContext::new(script, file_channel);
    let written = write_map(&context);
    let mut source_map = SourceMap { scripts: context.scripts.take(), spans: Vec::new() };
    let (map, spans) = written.map_err(|error| Error::Input(source_map.diagnose(vec![error]).remove(0)))?;
    source_map.spans = spans;
    Ok(BlueprintOutput { map, warnings: source_map.diagnose(context.printed.take()), source_map })
}

fn write_map(context: &Rc<ScriptContext>) -> Result<map_writer::MapText, ScriptMessage> {
    let mut builder = script::run(context)?;
    let walls = walls::enclose(&builder, &context.budget)?;
    builder.world().brushes.splice(..0, walls);
    if builder.world().brushes.is_empty() {
        return Err((Location::START, "the blueprint carves nothing".into()));
    }
    let wads = builder.world().keys.get("wad").cloned().unwrap_or_default();
    let mut sizes = BTreeMap::new();
    let mut size_of = |name: &str| {
        let wads = wads.clone();
        let texture = name.to_owned();
        let texture_size = || {
            context
                .file_channel
                .run(move |access| access.texture_size(wads, &texture))
                .flatten()
                .unwrap_or(FALLBACK_TEXTURE_SIZE)
        };
        *sizes.entry(name.to_owned()).or_insert_with(texture_size)
    };
    map_writer::map(&builder.entities, &mut size_of, &context.budget)
}

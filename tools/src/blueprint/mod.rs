//! Blueprints: levels that are written as Rhai scripts. A script carves air out of endless rock and puts things in it,
//! and what comes out is the text of an ordinary map.

mod budget;
mod draft;
mod home;
mod origins;
mod script;
mod solid;
mod spelling;
mod walls;
mod write;

use std::collections::BTreeMap;
use std::rc::Rc;
use std::sync::mpsc;
use std::thread;

use glam::DVec2;
use home::{Errands, Home};
pub(crate) use origins::Origins;
use origins::{Fault, Script, Site};
use script::Session;

use crate::diagnostic::{Diagnostic, Error};
use crate::textures::Surroundings;
use halfspace_engine::text::decode_text;

/// The interpreter recurses as deeply as a script's calls, expressions and data nest, so it has a thread of its own.
const STACK_BYTES: usize = 256 << 20;
/// For a texture that is missing, which is reported when the map is read.
const ANY_SIZE: DVec2 = DVec2::splat(64.0);

/// What a blueprint made.
pub(crate) struct Drawn {
    pub map: String,
    pub origins: Origins,
    /// What it printed.
    pub warnings: Vec<Diagnostic>,
}

/// Runs the blueprint that messages call `name`.
pub(crate) fn draw(name: &str, bytes: &[u8], surroundings: Surroundings) -> Result<Drawn, Error> {
    budget::admit_script(0, bytes).map_err(|cause| Error::about(name, cause))?;
    let mut home = Home::of(name, surroundings);
    let script = Script { path: home.own_path.clone(), name: name.into(), text: decode_text(bytes) };
    let (errands, requests) = mpsc::channel();
    let running = thread::Builder::new().stack_size(STACK_BYTES).spawn(move || run(script, Errands(errands)));
    let running = running.map_err(|cause| Error::about(name, cause))?;
    requests.iter().for_each(|errand| errand(&mut home));
    running.join().unwrap_or_else(|_| Err(Error::about(name, "the script's interpreter failed")))
}

fn run(script: Script, errands: Errands) -> Result<Drawn, Error> {
    let session = Session::new(script, errands);
    let written = write_map(&session);
    let mut origins = Origins { scripts: session.scripts.take(), stretches: Vec::new() };
    let (map, stretches) = written.map_err(|fault| Error::Input(origins.describe(vec![fault]).remove(0)))?;
    origins.stretches = stretches;
    Ok(Drawn { map, warnings: origins.describe(session.printed.take()), origins })
}

fn write_map(session: &Rc<Session>) -> Result<write::Written, Fault> {
    let mut draft = script::run(session)?;
    let walls = walls::enclose(&draft, &session.budget)?;
    draft.world().brushes.splice(..0, walls);
    if draft.world().brushes.is_empty() {
        return Err((Site::START, "the blueprint carves nothing".into()));
    }
    let (wads, mut sizes) = (draft.world().keys.get("wad").cloned().unwrap_or_default(), BTreeMap::new());
    let mut size_of = |name: &str| {
        let (wads, texture) = (wads.clone(), name.to_owned());
        let measure = || session.errands.run(move |home| home.measure(wads, &texture)).flatten().unwrap_or(ANY_SIZE);
        *sizes.entry(name.to_owned()).or_insert_with(measure)
    };
    write::map(&draft.things, &mut size_of, &session.budget)
}

//! The compile from end to end. Each stage is a function of the values before it, so the same source gives the same
//! bytes on any machine and with any number of threads.

use std::num::NonZero;
use std::ops::ControlFlow;

use halfspace_engine::level::{Level, LevelError};

use crate::csg::Brushwork;
use crate::diagnostic::{Diagnostic, Error, Remark};
use crate::limits::Excess;
use crate::load::Loaded;
use crate::progress::{Drafts, Progress, Stage, Watcher};
use crate::seal::seal;
use crate::{assemble, bevels, light, nav, vis};

/// Trees are walked by recursion, and a thread may be deep in one when it takes up another.
const STACK_BYTES: usize = 64 << 20;
/// Threads beyond the cores gain nothing and each takes a stack, so no more than this are made unless there are cores.
const SPARE_THREADS: usize = 16;
const TOO_OPEN: &str = "so much of the level is in the open that its PVS is slow: make terrain and small brushes \
                        func_detail, or compile with --fast";

/// How to compile. Start from the default, which is the full compile on all cores.
///
/// ```no_run
/// # use std::ops::ControlFlow;
/// # use halfspace_tools::{Options, compile, load};
/// let mut options = Options::default();
/// options.bounces = Some(2);
/// options.threads = Some(1);
/// compile(&load("rooms.map".as_ref(), &[])?, &options, &|_| ControlFlow::Continue(()))?;
/// # Ok::<(), halfspace_tools::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// For the edit loop: a looser PVS, direct light only, and no navigation. It plays as the full compile does.
    pub fast: bool,
    /// The most times that light bounces. It stops sooner once under 1% is left, which is all that `None` asks.
    pub bounces: Option<u32>,
    /// The most threads to use. `None` or 0 is one for each core. The level is the same with any number.
    pub threads: Option<usize>,
}

/// A level, and what there is to say about its compile.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Compiled {
    /// The level.
    pub level: Level,
    /// What was odd about its brushes and lights. [`Loaded`] has the warnings about its files.
    pub warnings: Vec<Diagnostic>,
    /// Whether the caller stopped it while light was bouncing. The level has the light so far.
    pub interrupted: bool,
    /// How many times the light bounced.
    pub bounces: u32,
    /// The share of the light's energy that was not passed on.
    pub unshot: f32,
}

/// Compiles a map, on threads of its own and without touching the disk. `watcher` hears how far it is, and may stop it.
///
/// # Errors
///
/// [`Error::Leak`] if the level is not sealed, [`Error::Input`] if it is empty or past a limit, and
/// [`Error::Cancelled`] if `watcher` stopped it before there was any light.
///
/// # Examples
///
/// ```no_run
/// use std::ops::ControlFlow;
///
/// let loaded = halfspace_tools::load("rooms.map".as_ref(), &[])?;
/// let compiled = halfspace_tools::compile(&loaded, &Default::default(), &|_| ControlFlow::Continue(()))?;
/// std::fs::write("rooms.level", compiled.level.to_bytes())?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn compile(loaded: &Loaded, options: &Options, watcher: &Watcher) -> Result<Compiled, Error> {
    compile_in_drafts(loaded, options, watcher, None)
}

/// [`compile`], for a caller who shows the level while its light settles.
pub fn compile_in_drafts(
    loaded: &Loaded,
    options: &Options,
    watcher: &Watcher,
    on_draft: Option<&Drafts>,
) -> Result<Compiled, Error> {
    on_threads(loaded, options.threads, || run(loaded, options, watcher, on_draft, &mut Err))
}

/// A fast compile that goes on past a leak, and gives that beside a level in which to look for it.
pub fn compile_leaking(loaded: &Loaded, watcher: &Watcher) -> Result<(Compiled, Option<Error>), Error> {
    past_a_leak(loaded, |on_leak| run(loaded, &Options { fast: true, ..Options::default() }, watcher, None, on_leak))
}

/// A map's geometry alone, even if it leaks, and then the leak.
pub fn survey(loaded: &Loaded) -> Result<(Level, Option<Error>), Error> {
    past_a_leak(loaded, |on_leak| bare_level(loaded, &|_| ControlFlow::Continue(()), &mut Vec::new(), on_leak))
}

/// Decides whether a leak ends the compile.
type OnLeak<'a> = dyn FnMut(Error) -> Result<(), Error> + 'a;

fn run(
    loaded: &Loaded,
    options: &Options,
    watcher: &Watcher,
    on_draft: Option<&Drafts>,
    on_leak: &mut OnLeak,
) -> Result<Compiled, Error> {
    let tell = |stage: Stage, done: f32| Progress::new(stage, done).tell(watcher);
    let unsound = |cause: LevelError| Error::about(&loaded.name, cause);
    let (simd, mut remarks) = (fearless_simd::Level::new(), Vec::new());

    let level = bare_level(loaded, watcher, &mut remarks, on_leak)?;
    let warning = (!options.fast && vis::is_too_open(level.geometry(), simd)).then_some(TOO_OPEN);
    remarks.extend(warning.map(|cause| Remark::new(loaded.map.world().line, cause)));
    Progress { warning, ..Progress::new(Stage::Visibility, 0.0) }.tell(watcher)?;
    let visibility = vis::visibility(level.geometry(), options.fast, simd, &|done| tell(Stage::Visibility, done))?;
    let mut level = level.with_visibility(visibility).map_err(unsound)?;
    tell(Stage::Navigation, 0.0)?;
    if !options.fast {
        level = level.with_navigation(nav::build(&level, &|done| tell(Stage::Navigation, done))?).map_err(unsound)?;
    }
    tell(Stage::Light, 0.0)?;
    let settings = light::Settings { fast: options.fast, bounces: options.bounces, on_draft };
    let light::Baked { light, interrupted, bounces, unshot } = light::bake(&level, settings, watcher, &mut remarks)?;
    let level = level.with_light(light).map_err(unsound)?;

    Ok(Compiled { level, warnings: loaded.subject().grouped(remarks), interrupted, bounces, unshot })
}

/// From the map to a level that has no PVS, navigation or light yet.
fn bare_level(
    loaded: &Loaded,
    watcher: &Watcher,
    remarks: &mut Vec<Remark>,
    on_leak: &mut OnLeak,
) -> Result<Level, Error> {
    let begin = |stage: Stage| Progress::new(stage, 0.0).tell(watcher);
    let blame = |fault: Remark| loaded.subject().error(fault);
    let too_much = |excess: Excess| blame(Remark::new(loaded.map.world().line, excess.to_string()));

    begin(Stage::Brushes)?;
    let mut work = Brushwork::new(&loaded.map, &loaded.source.textures, remarks).map_err(blame)?;
    begin(Stage::Structure)?;
    let (structure, leak) = seal(&mut work, remarks).map_err(too_much)?;
    leak.map(|leak| on_leak(leak.into_error(loaded.subject()))).transpose()?;
    begin(Stage::Faces)?;
    let mut geometry = assemble::assemble(work, structure).map_err(too_much)?;
    light::assign_styles(&mut geometry.entities, remarks);
    begin(Stage::Bevels)?;
    let bevels = bevels::build(&geometry);
    Level::new(loaded.source.clone(), geometry, bevels).map_err(|cause| Error::about(&loaded.name, cause))
}

/// What `work` makes if no leak ends it, with the leak.
fn past_a_leak<T: Send>(
    loaded: &Loaded,
    work: impl FnOnce(&mut OnLeak) -> Result<T, Error> + Send,
) -> Result<(T, Option<Error>), Error> {
    on_threads(loaded, None, || {
        let mut found = None;
        let made = work(&mut |leak| {
            found = Some(leak);
            Ok(())
        })?;
        Ok((made, found))
    })
}

fn on_threads<T: Send>(
    loaded: &Loaded,
    threads: Option<usize>,
    work: impl FnOnce() -> Result<T, Error> + Send,
) -> Result<T, Error> {
    let most = || std::thread::available_parallelism().map_or(1, NonZero::get).max(SPARE_THREADS);
    let threads = threads.map_or(0, |threads| threads.min(most()));
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).stack_size(STACK_BYTES).build();
    pool.map_err(|cause| Error::about(&loaded.name, format!("no threads to compile on: {cause}")))?.install(work)
}

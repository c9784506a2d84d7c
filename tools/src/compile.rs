//! The compile from end to end. Each stage is a function of the values before it, so the same source gives the same
//! bytes on any machine and with any number of threads.

use halfspace_engine::level::parts::Geometry;
use halfspace_engine::level::{Level, LevelError};

use crate::csg::Brushwork;
use crate::diagnostic::{Diagnostic, Error, Remark};
use crate::load::Loaded;
use crate::progress::{Progress, Stage, Watcher};
use crate::seal::{Leak, seal};
use crate::{assemble, bevels, light, nav, vis};

/// Trees are walked by recursion, and a thread may be deep in one when it takes up another.
const STACK_BYTES: usize = 64 << 20;

/// How to compile. Start from the default, which is the full compile on all cores.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// For the edit loop: a looser PVS, direct light only, and no navigation. It plays as the full compile does.
    pub fast: bool,
    /// The most times that light bounces. With `None` it goes on until under 1% is left.
    pub bounces: Option<u32>,
    /// `None` is one for each core.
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

/// Compiles a map.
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

/// Is given the level with the light so far: after direct light, then after bounces 1, 2, 4, 8 and so on.
pub type Drafts<'a> = dyn Fn(Level) + Sync + 'a;

/// [`compile`], for a caller who shows the level while its light settles.
pub fn compile_in_drafts(
    loaded: &Loaded,
    options: &Options,
    watcher: &Watcher,
    on_draft: Option<&Drafts>,
) -> Result<Compiled, Error> {
    let on_leak = |leak: Leak| Err(leak.into_error(loaded.subject()));
    on_threads(loaded, options.threads, || run(loaded, options, watcher, on_draft, on_leak))
}

/// A fast compile that goes on past a leak, and gives that beside a level in which to look for it.
pub fn compile_leaking(loaded: &Loaded, watcher: &Watcher) -> Result<(Compiled, Option<Error>), Error> {
    on_threads(loaded, None, || {
        let mut error = None;
        let on_leak = |leak: Leak| {
            error = Some(leak.into_error(loaded.subject()));
            Ok(())
        };
        Ok((run(loaded, &Options { fast: true, ..Options::default() }, watcher, None, on_leak)?, error))
    })
}

fn run(
    loaded: &Loaded,
    options: &Options,
    watcher: &Watcher,
    on_draft: Option<&Drafts>,
    on_leak: impl FnOnce(Leak) -> Result<(), Error>,
) -> Result<Compiled, Error> {
    let tell = |stage: Stage, done: f32| Progress::new(stage, done).tell(watcher);
    let unsound = |cause: LevelError| Error::about(&loaded.name, cause);
    let mut remarks = Vec::new();

    let mut geometry = geometry(loaded, watcher, &mut remarks, on_leak)?;
    light::assign_styles(&mut geometry.entities, &mut remarks);
    tell(Stage::Bevels, 0.0)?;
    let bevels = bevels::build(&geometry);
    let level = Level::new(loaded.source.clone(), geometry, bevels).map_err(unsound)?;
    tell(Stage::Visibility, 0.0)?;
    let simd = fearless_simd::Level::new();
    let visibility = vis::visibility(level.geometry(), options.fast, simd, &|done| tell(Stage::Visibility, done))?;
    let level = level.with_visibility(visibility).map_err(unsound)?;
    tell(Stage::Navigation, 0.0)?;
    let level = if options.fast { level } else { level.with_navigation(nav::build(&level)).map_err(unsound)? };
    tell(Stage::Light, 0.0)?;
    let settings = light::Settings { fast: options.fast, bounces: options.bounces, on_draft };
    let light::Baked { light, interrupted, bounces, unshot } = light::bake(&level, settings, watcher, &mut remarks)?;
    let level = level.with_light(light).map_err(unsound)?;

    Ok(Compiled { level, warnings: loaded.subject().grouped(remarks), interrupted, bounces, unshot })
}

/// From the map to the level's geometry. `on_leak` decides whether a leak ends it.
pub(crate) fn geometry(
    loaded: &Loaded,
    watcher: &Watcher,
    remarks: &mut Vec<Remark>,
    on_leak: impl FnOnce(Leak) -> Result<(), Error>,
) -> Result<Geometry, Error> {
    let blame = |fault: Remark| loaded.subject().error(fault);
    Progress::new(Stage::Brushes, 0.0).tell(watcher)?;
    let mut work = Brushwork::new(&loaded.map, &loaded.source.textures, remarks).map_err(blame)?;
    Progress::new(Stage::Structure, 0.0).tell(watcher)?;
    let (structure, leak) = seal(&mut work, remarks);
    leak.map(on_leak).transpose()?;
    Progress::new(Stage::Faces, 0.0).tell(watcher)?;
    assemble::assemble(work, structure).map_err(blame)
}

pub(crate) fn on_threads<T: Send>(
    loaded: &Loaded,
    threads: Option<usize>,
    work: impl FnOnce() -> Result<T, Error> + Send,
) -> Result<T, Error> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.unwrap_or(0)).stack_size(STACK_BYTES).build();
    pool.map_err(|cause| Error::about(&loaded.name, format!("no threads to compile on: {cause}")))?.install(work)
}

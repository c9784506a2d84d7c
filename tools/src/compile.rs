//! The compile pipeline. Each stage is a function of the values before it, so the same source gives the same bytes on
//! any machine and with any number of threads.

use std::ops::ControlFlow;

use halfspace_engine::level::parts::Geometry;
use halfspace_engine::level::{Level, LevelError, PlayableLevel};

use crate::csg::BrushSet;
use crate::diagnostic::{Diagnostic, Error, Remark};
use crate::limits::LimitExceeded;
use crate::load::Loaded;
use crate::portals::StructuralTree;
use crate::progress::{PreviewCallback, Progress, Stage, Watcher};
use crate::revision::CompilerRevision;
use crate::{assemble, bevels, light, nav, outside, thread_pool, vis};

const TOO_OPEN: &str =
    "so much of the level is in the open that its PVS is coarse: make terrain and small brushes func_detail";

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
    /// For the edit loop: a looser PVS and direct light only. It still builds the navigation meshes, which machines
    /// read. They and the geometry are those of the full compile, so the level plays the same.
    pub fast: bool,
    /// The most times that light bounces. Bouncing also stops once under 1% is unshot, or at the map's `_bounce`.
    pub bounces: Option<u32>,
    /// The most threads to use. `None` or 0 is one for each core. The level is the same with any number.
    pub threads: Option<usize>,
}

/// A compiled level, with its warnings and the state of its light.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Compiled {
    /// The level. It has its navigation meshes, whatever the options were and even if the compile was interrupted.
    pub level: Level,
    /// The warnings about its brushes and lights. [`Loaded`] has the warnings about its files.
    pub warnings: Vec<Diagnostic>,
    /// Whether the caller stopped it while light was bouncing. The level is complete, with the light so far.
    pub interrupted: bool,
    /// How many times the light bounced.
    pub bounces: u32,
    /// The fraction of the light's energy that is still unshot.
    pub unshot: f32,
}

impl Compiled {
    /// The level, as the sim takes it.
    #[doc(hidden)]
    pub fn playable_level(&self) -> PlayableLevel {
        self.level.clone().try_into().expect("every compile builds navigation")
    }
}

/// Compiles a map, on threads of its own and without touching the disk. `watcher` gets its progress, and may stop it.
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
    compile_with_previews(loaded, options, watcher, None)
}

/// [`compile`], which also passes the level to `on_preview` while its light bounces.
pub fn compile_with_previews(
    loaded: &Loaded,
    options: &Options,
    watcher: &Watcher,
    on_preview: Option<&PreviewCallback>,
) -> Result<Compiled, Error> {
    let mut compiler = Compiler::new(loaded, watcher, OnLeak::Fail);
    thread_pool::run(&loaded.name, options.threads, || compiler.compile(options, on_preview))
}

/// A fast compile that goes on past a leak, so that the leak can be shown in the level. Returns the leak too.
pub fn compile_allowing_leak(loaded: &Loaded, watcher: &Watcher) -> Result<(Compiled, Option<Error>), Error> {
    let options = Options { fast: true, ..Options::default() };
    let mut compiler = Compiler::new(loaded, watcher, OnLeak::Continue);
    let compiled = thread_pool::run(&loaded.name, None, || compiler.compile(&options, None))?;
    Ok((compiled, compiler.leak))
}

/// A map's geometry alone, even if it leaks, and the leak. The level is for inspection, and cannot be played.
pub fn compile_geometry(loaded: &Loaded) -> Result<(Level, Option<Error>), Error> {
    let mut compiler = Compiler::new(loaded, &never_cancel, OnLeak::Continue);
    let level = thread_pool::run(&loaded.name, None, || compiler.build_geometry())?;
    Ok((level, compiler.leak))
}

/// A map's geometry and navigation meshes, even if it leaks, and the leak.
pub fn compile_geometry_and_navigation(loaded: &Loaded) -> Result<(Level, Option<Error>), Error> {
    let mut compiler = Compiler::new(loaded, &never_cancel, OnLeak::Continue);
    let level = thread_pool::run(&loaded.name, None, || {
        let level = compiler.build_geometry()?;
        compiler.add_navigation(&level)
    })?;
    Ok((level, compiler.leak))
}

fn never_cancel(_: Progress) -> ControlFlow<()> {
    ControlFlow::Continue(())
}

/// Whether a leak ends the compile.
#[derive(Clone, Copy, PartialEq, Eq)]
enum OnLeak {
    Fail,
    Continue,
}

/// One compile in progress. It runs the stages, reports their progress, and collects their warnings.
struct Compiler<'a> {
    loaded: &'a Loaded,
    watcher: &'a Watcher<'a>,
    on_leak: OnLeak,
    /// The leak that the compile went on past.
    leak: Option<Error>,
    shadow_brushes: light::ShadowBrushes,
    remarks: Vec<Remark>,
}

impl<'a> Compiler<'a> {
    fn new(loaded: &'a Loaded, watcher: &'a Watcher<'a>, on_leak: OnLeak) -> Self {
        Self { loaded, watcher, on_leak, leak: None, shadow_brushes: Default::default(), remarks: Vec::new() }
    }

    /// Light comes last, because it is the only stage that gives a level when it is interrupted. So a preview or an
    /// interrupted compile lacks nothing that the sim reads.
    fn compile(&mut self, options: &Options, on_preview: Option<&PreviewCallback>) -> Result<Compiled, Error> {
        let level = self.build_geometry()?;
        let level = self.add_visibility(&level, options)?;
        let level = self.add_navigation(&level)?;
        // Light takes the longest, so a level that is too large without it is refused first.
        self.check_file_size(&level)?;
        let compiled = self.add_light(&level, options, on_preview)?;
        self.check_file_size(&compiled.level)?;
        Ok(compiled)
    }

    /// From the map to a level that has no PVS, navigation or light yet.
    fn build_geometry(&mut self) -> Result<Level, Error> {
        let mut brushes = self.build_brushes()?;
        let structure = self.build_structural_tree(&mut brushes)?;
        self.shadow_brushes = light::ShadowBrushes::new(&brushes);
        let geometry = self.build_faces(brushes, structure)?;
        self.add_bevels(geometry)
    }

    fn build_brushes(&mut self) -> Result<BrushSet<'a>, Error> {
        self.report(Stage::Brushes, 0.0)?;
        let loaded = self.loaded;
        let brushes = BrushSet::new(&loaded.map, &loaded.source.textures, &mut self.remarks);
        brushes.map_err(|remark| loaded.map_file().error(remark))
    }

    fn build_structural_tree(&mut self, brushes: &mut BrushSet) -> Result<StructuralTree, Error> {
        self.report(Stage::Structure, 0.0)?;
        let (structure, leak) =
            outside::fill_outside(brushes, &mut self.remarks).map_err(|cause| self.limit_error(cause))?;
        match leak.map(|leak| leak.into_error(self.loaded.map_file())) {
            Some(leak) if self.on_leak == OnLeak::Fail => return Err(leak),
            leak => self.leak = leak,
        }
        Ok(structure)
    }

    fn build_faces(&mut self, brushes: BrushSet, structure: StructuralTree) -> Result<Geometry, Error> {
        self.report(Stage::Faces, 0.0)?;
        let mut geometry = assemble::assemble(brushes, structure).map_err(|cause| self.limit_error(cause))?;
        light::assign_styles(&mut geometry.entities, &mut self.remarks);
        if self.loaded.source.revision.has_later_light() {
            light::assign_shadow_styles(&mut geometry, &mut self.remarks);
        }
        Ok(geometry)
    }

    fn add_bevels(&self, geometry: Geometry) -> Result<Level, Error> {
        self.report(Stage::Bevels, 0.0)?;
        let bevels = bevels::build(&geometry);
        Level::new(self.loaded.source.clone(), geometry, bevels).map_err(|cause| self.level_error(cause))
    }

    fn add_visibility(&mut self, level: &Level, options: &Options) -> Result<Level, Error> {
        let vis = vis::Vis::new(level.geometry());
        let warning = (!options.fast && vis.is_too_open()).then_some(TOO_OPEN);
        if let Some(cause) = warning {
            self.remarks.push(Remark::new(self.loaded.map.world().line, cause));
        }
        Progress { warning, ..Progress::new(Stage::Visibility, 0.0) }.report_to(self.watcher)?;
        let report = |done| self.report(Stage::Visibility, done);
        let visibility = vis.visibility(options.fast, &report)?;
        level.with_visibility(visibility).map_err(|cause| self.level_error(cause))
    }

    /// Machines and bots read the navigation meshes, so a fast compile builds the same ones as a full compile.
    fn add_navigation(&self, level: &Level) -> Result<Level, Error> {
        self.report(Stage::Navigation, 0.0)?;
        let navigation = nav::build(level, &|done| self.report(Stage::Navigation, done))?;
        level.with_navigation(navigation).map_err(|cause| self.level_error(cause))
    }

    fn add_light(
        &mut self,
        level: &Level,
        options: &Options,
        on_preview: Option<&PreviewCallback>,
    ) -> Result<Compiled, Error> {
        self.report(Stage::Light, 0.0)?;
        let settings = light::Settings { fast: options.fast, bounces: options.bounces, on_preview };
        let light::Baked { light, interrupted, bounces, unshot } =
            light::bake(level, &self.shadow_brushes, settings, self.watcher, &mut self.remarks)?;
        let level = level.with_light(light).map_err(|cause| self.level_error(cause))?;
        let warnings = self.loaded.map_file().diagnostics(std::mem::take(&mut self.remarks));
        Ok(Compiled { level, warnings, interrupted, bounces, unshot })
    }

    fn check_file_size(&self, level: &Level) -> Result<(), Error> {
        level.check_file_size().map_err(|cause| self.level_error(cause))
    }

    fn report(&self, stage: Stage, done: f32) -> Result<(), Error> {
        Progress::new(stage, done).report_to(self.watcher)
    }

    /// A limit has no single line, so it is reported at the worldspawn.
    fn limit_error(&self, cause: LimitExceeded) -> Error {
        self.loaded.map_file().error(Remark::new(self.loaded.map.world().line, cause.to_string()))
    }

    /// The error for a stage's result that the engine refuses.
    fn level_error(&self, cause: LevelError) -> Error {
        Error::about(&self.loaded.name, cause)
    }
}

//! Progress reports from a compile, and cancellation by its caller.

use std::fmt::{self, Display, Formatter};
use std::ops::ControlFlow;

use halfspace_engine::level::PlayableLevel;

use crate::diagnostic::Error;

/// A step of the compile. They run in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Stage {
    /// Brushes become convex solids.
    Brushes,
    /// The structural BSP tree, its portals, the leak test and the outside fill.
    Structure,
    /// The CSG union's surface, the detail trees, and the finished faces.
    Faces,
    /// The bevels that let a shape of any size collide with the tree.
    Bevels,
    /// The PVS.
    Visibility,
    /// The onion tree and the navigation meshes.
    Navigation,
    /// Direct light, bounces and the light grid.
    Light,
}

impl Stage {
    /// The approximate fraction of a full compile that is done when this stage begins, and when it ends.
    fn overall_range(self) -> (f32, f32) {
        const STARTS: [f32; 8] = [0.0, 0.02, 0.06, 0.11, 0.13, 0.25, 0.35, 1.0];
        (STARTS[self as usize], STARTS[self as usize + 1])
    }
}

impl Display for Stage {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        out.pad(&format!("{self:?}").to_lowercase())
    }
}

/// A progress report to a [`Watcher`]. Each stage begins with a report that has `done` at 0.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// The current stage.
    pub stage: Stage,
    /// The fraction of the stage that is done, from 0 to 1.
    pub done: f32,
    /// An estimate of the same for the whole compile.
    pub overall: f32,
    /// While light bounces: the fraction of its energy that is still unshot.
    pub unshot: Option<f32>,
    /// What the stage will do poorly, for a user who would rather fix the map than wait. It comes once, as the stage
    /// begins, and is among the [warnings](crate::Compiled::warnings) at the end too.
    pub warning: Option<&'static str>,
}

/// The progress callback of a compile. It returns `Break` to cancel the compile.
///
/// It is called often and from any thread, so it should be quick, and reports within a stage may come a little out of
/// order. A compile that is stopped once it has direct light gives the level so far, marked as
/// [interrupted](crate::Compiled::interrupted).
///
/// ```no_run
/// use std::ops::ControlFlow;
///
/// use halfspace_tools::{Options, Progress, compile, load};
///
/// // Settle for nine tenths of the bounced light.
/// let watcher = |progress: Progress| {
///     eprint!("\r{:>10} {:3.0}%", progress.stage, progress.overall * 100.0);
///     match progress.unshot {
///         Some(left) if left < 0.1 => ControlFlow::Break(()),
///         _ => ControlFlow::Continue(()),
///     }
/// };
/// let compiled = compile(&load("rooms.map".as_ref(), &[])?, &Options::default(), &watcher)?;
/// println!("{} bounces", compiled.bounces);
/// # Ok::<(), halfspace_tools::Error>(())
/// ```
#[doc(alias("callback", "cancel"))]
pub type Watcher<'a> = dyn Fn(Progress) -> ControlFlow<()> + Sync + 'a;

/// Receives the level with the light so far: after direct light, then after bounces 1, 2, 4, 8 and so on.
pub type PreviewCallback<'a> = dyn Fn(PlayableLevel) + Sync + 'a;

impl Progress {
    pub(crate) fn new(stage: Stage, done: f32) -> Self {
        let (start, end) = stage.overall_range();
        Self { stage, done, overall: start + (end - start) * done, unshot: None, warning: None }
    }

    /// Passes the report to `watcher`, and fails if that cancels the compile.
    pub(crate) fn report_to(self, watcher: &Watcher) -> Result<(), Error> {
        if watcher(self).is_break() { Err(Error::Cancelled) } else { Ok(()) }
    }
}

//! Demo playback as a [`SnapshotSource`]. It shows stored Snapshots and runs no sim, so nothing that the viewer does
//! can desync it.

mod free_camera;
mod hand_over;
mod keys;
mod transport;
mod viewer;

use std::path::Path;

use self::viewer::DemoViewer;
use crate::environment::Environment;
use crate::input::{Action, Button, Input};
use crate::present::Canvas;
use crate::present::overlays::CompileProgress;
use crate::snapshot_source::{Request, Role, SnapshotSource, SourceContext, Status};
use crate::system::{Job, LoadedDemo, Outcome};

/// A demo or a script that is being watched.
pub struct DemoPlayback {
    name: String,
    /// Whether it is the attract demo, which loops behind the menu with no timeline.
    is_attract: bool,
    loading: Option<Box<dyn Job<Outcome<LoadedDemo>>>>,
    viewer: Option<DemoViewer>,
    /// The game that the user has asked to play from it.
    successor: Option<Box<dyn SnapshotSource>>,
    /// The button hints, for the device in use.
    legend: &'static [(&'static str, &'static str)],
}

impl DemoPlayback {
    /// Starts to load a file, or else the built-in tour. A file that cannot be read is an error at once.
    pub fn open(path: Option<&Path>, env: &Environment) -> Outcome<Self> {
        let loading = env.system.levels.load_demo(path, &env.assets)?;
        let name = path.unwrap_or(Path::new("tour")).file_stem().unwrap_or_default().to_string_lossy().into_owned();
        Ok(Self { name, is_attract: false, loading: Some(loading), viewer: None, successor: None, legend: &[] })
    }

    /// The built-in tour, as the attract demo behind the menu.
    pub(crate) fn attract(env: &Environment) -> Outcome<Self> {
        Ok(Self { is_attract: true, ..Self::open(None, env)? })
    }
}

impl SnapshotSource for DemoPlayback {
    fn role(&self) -> Role {
        Role::Spectator
    }

    fn advance(&mut self, seconds: f64, context: &mut SourceContext) -> Outcome<Status> {
        if let Some(loaded) = self.loading.as_mut().and_then(|job| job.poll()) {
            self.loading = None;
            let demo = loaded?;
            if let Some(error) = &demo.error {
                context.warn(&format!("{error}; it is shown up to there"));
            }
            self.viewer = Some(DemoViewer::new(demo));
        }
        let Some(viewer) = &mut self.viewer else {
            return Ok(Status::Loading(self.name.clone(), CompileProgress::default()));
        };
        if self.is_attract && viewer.transport.is_at_end() {
            viewer.transport.toggle_pause();
        }
        self.legend = keys::legend(context.controls);
        viewer.advance(if context.is_paused { 0.0 } else { seconds }, context)
    }

    fn has_controls(&self) -> bool {
        self.viewer.as_ref().is_some_and(|viewer| viewer.free_camera.is_some())
    }

    fn is_frozen(&self) -> bool {
        self.viewer.as_ref().is_some_and(|viewer| viewer.transport.is_paused && !viewer.transport.is_at_end())
    }

    fn handle_input(&mut self, input: Input, context: &mut SourceContext) -> bool {
        // The free camera moves by whichever keys are bound.
        let is_free = !self.has_controls() || context.controls.action(input).is_none_or(|it| it == Action::Chat);
        let request = match input {
            Input::Press(Button::T) if is_free => Request::TakeOver,
            Input::Press(Button::G) if is_free => Request::Race,
            _ => return self.viewer.as_mut().is_some_and(|viewer| viewer.handle_input(input, context)),
        };
        self.handle_request(request, context).unwrap_or_else(|cause| context.warn(&cause.to_string()));
        true
    }

    fn handle_request(&mut self, request: Request, context: &mut SourceContext) -> Outcome {
        let viewer = || self.viewer.as_ref().ok_or("The demo is still loading");
        let game = match request {
            Request::TakeOver => viewer()?.take_over(&self.name, context.env),
            Request::Race => viewer()?.race(&self.name, context.env),
            other => return other.unsupported(),
        };
        self.successor = Some(Box::new(game.map_err(|cause| format!("{}: {cause}", self.name))?));
        Ok(())
    }

    fn take_successor(&mut self) -> Option<Box<dyn SnapshotSource>> {
        self.successor.take()
    }

    fn draw(&self, canvas: &mut Canvas) {
        if let Some(viewer) = &self.viewer
            && !self.is_attract
        {
            viewer.draw(canvas, self.legend);
        }
    }
}

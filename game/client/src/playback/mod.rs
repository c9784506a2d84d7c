//! A demo as the window's [`Source`]. It shows stored Snapshots and runs no sim, so nothing that the viewer does can
//! put it out of step.

mod drone;
mod keys;
mod show;
mod transport;

use std::path::Path;

use show::Show;

use super::{Context, Home, Outcome, Role, Source, Status};
use crate::input::Input;
use crate::present::Canvas;
use crate::present::overlays::Work;
use crate::system::DemoJob;

/// A demo or a script that is being watched.
pub struct Playback {
    name: String,
    /// Whether it only plays behind the menu: over and over, with no timeline.
    is_backdrop: bool,
    loading: Option<Box<dyn DemoJob>>,
    show: Option<Show>,
}

impl Playback {
    /// Starts on a file, or else on the tour. A file that cannot be read is an error at once.
    pub fn open(path: Option<&Path>, home: &Home) -> Outcome<Self> {
        let loading = home.system.levels.load_demo(path, &home.assets)?;
        let name = path.unwrap_or(Path::new("tour")).file_stem().unwrap_or_default().to_string_lossy().into_owned();
        Ok(Self { name, is_backdrop: false, loading: Some(loading), show: None })
    }

    /// The tour, for behind the menu.
    pub fn backdrop(home: &Home) -> Outcome<Self> {
        Ok(Self { is_backdrop: true, ..Self::open(None, home)? })
    }
}

impl Source for Playback {
    fn role(&self) -> Role {
        Role::Viewer
    }

    fn advance(&mut self, seconds: f64, context: &mut Context) -> Outcome<Status> {
        if let Some(loaded) = self.loading.as_mut().and_then(|job| job.poll()) {
            self.loading = None;
            let reel = loaded?;
            if let Some(fault) = &reel.fault {
                context.complain(&format!("{fault}; it is shown up to there"));
            }
            self.show = Some(Show::new(reel));
        }
        let Some(show) = &mut self.show else { return Ok(Status::Loading(self.name.clone(), Work::default())) };
        if self.is_backdrop && show.transport.is_at_end() {
            show.transport.toggle();
        }
        show.advance(if context.is_paused { 0.0 } else { seconds }, context)
    }

    fn is_steered(&self) -> bool {
        self.show.as_ref().is_some_and(|show| show.drone.is_some())
    }

    fn stands_still(&self) -> bool {
        self.show.as_ref().is_some_and(|show| show.transport.is_paused && !show.transport.is_at_end())
    }

    fn hear(&mut self, input: Input, context: &mut Context) -> bool {
        self.show.as_mut().is_some_and(|show| show.hear(input, context))
    }

    fn draw(&self, canvas: &mut Canvas) {
        self.show.iter().filter(|_| !self.is_backdrop).for_each(|show| show.draw(canvas));
    }
}

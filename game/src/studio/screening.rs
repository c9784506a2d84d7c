//! A demo in front of a viewfinder, frame by frame and from level to level.

use crate::level_loading::Found;
use halfspace_tools::terminal::Outcome;

use super::{Opener, Viewfinder};
use crate::level_loading::Quality;
use halfspace_replay::demo::{Demo, Frame, Projector};
use halfspace_sim::assets::Assets;
use halfspace_sim::protocol::{PlayerId, TICKS_PER_SECOND};

/// Time enough for the smoke and the messages of a moment to have gathered.
const RUN_UP_FRAMES: usize = 3 * TICKS_PER_SECOND as usize;

/// A demo that is being shown.
pub struct Screening<'a> {
    projector: Projector,
    setting: Setting<'a>,
    /// What shows the present frame.
    pub viewfinder: Viewfinder,
}

struct Setting<'a> {
    open: Opener<'a>,
    assets: &'a Assets,
    player: PlayerId,
}

impl<'a> Screening<'a> {
    /// Stands at frame `first`, seen by `player`.
    pub fn new(demo: Demo, first: usize, player: PlayerId, assets: &'a Assets, open: Opener<'a>) -> Outcome<Self> {
        let (mut projector, setting) = (Projector::new(demo)?, Setting { open, assets, player });
        let part = projector.seek(first)?.part;
        projector.seek(first.saturating_sub(RUN_UP_FRAMES).max(projector.start_of(part)))?;
        let mut screening = Self { viewfinder: setting.viewfinder(&projector)?, projector, setting };
        while screening.number() < first && screening.advance()? {}
        Ok(screening)
    }

    /// The number of the present frame.
    pub fn number(&self) -> usize {
        self.projector.frame().number
    }

    /// Goes to the next frame, and says whether there was one.
    pub fn advance(&mut self) -> Outcome<bool> {
        let part = self.projector.frame().part;
        match self.projector.advance()? {
            None => return Ok(false),
            Some(frame) if frame.part == part => self.viewfinder.observe(frame.snapshot.clone(), &frame.events),
            Some(_) => self.viewfinder = self.setting.viewfinder(&self.projector)?,
        }
        Ok(true)
    }
}

impl Setting<'_> {
    fn viewfinder(&self, projector: &Projector) -> Outcome<Viewfinder> {
        let Frame { snapshot, .. } = projector.frame();
        let venue = projector.venue();
        let level = (self.open)(&Found::of(venue.level(), self.assets)?, Quality::Full)?;
        Ok(Viewfinder::new(&level, &venue.rules()?, self.assets, self.player, snapshot.clone()))
    }
}

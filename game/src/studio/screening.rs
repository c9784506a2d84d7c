//! A demo in front of a viewfinder, frame by frame and from level to level.

use std::sync::Arc;

use halfspace_engine::level::Level;
use halfspace_tools::terminal::Outcome;

use super::{Opener, Viewfinder};
use crate::demo::{Demo, Projector};
use crate::library::{Assets, Quality};
use crate::protocol::{PlayerId, TICKS_PER_SECOND};
use crate::sim::Rules;

/// Time enough for the smoke and the messages of a moment to have gathered.
const RUN_UP_FRAMES: usize = 3 * TICKS_PER_SECOND as usize;

/// A demo that is being shown.
pub struct Screening<'a> {
    projector: Projector,
    setting: Setting<'a>,
    set: Set,
    /// What shows the present frame.
    pub viewfinder: Viewfinder,
}

/// The level and the rules of the present frame.
type Set = (Level, Arc<Rules>);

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
        let (set, viewfinder) = setting.dress(&projector)?;
        let mut screening = Self { projector, setting, set, viewfinder };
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
            Some(frame) if frame.part == part => {
                let frame = frame.vetted(&self.set.0, &self.set.1)?;
                self.viewfinder.observe(frame.snapshot.clone(), &frame.events);
            }
            Some(_) => (self.set, self.viewfinder) = self.setting.dress(&self.projector)?,
        }
        Ok(true)
    }
}

impl Setting<'_> {
    fn dress(&self, projector: &Projector) -> Outcome<(Set, Viewfinder)> {
        let venue = projector.venue();
        let (level, rules) = ((self.open)(&venue.found(self.assets)?, Quality::Full)?, venue.rules()?);
        let first = projector.frame().vetted(&level, &rules)?.snapshot.clone();
        let viewfinder = Viewfinder::new(&level, &rules, self.assets, self.player, first);
        Ok(((level, rules), viewfinder))
    }
}

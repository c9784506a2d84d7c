//! Renders a demo offscreen, frame by frame and across levels.

use std::borrow::Borrow;

use halfspace_replay::demo::{Demo, DemoPlayer, Frame};
use halfspace_sim::assets::Assets;
use halfspace_sim::protocol::{PlayerId, TICKS_PER_SECOND};
use halfspace_tools::terminal::Outcome;

use super::{CompileLevel, OffscreenView};
use crate::level_loading::{CompileQuality, ResolvedLevel};

/// Playback starts this long before the first frame, so that particles and messages have built up.
const PRE_ROLL_FRAMES: usize = 3 * TICKS_PER_SECOND as usize;

/// A demo player with an offscreen view.
pub struct DemoRenderer<'a, D = Demo> {
    demo_player: DemoPlayer<D>,
    factory: ViewFactory<'a>,
    /// Draws the current frame.
    pub view: OffscreenView,
}

/// What is needed to create a view for each level.
struct ViewFactory<'a> {
    compile_level: CompileLevel<'a>,
    assets: &'a Assets,
    player: PlayerId,
}

impl<'a, D: Borrow<Demo>> DemoRenderer<'a, D> {
    /// Starts at frame `first`, through the eyes of `player`.
    pub fn new(
        demo: D,
        first: usize,
        player: PlayerId,
        assets: &'a Assets,
        compile_level: CompileLevel<'a>,
    ) -> Outcome<Self> {
        let mut demo_player = DemoPlayer::new(demo)?;
        let factory = ViewFactory { compile_level, assets, player };
        let part = demo_player.seek(first)?.part;
        demo_player.seek(first.saturating_sub(PRE_ROLL_FRAMES).max(demo_player.start_of(part)))?;
        let mut renderer = Self { view: factory.create(&demo_player)?, demo_player, factory };
        while renderer.number() < first && renderer.advance()? {}
        Ok(renderer)
    }

    /// The index of the current level among the demo's.
    pub fn part(&self) -> usize {
        self.demo_player.frame().part
    }

    /// The number of the current frame.
    pub fn number(&self) -> usize {
        self.demo_player.frame().number
    }

    /// Goes to the next frame, and says whether there was one.
    pub fn advance(&mut self) -> Outcome<bool> {
        let part = self.demo_player.frame().part;
        match self.demo_player.advance()? {
            None => return Ok(false),
            Some(frame) if frame.part == part => self.view.observe(frame.snapshot.clone(), &frame.events),
            Some(_) => self.view = self.factory.create(&self.demo_player)?,
        }
        Ok(true)
    }
}

impl ViewFactory<'_> {
    fn create(&self, demo_player: &DemoPlayer<impl Borrow<Demo>>) -> Outcome<OffscreenView> {
        let Frame { snapshot, .. } = demo_player.frame();
        let bundle = demo_player.bundle();
        let level = (self.compile_level)(&ResolvedLevel::from_ref(bundle.level(), self.assets)?, CompileQuality::Full)?;
        Ok(OffscreenView::new(&level, &bundle.rules()?, self.assets, self.player, snapshot.clone()))
    }
}

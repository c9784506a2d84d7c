//! Draws Snapshots as a window would. Its time is counted in ticks, so the same Snapshots give the same pixels.

use std::sync::Arc;

use halfspace_engine::level::Level;
use halfspace_engine::render::{Framebuffer, Renderer, Scene, Settings, Stats};

use halfspace_client::art::{Art, Interface};
use halfspace_client::present::{Canvas, Presenter};
use halfspace_sim::Rules;
use halfspace_sim::assets::Assets;
use halfspace_sim::protocol::{Event, PlayerId, Snapshot, TICK_SECONDS};

/// One level, seen by one player.
pub struct Viewfinder {
    /// What turns the Snapshots into scenes and sounds.
    pub presenter: Presenter,
    renderer: Renderer,
    scene: Scene,
    interface: Interface,
}

impl Viewfinder {
    /// Starts at `first`.
    pub fn new(level: &Level, rules: &Arc<Rules>, assets: &Assets, me: PlayerId, first: Snapshot) -> Self {
        let art = Art::new(assets.clone());
        let (interface, presenter) = (Interface::new(&art), Presenter::new(level, rules.clone(), art, me, first));
        Self { presenter, renderer: Renderer::new(level), scene: Scene::default(), interface }
    }

    /// Takes in the next tick.
    pub fn observe(&mut self, snapshot: Snapshot, events: &[Event]) {
        self.presenter.messages.age(TICK_SECONDS);
        self.presenter.observe(snapshot, events);
    }

    /// Draws the moment that is `share` of the way from the last tick but one to the last.
    pub fn draw(&mut self, share: f64, settings: &Settings, has_hud: bool, frame: &mut Framebuffer) -> Stats {
        self.presenter.aspect = f64::from(frame.width()) / f64::from(frame.height());
        self.presenter.compose(share, None, &mut self.scene);
        let stats = self.renderer.draw(&self.scene, settings, frame);
        if has_hud {
            self.presenter.draw_hud(&mut Canvas::new(frame, &self.interface));
        }
        stats
    }
}

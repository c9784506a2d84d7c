//! Renders Snapshots offscreen, as a window would. Time is counted in ticks, so equal Snapshots give equal pixels.

use std::sync::Arc;

use halfspace_engine::level::Level;
use halfspace_engine::render::{Camera, Framebuffer, Renderer, Scene, Settings, Stage, Stats};
use halfspace_sim::Rules;
use halfspace_sim::assets::Assets;
use halfspace_sim::protocol::{Event, PlayerId, Snapshot, TICK_SECONDS};

use crate::art::{Art, UiArt};
use crate::present::{Canvas, Presenter};

/// One level, seen by one player.
pub struct OffscreenView {
    /// Turns the Snapshots into scenes and sounds.
    pub presenter: Presenter,
    renderer: Renderer,
    scene: Scene,
    ui_art: UiArt,
}

impl OffscreenView {
    /// Starts at `first`.
    pub fn new(level: &Level, rules: &Arc<Rules>, assets: &Assets, me: PlayerId, first: Snapshot) -> Self {
        let art = Art::new(assets.clone());
        let ui_art = UiArt::new(&art);
        let presenter = Presenter::new(level, rules.clone(), art, me, first);
        Self { presenter, renderer: Renderer::new(level), scene: Scene::default(), ui_art }
    }

    /// Advances to the next tick.
    pub fn observe(&mut self, snapshot: Snapshot, events: &[Event]) {
        self.presenter.messages.advance(TICK_SECONDS);
        self.presenter.push_snapshot(snapshot, events);
    }

    /// Draws a frame, interpolated `fraction` of the way from the previous tick to the latest.
    pub fn draw(&mut self, fraction: f64, settings: &Settings, has_hud: bool, frame: &mut Framebuffer) -> Stats {
        self.draw_profiled(fraction, settings, has_hud, frame, &|_| {})
    }

    /// As [`draw`](Self::draw), and calls `on_stage` with the name of each stage as it begins.
    pub fn draw_profiled(
        &mut self,
        fraction: f64,
        settings: &Settings,
        has_hud: bool,
        frame: &mut Framebuffer,
        on_stage: &(dyn Fn(&'static str) + Sync),
    ) -> Stats {
        on_stage("scene");
        self.presenter.aspect = f64::from(frame.width()) / f64::from(frame.height());
        // A cutscene leaves its own field of view in the scene.
        self.scene.camera.field_of_view = Camera::default().field_of_view;
        self.presenter.build_scene(fraction, None, &mut self.scene);
        let stats = self.renderer.draw_profiled(&self.scene, settings, frame, &|stage: Stage| on_stage(stage.name()));
        if has_hud {
            on_stage("hud");
            self.presenter.draw_hud(&mut Canvas::new(frame, &self.ui_art));
        }
        stats
    }
}

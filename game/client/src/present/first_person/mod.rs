//! The first-person view: camera bob and kicks, the view model, the screen tint and rumble. None of it affects aim.

mod camera;
mod context;
mod explosion;
mod rumble;
mod screen_tint;
mod view_model;

use camera::ViewCamera;
pub use context::ComfortSettings;
pub(super) use context::ViewContext;
use glam::DVec3;
use halfspace_engine::math::Angles;
use halfspace_engine::render::Scene;
use halfspace_sim::protocol::{Event, PlayerView};
pub use rumble::Rumble;
use screen_tint::ScreenTint;
use view_model::ViewModel;

use super::interpolation::Interpolation;
use super::level_resources::LevelResources;

/// The state of one player's first-person view.
#[derive(Default)]
pub(super) struct FirstPersonView {
    camera: ViewCamera,
    view_model: ViewModel,
    tint: ScreenTint,
    pub(super) rumble: Option<Rumble>,
}

impl FirstPersonView {
    /// Applies what happened to `player` between the two Snapshots.
    pub(super) fn update(
        &mut self,
        resources: &LevelResources,
        interp: &Interpolation,
        player: &PlayerView,
        events: &[Event],
    ) {
        self.camera.update(interp, player);
        for event in events {
            self.camera.on_event(resources, interp.seconds(), player, event);
            self.tint.on_event(interp.seconds(), player.id, event);
            let pulses = self.rumble.into_iter().chain(Rumble::for_event(resources, player, event));
            self.rumble = pulses.reduce(Rumble::max);
        }
    }

    /// Sets the camera, view model and screen tint, and returns the world position at which the muzzle appears.
    pub(super) fn add_to_scene(
        &mut self,
        context: &ViewContext,
        view: Angles,
        aspect: f64,
        scene: &mut Scene,
    ) -> Option<DVec3> {
        let motion = self.camera.apply(context, view, &mut scene.camera);
        scene.flash = self.tint.colour(context);
        self.view_model.add_to_scene(context, view, motion, aspect, scene)
    }
}

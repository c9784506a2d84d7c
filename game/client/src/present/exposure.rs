//! The view's exposure. The eye adapts once for each Snapshot, so a picture does not depend on the frames before it.

use glam::FloatExt;
use halfspace_engine::level::{Effect, Level};
use halfspace_engine::render::{Camera, EyeAdaptation, Scene};

use super::interpolation::Interpolation;
use super::level_resources::LevelResources;
use super::lights;

pub(super) struct Exposure {
    /// The best compile of the level so far, if it asks for the effect.
    level: Option<Level>,
    eye: EyeAdaptation,
    /// At the previous Snapshot and at the latest.
    stops: [f32; 2],
}

impl Exposure {
    pub(super) fn new(level: &Level) -> Self {
        let level = level.effects().has(Effect::Hdr).then(|| level.clone());
        Self { level, eye: EyeAdaptation::default(), stops: [0.0; 2] }
    }

    /// Meters the light of a better compile of the same level from now on.
    pub(super) fn refine_level(&mut self, level: &Level) {
        self.level = Self::new(level).level;
    }

    /// Adapts to what `camera` sees at the latest Snapshot. Flashes are too brief to count.
    pub(super) fn advance(&mut self, resources: &LevelResources, interp: &Interpolation, camera: Camera) {
        let Some(level) = &self.level else { return };
        let mut scene = Scene::new(camera);
        lights::add_to_scene(resources, &Interpolation { fraction: 1.0, ..*interp }, &mut scene);
        lights::sort(&mut scene);
        self.stops = [self.stops[1], self.eye.update(level, &scene)];
    }

    /// The same, but at once.
    pub(super) fn reset(&mut self, resources: &LevelResources, interp: &Interpolation, camera: Camera) {
        self.eye = EyeAdaptation::default();
        self.advance(resources, interp, camera);
        self.stops = [self.stops[1]; 2];
    }

    /// The exposure `fraction` of the way from the previous Snapshot to the latest.
    pub(super) fn at(&self, fraction: f64) -> f32 {
        self.stops[0].lerp(self.stops[1], fraction as f32)
    }
}

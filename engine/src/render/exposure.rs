//! Eye adaptation (auto-exposure): meters the light around and ahead of a camera, and eases the exposure towards it.

use glam::{DVec3, Vec3};

use super::scene::Scene;
use super::world::{Light, LightStyles};
use crate::collision::ray;
use crate::level::{Effects, Level};
use crate::math::Angles;

/// The light at which the exposure is 0, where 1 leaves a texture's colours unchanged.
const NEUTRAL_LIGHT: f32 = 0.6;
/// The stops of exposure for each halving of the light. Under 1, so that the dark still looks dark.
const STOPS_PER_HALVING: f32 = 0.6;
/// The time constants, in seconds, on the way into bright light and into the dark.
const TO_BRIGHT_SECONDS: f64 = 0.4;
const TO_DARK_SECONDS: f64 = 1.8;
/// After a longer gap between updates than this, the eye has adapted fully.
const MAX_GAP_SECONDS: f64 = 1.0;
/// Where the light ahead is metered, as yaw and pitch from the line of sight.
const METERED: [[f64; 2]; 5] = [[0.0, 0.0], [-24.0, 0.0], [24.0, 0.0], [0.0, -14.0], [0.0, 14.0]];
/// How far ahead it is metered at most, and how far short of a wall.
const MAX_RANGE: f64 = 640.0;
const STANDOFF: f64 = 16.0;

/// An eye that adapts to the dark and to bright light. It gives a [`Scene::exposure`].
///
/// ```no_run
/// # use halfspace_engine::{level::Level, render::{EyeAdaptation, Scene}};
/// # let level = Level::from_bytes(&[])?;
/// # let mut scene = Scene::default();
/// let mut eye = EyeAdaptation::default();
/// // In each frame, once the scene has its camera, time and lights:
/// scene.exposure = eye.update(&level, &scene);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[doc(alias = "auto exposure")]
pub struct EyeAdaptation {
    /// The scene's time at the last update, and the exposure then.
    last: Option<(f64, f32)>,
}

impl EyeAdaptation {
    /// The exposure stays within this many stops of 0.
    pub const MAX_STOPS: f32 = 0.7;

    /// Moves on to the time of `scene`, and returns the exposure. The eye is fully adapted at the first call, and when
    /// the time has gone back or on by more than a second, so a still picture depends on its scene alone.
    pub fn update(&mut self, level: &Level, scene: &Scene) -> f32 {
        let wanted = metered_light(level, scene).map_or(0.0, |light| {
            let stops = STOPS_PER_HALVING * libm::log2f(NEUTRAL_LIGHT / light.max(f32::EPSILON));
            stops.clamp(-Self::MAX_STOPS, Self::MAX_STOPS)
        });
        let exposure = match self.last {
            Some((time, exposure)) if (0.0..=MAX_GAP_SECONDS).contains(&(scene.time - time)) => {
                let seconds = if wanted < exposure { TO_BRIGHT_SECONDS } else { TO_DARK_SECONDS };
                wanted + (exposure - wanted) * libm::exp((time - scene.time) / seconds) as f32
            }
            _ => wanted,
        };
        self.last = Some((scene.time, exposure));
        exposure
    }
}

impl Scene {
    /// The factor on a light of `style` at the scene's time. It makes a [`DynamicLight`](super::DynamicLight)
    /// flicker in step with the baked lights of that style.
    pub fn style_brightness(&self, style: u8) -> f32 {
        if style == 0 { 1.0 } else { LightStyles::new(self.time, &self.styles_off).factor(style) }
    }
}

/// The mean light at the eye and at the points ahead of it. `None` if the light grid has none there.
fn metered_light(level: &Level, scene: &Scene) -> Option<f32> {
    let eye = scene.camera.eye;
    let view = scene.camera.angles;
    let styles = LightStyles::new(scene.time, &scene.styles_off);
    let ahead = METERED.map(|[yaw, pitch]| {
        let direction = Angles::new(view.yaw.0 + yaw, view.pitch.0 + pitch).forward();
        let range = ray(level, eye, eye + direction * MAX_RANGE).map_or(1.0, |hit| hit.fraction) * MAX_RANGE;
        eye + direction * (range - STANDOFF).max(0.0)
    });
    let light_at = |point: DVec3| {
        let is_in_sight = |other: DVec3| ray(level, point, other).is_none();
        let cube = level.light().grid.cube_at(point, |style| styles.factor(style), is_in_sight)?;
        let lights = Light::all_of(scene, Effects::NONE)
            .map(|light| (light, light.share_at((point - light.position).as_vec3())));
        let lights = lights.filter(|&(light, share)| share > 0.0 && is_in_sight(light.position));
        // A dynamic light reaches half of the sides of what is there.
        let dynamic: Vec3 = lights.map(|(light, share)| light.colour * (0.5 * share)).sum();
        Some((cube.0.iter().sum::<Vec3>() / 6.0 + dynamic).element_sum() / 3.0)
    };
    let readings = ahead.into_iter().chain([eye]).filter_map(light_at);
    let (sum, count) = readings.fold((0.0, 0.0), |(sum, count), light| (sum + light, count + 1.0));
    Some(sum / count).filter(|mean| mean.is_finite())
}

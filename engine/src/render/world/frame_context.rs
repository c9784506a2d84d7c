//! The frame context: all that the views of one frame share, such as the level, the scene and the time.

use glam::{DVec2, DVec3};
use smallvec::SmallVec;

use super::bsp::Face;
use super::dynamic_lights::{Light, MAX_LIGHTS};
use super::fog::DepthFog;
use super::light_styles::LightStyles;
use super::limits::wrapped_time;
use super::movers::MoverStates;
use super::render_world::RenderWorld;
use crate::collision;
use crate::level::parts::{AmbientCube, BrushModelId, Geometry, Material, TextureId, TextureMapping};
use crate::level::{Effect, Effects};
use crate::render::jobs::Workers;
use crate::render::scene::Scene;
use crate::render::settings::{Settings, Show};
use crate::render::simd::simd_level;

/// How fast animated textures run.
const FRAMES_A_SECOND: f64 = 5.0;
/// Exposure is rounded to this many steps in a stop, as each change builds every surface again.
const EXPOSURE_STEPS: f32 = 24.0;
/// A texture, a light or an actor asks for these by itself, whatever the level asks for.
const ASKED_BY_OBJECTS: Effects = Effects::NONE.with(Effect::Relief).with(Effect::Gloss).with(Effect::RimLight);

pub(crate) struct FrameContext<'a> {
    pub(crate) world: &'a RenderWorld,
    pub(crate) scene: &'a Scene,
    pub(crate) settings: &'a Settings,
    pub(crate) simd: fearless_simd::Level,
    pub(crate) time: f64,
    pub(crate) styles: LightStyles,
    pub(crate) movers: &'a MoverStates,
    pub(crate) lights: SmallVec<[Light; MAX_LIGHTS]>,
    /// Those that the settings allow and that are asked for.
    pub(crate) effects: Effects,
    /// A factor on all light.
    pub(crate) exposure: f32,
    pub(crate) workers: Workers,
}

impl<'a> FrameContext<'a> {
    pub(crate) fn new(
        world: &'a RenderWorld,
        scene: &'a Scene,
        settings: &'a Settings,
        movers: &'a MoverStates,
        workers: Workers,
    ) -> Self {
        let time = wrapped_time(scene);
        let styles = LightStyles::new(time, &scene.styles_off);
        let lights = Light::all_of(scene, settings.effects).collect();
        let effects = settings.effects & (scene.effects.unwrap_or(world.effects) | ASKED_BY_OBJECTS);
        let stops =
            if effects.has(Effect::Hdr) && scene.exposure.is_finite() { scene.exposure.clamp(-2.0, 2.0) } else { 0.0 };
        let exposure = libm::exp2f((stops * EXPOSURE_STEPS).round() / EXPOSURE_STEPS);
        Self {
            world,
            scene,
            settings,
            simd: simd_level(settings.simd),
            time,
            styles,
            movers,
            lights,
            effects,
            exposure,
            workers,
        }
    }

    #[inline(always)]
    pub(crate) fn geometry(&self) -> &Geometry {
        self.world.level.geometry()
    }

    /// The scene's fog, or else the level's. The debug views have none.
    pub(crate) fn fog(&self) -> Option<DepthFog> {
        DepthFog::new(self.scene.fog.unwrap_or(self.world.fog)).filter(|_| self.settings.show == Show::Lit)
    }

    /// The fog of the liquid that `eye` is in, if any: the world's or a mover's. The debug views have none.
    pub(crate) fn liquid_fog(&self, eye: DVec3) -> Option<DepthFog> {
        let geometry = self.geometry();
        let contents = geometry.leaves[geometry.leaf_at(geometry.world().root, eye)].contents;
        let fog = DepthFog::of_liquid(contents).or_else(|| DepthFog::of_liquid(self.movers.liquid_at(geometry, eye)?));
        fog.filter(|_| self.settings.show == Show::Lit)
    }

    /// The light grid's light at `point`. Only probes in line of sight count, so that none leaks through a wall.
    pub(crate) fn probe_light(&self, point: DVec3) -> Option<AmbientCube> {
        let level = &self.world.level;
        let brightness = |style| self.styles.factor(style);
        level.light().grid.cube_at(point, brightness, |probe| collision::ray(level, point, probe).is_none())
    }

    /// How many texels, across and down, the texture of `face` has slid with its mover's `scroll`.
    #[inline(always)]
    pub(crate) fn texture_slide(&self, face: &Face) -> DVec2 {
        if face.model == BrushModelId::WORLD {
            return DVec2::ZERO;
        }
        let scroll = self.movers.of(face).scroll;
        DVec2::from_array(self.texturing(face).0.axes.map(|axis| axis.dot(scroll)))
    }

    pub(crate) fn texture_size(&self, texture: TextureId) -> DVec2 {
        let image = &self.world.level.texture(texture).image;
        DVec2::new(image.width().into(), image.height().into())
    }

    /// The texture mapping and the material of `face`.
    #[inline(always)]
    pub(crate) fn texturing(&self, face: &Face) -> (&TextureMapping, &Material) {
        let mapping = &self.geometry().mappings[face.mapping];
        (mapping, &self.geometry().materials[mapping.material])
    }

    /// Texture animation: the texture that `face` shows in this frame.
    #[inline(always)]
    pub(crate) fn texture(&self, face: &Face) -> TextureId {
        let material = self.texturing(face).1;
        let is_pressed = self.movers.of(face).is_pressed;
        match if is_pressed && !material.alternate_frames.is_empty() {
            &material.alternate_frames[..]
        } else {
            &material.frames[..]
        } {
            [only] => *only,
            frames => frames[(self.time * FRAMES_A_SECOND) as usize % frames.len()],
        }
    }
}

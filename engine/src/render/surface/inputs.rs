//! The inputs of a surface, and which of its regions a change in them puts out of date.

use glam::{DVec2, DVec3};

use super::effect_bounds::SharpLightBounds;
use super::lit_face::Surface;
use super::mark_lights::{EffectKind, SurfaceEffect};
use crate::level::parts::BrushModelId;
use crate::render::raster::Regions;
use crate::render::shadow::MapId;
use crate::render::world::InputHash;

/// Hashes of all that can change in a surface.
#[derive(Clone, Default)]
pub(super) struct SurfaceInputs {
    /// What every texel depends on.
    whole: InputHash,
    /// Each light, shadow and decal, in the order in which they are drawn.
    local: Vec<LocalInput>,
}

/// An input that only some regions depend on.
#[derive(Clone, Copy)]
struct LocalInput {
    hash: InputHash,
    regions: Regions,
}

impl SurfaceInputs {
    /// The regions that differ from those of a surface that was built from `old`.
    #[inline(always)]
    pub(super) fn changes_since(&self, old: &Self) -> Regions {
        if self.whole != old.whole {
            return Regions::ALL;
        }
        let union = |inputs: &[LocalInput]| inputs.iter().fold(Regions::NONE, |regions, input| regions | input.regions);
        let mut changes = Regions::NONE;
        let mut unmatched = &old.local[..];
        // Inputs are matched in order, because a different order rounds differently.
        for input in &self.local {
            match unmatched.iter().position(|old| old.hash == input.hash) {
                Some(index) => {
                    changes |= union(&unmatched[..index]);
                    unmatched = &unmatched[index + 1..];
                }
                None => changes |= input.regions,
            }
        }
        changes | union(unmatched)
    }

    /// Reuses its memory.
    #[inline(always)]
    pub(super) fn copy_from(&mut self, other: &Self) {
        self.whole = other.whole;
        self.local.clone_from(&other.local);
    }

    #[inline(always)]
    pub(super) fn update(&mut self, surface: &Surface) {
        self.whole = surface.hash_whole();
        self.local.clear();
        for effect in surface.effects {
            self.add_effect(surface, effect);
        }
    }

    fn add_effect(&mut self, surface: &Surface, effect: &SurfaceEffect) {
        let Surface { context, face, shadows, .. } = *surface;
        let mut hash = InputHash::default();
        let mut add_sphere = |kind: u64, strength: [f32; 3], margin| {
            hash.add(kind);
            hash.add_numbers(effect.centre.to_array());
            hash.add_numbers(strength.into_iter().chain([effect.radius]));
            self.add(hash, surface.regions_in_sphere(effect, margin));
        };
        match effect.kind {
            EffectKind::Light(colour) => add_sphere(0, colour.to_array(), surface.luxel_grid().step() * 2.0),
            EffectKind::Decal(darkness) => add_sphere(1, [darkness; 3], DVec2::ZERO),
            EffectKind::SharpLight(index) => {
                let light = &context.lights[index];
                let bounds = SharpLightBounds::new(surface, effect, light);
                light.add_to(&mut hash);
                self.add(hash, bounds.lit);
                if light.casts_shadows && bounds.lit != Regions::NONE {
                    for caster in shadows.casters(MapId::Light(index)) {
                        let mut both = hash;
                        both.add(caster.hash.0);
                        self.add(both, bounds.regions_behind(caster));
                    }
                }
            }
            EffectKind::Outline(index) => {
                let outline = &shadows.outlines[index];
                let Some([low, high]) = surface.outline_texels(outline) else { return };
                hash.add(outline.caster.hash.0);
                hash.add_numbers(outline.projection(context).origin.to_array());
                hash.add_pose(&context.movers.of(face).pose);
                self.add(hash, surface.regions_between(low, high));
            }
        }
    }

    fn add(&mut self, hash: InputHash, regions: Regions) {
        if regions != Regions::NONE {
            self.local.push(LocalInput { hash, regions });
        }
    }
}

impl Surface<'_> {
    #[inline(always)]
    fn hash_whole(&self) -> InputHash {
        let Self { context, id, face, features, .. } = *self;
        let mut hash = InputHash((context.settings.show as u64) << 32);
        hash.add(context.texture(face).raw().into());
        let scroll = self.scroll();
        if scroll != [0; 2] {
            hash.add(scroll[0] as u64);
            hash.add(scroll[1] as u64);
        }
        let grid_samples = self.turned.on(context, id);
        if let Some(samples) = grid_samples {
            samples.words().for_each(|word| hash.add(word));
        }
        if face.has_styles
            && grid_samples.is_none_or(|samples| samples.share < 1.0)
            && let Some(lightmap) = self.lightmap()
        {
            hash.add_numbers(lightmap.styles.iter().map(|&style| context.styles.factor(style)));
        }
        if !features.is_plain() {
            let flags = [features.has_sharp_light, features.has_relief, features.rolls_off];
            hash.add(flags.iter().fold(context.exposure.to_bits().into(), |word, &flag| word << 1 | u64::from(flag)));
            hash.add_numbers(features.gloss_eye.iter().flat_map(DVec3::to_array));
            if face.model != BrushModelId::WORLD && (features.has_sharp_light || features.gloss_eye.is_some()) {
                hash.add_pose(&context.movers.of(face).pose);
            }
        }
        hash
    }
}

//! The inputs of a surface, and which of its regions a change in them puts out of date.

use glam::{DVec2, DVec3, IVec2};

use super::mark_lights::{EffectKind, SurfaceEffect};
use super::turned_light::TurnedLight;
use crate::geometry::Bounds;
use crate::level::Effect;
use crate::level::parts::{BrushModelId, FaceId, Lightmap, LuxelGrid};
use crate::render::raster::Regions;
use crate::render::shadow::{Caster, MapId, Projection, ShadowMaps};
use crate::render::world::{Face, FrameContext, InputHash};

/// How fast a conveyor's texture slides.
const CONVEYOR_TEXELS_A_SECOND: f64 = 64.0;
/// Samples along each side of a face that has no lightmap, for dynamic lights to fall on.
const FALLBACK_LUXELS: i32 = 16;
/// A larger lightmap is ignored: no surface has enough texels to show it, and every thread would keep a buffer for it.
const MAX_LUXELS: usize = 1 << 21;
/// Sharp lights are sampled about this many map units apart, or at every second texel of a coarse mip.
const SHARP_SAMPLE_SPACING: f32 = 4.0;
/// For gloss, the eye's position is rounded to about this share of its distance, so that a far surface is seldom built.
const EYE_ROUNDING: f32 = 1.0 / 24.0;
/// A sample looks its shadow up no further than this many of the map's texels from where it is.
const MAX_LOOKUP_TEXELS: f64 = 6.0;

/// The optional work that a surface takes.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Features {
    pub(super) has_sharp_light: bool,
    pub(super) has_relief: bool,
    /// Where the eye is, if the surface has gloss.
    pub(super) gloss_eye: Option<DVec3>,
    pub(super) rolls_off: bool,
}

impl Features {
    #[inline(always)]
    pub(super) fn of(context: &FrameContext, face: &Face, effects: &[SurfaceEffect], eye: DVec3) -> Self {
        let texture = context.world.level.texture(context.texture(face));
        let rounded_eye = || {
            let distance = context.movers.bounds(face);
            let distance = eye.distance(eye.clamp(distance.min, distance.max)) as f32;
            let step = f64::from(1u32 << ((distance * EYE_ROUNDING) as u32).max(1).ilog2());
            (eye / step).round() * step
        };
        Self {
            has_sharp_light: effects.iter().any(|effect| matches!(effect.kind, EffectKind::SharpLight(_))),
            has_relief: texture.normal.is_some() && context.effects.has(Effect::Relief),
            gloss_eye: (texture.gloss.is_some() && context.effects.has(Effect::Gloss)).then(rounded_eye),
            rolls_off: context.effects.has(Effect::Hdr),
        }
    }

    /// Whether it is only its texture times its luxels.
    #[inline(always)]
    pub(super) fn is_plain(&self) -> bool {
        *self == Self::default()
    }

    /// Whether the direction of its light counts.
    #[inline(always)]
    pub(super) fn is_directional(&self) -> bool {
        self.has_relief || self.gloss_eye.is_some()
    }
}

/// A face at a mip, and all that falls on it in this frame.
#[derive(Clone, Copy)]
pub(super) struct Surface<'a> {
    pub(super) context: &'a FrameContext<'a>,
    pub(super) id: FaceId,
    pub(super) face: &'a Face,
    pub(super) mip: u8,
    pub(super) features: Features,
    pub(super) effects: &'a [SurfaceEffect],
    pub(super) turned: &'a TurnedLight,
    pub(super) shadows: &'a ShadowMaps,
}

/// Hashes of all that can change in a surface.
#[derive(Clone, Copy, Default)]
pub(super) struct SurfaceInputs {
    /// What every texel depends on.
    whole: InputHash,
    /// What seldom changes: decals, and sharp lights without their casters.
    steady: LocalInputs,
    moving: LocalInputs,
}

/// Inputs that only some regions depend on.
#[derive(Clone, Copy, Default)]
struct LocalInputs {
    hash: InputHash,
    regions: Regions,
}

impl SurfaceInputs {
    /// The regions that differ from those of a surface that was built from `old`.
    #[inline(always)]
    pub(super) fn changes_since(&self, old: &Self) -> Regions {
        let changes = |new: LocalInputs, old: LocalInputs| {
            if new.hash == old.hash { Regions::NONE } else { new.regions | old.regions }
        };
        if self.whole == old.whole {
            changes(self.steady, old.steady) | changes(self.moving, old.moving)
        } else {
            Regions::ALL
        }
    }
}

impl<'a> Surface<'a> {
    /// The first texel at the mip, and the size.
    #[inline(always)]
    pub(super) fn extents(&self) -> (IVec2, IVec2) {
        self.face.surface_extents(self.mip)
    }

    /// The width of a texel, in those of mip 0.
    #[inline(always)]
    pub(super) fn texel_side(&self) -> f64 {
        f64::from(1u32 << self.mip)
    }

    /// How many whole texels its texture has scrolled, as a conveyor's and with its mover.
    #[inline(always)]
    pub(super) fn scroll(&self) -> [i64; 2] {
        let Self { context, face, mip, .. } = *self;
        let own = if context.movers.scrolls_by_itself(face) { context.time * CONVEYOR_TEXELS_A_SECOND } else { 0.0 };
        (context.texture_slide(face) + DVec2::X * own).to_array().map(|texels| texels as i64 >> mip)
    }

    pub(super) fn lightmap(&self) -> Option<&'a Lightmap> {
        self.context.world.level.light().lightmap(self.id).filter(|lightmap| lightmap.grid.count() <= MAX_LUXELS)
    }

    /// That of its lightmap, or a coarse one if it has none.
    pub(super) fn luxel_grid(&self) -> LuxelGrid {
        let [first, last] = self.face.texel_bounds;
        self.lightmap().map(|lightmap| lightmap.grid).unwrap_or_else(|| {
            let span = last - first + 1;
            let shift = span.to_array().map(|span| (span / FALLBACK_LUXELS).max(8).ilog2() as u8 + 1);
            let size = [0, 1].map(|axis| (span[axis] >> shift[axis]) as u16 + 2);
            LuxelGrid { origin: first, shift, size }
        })
    }

    /// Where its light is sampled if it is not plain: at the luxels, or between them too under a sharp light. Samples
    /// are at multiples of their step, so faces that share a mapping share them.
    pub(super) fn sample_grid(&self) -> LuxelGrid {
        let [first, last] = self.face.texel_bounds;
        let axes = self.context.texturing(self.face).0.axes;
        let mut shift = self.luxel_grid().shift;
        for (shift, axis) in shift.iter_mut().zip(axes) {
            if self.features.has_sharp_light {
                let spacing = ((SHARP_SAMPLE_SPACING * axis.length() as f32 * 1.4) as u32).max(1).ilog2() as u8;
                *shift = spacing.max(self.mip + 1).min(*shift);
            }
            *shift = self.mip.max(*shift);
        }
        let shifts = IVec2::from_array(shift.map(i32::from));
        let size = ((last >> shifts) - (first >> shifts) + 2).to_array().map(|side| side as u16);
        LuxelGrid { origin: (first >> shifts) << shifts, shift, size }
    }

    /// How far from the face's own points a sharp light's map may be looked up, for points up to `distance` from it.
    pub(super) fn lookup_margin(&self, projection: &Projection, distance: f64) -> f64 {
        let axes = self.context.texturing(self.face).0.axes;
        let step = self.sample_grid().step() / DVec2::from_array(axes.map(DVec3::length));
        step.element_sum() + distance * MAX_LOOKUP_TEXELS / f64::from(projection.focal)
    }

    #[inline(always)]
    pub(super) fn inputs(&self) -> SurfaceInputs {
        let mut inputs = SurfaceInputs { whole: self.hash_whole(), ..SurfaceInputs::default() };
        for effect in self.effects {
            self.add_effect(effect, &mut inputs);
        }
        inputs
    }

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

    fn add_effect(&self, effect: &SurfaceEffect, SurfaceInputs { steady, moving, .. }: &mut SurfaceInputs) {
        let add_sphere = |inputs: &mut LocalInputs, kind: u64, strength: [f32; 3], margin: DVec2| {
            inputs.hash.add(kind);
            inputs.hash.add_numbers(effect.centre.to_array());
            inputs.hash.add_numbers(strength.into_iter().chain([effect.radius]));
            inputs.regions |= self.regions_in_sphere(effect, margin);
        };
        match effect.kind {
            EffectKind::Light(colour) => add_sphere(moving, 0, colour.to_array(), self.luxel_grid().step() * 2.0),
            EffectKind::Blob(darkness) => add_sphere(moving, 1, [darkness; 3], DVec2::ZERO),
            EffectKind::Decal(darkness) => add_sphere(steady, 2, [darkness; 3], DVec2::ZERO),
            EffectKind::SharpLight(index) => {
                let light = &self.context.lights[index];
                let lit = self.regions_in_sphere(effect, self.sample_grid().step());
                light.add_to(&mut steady.hash);
                steady.regions |= lit;
                let casters = if light.casts_shadows { self.shadows.casters(MapId::Light(index)) } else { &[] };
                if !casters.is_empty() {
                    let projection = Projection::of_light(light);
                    for caster in casters {
                        let distance = caster.bounds.centre().distance(light.position) + caster.bounds.size().length();
                        let margin = self.lookup_margin(&projection, distance);
                        let shaded = self.regions_behind(caster, light.position, margin) & lit;
                        moving.add_caster(caster, shaded);
                    }
                }
            }
            EffectKind::Outline(index) => {
                let outline = &self.shadows.outlines[index];
                let shaded = self.outline_regions(index);
                moving.add_caster(&outline.caster, shaded);
                if shaded != Regions::NONE {
                    moving.hash.add_numbers(outline.projection(self.context).origin.to_array());
                    moving.hash.add_pose(&self.context.movers.of(self.face).pose);
                }
            }
        }
    }

    fn outline_regions(&self, index: usize) -> Regions {
        self.outline_texels(index).map_or(Regions::NONE, |[low, high]| self.regions_between(low, high))
    }

    /// The bounds of an outline shadow on the face, in texels of mip 0.
    pub(super) fn outline_texels(&self, index: usize) -> Option<[DVec2; 2]> {
        let outline = &self.shadows.outlines[index];
        let projection = outline.projection(self.context);
        let texel = projection.origin.distance(outline.centre) / f64::from(projection.focal);
        self.shadow_texels(outline.caster.bounds.grown(texel * 2.0), projection.origin)
    }

    fn regions_behind(&self, caster: &Caster, light: DVec3, margin: f64) -> Regions {
        let step = self.sample_grid().step();
        let texels = self.shadow_texels(caster.bounds.grown(margin), light);
        texels.map_or(Regions::NONE, |[low, high]| self.regions_between(low - step, high + step))
    }

    /// The bounds of the shadow that `bounds` casts on the face's plane, in texels of mip 0.
    fn shadow_texels(&self, bounds: Bounds, light: DVec3) -> Option<[DVec2; 2]> {
        let Self { context, face, .. } = *self;
        if !bounds.touches(&context.movers.bounds(face).union(Bounds::around([light]))) {
            return None;
        }
        let pose = &context.movers.of(face).pose;
        let bounds = pose.inverse_transform_bounds(bounds);
        let light = pose.inverse_transform_point(light);
        let light_height = face.plane.height(light);
        let (lowest, highest) = bounds.distance_range(&face.plane);
        if highest < 0.0 || lowest >= light_height || light_height <= 0.0 {
            return None;
        }
        if highest > light_height * 0.99 {
            return Some([DVec2::MIN, DVec2::MAX]);
        }
        let mapping = context.texturing(face).0;
        let corners =
            (0..8).map(|bits| DVec3::select([1, 2, 4].map(|bit| bits & bit != 0).into(), bounds.max, bounds.min));
        let texels = corners
            .map(|corner| mapping.texel(light.lerp(corner, light_height / (light_height - face.plane.height(corner)))));
        Some(texels.fold([DVec2::MAX, DVec2::MIN], |[low, high], texel| [low.min(texel), high.max(texel)]))
    }

    /// The regions that are within an effect's radius, or `margin` texels of mip 0 beyond it.
    fn regions_in_sphere(&self, effect: &SurfaceEffect, margin: DVec2) -> Regions {
        let mapping = self.context.texturing(self.face).0;
        let centre = mapping.texel(self.face.plane.project(effect.centre));
        let radius = (f64::from(effect.radius).powi(2) - self.face.plane.height(effect.centre).powi(2)).max(0.0).sqrt();
        let span = DVec2::from_array(mapping.axes.map(DVec3::length)) * radius + margin;
        self.regions_between(centre - span, centre + span)
    }

    /// The regions between two corners that are in texels of mip 0.
    fn regions_between(&self, low: DVec2, high: DVec2) -> Regions {
        let (first, size) = self.extents();
        let local = |texel: DVec2| (texel / self.texel_side() - first.as_dvec2()).as_vec2();
        Regions::between(local(low) - 2.0, local(high) + 2.0, size)
    }
}

impl LocalInputs {
    fn add_caster(&mut self, caster: &Caster, shaded: Regions) {
        if shaded != Regions::NONE {
            self.hash.add(caster.hash.0);
            self.regions |= shaded;
        }
    }
}

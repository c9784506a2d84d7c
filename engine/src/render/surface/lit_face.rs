//! A surface as it is to be built: a face at a mip, the optional work that it takes, and all that falls on it.

use glam::{DVec2, DVec3, IVec2};

use super::mark_lights::{EffectKind, SurfaceEffect};
use super::turned_light::TurnedLight;
use crate::level::Effect;
use crate::level::parts::{FaceId, Lightmap, LuxelGrid};
use crate::render::shadow::ShadowMaps;
use crate::render::world::{Face, FrameContext};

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
            let bounds = context.movers.bounds(face);
            let distance = eye.distance(eye.clamp(bounds.min, bounds.max)) as f32;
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
}

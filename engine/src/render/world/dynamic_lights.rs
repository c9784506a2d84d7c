//! Dynamic lights: which of a scene's lights are drawn, and their falloff and cones.

use fearless_simd::f32x16;
use fearless_simd::prelude::*;
use glam::{DVec3, Vec3};

use super::input_hash::InputHash;
use super::limits::{is_in_range, is_valid_radius};
use crate::geometry::Bounds;
use crate::level::{Effect, Effects};
use crate::math::Degrees;
use crate::render::scene::{DynamicLight, Scene, Spotlight};
use crate::render::simd::{Vectors, dot, splat_vector};

pub(crate) const MAX_LIGHTS: usize = 32;
/// No light is drawn brighter, so sums of light stay finite.
const MAX_COLOUR: f32 = 1e6;
const MAX_SHAFTS: f32 = 16.0;

/// A scene's [`DynamicLight`], with its numbers checked and the settings applied.
#[derive(Clone, Copy)]
pub(crate) struct Light {
    pub(crate) position: DVec3,
    pub(crate) radius: f32,
    pub(crate) colour: Vec3,
    pub(crate) cone: Option<Cone>,
    pub(crate) casts_shadows: bool,
    pub(crate) shafts: f32,
}

#[derive(Clone, Copy)]
pub(crate) struct Cone {
    pub(crate) axis: Vec3,
    /// Of the angle between the axis and the cone's edge.
    pub(crate) cosine: f32,
    /// One over how much greater the cosine is at the edge of the core.
    inv_fade: f32,
}

impl Cone {
    fn new(spotlight: Spotlight) -> Option<Self> {
        let Spotlight { direction, angle: Degrees(angle), core_angle: Degrees(core_angle) } = spotlight;
        if !(angle.is_finite() && core_angle.is_finite()) {
            return None;
        }
        let angle = angle.clamp(1.0, 170.0);
        let [cosine, core] = [angle, core_angle.clamp(0.0, angle * 0.95)].map(|angle| Degrees(angle / 2.0).sin_cos().1);
        Some(Self {
            axis: direction.try_normalize()?.as_vec3(),
            cosine: cosine as f32,
            inv_fade: (1.0 / (core - cosine)) as f32,
        })
    }

    pub(crate) fn tangent(&self) -> f32 {
        (1.0 - self.cosine * self.cosine).sqrt() / self.cosine
    }
}

impl Light {
    /// The scene's lights that can be drawn.
    pub(crate) fn all_of(scene: &Scene, allowed: Effects) -> impl Iterator<Item = Self> {
        scene.lights.iter().take(MAX_LIGHTS).filter_map(move |light| Self::new(light, allowed))
    }

    fn new(light: &DynamicLight, allowed: Effects) -> Option<Self> {
        let DynamicLight { position, radius, colour, spotlight, casts_shadows, shafts } = *light;
        if !(is_in_range(position) && is_valid_radius(radius) && colour.is_finite() && shafts.is_finite()) {
            return None;
        }
        Some(Self {
            position,
            radius,
            colour: colour.clamp(Vec3::splat(-MAX_COLOUR), Vec3::splat(MAX_COLOUR)),
            cone: if let Some(spotlight) = spotlight { Some(Cone::new(spotlight)?) } else { None },
            casts_shadows: casts_shadows && allowed.has(Effect::Shadows),
            shafts: if allowed.has(Effect::Shafts) { shafts.clamp(0.0, MAX_SHAFTS) } else { 0.0 },
        })
    }

    /// Whether its light has edges, which a lightmap's luxels are too coarse for.
    pub(crate) fn is_sharp(&self) -> bool {
        self.casts_shadows || self.cone.is_some()
    }

    pub(crate) fn bounds(&self) -> Bounds {
        let radius = f64::from(self.radius);
        let Some(cone) = self.cone else { return Bounds::around([self.position]).grown(radius) };
        let cosine = f64::from(cone.cosine);
        let sine = (1.0 - cosine * cosine).sqrt();
        // The cosine of the least angle between a direction and the cone, given that of its angle to the axis.
        let nearest = |along: f64| {
            if along >= cosine { 1.0 } else { along * cosine + (1.0 - along * along).max(0.0).sqrt() * sine }
        };
        let reach = |axis: DVec3| axis.map(|along| nearest(along).max(0.0)) * radius;
        Bounds { min: self.position - reach(-cone.axis.as_dvec3()), max: self.position + reach(cone.axis.as_dvec3()) }
    }

    /// Whether any of a sphere may be in its cone.
    pub(crate) fn points_at(&self, centre: DVec3, radius: f32) -> bool {
        self.cone.is_none_or(|cone| {
            let offset = (centre - self.position).as_vec3();
            let along = offset.dot(cone.axis);
            ((offset - cone.axis * along).length() - along * cone.tangent()) * cone.cosine < radius
        })
    }

    /// The share of it that is left at `offset` from it, if nothing is in the way.
    pub(crate) fn share_at(&self, offset: Vec3) -> f32 {
        let simd = fearless_simd::Fallback::new();
        let distance = offset.length();
        match self.cone {
            Some(_) => self.shares_at(splat_vector(simd, offset), f32x16::splat(simd, distance.max(1.0)))[0],
            None => falloff(distance, self.radius),
        }
    }

    /// As [`share_at`](Self::share_at), given the lengths of the offsets, which are at least 1.
    #[inline(always)]
    pub(crate) fn shares_at<S: Simd>(&self, offsets: Vectors<S>, distances: f32x16<S>) -> f32x16<S> {
        let shares = (distances * (-1.0 / self.radius.max(1.0)) + 1.0).max(0.0);
        let Some(cone) = &self.cone else { return shares };
        let cosines = dot(offsets, splat_vector(distances.simd, cone.axis)) / distances;
        let inside = ((cosines - cone.cosine) * cone.inv_fade).max(0.0).min(1.0);
        shares * (inside * inside * (inside * -2.0 + 3.0))
    }

    /// Adds all that its light on a surface depends on.
    pub(crate) fn add_to(&self, hash: &mut InputHash) {
        hash.add_numbers(self.position.to_array());
        hash.add_numbers(self.colour.extend(self.radius).to_array());
        hash.add(self.casts_shadows.into());
        if let Some(Cone { axis, cosine, inv_fade }) = self.cone {
            hash.add_numbers([axis.x, axis.y, axis.z, cosine, inv_fade]);
        }
    }
}

/// The share of a dynamic light that is left at `distance`.
#[inline(always)]
pub(crate) fn falloff(distance: f32, radius: f32) -> f32 {
    (1.0 - distance / radius).max(0.0)
}

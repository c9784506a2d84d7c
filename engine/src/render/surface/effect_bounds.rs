//! The parts of a surface that a light, a shadow or a decal can reach.

use glam::{DMat3, DVec2, DVec3};

use super::lit_face::Surface;
use super::mark_lights::SurfaceEffect;
use super::texel_to_world::TexelToWorld;
use crate::geometry::Bounds;
use crate::level::parts::BrushModelId;
use crate::render::raster::Regions;
use crate::render::shadow::{Caster, Outline, Projection};
use crate::render::world::Light;

/// A sample looks its shadow up no further than this many of the map's texels from where it is.
const MAX_LOOKUP_TEXELS: f64 = 6.0;
/// What is less than this below a light throws its shadow further than any light reaches.
const MIN_CASTER_DEPTH: f64 = 1e-6;

/// A sharp light on one surface.
pub(super) struct SharpLightBounds<'a> {
    surface: &'a Surface<'a>,
    light: &'a Light,
    pub(super) lit: Regions,
    /// The step between samples, in texels of mip 0.
    step: DVec2,
    sample_reach: f64,
    lookup_share: f64,
    /// All that is between the light and the face.
    between: Bounds,
}

/// How far a texel is from the samples that light it, at most, in map units.
fn sample_reach(to_world: &TexelToWorld, step: DVec2) -> f64 {
    (step * DVec2::from_array(to_world.steps.map(DVec3::length))).element_sum()
}

/// How far a shadow's lookup is from its sample, at most, as a share of its distance from the light.
fn lookup_share(light: &Light) -> f64 {
    MAX_LOOKUP_TEXELS / f64::from(Projection::focal_of(light))
}

impl<'a> SharpLightBounds<'a> {
    pub(super) fn new(surface: &'a Surface<'a>, effect: &SurfaceEffect, light: &'a Light) -> Self {
        let Surface { context, face, .. } = *surface;
        let step = surface.sample_grid().step();
        let mut lit = surface.regions_in_sphere(effect, step);
        let mut sample_reach = 0.0;
        if let Some(to_world) = TexelToWorld::new(context, face) {
            sample_reach = self::sample_reach(&to_world, step);
            let (first, size) = surface.extents();
            let side = surface.texel_side();
            lit = lit.filter(size, |low, high| {
                let centre = to_world.point((first.as_dvec2() + low.midpoint(high).as_dvec2()) * side);
                let centre = context.movers.of(face).pose.transform_point(centre);
                let half = (high - low).as_dvec2() * (side * 0.5);
                let [across, down] = [0, 1].map(|axis| to_world.steps[axis] * half[axis]);
                let radius =
                    (across + down).length_squared().max((across - down).length_squared()).sqrt() + sample_reach;
                centre.distance(light.position) < radius + f64::from(light.radius)
                    && light.points_at(centre, radius as f32)
            });
        }
        let lookup_share = lookup_share(light);
        let between = context.movers.bounds(face).union(Bounds::around([light.position]));
        Self { surface, light, lit, step, sample_reach, lookup_share, between }
    }

    /// The lit regions that `caster` may shadow.
    pub(super) fn regions_behind(&self, caster: &Caster) -> Regions {
        let Bounds { min, max } = caster.bounds.moved(-self.light.position);
        let bounds = caster.bounds.grown(self.sample_reach + min.abs().max(max.abs()).length() * self.lookup_share);
        if !bounds.touches(&self.between) {
            return Regions::NONE;
        }
        let texels = self.surface.shadow_texels(bounds, self.light.position);
        texels.map_or(Regions::NONE, |[low, high]| {
            self.surface.regions_between(low - self.step, high + self.step) & self.lit
        })
    }
}

impl Surface<'_> {
    /// Bounds that hold every point at which it looks up the shadows of `light`.
    pub(super) fn lookup_bounds(&self, light: &Light) -> Bounds {
        let reach = TexelToWorld::new(self.context, self.face)
            .map_or(0.0, |to_world| sample_reach(&to_world, self.sample_grid().step()));
        self.context.movers.bounds(self.face).grown(reach + f64::from(light.radius) * lookup_share(light))
    }

    /// The bounds of an outline shadow on the face, in texels of mip 0.
    pub(super) fn outline_texels(&self, outline: &Outline) -> Option<[DVec2; 2]> {
        let projection = outline.projection(self.context);
        let texel = projection.origin.distance(outline.centre) / f64::from(projection.focal);
        let bounds = outline.caster.bounds.grown(texel * 2.0);
        let swept = bounds.union(bounds.moved(projection.axes.x_axis * outline.length()));
        let [first, last] = self.face.texel_bounds.map(|texel| texel.as_dvec2());
        if !swept.grown(texel * 2.0).touches(&self.context.movers.bounds(self.face)) {
            return None;
        }
        self.shadow_texels(bounds, projection.origin)
            .filter(|[low, high]| low.cmple(last + 1.0).all() && high.cmpge(first).all())
    }

    /// The bounds of the shadow that `bounds` casts on the face's plane, in texels of mip 0.
    fn shadow_texels(&self, mut bounds: Bounds, mut light: DVec3) -> Option<[DVec2; 2]> {
        let Self { context, face, .. } = *self;
        if face.model != BrushModelId::WORLD {
            let pose = &context.movers.of(face).pose;
            bounds = pose.inverse_transform_bounds(bounds);
            light = pose.inverse_transform_point(light);
        }
        let light_height = face.plane.height(light);
        let (lowest, highest) = bounds.distance_range(&face.plane);
        if highest < 0.0 || lowest >= light_height || light_height <= 0.0 {
            return None;
        }

        // A point's u and v from the light's, and its depth below the light.
        let mapping = context.texturing(face).0;
        let rows = DMat3::from_cols(mapping.axes[0], mapping.axes[1], -face.plane.normal).transpose();
        let first = rows * (bounds.min - light);
        let [x, y, z] = [0, 1, 2].map(|axis| rows.col(axis) * bounds.size()[axis]);
        let mut corners =
            [first, first + x, first + y, first + x + y, first + z, first + x + z, first + y + z, first + x + y + z];
        if highest > light_height - MIN_CASTER_DEPTH {
            // The shadow runs off to infinity, but only on the sides of the light that the caster is on.
            let Bounds { min, max } = Bounds::around(corners);
            let depths = [MIN_CASTER_DEPTH, max.z.max(MIN_CASTER_DEPTH)];
            corners = std::array::from_fn(|index| [min, max][index % 2].with_z(depths[index / 4]));
        }
        let slopes = corners.map(|corner| corner.truncate() / corner.z);
        let [low, high] =
            slopes.iter().fold([DVec2::MAX, DVec2::MIN], |[low, high], &slope| [low.min(slope), high.max(slope)]);
        Some([low, high].map(|slope| mapping.texel(light) + slope * light_height))
    }

    /// The regions that are within an effect's radius, or `margin` texels of mip 0 beyond it.
    pub(super) fn regions_in_sphere(&self, effect: &SurfaceEffect, margin: DVec2) -> Regions {
        let mapping = self.context.texturing(self.face).0;
        let centre = mapping.texel(self.face.plane.project(effect.centre));
        let height = self.face.plane.height(effect.centre);
        let radius = (f64::from(effect.radius) * f64::from(effect.radius) - height * height).max(0.0).sqrt();
        let span = DVec2::from_array(mapping.axes.map(DVec3::length)) * radius + margin;
        self.regions_between(centre - span, centre + span)
    }

    /// The regions between two corners that are in texels of mip 0.
    pub(super) fn regions_between(&self, low: DVec2, high: DVec2) -> Regions {
        let (first, size) = self.extents();
        let local = |texel: DVec2| (texel / self.texel_side() - first.as_dvec2()).as_vec2();
        Regions::between(local(low) - 2.0, local(high) + 2.0, size)
    }
}

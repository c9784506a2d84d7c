//! One light source, and its falloff, cone and shadow ray at a point.

use glam::Vec3;
use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::parts::{LightStyle, TextureId};

use crate::light::brush_keys::LUXEL_SPACING;
use crate::light::keys::UNIT_LIGHT;
use crate::light::scene::LightScene;
use crate::light::trace::{Obstacle, Ray, Tracer};
use crate::light::world_keys::DirtStrength;

/// The distance at which the inverse falloffs give a light's own value.
const UNIT_DISTANCE: f32 = 128.0;
/// The inverse falloffs are lowered by this fraction of full brightness, a quarter of an 8-bit step, so that their
/// range is finite.
const CUTOFF: f32 = 1.0 / 1024.0;
/// The most sources, counting each copy of a surface light and each part of a soft one.
pub(super) const MAX_SOURCES: usize = 65_536;

/// How a point light fades with distance: its `delay` key.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Falloff {
    Linear,
    Inverse,
    InverseSquare,
    None,
    /// Local minimum light: raises the light that it reaches to its value, and adds nothing.
    Minimum,
    /// An inverse square that is never brighter than the point light's value.
    SoftInverseSquare,
}

/// A spotlight's cone.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cone {
    pub(super) axis: Vec3,
    /// The cosines of the angles from the axis at which the light starts to fade, and ends.
    pub(super) inner: f32,
    pub(super) outer: f32,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct PointLight {
    pub position: Vec3,
    pub(super) falloff: Falloff,
    /// The value before falloff, where 1 shows a texture at full brightness. Never negative.
    pub(super) value: f32,
    /// A factor on distance: `wait` times the world's `_dist`.
    pub(super) distance_scale: f32,
    pub(super) cone: Option<Cone>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum LightKind {
    Point(PointLight),
    /// Shines from the sky, from this direction.
    Sun(Vec3),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct LightSource {
    pub kind: LightKind,
    /// Negative for a light that darkens.
    pub colour: Vec3,
    pub style: LightStyle,
    /// How much the angle of incidence matters, from 0 to 1.
    pub angle_scale: f32,
    pub edge: ShadowEdge,
    pub dirt: Option<DirtStrength>,
    /// A factor on its light in ericw-tools' bounce.
    pub bounce_scale: f32,
    /// Whether it lights the faces that it is behind.
    pub bleeds: bool,
    /// The only sky that a sun shines through.
    pub sky: Option<TextureId>,
}

/// The kind of shadow edge that a source casts, which decides how the edge is anti-aliased.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum ShadowEdge {
    /// A hard edge, which is found and supersampled.
    Sharp,
    /// The source is this part of a small disc or ball. Each part is traced from a different point of the luxel.
    Blurred(usize),
    /// The source is part of a light so wide that its shadows have no visible edge.
    Diffuse,
}

impl LightSource {
    /// The unshadowed factor on the source's colour at `point`, and the direction that the light comes from.
    #[inline]
    pub(crate) fn light_at(&self, point: Vec3) -> (f32, Vec3) {
        match &self.kind {
            LightKind::Sun(direction) => (1.0, *direction),
            LightKind::Point(point_light) => {
                let offset = point_light.position - point;
                let distance = offset.length().max(f32::EPSILON);
                let direction = offset * (1.0 / distance);
                let cone_factor = point_light.cone.map_or(1.0, |cone| cone.factor(-direction, distance));
                (point_light.value_at(distance) * cone_factor, direction)
            }
        }
    }

    /// The fraction of its light that a surface takes, by the cosine of the angle of incidence.
    #[inline]
    pub(crate) fn incidence(&self, cosine: f32) -> f32 {
        1.0 - self.angle_scale + self.angle_scale * cosine
    }

    pub(crate) fn is_minimum(&self) -> bool {
        matches!(self.kind, LightKind::Point(PointLight { falloff: Falloff::Minimum, .. }))
    }

    /// Calls `on_result` with the number that came with each point, and whether the point sees the source.
    #[inline]
    pub(crate) fn trace_shadows(
        &self,
        scene: &LightScene,
        tracer: &Tracer,
        points: impl Iterator<Item = (usize, Vec3)>,
        mut on_result: impl FnMut(usize, bool),
    ) {
        let rays = points.map(|(number, point)| (number, self.ray_from(point, scene)));
        if let Some(sky) = self.sky {
            let rays: Vec<_> = rays.collect();
            tracer.cast(rays.iter().map(|&(_, ray)| ray).enumerate(), |index, hit| {
                let (number, ray) = rays[index];
                let is_its_sky = |face| scene.geometry.material(face).frames[0] == sky;
                on_result(
                    number,
                    self.is_reached_at(hit.obstacle) && tracer.face_hit(ray, hit).is_some_and(is_its_sky),
                );
            });
        } else {
            tracer.cast(rays, |number, hit| on_result(number, self.is_reached_at(hit.obstacle)));
        }
    }

    #[inline]
    fn ray_from(&self, point: Vec3, scene: &LightScene) -> Ray {
        match &self.kind {
            LightKind::Sun(direction) => Ray { from: point, along: *direction * scene.diagonal },
            LightKind::Point(point_light) => Ray::between(point, point_light.position),
        }
    }

    #[inline]
    fn is_reached_at(&self, obstacle: Obstacle) -> bool {
        match self.kind {
            LightKind::Sun(_) => matches!(obstacle, Obstacle::Sky(_)),
            LightKind::Point(_) => obstacle == Obstacle::None,
        }
    }

    /// Whether any of its light could fall within `bounds`.
    pub(crate) fn reaches(&self, bounds: &Bounds) -> bool {
        let LightKind::Point(point_light) = &self.kind else { return true };
        let nearest = point_light.position.max(bounds.min.as_vec3()).min(bounds.max.as_vec3());
        point_light.value_at(nearest.distance(point_light.position)) > 0.0
    }
}

impl PointLight {
    #[inline]
    fn value_at(&self, distance: f32) -> f32 {
        let scaled = distance * self.distance_scale;
        let square = |ratio: f32| ratio * ratio;
        let value = match self.falloff {
            Falloff::Linear => self.value - scaled / UNIT_LIGHT,
            Falloff::Inverse => self.value * UNIT_DISTANCE / scaled.max(1.0) - CUTOFF,
            Falloff::InverseSquare => self.value * square(UNIT_DISTANCE / scaled.max(1.0)) - CUTOFF,
            Falloff::SoftInverseSquare => self.value * square(UNIT_DISTANCE / (scaled + UNIT_DISTANCE)) - CUTOFF,
            Falloff::None | Falloff::Minimum => self.value,
        };
        value.max(0.0)
    }
}

impl Cone {
    /// The fraction of the light that goes along `direction`. The cone's edge is at least two luxels wide, so that it
    /// does not alias.
    #[inline]
    fn factor(&self, direction: Vec3, distance: f32) -> f32 {
        let sine = (1.0 - self.outer * self.outer).sqrt();
        let blur = (sine * 2.0 * LUXEL_SPACING as f32 / distance).clamp(f32::EPSILON, 0.5);
        let width = (self.inner - self.outer).max(blur);
        ((self.axis.dot(direction) - 0.5 * (self.inner + self.outer)) / width + 0.5).clamp(0.0, 1.0)
    }
}

//! One light source, and its falloff, cone and shadow rays at a packet of points.

use fearless_simd::f32x16;
use fearless_simd::prelude::*;
use glam::{DVec3, Vec3};
use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::parts::{LightStyle, TextureId};

use crate::light::brush_keys::LUXEL_SPACING;
use crate::light::keys::UNIT_LIGHT;
use crate::light::scene::LightScene;
use crate::light::trace::{Obstacle, Ray, Tracer, Transmission};
use crate::light::vector_packet::{
    Lanes, VectorPacket, Vectors, WIDTH, dot, each_lane, first_lanes, offsets_to, splat,
};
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
    /// The unshadowed factor on the source's colour at each of `points`, and the direction that the light comes from.
    #[inline(always)]
    pub(crate) fn light_at<S: Simd>(&self, simd: S, points: &VectorPacket) -> (f32x16<S>, Vectors<S>) {
        match &self.kind {
            LightKind::Sun(direction) => (f32x16::splat(simd, 1.0), splat(simd, *direction)),
            LightKind::Point(point_light) => {
                let offsets = offsets_to(points.load(simd), point_light.position);
                let distances = dot(offsets, offsets).sqrt().max(f32::EPSILON);
                let inverse = f32x16::splat(simd, 1.0) / distances;
                let directions = [offsets[0] * inverse, offsets[1] * inverse, offsets[2] * inverse];
                let values = point_light.values_at(distances);
                match &point_light.cone {
                    Some(cone) => (values * cone.factors(directions, distances), directions),
                    None => (values, directions),
                }
            }
        }
    }

    /// The fraction of its light that a surface takes, by the cosine of the angle of incidence.
    #[inline(always)]
    pub(crate) fn incidence<S: Simd>(&self, cosines: f32x16<S>) -> f32x16<S> {
        cosines * self.angle_scale + (1.0 - self.angle_scale)
    }

    /// Adds its colour times each lane's factor to `light`. A minimum light raises it to that.
    #[inline(always)]
    pub(crate) fn add_to<S: Simd>(&self, light: &mut VectorPacket, factors: f32x16<S>) {
        if self.is_minimum() {
            light.raise_to_scaled(self.colour, factors);
        } else {
            light.add_scaled(self.colour, factors);
        }
    }

    pub(crate) fn is_minimum(&self) -> bool {
        matches!(self.kind, LightKind::Point(PointLight { falloff: Falloff::Minimum, .. }))
    }

    /// A quicker tracer, for its shadow rays from points within `bounds`.
    #[inline]
    pub(crate) fn tracer_from<'a>(&self, tracer: &Tracer<'a>, bounds: Bounds) -> Tracer<'a> {
        match &self.kind {
            LightKind::Point(light) => tracer.within(&bounds.union(Bounds::around([light.position.as_dvec3()]))),
            LightKind::Sun(_) => *tracer,
        }
    }

    /// Those of `lanes` whose point sees the source.
    #[inline]
    pub(crate) fn lit_lanes(&self, scene: &LightScene, tracer: &Tracer, points: &VectorPacket, lanes: Lanes) -> Lanes {
        match (&self.kind, self.sky) {
            _ if lanes == 0 => 0,
            (LightKind::Point(point_light), _) => tracer.seeing_point(points, lanes, point_light.position),
            (LightKind::Sun(direction), None) => tracer.seeing_sky(points, lanes, *direction * scene.diagonal),
            (LightKind::Sun(direction), Some(sky)) => {
                let along = *direction * scene.diagonal;
                let is_its_sky = |face| scene.geometry.material(face).frames[0] == sky;
                let rays = each_lane(lanes).map(|lane| (lane, Ray { from: points.get(lane), along }));
                let mut lit = 0;
                tracer.cast_to_faces(rays, |lane, hit, face| {
                    lit |= Lanes::from(hit.obstacle == Obstacle::Sky && face.is_some_and(is_its_sky)) << lane;
                });
                lit
            }
        }
    }

    /// The ray from `point` to a point light, or past the sky towards a sun.
    pub(crate) fn ray_from(&self, scene: &LightScene, point: Vec3) -> Ray {
        match &self.kind {
            LightKind::Point(point_light) => Ray::between(point, point_light.position),
            LightKind::Sun(direction) => Ray { from: point, along: *direction * scene.diagonal },
        }
    }

    /// A box around its rays from all points within `bounds`.
    pub(crate) fn ray_bounds(&self, scene: &LightScene, bounds: Bounds) -> Bounds {
        let end = |corner: DVec3| self.ray_from(scene, corner.as_vec3()).at(1.0).as_dvec3();
        bounds.union(Bounds::around([bounds.min, bounds.max].map(end)))
    }

    /// What filters do to its light on the way to `point`, which sees it. `None` if it crosses none.
    pub(crate) fn transmission(&self, scene: &LightScene, tracer: &Tracer, point: Vec3) -> Option<Transmission> {
        let mut ray = self.ray_from(scene, point);
        let whole_way = tracer.filters().transmission(ray)?;
        if let LightKind::Point(_) = self.kind {
            return Some(whole_way);
        }
        // What lies beyond the sky does not count.
        tracer.cast(std::iter::once((0, ray)), |_, hit| ray.along *= hit.fraction);
        tracer.filters().transmission(ray)
    }

    /// Calls `on_result` with the number that came with each point, and whether the point sees the source.
    #[inline]
    pub(crate) fn trace_shadows(
        &self,
        scene: &LightScene,
        tracer: &Tracer,
        mut points: impl Iterator<Item = (usize, Vec3)>,
        mut on_result: impl FnMut(usize, bool),
    ) {
        let mut packet = VectorPacket::default();
        let mut numbers = [0; WIDTH];
        loop {
            let mut count = 0;
            for (number, point) in points.by_ref().take(WIDTH) {
                numbers[count] = number;
                packet.set(count, point);
                count += 1;
            }
            let lit = self.lit_lanes(scene, tracer, &packet, first_lanes(count));
            (0..count).for_each(|lane| on_result(numbers[lane], lit >> lane & 1 == 1));
            if count < WIDTH {
                return;
            }
        }
    }

    /// Whether any of its light could fall within `bounds`.
    pub(crate) fn reaches(&self, bounds: &Bounds) -> bool {
        let LightKind::Point(point_light) = &self.kind else { return true };
        let nearest = point_light.position.max(bounds.min.as_vec3()).min(bounds.max.as_vec3());
        point_light.reaches(nearest.distance(point_light.position))
    }
}

impl PointLight {
    #[inline(always)]
    fn values_at<S: Simd>(&self, distances: f32x16<S>) -> f32x16<S> {
        let scaled = distances * self.distance_scale;
        let value = f32x16::splat(distances.simd, self.value);
        let unit = f32x16::splat(distances.simd, UNIT_DISTANCE);
        let values = match self.falloff {
            Falloff::Linear => value - scaled / UNIT_LIGHT,
            Falloff::Inverse => value * unit / scaled.max(1.0) - CUTOFF,
            Falloff::InverseSquare => value * square(unit / scaled.max(1.0)) - CUTOFF,
            Falloff::SoftInverseSquare => value * square(unit / (scaled + unit)) - CUTOFF,
            Falloff::None | Falloff::Minimum => value,
        };
        values.max(0.0)
    }

    /// Whether [`Self::values_at`] is above 0 at `distance`.
    fn reaches(&self, distance: f32) -> bool {
        let scaled = distance * self.distance_scale;
        let min_value = match self.falloff {
            Falloff::Linear => scaled / UNIT_LIGHT,
            Falloff::Inverse => CUTOFF * scaled.max(1.0) / UNIT_DISTANCE,
            Falloff::InverseSquare => CUTOFF * square(scaled.max(1.0) / UNIT_DISTANCE),
            Falloff::SoftInverseSquare => CUTOFF * square(scaled / UNIT_DISTANCE + 1.0),
            Falloff::None | Falloff::Minimum => 0.0,
        };
        self.value > min_value
    }
}

impl Cone {
    /// The fraction of the light that goes to each point, from the direction and the distance to the light. The cone's
    /// edge is at least two luxels wide, so that it does not alias.
    #[inline(always)]
    fn factors<S: Simd>(&self, directions: Vectors<S>, distances: f32x16<S>) -> f32x16<S> {
        let simd = distances.simd;
        let sine = (1.0 - self.outer * self.outer).sqrt();
        let blur = (f32x16::splat(simd, sine * 2.0 * LUXEL_SPACING as f32) / distances).max(f32::EPSILON).min(0.5);
        let width = blur.max(self.inner - self.outer);
        let cosines = dot(splat(simd, -self.axis), directions);
        ((cosines - 0.5 * (self.inner + self.outer)) / width + 0.5).max(0.0).min(1.0)
    }
}

#[inline(always)]
fn square<T: Copy + std::ops::Mul<Output = T>>(value: T) -> T {
    value * value
}

#[cfg(test)]
mod tests {
    use fearless_simd::{Level as SimdLevel, dispatch};

    use super::*;

    #[test]
    fn a_light_reaches_exactly_as_far_as_it_has_any_value() {
        for falloff in [Falloff::Linear, Falloff::Inverse, Falloff::InverseSquare, Falloff::SoftInverseSquare] {
            let light = PointLight { position: Vec3::ZERO, falloff, value: 0.7, distance_scale: 1.3, cone: None };
            let distances = std::iter::successors(Some(1.0), |distance| Some(distance * 1.01)).take(1200);
            let reached = distances.filter(|&distance| {
                let value = dispatch!(SimdLevel::new(), simd => light.values_at(f32x16::splat(simd, distance))[0]);
                assert_eq!(light.reaches(distance), value > 0.0, "{falloff:?} at {distance}");
                value > 0.0
            });
            assert!((1..1200).contains(&reached.count()), "{falloff:?}");
        }
    }
}

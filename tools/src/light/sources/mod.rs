//! The lights that a mapper places, and how much each gives at a point.
//!
//! They follow Quake's formulas, which add up as factors on shown colours rather than as energy, so that existing maps
//! keep the look that their authors gave them.

mod lamps;
mod suns;
mod surfaces;

use glam::Vec3;
use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::Entity;
use halfspace_engine::level::parts::Style;
use rustc_hash::FxHashMap;

use super::keys::{self, LUXEL_SPACING, PAINTED};
use super::styles::is_light;
use super::trace::{Hit, Obstacle, Ray, Tracer};
use super::{Quality, scene::Scene};
use crate::diagnostic::Remark;

/// The distance at which the inverse falloffs give a light's own value.
const UNIT_DISTANCE: f32 = 128.0;
/// The inverse falloffs are lowered by this share of painted, a quarter of an 8-bit step, so that they end somewhere.
const FAINTEST: f32 = 1.0 / 1024.0;
/// The most sources, counting each copy of a surface light and each part of a soft one.
const MOST_SOURCES: usize = 65_536;

/// How a lamp fades with distance: its `delay` key.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Falloff {
    Linear,
    Inverse,
    InverseSquare,
    None,
    /// Raises what it reaches to its value, and adds nothing.
    Minimum,
    /// An inverse square that is never brighter than the lamp's value.
    SoftInverseSquare,
}

/// A spot's beam.
#[derive(Clone, Copy, Debug)]
struct Cone {
    axis: Vec3,
    /// The cosines of the angles from the axis at which the beam starts to fade, and ends.
    inner: f32,
    outer: f32,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Lamp {
    pub position: Vec3,
    falloff: Falloff,
    /// The value before falloff, where 1 shows a texture as painted. Never negative.
    value: f32,
    /// A factor on distance.
    wait: f32,
    cone: Option<Cone>,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Shape {
    Lamp(Lamp),
    /// Shines from the sky, from this direction.
    Sun(Vec3),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Source {
    pub shape: Shape,
    /// Negative for a light that darkens.
    pub colour: Vec3,
    pub style: Style,
    /// How much the angle of incidence matters, from 0 to 1.
    pub angle_scale: f32,
    pub edge: Edge,
}

/// What the edges of a source's shadows are like, and so how they are kept from showing the luxels.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Edge {
    /// They are found and measured.
    Sharp,
    /// It is this part of a small disc or ball. Each part is tried from a different point of the luxel.
    Blurred(usize),
    /// It is part of something so wide that there are none to see.
    Diffuse,
}

/// Every source of a level.
pub(super) fn read(scene: &Scene, tracer: &Tracer, quality: &Quality, remarks: &mut Vec<Remark>) -> Vec<Source> {
    let world = scene.world;
    let named = scene.level.entities().iter().rev().filter_map(|entity| Some((entity.get("targetname")?, entity)));
    let named: FxHashMap<&str, &Entity> = named.collect();
    let mut sources = suns::of_world(world, quality);
    for entity in scene.level.entities().iter().filter(|entity| is_light(entity)) {
        let mut warn = |text: String| remarks.push(Remark::new(entity.line, text));
        let light =
            LightEntity { entity, world, target: entity.get("target").and_then(|name| named.get(name).copied()) };
        match suns::of_entity(&light, quality) {
            Some(suns) => sources.extend(suns),
            None => sources.extend(lamps::of_entity(&light, scene, tracer, &mut warn)),
        }
        if sources.len() > MOST_SOURCES {
            warn(format!("there are over {MOST_SOURCES} sources of light; those from here on are left out"));
            sources.truncate(MOST_SOURCES);
            break;
        }
    }
    sources
}

/// A light's entity, with those that its keys refer to.
struct LightEntity<'a> {
    entity: &'a Entity,
    world: &'a Entity,
    target: Option<&'a Entity>,
}

impl LightEntity<'_> {
    fn number(&self, name: &str) -> Option<f32> {
        keys::number(self.entity, &[name])
    }

    fn value(&self) -> f32 {
        self.number("light").unwrap_or(300.0) / PAINTED
    }

    /// The way that it shines, if it has a `target` or a `mangle`.
    fn aim(&self) -> Option<Vec3> {
        let at_target =
            self.target.and_then(|target| (target.vector("origin")? - self.entity.vector("origin")?).try_normalize());
        at_target.map(|aim| aim.as_vec3()).or_else(|| keys::mangle(self.entity, &["mangle"]))
    }

    /// A source of this light's style, and of its colour times `factor`.
    fn source(&self, shape: Shape, factor: f32) -> Source {
        let style = self.number("style").filter(|style| (0.0..256.0).contains(style)).unwrap_or(0.0) as Style;
        let angle_scale = angle_scale(self.entity).or(angle_scale(self.world)).unwrap_or(ANGLE_SCALE);
        Source { shape, colour: keys::colour(self.entity, &["color"]) * factor, style, angle_scale, edge: Edge::Sharp }
    }
}

const ANGLE_SCALE: f32 = 0.5;

fn angle_scale(entity: &Entity) -> Option<f32> {
    keys::number(entity, &["anglescale", "anglesense"]).filter(|scale| (0.0..=1.0).contains(scale))
}

impl Source {
    /// The factor on its colour at `point`, were nothing in the way, and the direction that it comes from.
    #[inline]
    pub(super) fn shine(&self, point: Vec3) -> (f32, Vec3) {
        match &self.shape {
            Shape::Sun(direction) => (1.0, *direction),
            Shape::Lamp(lamp) => {
                let offset = lamp.position - point;
                let distance = offset.length().max(f32::EPSILON);
                let direction = offset * (1.0 / distance);
                let beam = lamp.cone.map_or(1.0, |cone| cone.share(-direction, distance));
                (lamp.value_at(distance) * beam, direction)
            }
        }
    }

    /// The share of its light that a surface takes, by the cosine of the angle of incidence.
    #[inline]
    pub(super) fn incidence(&self, cosine: f32) -> f32 {
        1.0 - self.angle_scale + self.angle_scale * cosine
    }

    pub(super) fn is_minimum(&self) -> bool {
        matches!(self.shape, Shape::Lamp(Lamp { falloff: Falloff::Minimum, .. }))
    }

    /// The ray that tells whether `point` is in its shadow.
    #[inline]
    pub(super) fn ray_from(&self, point: Vec3, scene: &Scene) -> Ray {
        match &self.shape {
            Shape::Sun(direction) => Ray { from: point, along: *direction * scene.span },
            Shape::Lamp(lamp) => Ray::between(point, lamp.position),
        }
    }

    #[inline]
    pub(super) fn is_reached_by(&self, hit: Hit) -> bool {
        hit.obstacle == if matches!(self.shape, Shape::Sun(_)) { Obstacle::Sky } else { Obstacle::None }
    }

    /// Whether any of its light could fall within `bounds`.
    pub(super) fn reaches(&self, bounds: &Bounds) -> bool {
        let Shape::Lamp(lamp) = &self.shape else { return true };
        let nearest = lamp.position.max(bounds.min.as_vec3()).min(bounds.max.as_vec3());
        lamp.value_at(nearest.distance(lamp.position)) > 0.0
    }
}

impl Lamp {
    #[inline]
    fn value_at(&self, distance: f32) -> f32 {
        let scaled = distance * self.wait;
        let square = |ratio: f32| ratio * ratio;
        let value = match self.falloff {
            Falloff::Linear => self.value - scaled / PAINTED,
            Falloff::Inverse => self.value * UNIT_DISTANCE / scaled.max(1.0) - FAINTEST,
            Falloff::InverseSquare => self.value * square(UNIT_DISTANCE / scaled.max(1.0)) - FAINTEST,
            Falloff::SoftInverseSquare => self.value * square(UNIT_DISTANCE / (scaled + UNIT_DISTANCE)) - FAINTEST,
            Falloff::None | Falloff::Minimum => self.value,
        };
        value.max(0.0)
    }
}

impl Cone {
    /// The share of the beam that goes along `direction`. Its rim is two luxels wide at least, so that it has no steps.
    #[inline]
    fn share(&self, direction: Vec3, distance: f32) -> f32 {
        let sine = (1.0 - self.outer * self.outer).sqrt();
        let blur = (sine * 2.0 * LUXEL_SPACING as f32 / distance).clamp(f32::EPSILON, 0.5);
        let width = (self.inner - self.outer).max(blur);
        ((self.axis.dot(direction) - 0.5 * (self.inner + self.outer)) / width + 0.5).clamp(0.0, 1.0)
    }
}

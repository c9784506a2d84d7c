//! The keys that all light entities share: value, colour, style, aim and angle scale.

use glam::Vec3;
use halfspace_engine::level::Entity;
use halfspace_engine::level::parts::LightStyle;

use super::source::{LightKind, LightSource, ShadowEdge};
use crate::light::keys::{self, UNIT_LIGHT};

/// A light entity, with the entities that its keys refer to.
pub(super) struct LightEntity<'a> {
    pub entity: &'a Entity,
    pub world: &'a Entity,
    pub target: Option<&'a Entity>,
}

impl LightEntity<'_> {
    pub(super) fn number(&self, name: &str) -> Option<f32> {
        keys::number(self.entity, &[name])
    }

    pub(super) fn value(&self) -> f32 {
        self.number("light").unwrap_or(300.0) / UNIT_LIGHT
    }

    /// The direction that it shines in, if it has a `target` or a `mangle`.
    pub(super) fn aim(&self) -> Option<Vec3> {
        let at_target =
            self.target.and_then(|target| (target.vector("origin")? - self.entity.vector("origin")?).try_normalize());
        at_target.map(|aim| aim.as_vec3()).or_else(|| keys::mangle(self.entity, &["mangle"]))
    }

    /// A source of this light's style, and of its colour times `factor`.
    pub(super) fn source(&self, kind: LightKind, factor: f32) -> LightSource {
        let style = self.number("style").filter(|style| (0.0..256.0).contains(style)).unwrap_or(0.0) as LightStyle;
        let angle_scale = angle_scale(self.entity).or(angle_scale(self.world)).unwrap_or(ANGLE_SCALE);
        LightSource {
            kind,
            colour: keys::colour(self.entity, &["color"]) * factor,
            style,
            angle_scale,
            edge: ShadowEdge::Sharp,
        }
    }
}

pub(super) const ANGLE_SCALE: f32 = 0.5;

pub(super) fn angle_scale(entity: &Entity) -> Option<f32> {
    keys::number(entity, &["anglescale", "anglesense"]).filter(|scale| (0.0..=1.0).contains(scale))
}

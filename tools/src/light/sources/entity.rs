//! The keys that all light entities share: value, colour, style, aim, angle scale and dirt.

use glam::{DVec3, Vec3};
use halfspace_engine::level::Entity;
use halfspace_engine::level::parts::LightStyle;

use super::source::{LightKind, LightSource, ShadowEdge};
use crate::light::keys::{self, UNIT_LIGHT};
use crate::light::scene::LightScene;
use crate::light::world_keys::DirtStrength;

const DEFAULT_VALUE: f32 = 300.0;

/// A light entity, with the entities that its keys refer to.
pub(super) struct LightEntity<'a> {
    pub entity: &'a Entity,
    pub scene: &'a LightScene<'a>,
    pub target: Option<&'a Entity>,
}

impl LightEntity<'_> {
    pub(super) fn number(&self, name: &str) -> Option<f32> {
        keys::number(self.entity, &[name])
    }

    /// Whether the light compiler is to pass it over. A light that switches a shadow gives no light of its own.
    pub(super) fn is_ignored(&self) -> bool {
        keys::is_set(self.entity, "nostaticlight") || keys::text(self.entity, "switchableshadow_target").is_some()
    }

    /// `light` is a value, or as in Half-Life a colour that a value may follow.
    pub(super) fn value(&self) -> f32 {
        let value = match Vec::from_iter(keys::numbers(self.entity, &["light"]))[..] {
            [] | [_, _, _] => DEFAULT_VALUE,
            [_, _, _, value, ..] | [value, ..] => value,
        };
        value / UNIT_LIGHT
    }

    fn colour(&self) -> Vec3 {
        let has_own_key = keys::find_key(self.entity, &["color"]).is_some();
        keys::colour(self.entity, &[if has_own_key { "color" } else { "light" }])
    }

    /// From the light to its `target`.
    pub(super) fn to_target(&self) -> Option<DVec3> {
        Some(self.target?.vector("origin")? - self.entity.vector("origin")?)
    }

    /// The direction that it shines in, if it has a `target` or a `mangle`.
    pub(super) fn aim(&self) -> Option<Vec3> {
        let at_target = self.to_target().and_then(DVec3::try_normalize);
        at_target.map(|aim| aim.as_vec3()).or_else(|| keys::mangle(self.entity, &["mangle"]))
    }

    /// A source of this light's style, and of its colour times `factor`.
    pub(super) fn source(&self, kind: LightKind, factor: f32) -> LightSource {
        let style = self.number("style").filter(|style| (0.0..256.0).contains(style)).unwrap_or(0.0) as LightStyle;
        LightSource {
            kind,
            colour: self.colour() * factor * self.scene.world_keys.brightness,
            style,
            angle_scale: angle_scale(self.entity).or(angle_scale(self.scene.world)).unwrap_or(ANGLE_SCALE),
            edge: ShadowEdge::Sharp,
            dirt: self.dirt(),
            bounce_scale: keys::factor(self.entity, "bouncescale").unwrap_or(1.0),
            bleeds: keys::is_set(self.entity, "bleed"),
            sky: None,
        }
    }

    fn dirt(&self) -> Option<DirtStrength> {
        let DirtStrength { gain, scale } = self.scene.world_keys.dirt.switched_by(self.entity, "dirt")?;
        let own = |name| keys::factor(self.entity, name).filter(|&factor| factor > 0.0);
        Some(DirtStrength { gain: own("dirtgain").unwrap_or(gain), scale: own("dirtscale").unwrap_or(scale) })
    }
}

pub(super) const ANGLE_SCALE: f32 = 0.5;

pub(super) fn angle_scale(entity: &Entity) -> Option<f32> {
    keys::number(entity, &["anglescale", "anglesense"]).filter(|scale| (0.0..=1.0).contains(scale))
}

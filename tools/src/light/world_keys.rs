//! The worldspawn keys that act on all of a level's light: its scale, its dirt and its bounces.

use halfspace_engine::level::Entity;

use super::keys;

/// The `_range` that leaves light as it is.
const NEUTRAL_RANGE: f32 = 0.5;
/// A smaller `_gamma` or `_dist` is raised to this, since both are divisors.
const MIN_DIVISOR: f32 = 0.01;
/// ericw-tools' limit. The whitest closed room converges in 44 physical bounces.
const MAX_BOUNCES: u32 = 100;

pub(super) struct WorldKeys {
    /// A factor on distance for every falloff: `_dist`.
    pub distance_scale: f32,
    /// A factor on every light's value, from `_range`.
    pub brightness: f32,
    pub gamma: f32,
    /// Whether a spotlight's range ends just past its target.
    pub spotlights_end_at_targets: bool,
    /// Whether illusionary detail with no `_shadow` casts a shadow.
    pub illusionary_shadows: bool,
    pub dirt: DirtKeys,
    pub bounce: BounceKeys,
}

impl WorldKeys {
    pub(super) fn read(world: &Entity) -> Self {
        let divisor = |name| keys::factor(world, name).unwrap_or(1.0).max(MIN_DIVISOR);
        Self {
            distance_scale: divisor("dist"),
            brightness: keys::factor(world, "range").unwrap_or(NEUTRAL_RANGE) / NEUTRAL_RANGE,
            gamma: divisor("gamma"),
            spotlights_end_at_targets: keys::is_set(world, "spotlightautofalloff"),
            illusionary_shadows: keys::is_set(world, "illusionary_shadows"),
            dirt: DirtKeys::read(world),
            bounce: BounceKeys::read(world),
        }
    }
}

/// How strongly ambient occlusion darkens a light.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct DirtStrength {
    /// An exponent on the occlusion, and then a factor on it.
    pub gain: f32,
    pub scale: f32,
}

/// Ambient occlusion, which ericw-tools calls dirt.
pub(super) struct DirtKeys {
    /// Whether it darkens the lights that do not say.
    is_default: bool,
    pub darkens_minimum: bool,
    pub strength: DirtStrength,
    /// The length of its rays, and their greatest angle from the normal in degrees.
    pub depth: f32,
    pub angle: f32,
}

impl DirtKeys {
    fn read(world: &Entity) -> Self {
        let is_default = keys::number(world, &["dirt", "dirty"]).is_some_and(|dirt| dirt > 0.0);
        let factor = |name| keys::factor(world, name).unwrap_or(1.0);
        Self {
            is_default,
            darkens_minimum: keys::number(world, &["minlight_dirt"]).map_or(is_default, |dirt| dirt > 0.0),
            strength: DirtStrength { gain: factor("dirtgain"), scale: factor("dirtscale") },
            depth: keys::number(world, &["dirtdepth"]).unwrap_or(128.0).max(1.0),
            angle: keys::number(world, &["dirtangle"]).unwrap_or(88.0).clamp(1.0, 90.0),
        }
    }

    /// The dirt of a light whose own switch is the key `name` of `entity`.
    pub(super) fn switched_by(&self, entity: &Entity, name: &str) -> Option<DirtStrength> {
        keys::switch(entity, name).unwrap_or(self.is_default).then_some(self.strength)
    }
}

/// The rules by which light bounces.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum BounceModel {
    /// Linear light, of which a face reflects its texture's mean colour.
    Physical,
    /// Gamma-space light, as ericw-tools bounces it. A map asks for this with `_bounce`.
    Ericw,
}

pub(super) struct BounceKeys {
    pub model: BounceModel,
    pub max_bounces: u32,
    pub scale: f32,
    /// In ericw-tools' model, how much a face reflects its texture's colour in place of grey, from 0 to 1.
    pub colour_scale: f32,
    /// Whether flickering and switched lights bounce.
    pub includes_styles: bool,
}

impl BounceKeys {
    fn read(world: &Entity) -> Self {
        let count = keys::number(world, &["bounce"]).map(|count| count as u32).filter(|&count| count > 0);
        Self {
            model: if count.is_some() { BounceModel::Ericw } else { BounceModel::Physical },
            max_bounces: count.unwrap_or(MAX_BOUNCES).min(MAX_BOUNCES),
            scale: keys::factor(world, "bouncescale").unwrap_or(1.0),
            colour_scale: keys::factor(world, "bouncecolorscale").unwrap_or(0.0).min(1.0),
            includes_styles: keys::number(world, &["bouncestyled"]).map_or(count.is_none(), |styled| styled > 0.0),
        }
    }
}

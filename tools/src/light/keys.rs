//! Reads light keys from entities: the parsers for numbers, colours and angles, and the keys of brushes.

use glam::{DVec3, Vec3};
use halfspace_engine::level::Entity;
use halfspace_engine::math::{Angles, Degrees};

/// The sum of `light` values that shows a texture at full brightness: a factor of 1.
pub(super) const UNIT_LIGHT: f32 = 256.0;
/// Map units from one luxel to the next, unless `_lightmap_scale` asks for less.
pub(super) const LUXEL_SPACING: f64 = 16.0;
/// Just short of a right angle, so that boxes keep their corners.
const PHONG_ANGLE: f64 = 89.0;
/// Far above any useful value, and small enough that no product of keys overflows an `f32`.
const LARGEST_NUMBER: f64 = 1e7;

/// The key under which `entity` has one of `names`. As in ericw-tools, a leading underscore is optional.
fn find_key<'a>(entity: &'a Entity, names: &[&str]) -> Option<&'a str> {
    let mut keys = entity.pairs.iter().map(|(key, _)| key.as_str());
    keys.find(|key| names.contains(&key.strip_prefix('_').unwrap_or(key)) && entity.get(key).is_some())
}

pub(super) fn number(entity: &Entity, names: &[&str]) -> Option<f32> {
    Some(entity.number(find_key(entity, names)?)?.clamp(-LARGEST_NUMBER, LARGEST_NUMBER) as f32)
}

pub(super) fn is_set(entity: &Entity, name: &str) -> bool {
    number(entity, &[name]).is_some_and(|value| value > 0.0)
}

/// A colour from 0 to 1 or from 0 to 255; white if there is none.
pub(super) fn colour(entity: &Entity, names: &[&str]) -> Vec3 {
    let Some(colour) = find_key(entity, names).and_then(|key| entity.vector(key)) else { return Vec3::ONE };
    let colour = colour.clamp(DVec3::ZERO, DVec3::splat(LARGEST_NUMBER)).as_vec3();
    if colour.max_element() > 1.0 { colour / 255.0 } else { colour }
}

/// The direction of a `mangle`: a yaw and a pitch. Unlike a view's pitch, positive is up.
pub(super) fn mangle(entity: &Entity, names: &[&str]) -> Option<Vec3> {
    let mut numbers = entity.numbers(find_key(entity, names)?);
    Some(Angles::new(numbers.next()?, -numbers.next().unwrap_or(0.0)).forward().as_vec3())
}

/// How the faces of one entity's brushes receive, block and emit light.
pub(super) struct BrushKeys {
    /// The minimum light, as a factor on the texture.
    pub minimum: Vec3,
    /// The least cosine between two faces that are phong-shaded as one curve.
    pub phong: Option<f32>,
    /// The `_shadow` key, if it is set.
    pub shadow: Option<bool>,
    pub luxel_spacing: f64,
    /// A factor on the light that their glowing texels give.
    pub glow: f32,
}

impl BrushKeys {
    pub(super) fn read(entity: &Entity, world: &Entity) -> Self {
        let inherited = |name| number(entity, &[name]).or_else(|| number(world, &[name]));
        let minimum = |entity, names| {
            colour(entity, &["minlight_color", "mincolor"]) * number(entity, names).unwrap_or(0.0).max(0.0) / UNIT_LIGHT
        };
        let angle = number(entity, &["phong_angle"]).filter(|&angle| angle > 0.0).map(f64::from);
        let is_curved = number(entity, &["phong"]).map_or(angle.is_some(), |phong| phong > 0.0);
        let spacing = inherited("lightmap_scale").filter(|&spacing| spacing > 0.0).map_or(LUXEL_SPACING, f64::from);
        Self {
            minimum: minimum(entity, &["minlight"]).max(minimum(world, &["minlight", "light"])),
            phong: is_curved.then(|| Degrees(angle.unwrap_or(PHONG_ANGLE).min(180.0)).sin_cos().1 as f32),
            shadow: number(entity, &["shadow"]).filter(|&shadow| shadow != 0.0).map(|shadow| shadow > 0.0),
            luxel_spacing: spacing.clamp(1.0, LUXEL_SPACING),
            glow: inherited("glowscale").unwrap_or(1.0).max(0.0),
        }
    }
}

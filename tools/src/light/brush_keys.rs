//! The light keys of worldspawn, groups, detail and brush entities: how their faces receive, block and emit light.

use glam::Vec3;
use halfspace_engine::level::parts::LightStyle;
use halfspace_engine::level::{Entity, Revision};
use halfspace_engine::math::Degrees;

use super::keys::{self, UNIT_LIGHT};
use super::tone_map::ToneMap;
use super::world_keys::WorldKeys;
use crate::revision::CompilerRevision;

/// Map units from one luxel to the next, unless `_lightmap_scale` asks for less.
pub(super) const LUXEL_SPACING: f64 = 16.0;
/// Just short of a right angle, so that boxes keep their corners.
const PHONG_ANGLE: f32 = 89.0;
/// `_maxlight` is in the units of Quake's lightmaps, which hold half of the sum of `light` values.
const UNIT_MAXLIGHT: f32 = UNIT_LIGHT / 2.0;
/// Each names a texture that gets no minimum light.
pub(crate) const MINLIGHT_EXCLUDE_KEYS: &[&str] = &[
    "_minlight_exclude",
    "_minlight_exclude1",
    "_minlight_exclude2",
    "_minlight_exclude3",
    "_minlight_exclude4",
    "_minlight_exclude5",
    "_minlight_exclude6",
    "_minlight_exclude7",
    "_minlight_exclude8",
    "_minlight_exclude9",
];

pub(super) struct BrushKeys<'a> {
    pub tone_map: ToneMap,
    /// The textures that get no minimum light.
    pub minimum_exclusions: Vec<&'a str>,
    pub phong: Option<PhongKeys>,
    /// The `_shadow` key, if it is set.
    pub shadow: Option<bool>,
    /// Whether a brush entity without `_shadow` still shadows itself, and the world.
    pub shadows_self: bool,
    pub shadows_world: bool,
    /// The style of the light that a brush entity stops, if its shadow is switched. It then has no other shadow.
    pub shadow_style: Option<LightStyle>,
    /// How much their glass tints light, from 0 to 1.
    pub light_alpha: f32,
    /// Whether they get the minimum light only.
    pub ignores_light: bool,
    /// Whether light from behind a face reaches its front.
    pub is_two_sided: bool,
    pub reflects: bool,
    pub gets_dirt: bool,
    pub surface_light_group: i32,
    pub luxel_spacing: f64,
    /// A factor on the light that their glowing texels give.
    pub glow: f32,
}

/// Which neighbouring faces are phong-shaded as one curve.
#[derive(Clone, Copy)]
pub(super) struct PhongKeys {
    /// The least cosine between the faces at a convex edge, and at a concave one.
    pub convex_cosine: f32,
    pub concave_cosine: f32,
    /// Faces of different groups are never one curve.
    pub group: i32,
}

impl<'a> BrushKeys<'a> {
    pub(super) fn read(entity: &'a Entity, world: &Entity, world_keys: &WorldKeys, revision: Revision) -> Self {
        let inherited = |name| keys::number(entity, &[name]).or_else(|| keys::number(world, &[name]));
        let spacing = inherited("lightmap_scale").filter(|&spacing| spacing > 0.0).map_or(LUXEL_SPACING, f64::from);
        let shadow_style = entity.shadow_style().filter(|_| revision.has_later_light());
        let has_fixed_shadow = shadow_style.is_none();
        Self {
            tone_map: tone_map(entity, world, world_keys),
            minimum_exclusions: MINLIGHT_EXCLUDE_KEYS.iter().filter_map(|key| keys::text(entity, &key[1..])).collect(),
            phong: phong(entity, world),
            shadow: if has_fixed_shadow { keys::switch(entity, "shadow") } else { Some(false) },
            shadow_style,
            light_alpha: inherited("light_alpha").filter(|_| revision.has_later_light()).unwrap_or(0.0).clamp(0.0, 1.0),
            shadows_self: keys::is_set(entity, "shadowself") || keys::is_set(entity, "selfshadow"),
            shadows_world: keys::is_set(entity, "shadowworldonly"),
            ignores_light: keys::is_set(entity, "lightignore"),
            is_two_sided: keys::is_set(entity, "light_twosided"),
            reflects: keys::switch(entity, "bounce").unwrap_or(true),
            // On worldspawn the key is the default for lights, which a light can override.
            gets_dirt: std::ptr::eq(entity, world) || keys::switch(entity, "dirt").unwrap_or(true),
            surface_light_group: keys::number(entity, &["surflight_group"]).unwrap_or(0.0) as i32,
            luxel_spacing: spacing.clamp(1.0, LUXEL_SPACING),
            glow: inherited("glowscale").unwrap_or(1.0).max(0.0),
        }
    }
}

fn tone_map(entity: &Entity, world: &Entity, world_keys: &WorldKeys) -> ToneMap {
    let minimum = |entity, names| {
        let value = keys::number(entity, names).unwrap_or(0.0).max(0.0);
        keys::colour(entity, &["minlight_color", "mincolor"]) * value / UNIT_LIGHT
    };
    let minimum = match keys::number(entity, &["minlight"]) {
        Some(-1.0) => Vec3::ZERO,
        _ => minimum(entity, &["minlight"]).max(minimum(world, &["minlight", "light"])),
    };
    let maximum = |entity| keys::number(entity, &["maxlight"]).filter(|&maximum| maximum > 0.0);
    let maximum = maximum(entity).or(maximum(world));
    ToneMap {
        minimum: minimum * world_keys.brightness,
        maximum: maximum.map_or(f32::MAX, |maximum| maximum / UNIT_MAXLIGHT * world_keys.brightness),
        saturation: keys::factor(entity, "lightcolorscale").unwrap_or(1.0),
        gamma: world_keys.gamma,
    }
}

fn phong(entity: &Entity, world: &Entity) -> Option<PhongKeys> {
    let angle = |entity, name| keys::number(entity, &[name]).filter(|&angle| angle > 0.0);
    let is_curved = |entity| {
        let has_angle = angle(entity, "phong_angle").is_some();
        keys::number(entity, &["phong"]).map(|phong| phong > 0.0).or(has_angle.then_some(true))
    };
    is_curved(entity).or(is_curved(world)).unwrap_or(false).then(|| {
        let convex = angle(entity, "phong_angle").or(angle(world, "phong_angle")).unwrap_or(PHONG_ANGLE);
        let cosine = |angle: f32| Degrees(f64::from(angle.min(180.0))).sin_cos().1 as f32;
        PhongKeys {
            convex_cosine: cosine(convex),
            concave_cosine: cosine(angle(entity, "phong_angle_concave").unwrap_or(convex)),
            group: keys::number(entity, &["phong_group"]).unwrap_or(0.0) as i32,
        }
    })
}

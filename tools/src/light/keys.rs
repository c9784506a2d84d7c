//! Parses the values of light keys: numbers, switches, colours and angles.

use glam::{DVec3, Vec3};
use halfspace_engine::level::Entity;
use halfspace_engine::math::Angles;

/// The sum of `light` values that shows a texture at full brightness: a factor of 1.
pub(super) const UNIT_LIGHT: f32 = 256.0;
/// Far above any useful value, and small enough that no product of keys overflows an `f32`.
const LARGEST_NUMBER: f64 = 1e7;
/// ericw-tools' limit on the keys that are factors.
const LARGEST_FACTOR: f32 = 100.0;

/// The key under which `entity` has one of `names`. As in ericw-tools, a leading underscore is optional.
pub(super) fn find_key<'a>(entity: &'a Entity, names: &[&str]) -> Option<&'a str> {
    let mut keys = entity.pairs.iter().map(|(key, _)| key.as_str());
    keys.find(|key| names.contains(&key.strip_prefix('_').unwrap_or(key)) && entity.get(key).is_some())
}

pub(super) fn text<'a>(entity: &'a Entity, name: &str) -> Option<&'a str> {
    entity.get(find_key(entity, &[name])?)
}

pub(super) fn numbers(entity: &Entity, names: &[&str]) -> impl Iterator<Item = f32> {
    let numbers = find_key(entity, names).into_iter().flat_map(|key| entity.numbers(key));
    numbers.map(|number| number.clamp(-LARGEST_NUMBER, LARGEST_NUMBER) as f32)
}

pub(super) fn number(entity: &Entity, names: &[&str]) -> Option<f32> {
    numbers(entity, names).next()
}

pub(super) fn factor(entity: &Entity, name: &str) -> Option<f32> {
    Some(number(entity, &[name])?.clamp(0.0, LARGEST_FACTOR))
}

pub(super) fn is_set(entity: &Entity, name: &str) -> bool {
    number(entity, &[name]).is_some_and(|value| value > 0.0)
}

/// A key that is 1 for on and -1 for off. 0 leaves the default.
pub(super) fn switch(entity: &Entity, name: &str) -> Option<bool> {
    number(entity, &[name]).filter(|&value| value != 0.0).map(|value| value > 0.0)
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

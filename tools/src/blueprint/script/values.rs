//! Converts a script's values to numbers, points, names and keys. Integers and floats are accepted alike.

use glam::DVec3;
use halfspace_engine::geometry::Bounds;
use halfspace_engine::text::{is_word_character, printable};
use rhai::{Array, Dynamic, Map};

use crate::blueprint::budget::MAX_SHAPE_COORDINATE;
use crate::blueprint::choices;
use crate::blueprint::map_builder::Keys;
use crate::blueprint::map_writer::ShortNumber;

/// How much of a wrong value a message shows.
const SHOWN_CHARACTERS: usize = 60;
/// Characters in the name of a texture, a class or a key.
const MAX_NAME: usize = 128;

fn unexpected(wanted: &str, value: &Dynamic) -> String {
    let shown: String = format!("{value:?}").chars().take(SHOWN_CHARACTERS).collect();
    format!("expected {wanted}, but found {shown}")
}

pub(super) fn number(value: &Dynamic) -> Result<f64, String> {
    let number = value.as_float().or(value.as_int().map(|whole| whole as f64)).ok();
    number.filter(|number| number.is_finite()).ok_or_else(|| unexpected("a number", value))
}

pub(super) fn count(value: &Dynamic) -> Result<usize, String> {
    Ok(number(value)? as usize)
}

pub(super) fn numbers<const N: usize>(value: &Dynamic, wanted: &str) -> Result<[f64; N], String> {
    let items = value.as_array_ref().ok().filter(|items| items.len() == N).ok_or_else(|| unexpected(wanted, value))?;
    let mut numbers = [0.0; N];
    for (slot, item) in numbers.iter_mut().zip(items.iter()) {
        *slot = number(item)?;
    }
    Ok(numbers)
}

pub(super) fn point(value: &Dynamic) -> Result<DVec3, String> {
    check_coordinates(numbers(value, "a point, as [x, y, z]")?.into())
}

pub(super) fn check_coordinates(point: DVec3) -> Result<DVec3, String> {
    let is_near = point.abs().cmple(DVec3::splat(MAX_SHAPE_COORDINATE)).all();
    if is_near { Ok(point) } else { Err(format!("a coordinate is past the limit of ±{MAX_SHAPE_COORDINATE}")) }
}

/// The box between two opposite corners, in either order.
pub(super) fn bounds(from: &Dynamic, to: &Dynamic) -> Result<Bounds, String> {
    Ok(Bounds::around([point(from)?, point(to)?]))
}

/// A point as a script's array. It is rounded, so that corners that cuts left slightly off the grid are back on it.
pub(super) fn array(point: DVec3) -> Array {
    point.to_array().map(|part| Dynamic::from_float((part * 1e9).round() / 1e9 + 0.0)).into()
}

pub(super) fn axis(word: &str) -> Result<DVec3, String> {
    choices::choose("an axis", word, &[("x", DVec3::X), ("y", DVec3::Y), ("z", DVec3::Z)])
}

pub(super) fn heading(word: &str) -> Result<DVec3, String> {
    let headings = [("north", DVec3::Y), ("south", DVec3::NEG_Y), ("east", DVec3::X), ("west", DVec3::NEG_X)];
    choices::choose("a heading", word, &headings)
}

/// A word that a map can hold without quotes.
pub(super) fn name(what: &str, word: &str) -> Result<String, String> {
    let is_plain = |character: char| is_word_character(character) || "_-+*#{/.!~".contains(character);
    if word.is_empty() || word.len() > MAX_NAME || !word.chars().all(is_plain) || word.contains("//") {
        return Err(unexpected(&format!("the name of {what}"), &word.into()));
    }
    Ok(word.to_lowercase())
}

/// A key whose value is `()` is left out.
pub(super) fn keys(map: &Map) -> Result<Keys, String> {
    let pair = |(key, value): (&str, &Dynamic)| match &*name("a key", key)? {
        "classname" | "origin" => Err(format!("`{key}` is not given as a key")),
        key => Ok((key.to_owned(), text(value).map_err(|cause| format!("`{key}`: {cause}"))?)),
    };
    map.iter().filter(|(_, value)| !value.is_unit()).map(|(key, value)| pair((key, value))).collect()
}

fn text(value: &Dynamic) -> Result<String, String> {
    let short = |value: &Dynamic| number(value).map(|number| ShortNumber(number).to_string());
    if let Ok(items) = value.as_array_ref() {
        return Ok(items.iter().map(short).collect::<Result<Vec<_>, String>>()?.join(" "));
    }
    if let Ok(text) = value.as_immutable_string_ref() {
        // A map has no sure way to write a double quote.
        return Ok(printable(&text.replace('\n', "\\n").replace('"', "'")));
    }
    value.as_bool().map(|truth| u8::from(truth).to_string()).or_else(|_| short(value))
}

/// `defaults`, overridden by `given`. A key that has no default is an error.
pub(super) fn options(given: Map, mut defaults: Map) -> Result<Map, String> {
    if let Some(key) = given.keys().find(|&key| !defaults.contains_key(key)) {
        return Err(choices::unknown_word(
            "an option here",
            key,
            &defaults.keys().map(|key| &**key).collect::<Vec<_>>(),
        ));
    }
    defaults.extend(given);
    Ok(defaults)
}

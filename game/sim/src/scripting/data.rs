//! The plain data that a script may keep in the World, and its conversion to and from the interpreter's values.

use std::collections::BTreeMap;

use glam::DVec3;
use rhai::{Array, Dynamic, Map};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::Handle;
use super::limits::{MAX_NUMBER, MAX_STATE_DEPTH};

/// The bytes of text that count as one value.
const BYTES_PER_VALUE: usize = 16;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Data {
    Nothing,
    Bool(bool),
    Integer(i64),
    Float(f64),
    Text(String),
    Vector(DVec3),
    Entity(Handle),
    List(Vec<Data>),
    Map(BTreeMap<String, Data>),
}

/// An integer or a float that is safe to give to the game.
pub(crate) fn number(value: &Dynamic) -> Result<f64, String> {
    let number = value.as_float().or(value.as_int().map(|whole| whole as f64));
    let number = number.map_err(|_| format!("expected a number, but found `{value}`"))?;
    if number.abs() <= MAX_NUMBER {
        Ok(number)
    } else {
        Err(format!("the number {number} is not within ±{MAX_NUMBER}"))
    }
}

impl Data {
    pub(crate) fn from_dynamic(value: Dynamic) -> Result<Self, String> {
        Self::convert(value, MAX_STATE_DEPTH)
    }

    fn convert(value: Dynamic, depth_left: usize) -> Result<Self, String> {
        let nested = |item| {
            let depth =
                depth_left.checked_sub(1).ok_or_else(|| format!("state may be nested {MAX_STATE_DEPTH} deep"))?;
            Self::convert(item, depth)
        };
        Ok(if value.is_unit() {
            Self::Nothing
        } else if let Ok(flag) = value.as_bool() {
            Self::Bool(flag)
        } else if let Ok(whole) = value.as_int() {
            Self::Integer(whole)
        } else if value.is_float() {
            Self::Float(number(&value)?)
        } else if value.is_string() || value.is_char() {
            Self::Text(value.to_string())
        } else if value.is::<Handle>() {
            Self::Entity(value.cast())
        } else if value.is::<DVec3>() {
            let vector: DVec3 = value.cast();
            vector.to_array().into_iter().try_for_each(|part| number(&part.into()).map(drop))?;
            Self::Vector(vector)
        } else if value.is_array() {
            Self::List(value.cast::<Array>().into_iter().map(nested).collect::<Result<_, String>>()?)
        } else if value.is_map() {
            let entries = value.cast::<Map>().into_iter().map(|(key, item)| Ok((key.to_string(), nested(item)?)));
            Self::Map(entries.collect::<Result<_, String>>()?)
        } else {
            return Err("state may hold only numbers, text, vectors, entities, arrays and maps".into());
        })
    }

    pub(crate) fn to_dynamic(&self) -> Dynamic {
        match self {
            Self::Nothing => Dynamic::UNIT,
            &Self::Bool(flag) => flag.into(),
            &Self::Integer(whole) => whole.into(),
            &Self::Float(number) => number.into(),
            Self::Text(text) => text.as_str().into(),
            &Self::Vector(vector) => Dynamic::from(vector),
            &Self::Entity(handle) => Dynamic::from(handle),
            Self::List(items) => Dynamic::from_array(items.iter().map(Self::to_dynamic).collect()),
            Self::Map(entries) => {
                Dynamic::from_map(entries.iter().map(|(key, it)| (key.into(), it.to_dynamic())).collect())
            }
        }
    }

    /// The form in which a playback test reads it.
    pub(crate) fn to_json(&self) -> Value {
        match self {
            Self::Nothing => Value::Null,
            Self::Bool(flag) => json!(flag),
            Self::Integer(whole) => json!(whole),
            Self::Float(number) => json!(number),
            Self::Text(text) => json!(text),
            Self::Vector(DVec3 { x, y, z }) => json!({ "x": x, "y": y, "z": z }),
            Self::Entity(handle) => json!(handle.to_string().replace(' ', "_")),
            Self::List(items) => items.iter().map(Self::to_json).collect(),
            Self::Map(entries) => entries.iter().map(|(key, item)| (key.clone(), item.to_json())).collect(),
        }
    }

    /// Its size under `key`, as the limit on state counts it.
    pub(crate) fn size(&self, key: &str) -> usize {
        let inner = match self {
            Self::Text(text) => text.len() / BYTES_PER_VALUE,
            Self::List(items) => items.iter().map(|item| item.size("")).sum(),
            Self::Map(entries) => entries.iter().map(|(key, item)| item.size(key)).sum(),
            _ => 0,
        };
        1 + key.len() / BYTES_PER_VALUE + inner
    }
}

impl From<Option<Handle>> for Data {
    fn from(handle: Option<Handle>) -> Self {
        handle.map_or(Self::Nothing, Self::Entity)
    }
}

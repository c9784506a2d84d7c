//! A map entity: its key/value pairs, and its source line for error messages.

use glam::DVec3;
use serde::{Deserialize, Serialize};

use super::ids::BrushModelId;

/// A map entity, as a list of key/value pairs.
///
/// ```
/// # use halfspace_engine::{level::Entity, math::DVec3};
/// let mut lamp = Entity::default();
/// lamp.pairs = vec![("classname".into(), "light".into()), ("origin".into(), "0 64 128".into())];
/// assert_eq!(lamp.class(), "light");
/// assert_eq!(lamp.vector("origin"), Some(DVec3::new(0.0, 64.0, 128.0)));
/// assert_eq!(lamp.number("wait"), None);
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Entity {
    /// The line of the map on which it starts.
    pub line: u32,
    /// Its keys, in lower case and each once, with their values.
    pub pairs: Vec<(String, String)>,
    /// Its brush model, if it has one.
    #[doc(hidden)]
    pub model: Option<BrushModelId>,
}

impl Entity {
    /// An entity that has no brush model yet.
    #[doc(hidden)]
    pub fn new(line: u32, pairs: Vec<(String, String)>) -> Self {
        Self { line, pairs, model: None }
    }

    /// The value of `key`, unless it is missing or blank.
    pub fn get(&self, key: &str) -> Option<&str> {
        self.pairs.iter().find(|(name, _)| name == key).map(|(_, value)| value.trim()).filter(|value| !value.is_empty())
    }

    /// Its `classname`.
    #[doc(alias = "classname")]
    pub fn class(&self) -> &str {
        self.get("classname").unwrap_or_default()
    }

    /// Whether its liquid brushes stay liquid. Those of other brush entities are solid.
    #[doc(hidden)]
    pub fn is_moving_liquid(&self) -> bool {
        self.class() == "func_water"
    }

    /// The finite numbers with which the value of `key` begins.
    pub fn numbers<'a>(&'a self, key: &str) -> impl Iterator<Item = f64> + use<'a> {
        let words = self.get(key).unwrap_or_default().split_whitespace();
        words.map_while(|word| word.parse::<f64>().ok().filter(|number| number.is_finite()))
    }

    /// The value of `key` as a number.
    pub fn number(&self, key: &str) -> Option<f64> {
        self.numbers(key).next()
    }

    /// The value of `key` as three numbers.
    pub fn vector(&self, key: &str) -> Option<DVec3> {
        let mut numbers = self.numbers(key);
        Some(DVec3::new(numbers.next()?, numbers.next()?, numbers.next()?))
    }

    /// Whether any of `flags` is set in its `spawnflags`.
    pub fn has_flag(&self, flags: u32) -> bool {
        self.number("spawnflags").is_some_and(|set| set as u32 & flags != 0)
    }
}

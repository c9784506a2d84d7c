//! The public description of an entity class and its keys.

use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::Revision;

use crate::rules::{ModelFit, ScriptKey};

/// An entity class.
#[derive(Clone, Debug, PartialEq)]
pub struct ClassInfo {
    /// Its `classname`.
    pub name: String,
    /// What it is and does.
    pub help: String,
    /// Whether it is made of brushes.
    pub shape: ClassShape,
    /// The model that shows it.
    pub model: Option<String>,
    /// How that model is fitted.
    pub fit: ModelFit,
    /// The class that it is an alias of.
    pub alias_of: Option<String>,
    /// Its keys, besides `classname`, `origin` and `spawnflags`.
    pub keys: Vec<KeyInfo>,
    /// The further keys that its script reads.
    pub script_keys: Vec<ScriptKey>,
    /// What each of its spawnflags means.
    pub flags: Vec<(u32, String)>,
    /// The revision that introduced it. A row's class has the first, since a game loads only the rows that it may use.
    pub since: Revision,
}

/// How an entity is placed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ClassShape {
    /// As brushes.
    Brush,
    /// At its `origin`, with this box around that.
    Point(Bounds),
}

/// A key of a class.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct KeyInfo {
    /// The key.
    pub name: &'static str,
    /// The type of its value.
    pub kind: KeyKind,
    /// Its value if it is left out; empty if there is none to speak of.
    pub default: &'static str,
    /// What it means.
    pub help: &'static str,
    /// The revision that introduced it. Under an earlier one the sim does not see the key.
    pub since: Revision,
}

/// The type of a key's value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum KeyKind {
    /// A number.
    Number,
    /// Three numbers.
    Vector,
    /// Red, green and blue.
    Colour,
    /// Any text.
    Text,
    /// A `targetname`.
    Name,
    /// The `targetname` of other entities.
    Target,
    /// Other games and editors write the key, and this game ignores it.
    Unused,
}

//! One row of the tables of compiler keys: where a key stands, what its value is, and whether it is supported.

use halfspace_engine::level::Entity;

/// The entities on which a key has its meaning.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Scope {
    World,
    /// Any entity with brushes, the world too.
    Brushes,
    /// Any class whose name starts with `light`.
    Lights,
    /// A `misc_external_map`. Once it is expanded it has brushes, and another class.
    ExternalMaps,
    Any,
}

impl Scope {
    pub(super) fn includes(self, entity: &Entity, has_brushes: bool) -> bool {
        let is_world = entity.class() == "worldspawn";
        match self {
            Self::World => is_world,
            // A `func_rotate_` entity is given the brushes of its targets.
            Self::Brushes => is_world || has_brushes || entity.class().starts_with("func_rotate_"),
            Self::Lights => entity.class().starts_with("light"),
            Self::ExternalMaps => has_brushes || entity.class() == "misc_external_map",
            Self::Any => true,
        }
    }

    /// A rank by how many classes it includes.
    pub(super) fn breadth(self) -> u8 {
        match self {
            Self::World => 0,
            Self::Lights => 1,
            Self::Brushes | Self::ExternalMaps => 2,
            Self::Any => 3,
        }
    }
}

/// What a key's value must be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Value {
    /// Exactly this many numbers.
    Numbers(usize),
    /// From the first count of numbers to the second.
    Between(usize, usize),
    /// One of these words.
    Word(&'static [&'static str]),
    /// The names of effects, or `all`.
    Effects,
    Text,
}

/// A key of ericw-tools' compilers or of ours.
#[derive(Clone, Copy, Debug)]
pub(super) struct KeyRow {
    /// Its spellings. A leading underscore is optional in a map.
    pub names: &'static [&'static str],
    pub scope: Scope,
    pub value: Value,
    /// If it is not supported, what happens instead.
    pub unsupported: Option<&'static str>,
    /// A value that asks for nothing, and so gets no warning when the key is not supported.
    pub neutral: Option<f64>,
}

/// A class of ericw-tools' compilers that is not supported.
#[derive(Clone, Copy, Debug)]
pub(super) struct UnsupportedClass {
    pub name: &'static str,
    /// What happens instead.
    pub instead: &'static str,
}

pub(super) const fn supported(names: &'static [&'static str], scope: Scope, value: Value) -> KeyRow {
    KeyRow { names, scope, value, unsupported: None, neutral: None }
}

pub(super) const fn unsupported(names: &'static [&'static str], scope: Scope, instead: &'static str) -> KeyRow {
    KeyRow { names, scope, value: Value::Text, unsupported: Some(instead), neutral: None }
}

impl KeyRow {
    pub(super) const fn unless(self, neutral: f64) -> Self {
        Self { neutral: Some(neutral), ..self }
    }
}

//! Any serde value as a tree of named fields, exact to the bit. Through this a demo names the field that differs and a
//! script reads any field of a Snapshot, so neither needs to hear of a field that is added.

mod difference;
mod patch;
mod serial;

use std::fmt;

pub use difference::Difference;
pub(crate) use patch::Patch;
use serde::Serialize;

use super::packed;

/// Enough of a value to know it by.
const MAX_SHOWN_CHARACTERS: usize = 120;
/// What a list of three numbers is taken for.
const AXES: [&str; 3] = ["x", "y", "z"];

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) enum Tree {
    #[default]
    Nothing,
    Flag(bool),
    Whole(i128),
    /// The bits of an `f64`, so that the two zeros differ and a NaN equals itself.
    Real(u64),
    Text(String),
    List(Vec<Tree>),
    /// A struct, a map, or an enum's variant with what it holds.
    Fields(Vec<(Tree, Tree)>),
}

impl Tree {
    pub(crate) fn of(value: &impl Serialize) -> Self {
        packed::take(&mut &packed::describe(value)[..]).expect("what was just written can be read")
    }

    /// How many values it is made of.
    pub(crate) fn values(&self) -> usize {
        1 + match self {
            Self::List(items) => items.iter().map(Self::values).sum(),
            Self::Fields(fields) => fields.iter().map(|(name, value)| name.values() + value.values()).sum(),
            _ => 0,
        }
    }

    /// The names that [`Tree::part`] takes, where it takes names.
    pub(crate) fn names(&self) -> Vec<String> {
        match self {
            Self::Fields(fields) => fields.iter().map(|(name, _)| name.to_string()).collect(),
            _ if self.is_vector() => AXES.map(str::to_owned).into(),
            _ => Vec::new(),
        }
    }

    /// A field by its name, a list's item by its number, or a vector's `x`, `y` or `z`.
    pub(crate) fn part(&self, name: &str) -> Option<&Self> {
        let index = self.names().iter().position(|known| known.eq_ignore_ascii_case(name));
        match self {
            Self::Fields(fields) => Some(&fields[index?].1),
            Self::List(items) => items.get(index.or(name.parse().ok())?),
            _ => None,
        }
    }

    pub(crate) fn number(&self) -> Option<f64> {
        match *self {
            Self::Flag(flag) => Some(flag.into()),
            Self::Whole(whole) => Some(whole as f64),
            Self::Real(bits) => Some(f64::from_bits(bits)),
            _ => None,
        }
    }

    /// The name of an enum's variant, whether or not it holds anything.
    pub(crate) fn variant(&self) -> Option<&str> {
        match self {
            Self::Text(name) => Some(name),
            Self::Fields(fields) if fields.len() == 1 => fields[0].0.variant(),
            _ => None,
        }
    }

    fn is_vector(&self) -> bool {
        matches!(self, Self::List(items) if matches!(items[..], [Self::Real(_), Self::Real(_), Self::Real(_)]))
    }

    /// As text that is short and safe to print.
    pub(crate) fn brief(&self) -> String {
        let text = self.to_string();
        match text.char_indices().nth(MAX_SHOWN_CHARACTERS) {
            Some((cut, _)) => format!("{}...", &text[..cut]),
            None => text,
        }
    }
}

impl fmt::Display for Tree {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Nothing => out.write_str("nothing"),
            Self::Flag(flag) => flag.fmt(out),
            Self::Whole(whole) => whole.fmt(out),
            Self::Real(bits) => write!(out, "{:?}", f64::from_bits(*bits)),
            Self::Text(text) => text.escape_debug().fmt(out),
            Self::List(items) => write!(out, "[{}]", items.iter().map(Self::to_string).collect::<Vec<_>>().join(", ")),
            Self::Fields(fields) => {
                let fields: Vec<String> = fields.iter().map(|(name, value)| format!("{name}: {value}")).collect();
                write!(out, "{{{}}}", fields.join(", "))
            }
        }
    }
}

//! Any serde value as a dynamically typed tree with named fields, exact to the bit.

use std::fmt;

use serde::Serialize;

use crate::packed;

/// Values in messages are cut to this length.
const MAX_SHOWN_CHARACTERS: usize = 120;
/// A list of three floats is treated as a vector with these components.
pub(super) const AXES: [&str; 3] = ["x", "y", "z"];

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) enum Value {
    #[default]
    Null,
    Bool(bool),
    Integer(i128),
    /// The bits of an `f64`, so that the two zeros differ and a NaN equals itself.
    Float(u64),
    String(String),
    List(Vec<Value>),
    /// A struct, a map, or an enum variant with its payload.
    Map(Vec<(Value, Value)>),
}

impl Value {
    pub(crate) fn of(value: &impl Serialize) -> Self {
        packed::decode(&mut &packed::to_message_pack(value)[..]).expect("what was just written can be read")
    }

    /// The number of nodes in the tree.
    pub(crate) fn node_count(&self) -> usize {
        1 + match self {
            Self::List(items) => items.iter().map(Self::node_count).sum(),
            Self::Map(fields) => fields.iter().map(|(name, value)| name.node_count() + value.node_count()).sum(),
            _ => 0,
        }
    }

    /// The field or component names that [`Value::get`] accepts.
    pub(crate) fn names(&self) -> Vec<String> {
        match self {
            Self::Map(fields) => fields.iter().map(|(name, _)| name.to_string()).collect(),
            _ if self.is_vector() => AXES.map(str::to_owned).into(),
            _ => Vec::new(),
        }
    }

    /// A field by its name, a list's item by its number, or a vector's `x`, `y` or `z`.
    pub(crate) fn get(&self, name: &str) -> Option<&Self> {
        let index = self.names().iter().position(|known| known.eq_ignore_ascii_case(name));
        match self {
            Self::Map(fields) => Some(&fields[index?].1),
            Self::List(items) => items.get(index.or(name.parse().ok())?),
            _ => None,
        }
    }

    /// Replaces the field of that name, if it has one.
    pub(crate) fn replace_field(&mut self, name: &str, new: Self) {
        if let Self::Map(fields) = self
            && let Some((_, field)) = fields.iter_mut().find(|(known, _)| known.variant() == Some(name))
        {
            *field = new;
        }
    }

    pub(crate) fn number(&self) -> Option<f64> {
        match *self {
            Self::Bool(flag) => Some(flag.into()),
            Self::Integer(integer) => Some(integer as f64),
            Self::Float(bits) => Some(f64::from_bits(bits)),
            _ => None,
        }
    }

    /// The name of an enum variant, with or without a payload.
    pub(crate) fn variant(&self) -> Option<&str> {
        match self {
            Self::String(name) => Some(name),
            Self::Map(fields) if fields.len() == 1 => fields[0].0.variant(),
            _ => None,
        }
    }

    pub(super) fn is_vector(&self) -> bool {
        matches!(self, Self::List(items) if matches!(items[..], [Self::Float(_), Self::Float(_), Self::Float(_)]))
    }

    /// As text that is short and safe to print.
    pub(crate) fn abbreviated(&self) -> String {
        let text = self.to_string();
        match text.char_indices().nth(MAX_SHOWN_CHARACTERS) {
            Some((cut, _)) => format!("{}...", &text[..cut]),
            None => text,
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Null => out.write_str("nothing"),
            Self::Bool(flag) => flag.fmt(out),
            Self::Integer(integer) => integer.fmt(out),
            Self::Float(bits) => write!(out, "{:?}", f64::from_bits(*bits)),
            Self::String(text) => text.escape_debug().fmt(out),
            Self::List(items) => write!(out, "[{}]", items.iter().map(Self::to_string).collect::<Vec<_>>().join(", ")),
            Self::Map(fields) => {
                let fields: Vec<String> = fields.iter().map(|(name, value)| format!("{name}: {value}")).collect();
                write!(out, "{{{}}}", fields.join(", "))
            }
        }
    }
}

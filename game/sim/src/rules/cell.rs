//! The types that a column can have, each read from TOML and held to its limits.

use glam::Vec3;
use halfspace_engine::level::Entity;

use super::draft::{Draft, nearest};
use super::table::Column;

/// The longest text, and the longest list.
const MAX_TEXT: usize = 120;
const MAX_LIST: usize = 64;
/// What a number is held to if its column does not say.
const WIDEST: Limits = (0.0, 65_535.0);

/// The least and the most that a number may be.
pub type Limits = (f64, f64);

/// What a key was given.
#[derive(Clone, Copy)]
pub struct Value<'a> {
    pub(super) toml: &'a toml::Value,
    pub(super) limits: Limits,
    pub(super) draft: &'a Draft,
}

/// The type of a column.
pub trait Cell: Sized {
    /// What it may be, in words.
    fn takes(limits: Limits) -> String;

    /// Reads it. An error need only say more than that the value is not what it [takes](Cell::takes).
    fn read(value: Value) -> Result<Self, Option<String>>;

    /// What it is when it is left out and has no default, if that is allowed.
    fn absent() -> Option<Self> {
        None
    }
}

impl Column {
    pub(crate) fn of<T: Cell>(
        name: &'static str,
        help: &'static str,
        default: Option<&'static str>,
        limits: Option<Limits>,
    ) -> Self {
        let (limits, is_required) = (limits.unwrap_or(WIDEST), default.is_none() && T::absent().is_none());
        Self { name, help: help.trim(), takes: T::takes(limits), default, is_required, limits }
    }
}

impl<'a> Value<'a> {
    /// It as text that is safe to show.
    pub(crate) fn text(self) -> Result<&'a str, Option<String>> {
        let text = self.toml.as_str().ok_or(None)?;
        if text.chars().count() > MAX_TEXT || text.contains(char::is_control) {
            return Err(Some(format!("must be one line of at most {MAX_TEXT} characters")));
        }
        Ok(text)
    }

    /// The place of the row that it names in `table`.
    pub(crate) fn row_of(self, table: &str) -> Result<u8, Option<String>> {
        let (name, names) = (self.text()?, self.draft.names(table));
        let place = names.clone().position(|other| other == name).map(|place| place as u8);
        place.ok_or_else(|| Some(format!("names `{name}`, but there is no `[{table}.{name}]`{}", nearest(name, names))))
    }

    fn number(self) -> Result<f64, Option<String>> {
        let number = self.toml.as_float().or(self.toml.as_integer().map(|whole| whole as f64));
        number.filter(|number| (self.limits.0..=self.limits.1).contains(number)).ok_or(None)
    }
}

impl Cell for f64 {
    fn takes((least, most): Limits) -> String {
        format!("a number from {least} to {most}")
    }

    fn read(value: Value) -> Result<Self, Option<String>> {
        value.number()
    }
}

macro_rules! whole_numbers {
    ($($type:ty),*) => {
        $(impl Cell for $type {
            fn takes((least, most): Limits) -> String {
                format!("a whole number from {least} to {most}")
            }

            fn read(value: Value) -> Result<Self, Option<String>> {
                value.number().and_then(|number| if number.fract() == 0.0 { Ok(number as Self) } else { Err(None) })
            }
        })*
    };
}

whole_numbers!(u16, u32, i32);

impl Cell for bool {
    fn takes(_: Limits) -> String {
        "`true` or `false`".into()
    }

    fn read(value: Value) -> Result<Self, Option<String>> {
        value.toml.as_bool().ok_or(None)
    }
}

impl Cell for String {
    fn takes(_: Limits) -> String {
        "text in quotes".into()
    }

    fn read(value: Value) -> Result<Self, Option<String>> {
        value.text().map(Self::from)
    }
}

/// TOML has no way to say "nothing", so empty text takes away what an earlier row gave.
impl<T: Cell> Cell for Option<T> {
    fn takes(limits: Limits) -> String {
        T::takes(limits)
    }

    fn read(value: Value) -> Result<Self, Option<String>> {
        if value.toml.as_str() == Some("") { Ok(None) } else { T::read(value).map(Some) }
    }

    fn absent() -> Option<Self> {
        Some(None)
    }
}

/// One value stands for a list of one.
impl<T: Cell> Cell for Vec<T> {
    fn takes(limits: Limits) -> String {
        format!("a list, each {}", T::takes(limits))
    }

    fn read(value: Value) -> Result<Self, Option<String>> {
        let entries = value.toml.as_array().map_or(std::slice::from_ref(value.toml), Vec::as_slice);
        if entries.len() > MAX_LIST {
            return Err(Some(format!("has more than {MAX_LIST} entries")));
        }
        entries.iter().map(|toml| T::read(Value { toml, ..value })).collect()
    }

    fn absent() -> Option<Self> {
        Some(Self::new())
    }
}

/// A colour as it is shown: `0xRRGGBB`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Colour(pub u32);

impl Colour {
    /// Its red, green and blue, each from 0 to 1.
    pub fn channels(self) -> Vec3 {
        Vec3::from_array([16, 8, 0].map(|shift| (self.0 >> shift & 0xff) as f32 / 255.0))
    }
}

impl Cell for Colour {
    fn takes(_: Limits) -> String {
        "a colour such as `\"#ff8020\"`".into()
    }

    fn read(value: Value) -> Result<Self, Option<String>> {
        let is_colour = |digits: &&str| digits.len() == 6 && digits.bytes().all(|digit| digit.is_ascii_hexdigit());
        let digits = value.text()?.strip_prefix('#').filter(is_colour).ok_or(None)?;
        u32::from_str_radix(digits, 16).map(Self).map_err(|_| None)
    }
}

/// An entity class that a row stands in for. In the text, `item_health:2` is `item_health` with spawnflag 2.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Class {
    /// The `classname`.
    pub name: String,
    /// The spawnflags that an entity must have.
    pub flags: u32,
}

impl Class {
    pub(crate) fn parse(text: &str) -> Option<Self> {
        let (name, flags) = text.split_once(':').unwrap_or((text, "0"));
        Some(Self { name: name.into(), flags: flags.parse().ok().filter(|_| is_name(name))? })
    }

    pub(super) fn fits(&self, class: &str, flags: u32) -> bool {
        self.name.eq_ignore_ascii_case(class) && flags & self.flags == self.flags
    }
}

impl Cell for Class {
    fn takes(_: Limits) -> String {
        "`\"CLASS\"` or `\"CLASS:SPAWNFLAGS\"`".into()
    }

    fn read(value: Value) -> Result<Self, Option<String>> {
        Self::parse(value.text()?).ok_or(None)
    }
}

/// Whether `text` can name a row or a class, in a map, a script and an editor's definitions alike.
pub(super) fn is_name(text: &str) -> bool {
    (1..=MAX_TEXT).contains(&text.len()) && text.bytes().all(|letter| letter.is_ascii_alphanumeric() || letter == b'_')
}

/// An entity's `spawnflags`.
pub(crate) fn spawnflags(entity: &Entity) -> u32 {
    entity.number("spawnflags").unwrap_or(0.0) as u32
}

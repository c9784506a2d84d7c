//! The types that a table's column can have. Each is parsed from TOML and checked against the column's limits.

use glam::Vec3;
use halfspace_engine::level::Entity;
use halfspace_engine::text::{character_count, did_you_mean, is_printable};

use super::merge::MergedTables;
use super::schema::{Column, Limits, MAX_TEXT, is_name};

/// The most entries in a list.
const MAX_LIST: usize = 64;
/// The limits of a numeric column that declares none.
const DEFAULT_LIMITS: Limits = (0.0, 65_535.0);

/// A key's TOML value, with the context needed to parse it.
#[derive(Clone, Copy)]
pub struct Value<'a> {
    pub(super) toml: &'a toml::Value,
    pub(super) limits: Limits,
    pub(super) merged: &'a MergedTables,
}

/// The type of a column.
pub trait ColumnType: Sized {
    /// Describes the accepted values, for errors and the docs.
    fn accepts(limits: Limits) -> String;

    /// Parses a value. `Err(None)` means just that it is not an accepted value; `Err(Some(..))` gives a better reason.
    fn read(value: Value) -> Result<Self, Option<String>>;

    /// The value of a key that is omitted and has no default; `None` if it is then required.
    fn when_omitted() -> Option<Self> {
        None
    }
}

impl Column {
    pub(crate) fn of<T: ColumnType>(
        name: &'static str,
        help: &'static str,
        default: Option<&'static str>,
        limits: Option<Limits>,
    ) -> Self {
        let limits = limits.unwrap_or(DEFAULT_LIMITS);
        let is_required = default.is_none() && T::when_omitted().is_none();
        Self { name, help: help.trim(), takes: T::accepts(limits), default, is_required, limits }
    }
}

impl<'a> Value<'a> {
    /// The value as a string that is safe to print.
    pub(crate) fn text(self) -> Result<&'a str, Option<String>> {
        let text = self.toml.as_str().ok_or(None)?;
        if character_count(text) > MAX_TEXT || !is_printable(text) {
            return Err(Some(format!("must be one line of at most {MAX_TEXT} characters")));
        }
        Ok(text)
    }

    /// The index in `table` of the row that the value names.
    pub(crate) fn row_of(self, table: &str) -> Result<u8, Option<String>> {
        let name = self.text()?;
        let names = self.merged.names(table);
        let index = names.clone().position(|other| other == name).map(|index| index as u8);
        index.ok_or_else(|| {
            Some(format!("names `{name}`, but there is no `[{table}.{name}]`{}", did_you_mean(name, names)))
        })
    }

    fn number(self) -> Result<f64, Option<String>> {
        let number = self.toml.as_float().or(self.toml.as_integer().map(|whole| whole as f64));
        number.filter(|number| (self.limits.0..=self.limits.1).contains(number)).ok_or(None)
    }
}

impl ColumnType for f64 {
    fn accepts((min, max): Limits) -> String {
        format!("a number from {min} to {max}")
    }

    fn read(value: Value) -> Result<Self, Option<String>> {
        value.number()
    }
}

macro_rules! whole_numbers {
    ($($type:ty),*) => {
        $(impl ColumnType for $type {
            fn accepts((min, max): Limits) -> String {
                format!("a whole number from {min} to {max}")
            }

            fn read(value: Value) -> Result<Self, Option<String>> {
                value.number().and_then(|number| if number.fract() == 0.0 { Ok(number as Self) } else { Err(None) })
            }
        })*
    };
}

whole_numbers!(u16, u32, i32);

impl ColumnType for bool {
    fn accepts(_: Limits) -> String {
        "`true` or `false`".into()
    }

    fn read(value: Value) -> Result<Self, Option<String>> {
        value.toml.as_bool().ok_or(None)
    }
}

impl ColumnType for String {
    fn accepts(_: Limits) -> String {
        "text in quotes".into()
    }

    fn read(value: Value) -> Result<Self, Option<String>> {
        value.text().map(Self::from)
    }
}

/// TOML has no null, so an empty string clears a value that an earlier layer gave.
impl<T: ColumnType> ColumnType for Option<T> {
    fn accepts(limits: Limits) -> String {
        T::accepts(limits)
    }

    fn read(value: Value) -> Result<Self, Option<String>> {
        if value.toml.as_str() == Some("") { Ok(None) } else { T::read(value).map(Some) }
    }

    fn when_omitted() -> Option<Self> {
        Some(None)
    }
}

/// One value stands for a list of one.
impl<T: ColumnType> ColumnType for Vec<T> {
    fn accepts(limits: Limits) -> String {
        format!("a list, each {}", T::accepts(limits))
    }

    fn read(value: Value) -> Result<Self, Option<String>> {
        let entries = value.toml.as_array().map_or(std::slice::from_ref(value.toml), Vec::as_slice);
        if entries.len() > MAX_LIST {
            return Err(Some(format!("has more than {MAX_LIST} entries")));
        }
        entries.iter().map(|toml| T::read(Value { toml, ..value })).collect()
    }

    fn when_omitted() -> Option<Self> {
        Some(Self::new())
    }
}

/// A colour as it is shown: `0xRRGGBB`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Colour(pub u32);

impl Colour {
    /// Reads `#rrggbb`.
    pub(crate) fn parse(text: &str) -> Option<Self> {
        let is_colour = |digits: &&str| digits.len() == 6 && digits.bytes().all(|digit| digit.is_ascii_hexdigit());
        u32::from_str_radix(text.strip_prefix('#').filter(is_colour)?, 16).ok().map(Self)
    }

    /// Its red, green and blue, each from 0 to 1.
    pub fn channels(self) -> Vec3 {
        Vec3::from_array([16, 8, 0].map(|shift| (self.0 >> shift & 0xff) as f32 / 255.0))
    }
}

impl ColumnType for Colour {
    fn accepts(_: Limits) -> String {
        "a colour such as `\"#ff8020\"`".into()
    }

    fn read(value: Value) -> Result<Self, Option<String>> {
        Self::parse(value.text()?).ok_or(None)
    }
}

/// An entity class that spawns a row. In TOML, `item_health:2` is `item_health` with spawnflag 2.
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

    pub(super) fn matches(&self, class: &str, flags: u32) -> bool {
        self.name.eq_ignore_ascii_case(class) && flags & self.flags == self.flags
    }
}

impl ColumnType for Class {
    fn accepts(_: Limits) -> String {
        "`\"CLASS\"` or `\"CLASS:SPAWNFLAGS\"`".into()
    }

    fn read(value: Value) -> Result<Self, Option<String>> {
        Self::parse(value.text()?).ok_or(None)
    }
}

/// An entity's `spawnflags`.
pub(crate) fn spawnflags(entity: &Entity) -> u32 {
    entity.number("spawnflags").unwrap_or(0.0) as u32
}

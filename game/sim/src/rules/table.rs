//! Typed tables, and the macro that declares a row once: its fields, their keys, defaults, limits and help.

use std::ops::Index;
use std::rc::Rc;

use super::column_types::{ColumnType, Value};
use super::merge::{Location, MergedRow, MergedTables};
use super::schema::Column;
use super::source_file::RulesError;

/// A row of one of the tables.
pub trait Row: Sized {
    /// The typed index of its rows.
    type Kind: Copy + From<u8>;
    /// The table's name in TOML.
    const TABLE: &'static str;
    /// The most rows that the table may have.
    const MAX_ROWS: usize;
    /// What a row is.
    const HELP: &'static str;

    /// The keys that a row may have.
    fn columns() -> Vec<Column>;
    /// Reads each column.
    fn read(reader: &RowReader) -> Result<Self, RulesError>;
    /// The row's name in TOML.
    fn name(&self) -> &str;
    /// The index of the row that `kind` refers to.
    fn index(kind: Self::Kind) -> usize;
}

/// The rows of one kind.
#[derive(Clone, Debug, PartialEq)]
pub struct Table<R>(pub(super) Vec<R>);

impl<R: Row> Table<R> {
    /// The row of `kind`, which may come from a file or a packet.
    pub fn get(&self, kind: R::Kind) -> Option<&R> {
        self.0.get(R::index(kind))
    }

    /// Each row, in order.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (R::Kind, &R)> + ExactSizeIterator + Clone {
        self.0.iter().enumerate().map(|(index, row)| (R::Kind::from(index as u8), row))
    }

    /// The row called `name`.
    pub fn find(&self, name: &str) -> Option<R::Kind> {
        self.iter().find(|(_, row)| row.name() == name).map(|(kind, _)| kind)
    }
}

impl<R: Row> Index<R::Kind> for Table<R> {
    type Output = R;

    fn index(&self, kind: R::Kind) -> &R {
        &self.0[R::index(kind)]
    }
}

impl MergedTables {
    pub(super) fn table<R: Row>(&self) -> Result<Table<R>, RulesError> {
        let columns = R::columns();
        let rows = self.rows(R::TABLE).iter();
        let read = |row| R::read(&RowReader { merged: self, table: R::TABLE, columns: &columns, row });
        rows.map(read).collect::<Result<_, _>>().map(Table)
    }

    /// An error at `key` in the last row of a table that has it.
    pub(super) fn error_at_last<R: Row>(&self, key: &str, cause: &str) -> Option<RulesError> {
        self.rows(R::TABLE).iter().rev().find_map(|row| row.values.get(key)).map(|(_, location)| location.error(cause))
    }

    /// An error at a row's `key`, or at its heading if it lacks that.
    pub(super) fn error<R: Row>(&self, kind: R::Kind, key: &str, cause: &str) -> RulesError {
        let row = &self.rows(R::TABLE)[R::index(kind)];
        row.values.get(key).map_or(&row.location, |(_, location)| location).error(format!(
            "`[{}.{}]` {cause}",
            R::TABLE,
            row.name
        ))
    }
}

/// Parses the columns of one row.
pub struct RowReader<'a> {
    merged: &'a MergedTables,
    table: &'static str,
    columns: &'a [Column],
    row: &'a MergedRow,
}

impl RowReader<'_> {
    pub(crate) fn name(&self) -> &str {
        &self.row.name
    }

    /// An error at the row's `key`.
    pub(super) fn error(&self, key: &str, cause: &str) -> RulesError {
        self.row.values.get(key).map_or(&self.row.location, |(_, location)| location).error(format!("`{key}` {cause}"))
    }

    pub(crate) fn column<T: ColumnType>(&self, key: &str) -> Result<T, RulesError> {
        let column = self.columns.iter().find(|column| column.name == key).expect("`row!` reads its own columns");
        let read = |toml, location: &Location| {
            let parsed = T::read(Value { toml, limits: column.limits, merged: self.merged });
            parsed.map_err(|why| {
                location.error(format!("`{key}` {}", why.unwrap_or(format!("must be {}", column.takes))))
            })
        };
        let default = column.default.and_then(|text| text.parse::<toml::Value>().ok());
        match (self.row.values.get(key), &default) {
            (Some((toml, location)), _) => read(Rc::as_ref(toml), location),
            (None, Some(toml)) => read(toml, &self.row.location),
            (None, None) => T::when_omitted().ok_or_else(|| {
                self.row.location.error(format!("`[{}.{}]` needs `{key}`: {}", self.table, self.row.name, column.takes))
            }),
        }
    }
}

/// Declares a row. A column is `key: Type = default, least..=most;`, where the default is TOML. It may be left out
/// of the text if it has a default, or is an `Option` or a `Vec`. A row `with ROLES` has a [`ModelFit`](super::ModelFit) too.
macro_rules! row {
    (
        $(#[doc = $doc:literal])+
        $row:ident in $table:literal by $kind:ident $(with $roles:ident)? {
            $($(#[doc = $help:literal])+ $key:ident: $type:ty $(= $default:tt)? $(, $min:literal..=$max:literal)?;)*
        }
    ) => {
        $(#[doc = $doc])+
        #[derive(Clone, Debug, PartialEq)]
        pub struct $row {
            /// The row's name in TOML.
            pub name: String,
            $($(#[doc = $help])+ pub $key: $type,)*
            $(
                #[doc = concat!("How its model is fitted. Its clips are `ClipRole::", stringify!($roles), "`.")]
                pub fit: $crate::rules::ModelFit,
            )?
        }

        impl $crate::rules::Row for $row {
            type Kind = $kind;
            const TABLE: &'static str = $table;
            const MAX_ROWS: usize = <$kind>::MAX_ROWS;
            const HELP: &'static str = concat!($($doc),+).trim_ascii();

            fn columns() -> Vec<$crate::rules::Column> {
                let own = [$($crate::rules::Column::of::<$type>(
                    stringify!($key),
                    concat!($($help),+),
                    None $(.or(Some(stringify!($default))))?,
                    None $(.or(Some(($min as f64, $max as f64))))?,
                )),*];
                own.into_iter()$(.chain($crate::rules::ModelFit::columns($crate::rules::ClipRole::$roles)))?.collect()
            }

            fn read(reader: &$crate::rules::RowReader) -> Result<Self, $crate::rules::RulesError> {
                Ok(Self {
                    name: reader.name().into(),
                    $($key: reader.column(stringify!($key))?,)*
                    $(fit: $crate::rules::ModelFit::read(reader, $crate::rules::ClipRole::$roles)?,)?
                })
            }

            fn name(&self) -> &str {
                &self.name
            }

            fn index(kind: $kind) -> usize {
                kind.index()
            }
        }

        impl $crate::rules::ColumnType for $kind {
            fn accepts(_: $crate::rules::Limits) -> String {
                concat!("a name from `", $table, "`").into()
            }

            fn read(value: $crate::rules::Value) -> Result<Self, Option<String>> {
                value.row_of($table).map(Self::from)
            }
        }
    };
}

/// Declares an enum that a column spells as one of a few words.
macro_rules! words {
    ($(#[$doc:meta])* $name:ident { $($variant:ident = $word:literal),+ $(,)? }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum $name {
            $(#[doc = $word] $variant,)+
        }

        impl $crate::rules::ColumnType for $name {
            fn accepts(_: $crate::rules::Limits) -> String {
                format!("one of {}", [$(concat!("`\"", $word, "\"`")),+].join(", "))
            }

            fn read(value: $crate::rules::Value) -> Result<Self, Option<String>> {
                match value.text()? {
                    $($word => Ok(Self::$variant),)+
                    _ => Err(None),
                }
            }
        }
    };
}

pub(super) use row;
pub(super) use words;

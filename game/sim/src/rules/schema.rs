//! The schema of the tables: each one's columns, with their limits, defaults and help.

/// The most characters in a name or a text.
pub(super) const MAX_TEXT: usize = 120;

/// The least and the most that a number may be.
pub type Limits = (f64, f64);

/// The description of a table, for parsing and for the docs.
#[derive(Clone, Debug)]
pub struct Schema {
    /// The table's name in TOML.
    pub name: &'static str,
    /// What a row is.
    pub help: &'static str,
    /// The most rows.
    pub most: usize,
    /// The keys of a row.
    pub columns: Vec<Column>,
}

/// A key of a row.
#[derive(Clone, Debug)]
pub struct Column {
    /// The key.
    pub name: &'static str,
    /// What it means.
    pub help: &'static str,
    /// A description of the accepted values.
    pub takes: String,
    /// Its value if it is left out, as it would be typed.
    pub default: Option<&'static str>,
    /// Whether it cannot be left out.
    pub is_required: bool,
    /// The least and the most that a number may be.
    pub limits: Limits,
}

/// Whether `text` is a valid name for a row or a class, in maps, scripts and editor definitions alike.
pub(super) fn is_name(text: &str) -> bool {
    (1..=MAX_TEXT).contains(&text.len()) && text.bytes().all(|letter| letter.is_ascii_alphanumeric() || letter == b'_')
}

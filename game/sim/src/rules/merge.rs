//! Merges the TOML files into untyped tables, each file overriding those before it. Every value keeps its file and
//! line, so an error points at the file that caused it.

use std::collections::BTreeMap;
use std::rc::Rc;

use halfspace_engine::text::did_you_mean;
use serde::Deserialize;
use toml::Spanned;
use toml::de::{DeString, DeTable, DeValue, ValueDeserializer};

use super::schema::{Schema, is_name};
use super::source_file::{RuleText, RulesError};
use crate::protocol::ScriptKind;

/// The limit on all the files together: fifty times the built-in ones. Demos and saves store them.
const MAX_BYTES: usize = 1 << 20;
/// The key that starts a row as a copy of another, and the one that is not copied.
const LIKE: &str = "like";
const CLASSES: &str = "classes";

/// Rows of keys and values, by table.
#[derive(Default)]
pub(super) struct MergedTables {
    tables: BTreeMap<&'static str, Vec<MergedRow>>,
    /// In the order in which each name first came.
    pub(super) script_names: Vec<String>,
}

/// A row whose values have yet to be parsed.
pub(super) struct MergedRow {
    pub(super) name: String,
    pub(super) location: Location,
    /// Values are shared, since `like` may copy a huge one to every row before any limit is checked.
    pub(super) values: BTreeMap<String, (Rc<toml::Value>, Location)>,
}

/// A file and a line.
#[derive(Clone)]
pub(super) struct Location {
    file: Rc<str>,
    line: usize,
}

impl Location {
    pub(super) fn error(&self, cause: impl AsRef<str>) -> RulesError {
        RulesError::new(&self.file, self.line, cause.as_ref())
    }
}

/// A file's name and line ends, to turn byte offsets into line numbers.
struct LineIndex {
    file: Rc<str>,
    line_ends: Vec<usize>,
}

type Entry<'a> = (Spanned<DeString<'a>>, Spanned<DeValue<'a>>);

impl LineIndex {
    fn location(&self, offset: usize) -> Location {
        Location { file: self.file.clone(), line: self.line_ends.partition_point(|&end| end < offset) + 1 }
    }

    /// The entries of a TOML table in source order, or an error if the value is not a table.
    fn entries<'a>(&self, value: Spanned<DeValue<'a>>, example: &str) -> Result<Vec<Entry<'a>>, RulesError> {
        let location = self.location(value.span().start);
        let DeValue::Table(table) = value.into_inner() else {
            return Err(location.error(format!("expected a heading such as `[{example}]` above this")));
        };
        Ok(table.into_iter().collect())
    }
}

impl MergedTables {
    pub(super) fn merge(texts: &[RuleText], schemas: &[Schema]) -> Result<Self, RulesError> {
        let mut merged = Self::default();
        let mut bytes = 0;
        for source @ RuleText { file, text } in texts {
            bytes += text.len();
            if bytes > MAX_BYTES {
                let cause = format!("the rule tables are longer than {MAX_BYTES} bytes in all");
                return Err(RulesError::new(file, 1, &cause));
            }
            if let Some(name) = source.script_name() {
                merged.add_script(name).map_err(|cause| RulesError::new(file, 1, &cause))?;
                continue;
            }
            let line_ends = text.match_indices('\n').map(|(at, _)| at).collect();
            let lines = LineIndex { file: file.as_str().into(), line_ends };
            let document = DeTable::parse(text)
                .map_err(|error| lines.location(error.span().map_or(0, |span| span.start)).error(error.message()))?;
            for (key, rows) in document.into_inner() {
                let name = key.get_ref();
                let names = schemas.iter().map(|schema| schema.name);
                let schema = schemas.iter().find(|schema| schema.name == name).ok_or_else(|| {
                    lines
                        .location(key.span().start)
                        .error(format!("there is no table `{name}`{}", did_you_mean(name, names)))
                })?;
                for row in lines.entries(rows, &format!("{name}.NAME"))? {
                    merged.add(&lines, schema, row)?;
                }
            }
        }
        Ok(merged)
    }

    fn add_script(&mut self, name: &str) -> Result<(), String> {
        if !is_name(name) {
            return Err("a script's name may have only the letters a to z, digits and `_`".into());
        }
        if !self.script_names.iter().any(|other| other == name) {
            self.script_names.push(name.into());
        }
        if self.script_names.len() > ScriptKind::MAX_ROWS {
            return Err(format!("there may be {} scripts", ScriptKind::MAX_ROWS));
        }
        Ok(())
    }

    fn add(&mut self, lines: &LineIndex, schema: &Schema, (name, keys): Entry) -> Result<(), RulesError> {
        let table = schema.name;
        let location = lines.location(name.span().start);
        let name = name.into_inner();
        let keys = lines.entries(keys, &format!("{table}.NAME"))?;
        let rows = self.tables.entry(table).or_default();
        let index = rows.iter().position(|row| row.name == name).unwrap_or(rows.len());
        if !is_name(&name) {
            return Err(location.error("a row's name may have only the letters a to z, digits and `_`"));
        } else if index == schema.most {
            return Err(location.error(format!("`{table}` may have at most {} rows", schema.most)));
        } else if index == rows.len() {
            rows.push(MergedRow { name: name.into(), location, values: BTreeMap::new() });
        }

        let mut values = BTreeMap::new();
        for (key, value) in keys {
            let location = lines.location(key.span().start);
            let key = key.into_inner();
            let value = toml::Value::deserialize(ValueDeserializer::from(value));
            let value = value.map_err(|error| location.error(error.message()))?;
            let columns = schema.columns.iter().map(|column| column.name);
            if key == LIKE {
                let original = rows[..index].iter().find(|row| Some(&*row.name) == value.as_str());
                let original =
                    original.ok_or_else(|| location.error(format!("`{LIKE}` must name an earlier {table}")))?;
                let copied: Vec<_> = original.values.clone().into_iter().filter(|(key, _)| key != CLASSES).collect();
                rows[index].values.extend(copied);
            } else if columns.clone().any(|column| column == key) {
                values.insert(key.into(), (Rc::new(value), location));
            } else {
                return Err(location.error(format!("`{table}` has no key `{key}`{}", did_you_mean(&key, columns))));
            }
        }
        rows[index].values.extend(values);
        Ok(())
    }

    pub(super) fn rows(&self, table: &str) -> &[MergedRow] {
        self.tables.get(table).map_or(&[], Vec::as_slice)
    }

    pub(super) fn names(&self, table: &str) -> impl Iterator<Item = &str> + Clone {
        self.rows(table).iter().map(|row| row.name.as_str())
    }
}

//! The tables as they were typed, one text laid over another. Every value remembers its line, so whichever text
//! made a row wrong is the one that is blamed.

use std::collections::BTreeMap;
use std::rc::Rc;

use serde::Deserialize;
use toml::Spanned;
use toml::de::{DeString, DeTable, DeValue, ValueDeserializer};

use super::cell::{Cell, Value, is_name};
use super::table::{Column, Row, Table};
use super::{RuleText, RulesError, Schema};

/// All the texts together may be this long: fifty times the built-in ones. They travel in demos and saves.
const MAX_BYTES: usize = 1 << 20;
/// The key that starts a row as a copy of another, and the one that is not copied.
const LIKE: &str = "like";
const CLASSES: &str = "classes";
/// How alike two words must be for one to be suggested for the other.
const SIMILAR: f64 = 0.8;

/// Rows of keys and values, by table.
#[derive(Default)]
pub(super) struct Draft(BTreeMap<&'static str, Vec<DraftRow>>);

struct DraftRow {
    name: String,
    place: Place,
    /// Values are shared, since `like` may copy a huge one to every row before any is held to its limits.
    cells: BTreeMap<String, (Rc<toml::Value>, Place)>,
}

#[derive(Clone)]
struct Place {
    file: Rc<str>,
    line: usize,
}

impl Place {
    fn blame(&self, cause: impl AsRef<str>) -> RulesError {
        RulesError::new(&self.file, self.line, cause.as_ref())
    }
}

/// A text, with where its lines end.
struct Source {
    file: Rc<str>,
    line_ends: Vec<usize>,
}

type Entry<'a> = (Spanned<DeString<'a>>, Spanned<DeValue<'a>>);

impl Source {
    fn place(&self, offset: usize) -> Place {
        Place { file: self.file.clone(), line: self.line_ends.partition_point(|&end| end < offset) + 1 }
    }

    /// The entries of what must be a table, in the order in which they were typed.
    fn entries<'a>(&self, value: Spanned<DeValue<'a>>, example: &str) -> Result<Vec<Entry<'a>>, RulesError> {
        let place = self.place(value.span().start);
        let DeValue::Table(table) = value.into_inner() else {
            return Err(place.blame(format!("expected a heading such as `[{example}]` above this")));
        };
        Ok(table.into_iter().collect())
    }
}

impl Draft {
    pub(super) fn layer(texts: &[RuleText], schemas: &[Schema]) -> Result<Self, RulesError> {
        let (mut draft, mut bytes) = (Self::default(), 0);
        for RuleText { file, text } in texts {
            bytes += text.len();
            if bytes > MAX_BYTES {
                let cause = format!("the rule tables are longer than {MAX_BYTES} bytes in all");
                return Err(RulesError::new(file, 1, &cause));
            }
            let line_ends = text.match_indices('\n').map(|(at, _)| at).collect();
            let source = Source { file: file.as_str().into(), line_ends };
            let document = DeTable::parse(text)
                .map_err(|error| source.place(error.span().map_or(0, |span| span.start)).blame(error.message()))?;
            for (key, rows) in document.into_inner() {
                let (name, names) = (key.get_ref(), schemas.iter().map(|schema| schema.name));
                let schema = schemas.iter().find(|schema| schema.name == name).ok_or_else(|| {
                    source.place(key.span().start).blame(format!("there is no table `{name}`{}", nearest(name, names)))
                })?;
                for row in source.entries(rows, &format!("{name}.NAME"))? {
                    draft.add(&source, schema, row)?;
                }
            }
        }
        Ok(draft)
    }

    fn add(&mut self, source: &Source, schema: &Schema, (name, keys): Entry) -> Result<(), RulesError> {
        let (table, place, name) = (schema.name, source.place(name.span().start), name.into_inner());
        let keys = source.entries(keys, &format!("{table}.NAME"))?;
        let rows = self.0.entry(table).or_default();
        let index = rows.iter().position(|row| row.name == name).unwrap_or(rows.len());
        if !is_name(&name) {
            return Err(place.blame("a row's name may have only the letters a to z, digits and `_`"));
        } else if index == schema.most {
            return Err(place.blame(format!("`{table}` may have at most {} rows", schema.most)));
        } else if index == rows.len() {
            rows.push(DraftRow { name: name.into(), place, cells: BTreeMap::new() });
        }

        let mut cells = BTreeMap::new();
        for (key, value) in keys {
            let (place, key) = (source.place(key.span().start), key.into_inner());
            let value = toml::Value::deserialize(ValueDeserializer::from(value));
            let value = value.map_err(|error| place.blame(error.message()))?;
            let columns = schema.columns.iter().map(|column| column.name);
            if key == LIKE {
                let original = rows[..index].iter().find(|row| Some(&*row.name) == value.as_str());
                let original = original.ok_or_else(|| place.blame(format!("`{LIKE}` must name an earlier {table}")))?;
                let copied: Vec<_> = original.cells.clone().into_iter().filter(|(key, _)| key != CLASSES).collect();
                rows[index].cells.extend(copied);
            } else if columns.clone().any(|column| column == key) {
                cells.insert(key.into(), (Rc::new(value), place));
            } else {
                return Err(place.blame(format!("`{table}` has no key `{key}`{}", nearest(&key, columns))));
            }
        }
        rows[index].cells.extend(cells);
        Ok(())
    }

    pub(super) fn names(&self, table: &str) -> impl Iterator<Item = &str> + Clone {
        self.0.get(table).into_iter().flatten().map(|row| row.name.as_str())
    }

    pub(super) fn table<R: Row>(&self) -> Result<Table<R>, RulesError> {
        let (columns, rows) = (R::columns(), self.0.get(R::TABLE).into_iter().flatten());
        let read = |row| R::read(&RowReader { draft: self, table: R::TABLE, columns: &columns, row });
        rows.map(read).collect::<Result<_, _>>().map(Table)
    }

    /// An error at `key` in the last row of a table that has it.
    pub(super) fn blame_last<R: Row>(&self, key: &str, cause: &str) -> Option<RulesError> {
        self.0.get(R::TABLE)?.iter().rev().find_map(|row| row.cells.get(key)).map(|(_, place)| place.blame(cause))
    }

    /// An error at a row's `key`, or at its heading if it lacks that.
    pub(super) fn blame<R: Row>(&self, kind: R::Kind, key: &str, cause: &str) -> RulesError {
        let row = &self.0[R::TABLE][R::place(kind)];
        row.cells.get(key).map_or(&row.place, |(_, place)| place).blame(format!(
            "`[{}.{}]` {cause}",
            R::TABLE,
            row.name
        ))
    }
}

/// Reads one row's columns.
pub struct RowReader<'a> {
    draft: &'a Draft,
    table: &'static str,
    columns: &'a [Column],
    row: &'a DraftRow,
}

impl RowReader<'_> {
    pub(crate) fn name(&self) -> &str {
        &self.row.name
    }

    pub(crate) fn cell<T: Cell>(&self, key: &str) -> Result<T, RulesError> {
        let column = self.columns.iter().find(|column| column.name == key).expect("`row!` reads its own columns");
        let read = |toml, place: &Place| {
            let cell = T::read(Value { toml, limits: column.limits, draft: self.draft });
            cell.map_err(|why| place.blame(format!("`{key}` {}", why.unwrap_or(format!("must be {}", column.takes)))))
        };
        let default = column.default.and_then(|text| text.parse::<toml::Value>().ok());
        match (self.row.cells.get(key), &default) {
            (Some((toml, place)), _) => read(Rc::as_ref(toml), place),
            (None, Some(toml)) => read(toml, &self.row.place),
            (None, None) => T::absent().ok_or_else(|| {
                self.row.place.blame(format!("`[{}.{}]` needs `{key}`: {}", self.table, self.row.name, column.takes))
            }),
        }
    }
}

/// The end of a sentence that suggests the one of `known` that `word` is most like, if any is.
pub(crate) fn nearest<'a>(word: &str, known: impl Iterator<Item = &'a str>) -> String {
    let word: String = word.chars().take(64).flat_map(char::to_lowercase).collect();
    let scored = known.map(|other| (strsim::jaro(&word, other), other)).filter(|(score, _)| *score > SIMILAR);
    scored.max_by(|a, b| a.0.total_cmp(&b.0)).map_or(String::new(), |(_, other)| format!("; did you mean `{other}`?"))
}

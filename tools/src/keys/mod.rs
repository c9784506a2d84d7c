//! Warns of keys and classes that are not supported, and of values that cannot be read. `halfspace check` asks here
//! which keys are the compiler's.

mod game;
mod light;
mod qbsp;
mod row;
mod value;

use std::sync::LazyLock;

use halfspace_engine::level::Entity;
use row::KeyRow;
use rustc_hash::FxHashMap;

use crate::diagnostic::Remark;
use crate::map::{Map, MapEntity};

const TABLES: [&[KeyRow]; 3] = [light::KEYS, qbsp::KEYS, game::WORLD_KEYS];

/// The rows of each key, by its name without an underscore.
static ROWS: LazyLock<FxHashMap<&str, Vec<&KeyRow>>> = LazyLock::new(|| {
    let mut rows: FxHashMap<&str, Vec<&KeyRow>> = FxHashMap::default();
    for row in TABLES.into_iter().flatten() {
        for name in row.names {
            rows.entry(without_underscore(name)).or_default().push(row);
        }
    }
    rows
});

/// Adds a warning for each class, key and value of `map` that will not have its effect.
pub(crate) fn check(map: &Map, warnings: &mut Vec<Remark>) {
    for entity in &map.entities {
        if let Some(class) = qbsp::UNSUPPORTED_CLASSES.iter().find(|class| class.name == entity.keys.class()) {
            let cause = format!("the class `{}` is not supported: {}", class.name, class.instead);
            warnings.push(Remark::new(entity.line_of("classname"), cause));
            continue;
        }
        for (key, _) in &entity.keys.pairs {
            warnings.extend(key_warning(entity, key).map(|cause| Remark::new(entity.line_of(key), cause)));
        }
    }
}

fn key_warning(entity: &MapEntity, key: &str) -> Option<String> {
    let keys = &entity.keys;
    let text = keys.get(key)?;
    let Some(row) = find_row(keys, !entity.brushes.is_empty(), key) else {
        return game::value_of(keys.class(), key).warning(keys, key);
    };
    let Some(instead) = row.unsupported else { return row.value.warning(keys, key) };
    let is_neutral = |word: &str| word.parse().is_ok_and(|number: f64| Some(number) == row.neutral);
    (!text.split_whitespace().all(is_neutral)).then(|| format!("`{key}` is not supported: {instead}"))
}

/// Whether the compiler reads `key` on this entity, or warns that it does not.
pub fn applies(entity: &Entity, has_brushes: bool, key: &str) -> bool {
    find_row(entity, has_brushes, key).is_some()
}

/// Whether `key` is one of our compiler's or of ericw-tools', on any entity.
pub fn is_known(key: &str) -> bool {
    ROWS.contains_key(without_underscore(key))
}

/// The keys for which [`applies`] holds.
pub fn names(entity: &Entity, has_brushes: bool) -> impl Iterator<Item = &'static str> {
    let rows = TABLES.into_iter().flatten().filter(move |row| row.scope.includes(entity, has_brushes));
    rows.flat_map(|row| row.names).copied()
}

/// Whether the compiler warns that `class` is not supported.
pub fn is_unsupported_class(class: &str) -> bool {
    qbsp::UNSUPPORTED_CLASSES.iter().any(|unsupported| unsupported.name == class)
}

/// Of several rows that cover the entity, the one with the narrowest scope.
fn find_row(entity: &Entity, has_brushes: bool, key: &str) -> Option<&'static KeyRow> {
    let rows = ROWS.get(without_underscore(key))?.iter().copied();
    rows.filter(|row| row.scope.includes(entity, has_brushes)).min_by_key(|row| row.scope.breadth())
}

fn without_underscore(key: &str) -> &str {
    key.strip_prefix('_').unwrap_or(key)
}

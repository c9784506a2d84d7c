//! Reads the keys of ericw-tools' `qbsp`. As with the light keys, the leading underscore is optional.

use halfspace_engine::level::Entity;

/// The spelling of the key `name` that `entity` uses.
pub(crate) fn spelling<'a>(entity: &Entity, name: &'a str) -> &'a str {
    if entity.get(name).is_some() { name } else { name.trim_start_matches('_') }
}

pub(crate) fn number(entity: &Entity, name: &str) -> Option<f64> {
    entity.number(spelling(entity, name))
}

/// Any number but 0 is true.
pub(crate) fn flag(entity: &Entity, name: &str) -> Option<bool> {
    number(entity, name).map(|value| value != 0.0)
}

//! Diffs two Worlds by entity and field. An entity is an item of one of the World's lists.

use std::fmt;

use serde::Serialize;

use super::tree::{AXES, Value};

/// Only a forged World has more differences than this.
const MAX_DIFFERENCES: usize = 1 << 18;

/// One field whose value differs from the recording.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Difference {
    /// Such as `players[0]`; `world` for a field of no entity.
    pub entity: String,
    /// The entity's table row and `id`, if it has them.
    pub identity: String,
    /// The entity as its mapper knows it; empty if the field is of no entity.
    pub name: String,
    /// Such as `motion.velocity.x`; empty if the whole entity is new or gone.
    pub field: String,
    /// The value in the demo.
    pub recorded: String,
    /// The value in the replay.
    pub now: String,
}

impl Difference {
    /// All differences, in the World's order but with floats last: a changed count points to the cause sooner.
    pub(crate) fn all(recorded: &Value, now: &Value) -> Vec<Self> {
        let mut found = Vec::new();
        compare(&Location { entity: None, path: String::new() }, recorded, now, &mut found);
        found.sort_by_key(|(is_float, _)| *is_float);
        found.into_iter().map(|(_, difference)| difference).collect()
    }

    /// The World's list that it is in, and the index there.
    pub(crate) fn list_item(&self) -> Option<(&str, usize)> {
        let path = if self.entity == "world" { &self.field } else { &self.entity };
        let (list, index) = path.strip_suffix(']')?.split_once('[')?;
        Some((list, index.parse().ok()?))
    }

    /// Whether it can be told without an index.
    pub(crate) fn is_named(&self) -> bool {
        !self.name.is_empty() || self.entity == "world" && !self.field.contains('[')
    }

    /// What differs, without the values.
    pub fn subject(&self) -> String {
        let Self { entity, name, field, .. } = self;
        match (name.as_str(), field.as_str()) {
            ("", _) if entity == "world" => field.clone(),
            ("", _) => format!("{entity} {field}").trim_end().into(),
            _ if field.is_empty() || entity == "world" => name.clone(),
            _ => format!("{name}, {field}"),
        }
    }
}

impl fmt::Display for Difference {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let Self { field, recorded, now, .. } = self;
        let subject = self.subject();
        let nothing = Value::Null.to_string();
        match field.is_empty() {
            true if *recorded == nothing => write!(out, "{subject} is not in the recording"),
            true if *now == nothing => write!(out, "{subject} is only in the recording"),
            _ => write!(out, "{subject}: recorded {recorded}, now {now}"),
        }
    }
}

#[derive(Clone)]
struct Location {
    /// Its name and its identity, once the walk is inside one.
    entity: Option<(String, String)>,
    path: String,
}

impl Location {
    fn field(&self, name: impl fmt::Display) -> Self {
        let dot = if self.path.is_empty() { "" } else { "." };
        Self { path: format!("{}{dot}{name}", self.path), ..self.clone() }
    }

    fn item(&self, index: usize, item: &Value) -> Self {
        let path = format!("{}[{index}]", self.path);
        if self.entity.is_some() || !matches!(item, Value::Map(_)) {
            return Self { path, ..self.clone() };
        }
        let id = item.get("id").map(|id| format!("id {}", id.abbreviated()));
        let row = item.get("kind").map(Value::abbreviated);
        let identity = row.into_iter().chain(id).collect::<Vec<_>>().join(", ");
        Self { entity: Some((path, identity)), path: String::new() }
    }
}

fn compare(location: &Location, recorded: &Value, now: &Value, found: &mut Vec<(bool, Difference)>) {
    match (recorded, now) {
        _ if recorded == now || found.len() == MAX_DIFFERENCES => {}
        (Value::List(old), Value::List(new)) => {
            for index in 0..old.len().max(new.len()) {
                let [old, new] = [old, new].map(|items| items.get(index).unwrap_or(&Value::Null));
                let location = match AXES.get(index).filter(|_| recorded.is_vector()) {
                    Some(axis) => location.field(axis),
                    None => location.item(index, if *old == Value::Null { new } else { old }),
                };
                compare(&location, old, new, found);
            }
        }
        // Two variants of an enum are better shown whole.
        (Value::Map(old), Value::Map(new)) if recorded.variant() == now.variant() => {
            for (name, old) in old {
                let new = new.iter().find(|(known, _)| known == name).map_or(&Value::Null, |(_, value)| value);
                compare(&location.field(name), old, new, found);
            }
            for (name, new) in new.iter().filter(|(name, _)| old.iter().all(|(known, _)| known != name)) {
                compare(&location.field(name), &Value::Null, new, found);
            }
        }
        _ => {
            let (entity, identity) = location.entity.clone().unwrap_or(("world".into(), String::new()));
            let field = location.path.clone();
            let is_float = matches!(now, Value::Float(_));
            let [recorded, now] = [recorded, now].map(Value::abbreviated);
            found.push((is_float, Difference { entity, identity, name: String::new(), field, recorded, now }));
        }
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn each_difference_is_named_by_its_entity_and_field() {
        let world = |secrets, y, things| {
            let machines = json!([{"id": 4}, {"id": 9, "kind": "rusher", "body": {"position": [1.0, y, 3.0]}}]);
            Value::of(&json!({"secrets": secrets, "machines": machines, "things": things}))
        };
        let found = Difference::all(&world(0, 2.0, json!([])), &world(1, 2.5, json!([{"id": 7}])));
        assert_eq!(
            found.iter().map(Difference::to_string).collect::<Vec<_>>(),
            [
                "secrets: recorded 0, now 1",
                "things[0] is not in the recording",
                "machines[1] body.position.y: recorded 2.0, now 2.5",
            ]
        );
        assert_eq!(found.iter().map(|it| it.identity.as_str()).collect::<Vec<_>>(), ["", "id 7", "rusher, id 9"]);
    }
}

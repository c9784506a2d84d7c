//! Where two Worlds part, by entity and field. An entity is an item of one of the World's lists.

use std::fmt;

use serde::Serialize;

use super::{AXES, Tree};

/// Only a forged World has more.
const MAX_DIFFERENCES: usize = 1 << 18;

/// Given the name of a list and the `kind` of one of its entities, the name of that row of the tables.
pub(crate) type RowNames<'a> = &'a dyn Fn(&str, u8) -> Option<String>;

/// One field that is not what it was.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Difference {
    /// Such as `players[0]`; `world` for a field of no entity.
    pub entity: String,
    /// The entity's row of the tables and its `id`, as far as it has them.
    pub identity: String,
    /// Such as `motion.velocity.x`; empty if the whole entity is new or gone.
    pub field: String,
    /// The value in the demo.
    pub recorded: String,
    /// The value in the replay.
    pub now: String,
}

impl Difference {
    /// Every one, in the World's order; but measures come last, since a change is sooner known by what is counted.
    pub(crate) fn all(recorded: &Tree, now: &Tree, rows: RowNames) -> Vec<Self> {
        let mut found = Vec::new();
        compare(&Place { entity: None, path: String::new(), rows }, recorded, now, &mut found);
        found.sort_by_key(|(is_measure, _)| *is_measure);
        found.into_iter().map(|(_, difference)| difference).collect()
    }
}

impl fmt::Display for Difference {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let Self { entity, identity, field, recorded, now } = self;
        let identity = if identity.is_empty() { String::new() } else { format!(" ({identity})") };
        let gap = if field.is_empty() { "" } else { " " };
        write!(out, "{entity}{identity}{gap}{field}: recorded {recorded}, now {now}")
    }
}

#[derive(Clone)]
struct Place<'a> {
    /// Its name and its identity, once the walk is inside one.
    entity: Option<(String, String)>,
    path: String,
    rows: RowNames<'a>,
}

impl Place<'_> {
    fn field(&self, name: impl fmt::Display) -> Self {
        let dot = if self.path.is_empty() { "" } else { "." };
        Self { path: format!("{}{dot}{name}", self.path), ..self.clone() }
    }

    fn item(&self, index: usize, item: &Tree) -> Self {
        let path = format!("{}[{index}]", self.path);
        if self.entity.is_some() || !matches!(item, Tree::Fields(_)) {
            return Self { path, ..self.clone() };
        }
        let id = item.part("id").map(|id| format!("id {}", id.brief()));
        let row = item.part("kind").and_then(Tree::number).and_then(|kind| (self.rows)(&self.path, kind as u8));
        let identity = row.into_iter().chain(id).collect::<Vec<_>>().join(", ");
        Self { entity: Some((path, identity)), path: String::new(), rows: self.rows }
    }
}

fn compare(place: &Place, recorded: &Tree, now: &Tree, found: &mut Vec<(bool, Difference)>) {
    match (recorded, now) {
        _ if recorded == now || found.len() == MAX_DIFFERENCES => {}
        (Tree::List(old), Tree::List(new)) => {
            for index in 0..old.len().max(new.len()) {
                let [old, new] = [old, new].map(|items| items.get(index).unwrap_or(&Tree::Nothing));
                let place = match AXES.get(index).filter(|_| recorded.is_vector()) {
                    Some(axis) => place.field(axis),
                    None => place.item(index, if *old == Tree::Nothing { new } else { old }),
                };
                compare(&place, old, new, found);
            }
        }
        // Two variants of an enum are better shown whole.
        (Tree::Fields(old), Tree::Fields(new)) if recorded.variant() == now.variant() => {
            for (name, old) in old {
                let new = new.iter().find(|(known, _)| known == name).map_or(&Tree::Nothing, |(_, value)| value);
                compare(&place.field(name), old, new, found);
            }
            for (name, new) in new.iter().filter(|(name, _)| old.iter().all(|(known, _)| known != name)) {
                compare(&place.field(name), &Tree::Nothing, new, found);
            }
        }
        _ => {
            let (entity, identity) = place.entity.clone().unwrap_or(("world".into(), String::new()));
            let field = place.path.clone();
            let difference = Difference { entity, identity, field, recorded: recorded.brief(), now: now.brief() };
            found.push((matches!(now, Tree::Real(_)), difference));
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
            let machines = json!([{"id": 4}, {"id": 9, "kind": 2, "body": {"position": [1.0, y, 3.0]}}]);
            Tree::of(&json!({"secrets": secrets, "machines": machines, "things": things}))
        };
        let found = Difference::all(&world(0, 2.0, json!([])), &world(1, 2.5, json!([{"id": 7}])), &|list, kind| {
            Some(format!("row {kind} of {list}"))
        });
        assert_eq!(
            found.iter().map(Difference::to_string).collect::<Vec<_>>(),
            [
                "world secrets: recorded 0, now 1",
                "things[0] (id 7): recorded nothing, now {id: 7}",
                "machines[1] (row 2 of machines, id 9) body.position.y: recorded 2.0, now 2.5",
            ]
        );
    }
}

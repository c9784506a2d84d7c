//! Where two Worlds part, by entity and field. An entity is an item of one of the World's lists.

use std::fmt;

use serde::Serialize;

use super::{AXES, Tree};

/// The fields that say which entity one is, if it has them.
const IDENTITY: [&str; 2] = ["id", "kind"];

/// One field that is not what it was.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Difference {
    /// Such as `players[0]`; `world` for a field of no entity.
    pub entity: String,
    /// The entity's `id` and `kind`, as far as it has them.
    pub identity: String,
    /// Such as `motion.velocity.x`; empty if the whole entity is new or gone.
    pub field: String,
    /// The value in the demo.
    pub recorded: String,
    /// The value in the replay.
    pub now: String,
}

impl Difference {
    /// Every one, in the World's order.
    pub(in crate::demo) fn all(recorded: &Tree, now: &Tree) -> Vec<Self> {
        let mut found = Vec::new();
        compare(&Place::default(), recorded, now, &mut found);
        found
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

#[derive(Clone, Default)]
struct Place {
    /// Its name and its identity, once the walk is inside one.
    entity: Option<(String, String)>,
    path: String,
}

impl Place {
    fn field(&self, name: impl fmt::Display) -> Self {
        let dot = if self.path.is_empty() { "" } else { "." };
        Self { path: format!("{}{dot}{name}", self.path), ..self.clone() }
    }

    fn item(&self, index: usize, item: &Tree) -> Self {
        let path = format!("{}[{index}]", self.path);
        if self.entity.is_some() || !matches!(item, Tree::Fields(_)) {
            return Self { path, ..self.clone() };
        }
        let marks = IDENTITY.iter().filter_map(|name| Some(format!("{name} {}", item.part(name)?.brief())));
        Self { entity: Some((path, marks.collect::<Vec<_>>().join(", "))), path: String::new() }
    }
}

fn compare(place: &Place, recorded: &Tree, now: &Tree, found: &mut Vec<Difference>) {
    match (recorded, now) {
        _ if recorded == now => {}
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
            let added = new.iter().filter(|(name, _)| old.iter().all(|(known, _)| known != name));
            for (name, _) in old.iter().chain(added) {
                let [old, new] = [old, new].map(|fields| {
                    fields.iter().find(|(known, _)| known == name).map_or(&Tree::Nothing, |(_, value)| value)
                });
                compare(&place.field(name), old, new, found);
            }
        }
        _ => {
            let (entity, identity) = place.entity.clone().unwrap_or(("world".into(), String::new()));
            let field = place.path.clone();
            found.push(Difference { entity, identity, field, recorded: recorded.brief(), now: now.brief() });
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
        let found = Difference::all(&world(0, 2.0, json!([])), &world(1, 2.5, json!([{"id": 7}])));
        assert_eq!(
            found.iter().map(Difference::to_string).collect::<Vec<_>>(),
            [
                "world secrets: recorded 0, now 1",
                "machines[1] (id 9, kind 2) body.position.y: recorded 2.0, now 2.5",
                "things[0] (id 7): recorded nothing, now {id: 7}",
            ]
        );
    }
}

//! Goods: the items and keys that an entity gives, takes or asks for.

use halfspace_engine::level::Entity;
use halfspace_engine::text::did_you_mean;

use super::key_names::KeySet;
use super::spawn_context::SpawnContext;
use crate::protocol::ItemKind;
use crate::rules::{Class, SpawnRow};

#[derive(Clone, Debug, Default)]
pub(crate) struct Goods {
    pub(crate) items: Vec<ItemKind>,
    /// The named key.
    pub(crate) key: KeySet,
}

impl Goods {
    /// The goods of the keys `item` and `keyname`. `None`, with a warning, if there are none or a class is no item.
    pub(super) fn read(entity: &Entity, context: &mut SpawnContext) -> Option<Self> {
        let rules = context.rules;
        let mut goods = Self { items: Vec::new(), key: context.key_names.named_by(entity) };
        for name in entity.get("item").unwrap_or_default().split([' ', ',']).filter(|name| !name.is_empty()) {
            let Some(SpawnRow::Item(kind)) =
                Class::parse(name).and_then(|class| rules.row_for_class(&class.name, class.flags))
            else {
                let items = rules.listed_classes().iter().filter(|(_, row)| matches!(row, SpawnRow::Item(_)));
                let hint = did_you_mean(name, items.map(|(class, _)| class.name.as_str()));
                context.warn(entity, &format!("is left out: its `item` `{name}` is no item's class{hint}"));
                return None;
            };
            goods.items.push(kind);
        }
        if goods.items.is_empty() && goods.key == KeySet::NONE {
            return context.refuse(entity, "has no `item` and no `keyname`");
        }
        Some(goods)
    }
}

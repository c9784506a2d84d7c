//! Spawn definitions of items and explosive boxes.

use super::key_names::KeySet;
use glam::DVec3;
use halfspace_engine::collision::Ellipsoid;
use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::Entity;

use super::target_table::{OutputId, TargetTable};
use crate::protocol::{ItemKind, PropKind};
use crate::rules::{ITEM_RADIUS, Rules};

/// A placed item that is in sight is picked up by touching this box around its centre, which is Quake's.
pub(crate) const PLACED_PICKUP_BOX: Bounds =
    Bounds { min: DVec3::new(-32.0, -32.0, -ITEM_RADIUS), max: DVec3::new(32.0, 32.0, 56.0 - ITEM_RADIUS) };
/// From the origin of a box, which is a corner, to the middle of its base.
const FROM_CORNER: DVec3 = DVec3::new(16.0, 16.0, 0.0);

/// The row of a thing that a map can place.
#[derive(Clone, Copy, Debug)]
pub(crate) enum ThingClass {
    Item(ItemKind),
    Prop(PropKind),
}

/// A thing's spawn definition.
#[derive(Clone, Debug)]
pub(crate) struct ThingDef {
    pub(crate) class: ThingClass,
    pub(crate) shape: Ellipsoid,
    pub(crate) centre: DVec3,
    pub(crate) output: Option<OutputId>,
    /// Whether it is an item that is absent until it is used.
    pub(crate) is_dormant: bool,
    /// The named key that an item gives.
    pub(crate) key: KeySet,
}

impl ThingDef {
    pub(crate) fn item(entity: &Entity, kind: ItemKind, rules: &Rules, target_table: &mut TargetTable) -> Self {
        Self::new(
            entity,
            ThingClass::Item(kind),
            Ellipsoid::new(ITEM_RADIUS, ITEM_RADIUS),
            rules[kind].corner,
            target_table,
        )
    }

    /// None if the prop is only scenery.
    pub(crate) fn prop(entity: &Entity, kind: PropKind, rules: &Rules, target_table: &mut TargetTable) -> Option<Self> {
        let row = &rules[kind];
        (row.health > 0).then(|| Self::new(entity, ThingClass::Prop(kind), row.shape(), row.corner, target_table))
    }

    fn new(
        entity: &Entity,
        class: ThingClass,
        shape: Ellipsoid,
        at_corner: bool,
        target_table: &mut TargetTable,
    ) -> Self {
        let base = entity.origin() + if at_corner { FROM_CORNER } else { DVec3::ZERO };
        let output = target_table.add_output(entity, entity.get("message"));
        Self { class, shape, centre: base + DVec3::Z * shape.tall(), output, is_dormant: false, key: KeySet::NONE }
    }
}

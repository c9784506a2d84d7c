//! Spawn definitions of items and explosive boxes.

use glam::DVec3;
use halfspace_engine::collision::Ellipsoid;
use halfspace_engine::level::Entity;

use super::{Thing, ThingState};
use crate::protocol::{ItemKind, PropKind};
use crate::rules::{ITEM_RADIUS, Rules};
use crate::signal::{OutputId, TargetTable};
use crate::space::EntityRef;
use crate::{Scenario, World};

/// At the start a thing drops to a floor that is at most this far below it.
const MAX_DROP: f64 = 256.0;
/// From the origin of a box, which is a corner, to the middle of its base.
const FROM_CORNER: DVec3 = DVec3::new(16.0, 16.0, 0.0);

#[derive(Clone, Debug)]
pub(crate) struct ThingDef {
    state: ThingState,
    shape: Ellipsoid,
    pub(crate) centre: DVec3,
    pub(super) output: Option<OutputId>,
}

impl ThingDef {
    pub(crate) fn item(entity: &Entity, kind: ItemKind, rules: &Rules, target_table: &mut TargetTable) -> Self {
        Self::new(
            entity,
            ThingState::item(kind),
            Ellipsoid::new(ITEM_RADIUS, ITEM_RADIUS),
            rules[kind].corner,
            target_table,
        )
    }

    /// None if the prop is only scenery.
    pub(crate) fn prop(entity: &Entity, kind: PropKind, rules: &Rules, target_table: &mut TargetTable) -> Option<Self> {
        let row = &rules[kind];
        (row.health > 0).then(|| Self::new(entity, ThingState::prop(kind, row), row.shape(), row.corner, target_table))
    }

    fn new(
        entity: &Entity,
        state: ThingState,
        shape: Ellipsoid,
        at_corner: bool,
        target_table: &mut TargetTable,
    ) -> Self {
        let base = entity.origin() + if at_corner { FROM_CORNER } else { DVec3::ZERO };
        let output = target_table.add_output(entity, entity.get("message"));
        Self { state, shape, centre: base + DVec3::Z * shape.tall(), output }
    }
}

impl World {
    /// Spawns the map's things and drops them to the floor. They are swept as bodies, since mappers stand them on clip
    /// brushes.
    pub(crate) fn spawn_things(&mut self, scenario: &Scenario) {
        let fall = DVec3::NEG_Z * MAX_DROP;
        for &ThingDef { state, shape, centre, .. } in &scenario.things {
            let region = shape.bounds(centre).union(shape.bounds(centre + fall));
            let floor = self.obstacles(scenario, region, EntityRef::is_brush).sweep(shape, centre, fall);
            let position = centre + fall * floor.map_or(0.0, |(hit, _)| hit.fraction);
            let thing = Thing { ground: floor.map(|(_, entity)| entity), ..self.new_thing(state, position) };
            if matches!(state, ThingState::Prop { .. }) { &mut self.props } else { &mut self.things }
                .push(thing.into());
        }
    }
}

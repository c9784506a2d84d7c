//! Items and explosive boxes as the map gives them, and how they are set down at the start.

use glam::DVec3;
use halfspace_engine::collision::Ellipsoid;
use halfspace_engine::level::Entity;

use super::{Nature, Thing};
use crate::protocol::{ItemKind, PropKind};
use crate::rules::{ITEM_RADIUS, Rules};
use crate::signal::{Outlet, Wiring};
use crate::space::Owner;
use crate::{Scenario, World};

/// At the start a thing is set down on a floor that is at most this far below it.
const MAX_DROP: f64 = 256.0;
/// From the origin of a box, which is a corner, to the middle of its base.
const FROM_CORNER: DVec3 = DVec3::new(16.0, 16.0, 0.0);

#[derive(Clone, Debug)]
pub(crate) struct ThingPlan {
    nature: Nature,
    shape: Ellipsoid,
    pub(crate) centre: DVec3,
    pub(super) outlet: Option<Outlet>,
}

impl ThingPlan {
    pub(crate) fn item(entity: &Entity, kind: ItemKind, rules: &Rules, wiring: &mut Wiring) -> Self {
        Self::new(entity, Nature::item(kind), Ellipsoid::new(ITEM_RADIUS, ITEM_RADIUS), rules[kind].corner, wiring)
    }

    /// None if the prop is only scenery.
    pub(crate) fn prop(entity: &Entity, kind: PropKind, rules: &Rules, wiring: &mut Wiring) -> Option<Self> {
        let row = &rules[kind];
        (row.health > 0).then(|| Self::new(entity, Nature::prop(kind, row), row.shape(), row.corner, wiring))
    }

    fn new(entity: &Entity, nature: Nature, shape: Ellipsoid, at_corner: bool, wiring: &mut Wiring) -> Self {
        let base = entity.origin() + if at_corner { FROM_CORNER } else { DVec3::ZERO };
        let outlet = wiring.outlet(entity, entity.get("message"));
        Self { nature, shape, centre: base + DVec3::Z * shape.tall(), outlet }
    }
}

impl World {
    /// Sets the map's things down. They are swept as bodies are, since mappers stand them on clip brushes.
    pub(crate) fn lay_out_things(&mut self, scenario: &Scenario) {
        let fall = DVec3::NEG_Z * MAX_DROP;
        for &ThingPlan { nature, shape, centre, .. } in &scenario.things {
            let region = shape.bounds(centre).union(shape.bounds(centre + fall));
            let floor = self.obstacles(scenario, region, Owner::is_brush).sweep(shape, centre, fall);
            let position = centre + fall * floor.map_or(0.0, |(hit, _)| hit.fraction);
            let thing = Thing { support: floor.map(|(_, owner)| owner), ..self.new_thing(nature, position) };
            if matches!(nature, Nature::Prop { .. }) { &mut self.props } else { &mut self.things }.push(thing.into());
        }
    }
}

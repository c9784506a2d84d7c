//! Explosive boxes. A destroyed box explodes after a short fuse, so a row of them goes off one by one.

use glam::DVec3;
use halfspace_engine::collision::Ellipsoid;

use super::{MAX_PROPS, ThingState};
use crate::entity_ref::EntityRef;
use crate::protocol::PropKind;
use crate::rules::{PropRow, Rules};
use crate::scenario::Scenario;
use crate::world::World;
use crate::world::damage::DamageInfo;

const FUSE_SECONDS: f64 = 0.12;

impl ThingState {
    pub(super) fn prop(kind: PropKind, row: &PropRow) -> Self {
        Self::Prop { kind, health: row.health, by: EntityRef::World }
    }
}

impl World {
    /// Adds a box with the middle of its base at `base`, unless there are too many.
    pub(crate) fn spawn_prop(&mut self, rules: &Rules, kind: PropKind, base: DVec3) -> bool {
        let has_room = self.props.len() < MAX_PROPS;
        if has_room {
            let prop = self.new_thing(ThingState::prop(kind, &rules[kind]), base + DVec3::Z * rules[kind].half_height);
            self.props.push(prop.into());
        }
        has_room
    }

    /// Each box that has not exploded, with its shape and centre.
    pub(crate) fn solid_props(&self, scenario: &Scenario) -> impl Iterator<Item = (EntityRef, Ellipsoid, DVec3)> {
        self.props.iter().enumerate().filter_map(|(index, prop)| match prop.state {
            ThingState::Prop { kind, .. } => {
                Some((EntityRef::Prop(index), scenario.rules()[kind].shape(), prop.position))
            }
            _ => None,
        })
    }

    pub(crate) fn damage_prop(&mut self, scenario: &Scenario, index: usize, hit: &DamageInfo) {
        let prop = &mut *self.props[index];
        if let ThingState::Prop { health: health @ 1.., by, .. } = &mut prop.state {
            *health -= hit.damage;
            *by = hit.by;
            if *health <= 0 {
                prop.expires = self.now.after(FUSE_SECONDS);
                self.script_death(scenario, EntityRef::Prop(index), hit.by);
            }
        }
    }

    pub(super) fn update_props(&mut self, scenario: &Scenario) {
        for index in 0..self.props.len() {
            let mut prop = *self.props[index];
            let ThingState::Prop { kind, by, .. } = prop.state else { continue };
            if self.now >= prop.expires {
                self.props[index].state = ThingState::Removed;
                self.fire_targets(scenario, scenario.things.get(prop.id as usize).and_then(|def| def.output), by);
                if let Some(blast) = scenario.rules()[kind].blast {
                    self.explode(scenario, by, blast, prop.position);
                }
            } else if prop.ground.is_none() {
                self.fall(scenario, &mut prop);
                *self.props[index] = prop;
            }
        }
    }
}

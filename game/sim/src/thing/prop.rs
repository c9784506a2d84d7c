//! Explosive boxes. One that is destroyed smoulders for a moment, so a row of them goes off one by one.

use glam::DVec3;
use halfspace_engine::collision::Ellipsoid;

use super::{MAX_PROPS, Nature};
use crate::damage::Blow;
use crate::protocol::PropKind;
use crate::rules::{PropRow, Rules};
use crate::space::Owner;
use crate::{Scenario, World};

const SMOULDER_SECONDS: f64 = 0.12;

impl Nature {
    pub(super) fn prop(kind: PropKind, row: &PropRow) -> Self {
        Self::Prop { kind, health: row.health, by: Owner::World }
    }
}

impl PropRow {
    /// What it is to bodies and shots.
    pub fn shape(&self) -> Ellipsoid {
        Ellipsoid::new(self.radius, self.half_height)
    }
}

impl World {
    /// Adds one with the middle of its base at `base`, unless there are too many.
    pub(crate) fn spawn_prop(&mut self, rules: &Rules, kind: PropKind, base: DVec3) -> bool {
        let has_room = self.props.len() < MAX_PROPS;
        if has_room {
            let prop = self.new_thing(Nature::prop(kind, &rules[kind]), base + DVec3::Z * rules[kind].half_height);
            self.props.push(prop.into());
        }
        has_room
    }

    /// Each that has not blown up, with its shape and centre.
    pub(crate) fn standing_props(&self, scenario: &Scenario) -> impl Iterator<Item = (Owner, Ellipsoid, DVec3)> {
        self.props.iter().enumerate().filter_map(|(index, prop)| match prop.nature {
            Nature::Prop { kind, .. } => Some((Owner::Prop(index), scenario.rules()[kind].shape(), prop.position)),
            _ => None,
        })
    }

    pub(crate) fn damage_prop(&mut self, index: usize, blow: &Blow) {
        let prop = &mut *self.props[index];
        if let Nature::Prop { health: health @ 1.., by, .. } = &mut prop.nature {
            (*health, *by) = (*health - blow.damage, blow.by);
            if *health <= 0 {
                prop.ends = self.now.after(SMOULDER_SECONDS);
            }
        }
    }

    pub(super) fn move_props(&mut self, scenario: &Scenario) {
        for index in 0..self.props.len() {
            let mut prop = *self.props[index];
            let Nature::Prop { kind, by, .. } = prop.nature else { continue };
            if self.now >= prop.ends {
                self.props[index].nature = Nature::Gone;
                self.fire(scenario, scenario.things.get(prop.id as usize).and_then(|plan| plan.outlet), by);
                if let Some(blast) = scenario.rules()[kind].blast {
                    self.burst(scenario, by, blast, prop.position);
                }
            } else if prop.support.is_none() {
                self.fall(scenario, &mut prop);
                *self.props[index] = prop;
            }
        }
    }
}

//! What scripts read and change of things, which they know by id.

use glam::DVec3;

use super::{Thing, ThingState};
use crate::entity_ref::EntityRef;
use crate::protocol::{ThingView, Tick};
use crate::rules::Rules;
use crate::world::World;

pub(crate) enum ThingChange {
    Position(DVec3),
    Velocity(DVec3),
    Yaw(f64),
    Speed(Option<f64>),
    /// When a projectile explodes or disappears.
    Expiry(Tick),
    /// That of a prop which has some left.
    Health(i32),
}

impl World {
    /// The items, projectiles and props that are there.
    pub(crate) fn thing_views(&self, rules: &Rules) -> impl Iterator<Item = ThingView> {
        self.things.iter().chain(&self.props).filter_map(|thing| thing.view(rules, self.now))
    }

    pub(crate) fn thing_view(&self, rules: &Rules, id: u32) -> Option<ThingView> {
        self.thing(id)?.view(rules, self.now)
    }

    pub(crate) fn projectile_expiry(&self, id: u32) -> Option<Tick> {
        self.projectile_owner(id).and(self.thing(id)).map(|thing| thing.expires)
    }

    pub(crate) fn projectile_owner(&self, id: u32) -> Option<EntityRef> {
        if let ThingState::Projectile { by, .. } = self.thing(id)?.state { Some(by) } else { None }
    }

    pub(crate) fn prop_index(&self, id: u32) -> Option<usize> {
        self.props.binary_search_by_key(&id, |prop| prop.id).ok()
    }

    pub(crate) fn prop_id(&self, index: usize) -> Option<u32> {
        self.props.get(index).map(|prop| prop.id)
    }

    pub(crate) fn prop_health(&self, index: usize) -> i32 {
        if let ThingState::Prop { health, .. } = self.props[index].state { health.max(0) } else { 0 }
    }

    pub(crate) fn thing_speed(&self, id: u32) -> Option<Option<f64>> {
        self.thing(id).map(|thing| *thing.speed)
    }

    pub(crate) fn change_thing(&mut self, id: u32, change: ThingChange) {
        let thing = match (self.things.binary_search_by_key(&id, |thing| thing.id), self.prop_index(id)) {
            (Ok(index), _) => &mut self.things[index],
            (_, Some(index)) => &mut self.props[index],
            _ => return,
        };
        match change {
            ThingChange::Position(position) => thing.position = position,
            ThingChange::Velocity(velocity) => thing.velocity = velocity,
            ThingChange::Yaw(yaw) => return *thing.yaw = yaw.rem_euclid(360.0),
            ThingChange::Speed(factor) => return *thing.speed = factor,
            ThingChange::Expiry(tick) => return thing.expires = tick,
            ThingChange::Health(changed) => {
                if let ThingState::Prop { health: health @ 1.., .. } = &mut thing.state {
                    *health = changed;
                }
                return;
            }
        }
        thing.ground = None;
    }

    pub(super) fn thing(&self, id: u32) -> Option<&Thing> {
        let item = self.things.binary_search_by_key(&id, |thing| thing.id).ok().map(|index| &self.things[index]);
        item.or_else(|| self.prop_index(id).map(|index| &self.props[index])).map(|thing| &**thing)
    }
}

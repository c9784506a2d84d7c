//! What scripts read and change of things, which they know by id.

use glam::DVec3;

use super::{Thing, ThingState};
use crate::entity_ref::EntityRef;
use crate::protocol::ThingView;
use crate::rules::Rules;
use crate::world::World;

impl World {
    /// The items, projectiles and props that are there.
    pub(crate) fn thing_views(&self, rules: &Rules) -> impl Iterator<Item = ThingView> {
        self.things.iter().chain(&self.props).filter_map(|thing| thing.view(rules, self.now))
    }

    pub(crate) fn thing_view(&self, rules: &Rules, id: u32) -> Option<ThingView> {
        self.thing(id)?.view(rules, self.now)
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

    /// Sets a thing's position or its velocity, and lets it fall from there.
    pub(crate) fn move_thing(&mut self, id: u32, position: Option<DVec3>, velocity: Option<DVec3>) {
        let thing = match (self.things.binary_search_by_key(&id, |thing| thing.id), self.prop_index(id)) {
            (Ok(index), _) => &mut self.things[index],
            (_, Some(index)) => &mut self.props[index],
            _ => return,
        };
        thing.position = position.unwrap_or(thing.position);
        thing.velocity = velocity.unwrap_or(thing.velocity);
        thing.ground = None;
    }

    fn thing(&self, id: u32) -> Option<&Thing> {
        let item = self.things.binary_search_by_key(&id, |thing| thing.id).ok().map(|index| &self.things[index]);
        item.or_else(|| self.prop_index(id).map(|index| &self.props[index])).map(|thing| &**thing)
    }
}

//! Pushing (Quake's `SV_PushMove`): a mover carries its riders and pushes bodies in its way, or else does not move at
//! all.

use super::placement::Placement;
use glam::DVec3;
use halfspace_engine::physics::Body;

use crate::entity_ref::EntityRef;
use crate::scenario::Scenario;
use crate::world::World;
use crate::world::collision::Character;

impl World {
    /// Moves a mover to `to`. If a living body has nowhere to go, nothing changes and the error is that body.
    pub(super) fn push_move(&mut self, scenario: &Scenario, index: usize, to: Placement) -> Result<(), EntityRef> {
        let def = &scenario.movers[index];
        if def.only_slides() && def.attached.is_empty() && def.is_solid() {
            self.push_sliding(scenario, index, to.offset)
        } else {
            self.push_posed(scenario, index, to)
        }
    }

    /// One mover on a straight line, which a single sweep tests exactly.
    fn push_sliding(&mut self, scenario: &Scenario, index: usize, offset: DVec3) -> Result<(), EntityRef> {
        let before = self.movers[index].offset;
        let pusher = EntityRef::Mover(index);
        let path = offset - before;
        let bounds = scenario.movers[index].bounds;
        let swept = bounds.moved(before).union(bounds.moved(offset)).grown(1.0);

        // Bodies do not block each other here, or two on one lift would stop it. They separate in their own updates.
        let mut shoved: Vec<(EntityRef, Body<EntityRef>)> = Vec::new();
        for Character { entity, body, .. } in self.characters(swept).filter(|character| character.is_pushable) {
            let region = body.push_region(path);
            let mut body = body.clone();
            let share = if body.ground().is_some_and(|ground| ground.tag == pusher) {
                1.0
            } else {
                // In the mover's frame the body moves the opposite way. It is pushed from the time of contact.
                let mover = self.obstacles(scenario, region, |entity| entity == pusher);
                let Some((hit, _)) = mover.sweep(body.shape(), body.position(), -path) else { continue };
                1.0 - hit.fraction
            };
            body.push(&self.obstacles(scenario, region, |entity| entity != pusher && entity.is_brush()), path * share);
            shoved.push((entity, body));
        }

        self.movers[index].offset = offset;
        let trapped =
            shoved.iter_mut().filter_map(|(entity, body)| (!self.nudge_clear(scenario, body)).then_some(*entity));
        let trapped: Vec<EntityRef> = trapped.collect();
        self.movers[index].offset = before;
        if let Some(blocker) = trapped.into_iter().find(|&entity| self.can_block(scenario, entity)) {
            return Err(blocker);
        }

        self.movers[index].offset = offset;
        for (entity, moved) in shoved {
            self.change_body(entity, |body| *body = moved);
        }
        self.carry_things(scenario, pusher, |_| path);
        Ok(())
    }

    /// Whether a body stops a mover that traps it. A machine that a mapper has left in a wall must not jam a door for good.
    pub(super) fn can_block(&self, scenario: &Scenario, entity: EntityRef) -> bool {
        self.body(entity).is_some_and(|body| entity.player().is_some() || self.nudge_clear(scenario, &mut body.clone()))
    }

    /// Nudges `body` out of any wall or mover, and returns whether it is clear of them.
    pub(super) fn nudge_clear(&self, scenario: &Scenario, body: &mut Body<EntityRef>) -> bool {
        body.depenetrate(&self.obstacles(scenario, body.push_region(DVec3::ZERO), EntityRef::is_brush))
    }
}

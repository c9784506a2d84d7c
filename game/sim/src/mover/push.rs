//! A mover's step among bodies: it carries those on it and pushes those in its way, or it does not move at all.

use glam::DVec3;
use halfspace_engine::physics::Body;

use crate::space::{Figure, Owner};
use crate::{Scenario, World};

impl World {
    /// Moves a mover to `offset`, unless a living body has nowhere to go: then nothing changes, and it is named.
    pub(super) fn push(&mut self, scenario: &Scenario, index: usize, offset: DVec3) -> Result<(), Owner> {
        let (before, it) = (self.movers[index].offset, Owner::Mover(index));
        let (path, bounds) = (offset - before, scenario.movers[index].bounds);
        let swept = bounds.moved(before).union(bounds.moved(offset)).grown(1.0);

        // Bodies do not block each other here, or two on one lift would stop it. They part in their own turns.
        let mut shoved: Vec<(Owner, Body<Owner>)> = Vec::new();
        for Figure { owner, body, .. } in self.figures(swept).filter(|figure| figure.is_loose) {
            let (mut body, region) = (body.clone(), body.shove_region(path));
            let share = if body.ground().is_some_and(|ground| ground.tag == it) {
                1.0
            } else {
                // As the mover sees it, the body comes the other way. It is pushed from when they meet.
                let mover = self.obstacles(scenario, region, |owner| owner == it);
                let Some((hit, _)) = mover.sweep(body.shape(), body.position(), -path) else { continue };
                1.0 - hit.fraction
            };
            body.shove(&self.obstacles(scenario, region, |owner| owner != it && owner.is_brush()), path * share);
            shoved.push((owner, body));
        }

        self.movers[index].offset = offset;
        let trapped = shoved.iter_mut().filter_map(|(owner, body)| (!self.frees(scenario, body)).then_some(*owner));
        let trapped: Vec<Owner> = trapped.collect();
        self.movers[index].offset = before;
        // A machine that a mapper has left in a wall must not jam a door for good.
        let blocks = |&owner: &Owner| {
            self.body(owner).is_some_and(|body| owner.player().is_some() || self.frees(scenario, &mut body.clone()))
        };
        if let Some(blocker) = trapped.into_iter().find(blocks) {
            return Err(blocker);
        }

        self.movers[index].offset = offset;
        shoved.into_iter().for_each(|(owner, moved)| self.change_body(owner, |body| *body = moved));
        self.carry_things(scenario, it, path);
        Ok(())
    }

    /// Nudges `body` out of any wall or mover, and says whether it is clear of them.
    fn frees(&self, scenario: &Scenario, body: &mut Body<Owner>) -> bool {
        body.nudge_free(&self.obstacles(scenario, body.shove_region(DVec3::ZERO), Owner::is_brush))
    }
}

//! A mover's step among bodies: it carries those on it and pushes those in its way, or it does not move at all.

use glam::DVec3;
use halfspace_engine::physics::Body;

use crate::protocol::PlayerId;
use crate::sim::space::Owner;
use crate::sim::{Scenario, World};

impl World {
    /// Moves a mover to `offset`, unless a living player has nowhere to go: then nothing changes, and it is named.
    pub(super) fn push(&mut self, scenario: &Scenario, index: usize, offset: DVec3) -> Result<(), PlayerId> {
        let (before, it) = (self.movers[index].offset, Owner::Mover(index));
        let (path, bounds) = (offset - before, scenario.movers[index].bounds);
        let swept = bounds.moved(before).union(bounds.moved(offset)).grown(1.0);
        // Bodies do not block each other here, or two on one lift would stop it. They part in their own turns.
        let is_brush = |owner| !matches!(owner, Owner::Player(_));

        let mut shoved: Vec<(PlayerId, Body<Owner>)> = Vec::new();
        for (id, player) in self.players().filter(|(_, player)| player.motion.body.bounds().touches(&swept)) {
            let mut body = player.motion.body.clone();
            let region = body.shove_region(path);
            let share = if body.ground().is_some_and(|ground| ground.tag == it) {
                1.0
            } else {
                // As the mover sees it, the body comes the other way. It is pushed from when they meet.
                let mover = self.obstacles(scenario, region, |owner| owner == it);
                let Some((hit, _)) = mover.sweep(body.shape(), body.position(), -path) else { continue };
                1.0 - hit.fraction
            };
            body.shove(&self.obstacles(scenario, region, |owner| owner != it && is_brush(owner)), path * share);
            shoved.push((id, body));
        }

        self.movers[index].offset = offset;
        for (id, body) in &mut shoved {
            let is_free = body.nudge_free(&self.obstacles(scenario, body.shove_region(DVec3::ZERO), is_brush));
            if !is_free && self.player(*id).is_some_and(|player| player.is_alive()) {
                self.movers[index].offset = before;
                return Err(*id);
            }
        }
        for (id, body) in shoved {
            if let Some(player) = self.player_mut(id) {
                player.motion.body = body;
            }
        }
        self.carry_things(scenario, it, path);
        Ok(())
    }
}

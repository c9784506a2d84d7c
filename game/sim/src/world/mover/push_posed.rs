//! Pushing by movers that rotate or have others attached. No straight sweep follows them, so a tick's move is cut into
//! steps that are shorter than any body's radius, and each body is moved out of the brushes after each step.

use glam::DVec3;
use halfspace_engine::geometry::{Bounds, Pose};
use halfspace_engine::physics::Body;
use smallvec::SmallVec;

use super::placement::Placement;
use crate::entity_ref::EntityRef;
use crate::scenario::{Matter, Scenario, Turning};
use crate::world::World;

/// No brush near a body moves further in one step. The smallest body is more than twice as thick.
const MAX_STEP: f64 = 4.0;
/// A mover that would need more steps to pass a body is blocked by it, so that it never passes through.
const MAX_STEPS: f64 = 1024.0;

/// The index and the pose of a mover and of each that is attached to it.
type GroupPoses = SmallVec<[(usize, Pose); 4]>;

/// A body near the movers.
struct NearBody {
    entity: EntityRef,
    body: Body<EntityRef>,
    /// The mover of the group that it stands on, as an index into the [`GroupPoses`].
    ground: Option<usize>,
    has_moved: bool,
}

impl World {
    /// As [`push_move`](Self::push_move).
    pub(super) fn push_posed(&mut self, scenario: &Scenario, index: usize, to: Placement) -> Result<(), EntityRef> {
        let from = self.movers[index].placement();
        let before = self.group_poses(scenario, index);
        self.place_mover(scenario, index, to);
        let after = self.group_poses(scenario, index);
        let turn = (to.angles - from.angles).abs().element_sum().to_radians();
        let pivot = after[0].1.pivot + after[0].1.offset;
        let region = swept_bounds(scenario, &before, &after, pivot, turn);

        let ground_of = |body: &Body<EntityRef>| {
            before
                .iter()
                .position(|&(member, _)| body.ground().is_some_and(|ground| ground.tag == EntityRef::Mover(member)))
        };
        let is_solid = before.iter().any(|&(member, _)| scenario.movers[member].is_solid());
        let near = self.characters(region).filter(|character| is_solid && character.is_pushable);
        let mut bodies: Vec<NearBody> = near
            .map(|it| NearBody {
                entity: it.entity,
                body: it.body.clone(),
                ground: ground_of(it.body),
                has_moved: false,
            })
            .collect();
        let travel = |near: &NearBody| {
            from.offset.distance(to.offset)
                + turn * (near.body.position().distance(pivot) + near.body.shape().radii().max_element())
        };
        if let Some(fastest) = bodies.iter().max_by(|a, b| travel(a).total_cmp(&travel(b))) {
            let steps = (travel(fastest) / MAX_STEP).ceil().max(1.0);
            let outcome = if steps > MAX_STEPS {
                Err(fastest.entity)
            } else {
                self.push_in_steps(scenario, index, [from, to], steps as u32, &mut bodies)
            };
            self.place_mover(scenario, index, if outcome.is_ok() { to } else { from });
            outcome?;
        }

        for near in bodies.into_iter().filter(|near| near.has_moved) {
            self.change_body(near.entity, |body| *body = near.body);
            if let Some(member) = near.ground {
                self.turn_rider(near.entity, before[member].1.yaw_to(&after[member].1));
            }
        }
        let tilts = turn > 0.0 && scenario.movers[index].turning == Some(Turning::Tilting);
        for (&(member, before), (_, after)) in before.iter().zip(&after) {
            self.carry_things(scenario, EntityRef::Mover(member), |position| before.displacement(after, position));
            if tilts {
                self.settle_things(scenario, member);
            }
            if scenario.movers[member].matter == Matter::Liquid {
                self.wake_machines(region);
            }
        }
        Ok(())
    }

    /// Moves `bodies` as a mover goes between two placements, and leaves the mover anywhere between them.
    fn push_in_steps(
        &mut self,
        scenario: &Scenario,
        index: usize,
        [from, to]: [Placement; 2],
        steps: u32,
        bodies: &mut [NearBody],
    ) -> Result<(), EntityRef> {
        self.place_mover(scenario, index, from);
        let mut before = self.group_poses(scenario, index);
        for step in 1..=steps {
            let placement = if step == steps { to } else { from.lerp(to, f64::from(step) / f64::from(steps)) };
            self.place_mover(scenario, index, placement);
            let after = self.group_poses(scenario, index);
            for near in bodies.iter_mut() {
                if !self.move_with_group(scenario, near, &before, &after) {
                    self.place_mover(scenario, index, from);
                    if self.can_block(scenario, near.entity) {
                        return Err(near.entity);
                    }
                    self.place_mover(scenario, index, placement);
                }
            }
            before = after;
        }
        Ok(())
    }

    /// Carries a rider through one step, and moves any body out of the group's brushes. Returns whether it is clear.
    fn move_with_group(
        &self,
        scenario: &Scenario,
        near: &mut NearBody,
        before: &GroupPoses,
        after: &GroupPoses,
    ) -> bool {
        let is_member = |entity| after.iter().any(|&(member, _)| entity == EntityRef::Mover(member));
        let body = &mut near.body;
        if let Some(member) = near.ground {
            let path =
                before[member].1.displacement(&after[member].1, body.position() - DVec3::Z * body.shape().tall());
            body.push(&scenario.brushes(self, body.push_region(path), |entity| !is_member(entity)), path);
        } else if Body::fits(&scenario.brushes(self, body.bounds(), is_member), body.shape(), body.position()) {
            return true;
        }
        near.has_moved = true;
        self.nudge_clear(scenario, body)
    }

    fn group_poses(&self, scenario: &Scenario, index: usize) -> GroupPoses {
        [index]
            .iter()
            .chain(&scenario.movers[index].attached)
            .map(|&member| (member, self.movers[member].pose()))
            .collect()
    }

    fn turn_rider(&mut self, entity: EntityRef, degrees: f64) {
        match entity {
            _ if degrees == 0.0 => {}
            EntityRef::Player(id) => self.player_mut(id).map_or((), |player| player.turn(degrees)),
            EntityRef::Machine(id) => self.machines[id].turn(degrees),
            _ => {}
        }
    }
}

/// A box round the group all the way between two poses, as it turns by `turn` radians about `pivot`.
fn swept_bounds(scenario: &Scenario, before: &GroupPoses, after: &GroupPoses, pivot: DVec3, turn: f64) -> Bounds {
    let boxes = before.iter().chain(after).map(|(member, pose)| pose.transform_bounds(scenario.movers[*member].bounds));
    let ends = boxes.fold(Bounds::EMPTY, Bounds::union);
    let radius = (ends.min - pivot).abs().max((ends.max - pivot).abs()).length();
    // An arc strays from its chord by less than this.
    ends.grown(radius * turn * turn / 2.0 + 1.0)
}

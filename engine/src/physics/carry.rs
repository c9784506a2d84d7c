//! Carries a body that rides a mover, and pushes one that is in its way, as the mover goes from one pose to the next.

use glam::DVec3;

use super::body::Body;
use crate::collision::{Collider, CollisionWorld};
use crate::geometry::Pose;

/// No brush near a body moves further in one step than this, or than this share of the body's least radius. Both are
/// well within what one depenetration undoes.
const MAX_STEP: f64 = 4.0;
const MAX_STEP_SHARE: f64 = 0.4;
/// Bounds the work for a mover that jumps across the level.
const MAX_STEPS: f64 = 1024.0;

/// One mover's change of pose.
pub(super) struct MoverMove {
    pub(super) entity: usize,
    pub(super) before: Pose,
    pub(super) after: Pose,
}

impl Body<Collider> {
    /// Whether it stands on the mover.
    pub(super) fn rides(&self, entity: usize) -> bool {
        self.ground.is_some_and(|ground| ground.tag == Collider::Mover(entity))
    }

    /// Moves the body with the mover or out of its way. Returns false if there was no room.
    pub(super) fn follow_mover(&mut self, world: &CollisionWorld, moved: &MoverMove, own: Option<Collider>) -> bool {
        let MoverMove { entity, before, after } = *moved;
        let Some(model) = world.solid_model(entity) else { return true };
        let geometry = world.level().geometry();
        // Interpolation needs both poses about one pivot.
        let offset = before.transform_point(after.pivot) - after.pivot;
        let before = Pose { offset, pivot: after.pivot, ..before };

        let radii = self.shape().radii();
        let turn = 2.0 * libm::acos(before.rotation.dot(after.rotation).abs().min(1.0));
        let arm = self.position.distance(after.pivot + after.offset) + radii.max_element();
        let travel = before.offset.distance(after.offset) + turn * arm;
        let rides = self.rides(entity);
        if !rides && !after.transform_bounds(geometry.models[model].bounds).grown(travel).touches(&self.bounds()) {
            return true;
        }

        let collider = Collider::Mover(entity);
        let others = |other| other != collider && Some(other) != own;
        let steps = (travel / MAX_STEP.min(radii.min_element() * MAX_STEP_SHARE)).ceil().clamp(1.0, MAX_STEPS) as u32;
        let mut last = before;
        for step in 1..=steps {
            let pose = if step == steps { after } else { before.lerp(&after, f64::from(step) / f64::from(steps)) };
            let feet = self.position.with_z(self.foot_height());
            let delta = if rides { last.displacement(&pose, feet) } else { DVec3::ZERO };
            let mut obstacles = world.obstacles(self.push_region(delta), &others);
            self.push(&obstacles, delta);
            obstacles.add_model(geometry, model, pose, collider);
            if !self.depenetrate(&obstacles) {
                return false;
            }
            last = pose;
        }
        true
    }
}

//! The models of machines, alive and dead. An attack's warning is a growing glow, which shows in the dark and in
//! peripheral vision.

use glam::Vec3;
use halfspace_engine::asset::Model;
use halfspace_engine::math::{Angles, Random};
use halfspace_engine::render::{Actor, DynamicLight, Effect, Parts, Scene};
use halfspace_sim::protocol::{Action, MachineId, MachineView};

use super::clip_choice::{self, action_progress};
use super::cross_fades::CrossFades;
use super::walk_cycle::WalkCycles;
use crate::present::animation::{part_position, posed_actor};
use crate::present::colour::faded;
use crate::present::interpolation::Interpolation;
use crate::present::level_resources::LevelResources;

const WARNING_LIGHT: Vec3 = Vec3::new(1.0, 0.42, 0.12);
const WARNING_GLOW: u32 = 0xffff_9040;
/// The duration of the hit flash.
pub(super) const HIT_FLASH_SECONDS: f64 = 0.12;
/// Minimum light, so that a machine in a dark corner is more than its lamps.
const MIN_LIGHT: Vec3 = Vec3::splat(0.14);
/// A limb of up to this many parts may be torn off at death, with a chance of one in the second number.
const LIMB_PARTS: u32 = 3;
const TORN_ONE_IN: usize = 5;

pub(super) fn add_to_scene(
    resources: &LevelResources,
    interp: &Interpolation,
    walk_cycles: &WalkCycles,
    cross_fades: &CrossFades,
    scene: &mut Scene,
) {
    for machine in interp.machines() {
        let Some(mut actor) = machine_actor(resources, interp, walk_cycles, &machine) else { continue };
        let fitted = resources.models.machine(machine.kind);
        actor.cross_fade = fitted.and_then(|fitted| cross_fades.of_machine(machine.id, fitted, interp.seconds()));
        if machine.action == Action::Warn {
            let charge = action_progress(interp, &machine);
            let eye = part_position(&actor, "eye").unwrap_or(resources.rules[machine.kind].centre(actor.position));
            let size = f64::from(actor.shadow);
            let towards_us = (scene.camera.eye - eye).normalize_or_zero();
            actor.highlight += WARNING_LIGHT * 0.6 * charge as f32;
            resources.add_glow(
                eye + towards_us * size,
                size * (1.0 + 2.0 * charge),
                faded(WARNING_GLOW, 0.3 + charge),
                scene,
            );
            scene.lights.push(DynamicLight::new(eye, 96.0 + 2.0 * actor.shadow, WARNING_LIGHT * charge as f32));
        }
        scene.actors.push(actor);
    }
}

/// The posed model of a machine.
pub(in crate::present) fn machine_actor(
    resources: &LevelResources,
    interp: &Interpolation,
    walk_cycles: &WalkCycles,
    machine: &MachineView,
) -> Option<Actor> {
    let row = resources.rules.machines.get(machine.kind)?;
    let walk_cycle = walk_cycles.of_machine(machine.id, interp);
    let facing = Angles::new(machine.yaw.0 + walk_cycle.twist, 0.0);
    let choice = clip_choice::of_machine(row, interp, walk_cycle, machine);
    let mut actor = posed_actor(resources.models.machine(machine.kind)?, choice, machine.position, facing);
    actor.shadow = row.shape().wide() as f32 * 1.25;
    if machine.action == Action::Die {
        actor.parts = Parts::Without(torn_parts(&actor.model, machine.id));
    } else {
        actor.highlight = MIN_LIGHT;
        if resources.asked.has(Effect::RimLight) {
            actor.rim = row.rim.channels();
        }
    }
    actor.highlight += (1.0 - walk_cycle.since_hurt / HIT_FLASH_SECONDS).max(0.0) as f32 * 1.2;
    Some(actor)
}

/// A mask of the parts that a machine loses at death. It is seeded by the id, so a wreck looks the same after a load.
pub(in crate::present) fn torn_parts(model: &Model, id: MachineId) -> u128 {
    // A skinned mesh is in one piece.
    if model.is_skinned() {
        return 0;
    }
    let mut subtree_sizes = vec![1; model.part_count()];
    for part in (0..model.part_count()).rev() {
        if let Some(parent) = model.parent(part) {
            subtree_sizes[parent] += subtree_sizes[part];
        }
    }
    let mut random = Random::new(id.0.into());
    (0..model.part_count().min(u128::BITS as usize)).fold(0, |torn, part| {
        let comes_off = subtree_sizes[part] <= LIMB_PARTS && random.below(TORN_ONE_IN) == 0;
        let is_torn = model.parent(part).is_some_and(|parent| comes_off || torn >> parent & 1 == 1);
        torn | u128::from(is_torn) << part
    })
}

//! Shadow casters that move: movers and actors, each with its bounds and a hash of its shape.

use std::sync::Arc;

use crate::asset::AnimationId;
use crate::geometry::Bounds;
use crate::level::parts::BrushModelId;
use crate::render::models::Placement;
use crate::render::scene::{Actor, Parts};
use crate::render::world::{FrameContext, InputHash};

#[derive(Clone, Copy)]
pub(crate) struct Caster {
    pub(crate) bounds: Bounds,
    /// It changes whenever the shadow may.
    pub(crate) hash: InputHash,
    pub(super) shape: CasterShape,
}

#[derive(Clone, Copy)]
pub(super) enum CasterShape {
    Mover(BrushModelId),
    /// With its index in the scene.
    Actor(usize),
}

impl Caster {
    /// The movers and actors that touch `bounds`.
    pub(super) fn find(context: &FrameContext, bounds: Bounds, found: &mut Vec<Self>) {
        for (model, mover) in context.movers.in_scene().filter(|(_, mover)| mover.alpha == 1.0) {
            let own_bounds = mover.pose.transform_bounds(context.geometry().models[model].bounds);
            if own_bounds.touches(&bounds) {
                let mut hash = InputHash(model.raw().into());
                hash.add_pose(&mover.pose);
                found.push(Self { bounds: own_bounds, hash, shape: CasterShape::Mover(model) });
            }
        }
        for (index, actor) in context.scene.actors.iter().enumerate() {
            if Bounds::around([actor.position]).grown(reach(actor)).touches(&bounds) {
                found.extend(Self::of_actor(index, actor).filter(|caster| caster.bounds.touches(&bounds)));
            }
        }
    }

    pub(super) fn of_actor(index: usize, actor: &Actor) -> Option<Self> {
        let mut bounds = Placement::of(actor)?.bounds;
        if !actor.part_rotations.is_empty() {
            bounds = Bounds::around([actor.position]).grown(reach(actor));
        }
        Some(Self { bounds, hash: hash_of(actor), shape: CasterShape::Actor(index) })
    }
}

/// No part of an actor is further than this from its position, even a rotated one.
fn reach(actor: &Actor) -> f64 {
    let Bounds { min, max } = actor.model.bounds();
    min.abs().max(max.abs()).length() * f64::from(actor.scale) * 2.0
}

fn hash_of(actor: &Actor) -> InputHash {
    let number = |animation: Option<AnimationId>| animation.map_or(u64::MAX, |animation| animation.index() as u64);
    // The bounds tell a model from an earlier one that had its address.
    let mut hash = InputHash(Arc::as_ptr(&actor.model).addr() as u64);
    hash.add_numbers(actor.model.bounds().size().to_array());
    hash.add_numbers(actor.position.to_array());
    hash.add_numbers([actor.angles.yaw.0, actor.angles.pitch.0, actor.roll.0, actor.scale.into()]);
    if actor.animation.is_some() {
        hash.add(number(actor.animation));
        hash.add_numbers([actor.seconds]);
    }
    if let Some(fade) = actor.cross_fade {
        hash.add(number(fade.animation));
        hash.add_numbers([fade.seconds, fade.weight]);
    }
    for (part, rotation) in &actor.part_rotations {
        hash.add(*part as u64);
        hash.add_numbers(rotation.to_array());
    }
    match actor.parts {
        Parts::All => {}
        Parts::Only(part) => hash.add(part as u64),
        Parts::Without(missing) => {
            hash.add(missing as u64);
            hash.add((missing >> 64) as u64);
        }
    }
    hash
}

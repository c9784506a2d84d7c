//! Shadow casters that move: movers and actors, each with its bounds and a hash of its shape.

use std::sync::Arc;

use crate::asset::{AnimationId, ModelPose};
use crate::geometry::Bounds;
use crate::level::parts::BrushModelId;
use crate::render::models::{Placement, pose_actor};
use crate::render::scene::{Actor, Parts};
use crate::render::world::{FrameContext, InputHash, Light};

/// A sample at the edge of a light looks its shadow up as far outside it as this share of its radius.
const EDGE_SHARE: f64 = 1.0 / 32.0;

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
    /// The movers and actors that `light` may reach.
    pub(super) fn find(context: &FrameContext, light: &Light, actors: &mut ActorCasters, found: &mut Vec<Self>) {
        let margin = f64::from(light.radius) * EDGE_SHARE;
        let bounds = light.bounds().grown(margin);
        let is_lit = |own: Bounds| {
            own.touches(&bounds) && light.points_at(own.centre(), (own.size().length() * 0.5 + margin) as f32)
        };
        for (model, mover) in context.movers.in_scene().filter(|(_, mover)| mover.alpha == 1.0) {
            let own_bounds = mover.pose.transform_bounds(context.geometry().models[model].bounds);
            if is_lit(own_bounds) {
                let mut hash = InputHash(model.raw().into());
                hash.add_pose(&mover.pose);
                found.push(Self { bounds: own_bounds, hash, shape: CasterShape::Mover(model) });
            }
        }
        for (index, actor) in context.scene.actors.iter().enumerate() {
            if Bounds::around([actor.position]).grown(reach(actor)).touches(&bounds) {
                found.extend(actors.get(index, actor).filter(|caster| is_lit(caster.bounds)));
            }
        }
    }
}

/// The casters of a frame's actors. Each is posed at most once, when it is first asked for.
#[derive(Default)]
pub(super) struct ActorCasters {
    found: Vec<Option<Option<Caster>>>,
    pose: ModelPose,
}

impl ActorCasters {
    pub(super) fn clear(&mut self) {
        self.found.clear();
    }

    /// `None` if the actor is not drawn.
    pub(super) fn get(&mut self, index: usize, actor: &Actor) -> Option<Caster> {
        self.found.resize(self.found.len().max(index + 1), None);
        *self.found[index].get_or_insert_with(|| {
            let bounds = posed_bounds(actor, &mut self.pose)?;
            Some(Caster { bounds, hash: hash_of(actor), shape: CasterShape::Actor(index) })
        })
    }
}

/// The bounds of the actor's rigid meshes in its pose. One that has any other keeps those of every pose.
fn posed_bounds(actor: &Actor, pose: &mut ModelPose) -> Option<Bounds> {
    let Placement { to_world, bounds, .. } = Placement::of(actor)?;
    if matches!(actor.parts, Parts::Only(_)) {
        return Some(bounds);
    }
    pose_actor(actor, pose);
    let mut posed = Bounds::EMPTY;
    for mesh in &actor.model.meshes {
        let Some([centre, half]) = mesh.rigid_box else {
            return Some(if actor.part_rotations.is_empty() {
                bounds
            } else {
                Bounds::around([actor.position]).grown(reach(actor))
            });
        };
        let own = Bounds { min: (centre - half).as_dvec3(), max: (centre + half).as_dvec3() };
        posed = posed.union(own.transformed(to_world * pose.parts()[mesh.part].as_daffine3()));
    }
    Some(posed)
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

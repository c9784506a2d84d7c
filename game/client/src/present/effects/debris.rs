//! Debris (gibs): the parts that a machine loses, shrapnel, and broken walls. Pieces collide with the world by plane
//! shifting, lie for a while, and shrink away.

use std::collections::VecDeque;
use std::sync::Arc;

use glam::{DQuat, DVec3, EulerRot, Vec3};
use halfspace_engine::collision::Convex;
use halfspace_engine::level::Level;
use halfspace_engine::math::{Angles, Degrees, Random};
use halfspace_engine::physics::Debris;
use halfspace_engine::render::{Actor, Parts, Scene};
use halfspace_sim::protocol::TICK_SECONDS;

use super::shards::Shard;
use super::spawning::{push_bounded, random_offset};
use crate::present::animation::part_transforms;
use crate::present::interpolation::Interpolation;
use crate::present::level_resources::LevelResources;

const SHRAPNEL: [&str; 2] = ["props/debris_plate", "props/debris_cog"];
const MAX_PIECES: usize = 72;
const SHRINK_SECONDS: f64 = 0.4;
/// Debris glows with the explosion's heat for this long.
const COOLING_SECONDS: f64 = 0.9;
const HEAT: Vec3 = Vec3::new(1.3, 0.5, 0.12);
/// Smaller parts are not spawned.
const MIN_PART_SIZE: f64 = 5.0;
/// The impact speed above which a bounce is heard.
const AUDIBLE_IMPACT: f64 = 150.0;

struct Piece {
    appearance: Actor,
    body: Debris,
    /// Its position and orientation at the previous Snapshot.
    before: (DVec3, DQuat),
    start_time: f64,
    seconds: f64,
}

#[derive(Default)]
pub(super) struct DebrisPool {
    pieces: VecDeque<Piece>,
}

impl DebrisPool {
    /// Spawns the parts of `whole` whose bits are set in `lost`, flying outward from `centre`.
    pub(super) fn spawn_parts(&mut self, whole: &Actor, lost: u128, centre: DVec3, now: f64, random: &mut Random) {
        let is_lost = |part: usize| lost.unbounded_shr(part as u32) & 1 == 1 && !whole.model.is_skinned();
        for (part, placement) in part_transforms(whole).iter().enumerate().filter(|&(part, _)| is_lost(part)) {
            let (scale, orientation, _) = placement.to_scale_rotation_translation();
            let scale = scale.abs().max_element();
            let Some(bounds) = whole.model.part_bounds(part).filter(|it| it.size().length() * scale > MIN_PART_SIZE)
            else {
                continue;
            };
            let half = (bounds.size() * scale * 0.36).max(DVec3::ONE);
            let mut at = placement.transform_point3(bounds.centre());
            at.z = at.z.max(whole.position.z + half.length() + 1.0);
            let mut appearance = Actor::new(whole.model.clone(), at, Angles::default());
            appearance.parts = Parts::Only(part);
            appearance.scale = scale as f32;
            appearance.highlight = HEAT;
            let body = launched_body(half, at, (at - centre).normalize_or_zero(), random);
            self.add(appearance, body.oriented(orientation.normalize()), now, 9.0, random);
        }
    }

    pub(super) fn spawn_shrapnel(&mut self, resources: &LevelResources, at: DVec3, now: f64, random: &mut Random) {
        self.spawn_models(resources, &SHRAPNEL, at, now, random);
    }

    pub(super) fn spawn_models(
        &mut self,
        resources: &LevelResources,
        models: &[impl AsRef<str>],
        at: DVec3,
        now: f64,
        random: &mut Random,
    ) {
        for model in models.iter().filter_map(|name| resources.art.model(name.as_ref())) {
            let mut appearance = Actor::new(model, at, Angles::default());
            appearance.scale = 0.6;
            appearance.highlight = HEAT;
            let half = (appearance.model.bounds().size() * 0.25).clamp(DVec3::ONE, DVec3::splat(6.0));
            self.add(appearance, launched_body(half, at, DVec3::ZERO, random), now, 4.0, random);
        }
    }

    /// Throws a piece of a wall along `away`, a unit vector or zero.
    pub(super) fn spawn_shard(&mut self, shard: Shard, away: DVec3, now: f64, random: &mut Random) {
        let velocity = away * random.between(40.0..170.0) + random_offset(random, 70.0) + DVec3::Z * 50.0;
        let body = Debris::new(Convex::cuboid(shard.half_size), shard.centre, velocity, random_offset(random, 7.0));
        let appearance = Actor::new(Arc::new(shard.model), shard.centre, Angles::default());
        self.add(appearance, body.oriented(shard.orientation), now, 7.0, random);
    }

    fn add(&mut self, appearance: Actor, body: Debris, start_time: f64, seconds: f64, random: &mut Random) {
        let before = (body.position(), body.orientation());
        let seconds = seconds * random.between(0.7..1.0);
        push_bounded(&mut self.pieces, MAX_PIECES, Piece { appearance, body, before, start_time, seconds });
    }

    pub(super) fn advance(&mut self, level: &Level, now: f64, seconds: f64, mut on_bounce: impl FnMut(DVec3)) {
        self.pieces.retain(|piece| now < piece.start_time + piece.seconds);
        for Piece { body, before, .. } in &mut self.pieces {
            *before = (body.position(), body.orientation());
            let impacts = (0..(seconds / TICK_SECONDS).round() as u32).map(|_| body.advance(level, TICK_SECONDS));
            if impacts.fold(0.0, f64::max) > AUDIBLE_IMPACT {
                on_bounce(body.position());
            }
        }
    }

    pub(super) fn add_to_scene(&self, interp: &Interpolation, scene: &mut Scene) {
        scene.actors.extend(self.pieces.iter().map(|Piece { appearance, body, before, start_time, seconds }| {
            let (yaw, pitch, roll) = before.1.slerp(body.orientation(), interp.fraction).to_euler(EulerRot::ZYX);
            let mut actor = appearance.clone();
            let age = interp.seconds() - start_time;
            actor.position = before.0.lerp(body.position(), interp.fraction);
            actor.angles = Angles::new(yaw.to_degrees(), pitch.to_degrees());
            actor.roll = Degrees(roll.to_degrees());
            actor.scale *= ((seconds - age) / SHRINK_SECONDS).min(1.0) as f32;
            actor.highlight *= (1.0 - age / COOLING_SECONDS).max(0.0) as f32;
            actor
        }));
    }
}

/// A piece's rigid body at launch. Large pieces fly and spin more slowly.
fn launched_body(half: DVec3, at: DVec3, outward: DVec3, random: &mut Random) -> Debris {
    let lightness = (6.0 / half.length()).clamp(0.5, 1.0);
    let velocity = outward * 110.0 + random_offset(random, 130.0) + DVec3::Z * 230.0;
    Debris::new(Convex::cuboid(half), at, velocity * lightness, random_offset(random, 11.0 * lightness))
}

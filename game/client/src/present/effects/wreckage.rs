//! Scrap: the parts that a machine loses and the shrapnel of a blast. It tumbles against the world by plane shifting,
//! lies a while, and shrinks away.

use std::collections::VecDeque;

use glam::{DQuat, DVec3, EulerRot, Vec3};
use halfspace_engine::collision::Convex;
use halfspace_engine::level::Level;
use halfspace_engine::math::{Angles, Degrees, Random};
use halfspace_engine::physics::Debris;
use halfspace_engine::render::{Actor, Parts, Scene};

use super::{keep, scatter};
use crate::present::cast::placed_parts;
use crate::present::moment::Moment;
use crate::present::theatre::Theatre;
use halfspace_sim::protocol::TICK_SECONDS;

const SHRAPNEL: [&str; 2] = ["props/debris_plate", "props/debris_cog"];
const MAX_SCRAPS: usize = 72;
const SHRINK_SECONDS: f64 = 0.4;
/// Scrap glows with the heat of the blast for this long.
const COOLING_SECONDS: f64 = 0.9;
const HEAT: Vec3 = Vec3::new(1.3, 0.5, 0.12);
/// A part that is smaller than this is not worth throwing.
const SMALLEST: f64 = 5.0;
/// A knock is heard from this speed up.
const LOUD_KNOCK: f64 = 150.0;

struct Scrap {
    look: Actor,
    body: Debris,
    /// Its place and turn at the Snapshot before.
    before: (DVec3, DQuat),
    born: f64,
    seconds: f64,
}

#[derive(Default)]
pub(super) struct Wreckage {
    scraps: VecDeque<Scrap>,
}

impl Wreckage {
    /// Throws those parts of `whole` whose bits are set in `lost`, outward from `centre`.
    pub(super) fn tear(&mut self, whole: &Actor, lost: u128, centre: DVec3, now: f64, random: &mut Random) {
        for (part, placement) in placed_parts(whole).iter().enumerate().filter(|(part, _)| lost >> part & 1 == 1) {
            let Some(bounds) = whole.model.part_bounds(part).filter(|it| it.size().length() > SMALLEST) else {
                continue;
            };
            let half = (bounds.size() * 0.36).max(DVec3::ONE);
            let mut at = placement.transform_point3(bounds.centre());
            at.z = at.z.max(whole.position.z + half.length() + 1.0);
            let mut look = Actor::new(whole.model.clone(), at, Angles::default());
            look.parts = Parts::Only(part);
            let body = thrown(half, at, (at - centre).normalize_or_zero(), random);
            self.add(look, body.oriented(placement.to_scale_rotation_translation().1.normalize()), now, 9.0, random);
        }
    }

    pub(super) fn scatter_shrapnel(&mut self, theatre: &Theatre, at: DVec3, now: f64, random: &mut Random) {
        self.scatter_named(theatre, &SHRAPNEL, at, now, random);
    }

    pub(super) fn scatter_named(
        &mut self,
        theatre: &Theatre,
        models: &[impl AsRef<str>],
        at: DVec3,
        now: f64,
        random: &mut Random,
    ) {
        for model in models.iter().filter_map(|name| theatre.art.model(name.as_ref())) {
            let mut look = Actor::new(model, at, Angles::default());
            look.scale = 0.6;
            let half = (look.model.bounds().size() * 0.25).clamp(DVec3::ONE, DVec3::splat(6.0));
            self.add(look, thrown(half, at, DVec3::ZERO, random), now, 4.0, random);
        }
    }

    fn add(&mut self, look: Actor, body: Debris, born: f64, seconds: f64, random: &mut Random) {
        let (before, seconds) = ((body.position(), body.orientation()), seconds * random.between(0.7..1.0));
        keep(&mut self.scraps, MAX_SCRAPS, Scrap { look, body, before, born, seconds });
    }

    pub(super) fn advance(&mut self, level: &Level, now: f64, seconds: f64, mut knock: impl FnMut(DVec3)) {
        self.scraps.retain(|scrap| now < scrap.born + scrap.seconds);
        for Scrap { body, before, .. } in &mut self.scraps {
            *before = (body.position(), body.orientation());
            let knocks = (0..(seconds / TICK_SECONDS).round() as u32).map(|_| body.advance(level, TICK_SECONDS));
            if knocks.fold(0.0, f64::max) > LOUD_KNOCK {
                knock(body.position());
            }
        }
    }

    pub(super) fn compose(&self, moment: &Moment, scene: &mut Scene) {
        scene.actors.extend(self.scraps.iter().map(|Scrap { look, body, before, born, seconds }| {
            let (yaw, pitch, roll) = before.1.slerp(body.orientation(), moment.share).to_euler(EulerRot::ZYX);
            let (mut actor, age) = (look.clone(), moment.seconds() - born);
            actor.position = before.0.lerp(body.position(), moment.share);
            (actor.angles, actor.roll) =
                (Angles::new(yaw.to_degrees(), pitch.to_degrees()), Degrees(roll.to_degrees()));
            actor.scale *= ((seconds - age) / SHRINK_SECONDS).min(1.0) as f32;
            actor.highlight = HEAT * (1.0 - age / COOLING_SECONDS).max(0.0) as f32;
            actor
        }));
    }
}

/// Large pieces go less far, and turn more slowly.
fn thrown(half: DVec3, at: DVec3, outward: DVec3, random: &mut Random) -> Debris {
    let lightness = (6.0 / half.length()).clamp(0.5, 1.0);
    let velocity = outward * 110.0 + scatter(random, 130.0) + DVec3::Z * 230.0;
    Debris::new(Convex::cuboid(half), at, velocity * lightness, scatter(random, 11.0 * lightness))
}

//! The scraps that a blast throws about. They tumble against the world by plane shifting, and shrink away.

use glam::{DQuat, DVec3, EulerRot};
use halfspace_engine::collision::Convex;
use halfspace_engine::level::Level;
use halfspace_engine::math::{Angles, Degrees, Random};
use halfspace_engine::physics::Debris;
use halfspace_engine::render::{Actor, Scene};

use crate::library::Art;
use crate::protocol::TICK_SECONDS;

const MODELS: [&str; 3] = ["props/debris_plate", "props/debris_cog", "props/debris_plate"];
const SCALE: f64 = 0.5;
const HALF_SIZE: DVec3 = DVec3::new(2.5, 2.5, 1.0);
const MAX_SCRAPS: usize = 48;
const SHRINK_SECONDS: f64 = 0.3;

struct Scrap {
    model: &'static str,
    body: Debris,
    /// Its place and turn a tick ago.
    before: (DVec3, DQuat),
    seconds_left: f64,
}

#[derive(Default)]
pub(super) struct Wreckage {
    scraps: Vec<Scrap>,
}

impl Wreckage {
    pub(super) fn scatter(&mut self, at: DVec3, random: &mut Random) {
        for model in MODELS.into_iter().take(MAX_SCRAPS - self.scraps.len()) {
            let mut spread = |most: f64| DVec3::from_array([(); 3].map(|()| random.between(-most..most)));
            let body = Debris::new(Convex::cuboid(HALF_SIZE), at, spread(220.0) + DVec3::Z * 200.0, spread(12.0));
            let before = (body.position(), body.orientation());
            self.scraps.push(Scrap { model, body, before, seconds_left: random.between(2.5..4.0) });
        }
    }

    pub(super) fn tick(&mut self, level: &Level) {
        self.scraps.retain_mut(|scrap| {
            scrap.before = (scrap.body.position(), scrap.body.orientation());
            scrap.body.advance(level, TICK_SECONDS);
            scrap.seconds_left -= TICK_SECONDS;
            scrap.seconds_left > 0.0
        });
    }

    pub(super) fn compose(&self, share: f64, art: &Art, scene: &mut Scene) {
        scene.actors.extend(self.scraps.iter().filter_map(|Scrap { model, body, before, seconds_left }| {
            let (yaw, pitch, roll) = before.1.slerp(body.orientation(), share).to_euler(EulerRot::ZYX);
            let angles = Angles::new(yaw.to_degrees(), pitch.to_degrees());
            let mut actor = Actor::new(art.model(model)?, before.0.lerp(body.position(), share), angles);
            actor.roll = Degrees(roll.to_degrees());
            actor.scale = (SCALE * (seconds_left / SHRINK_SECONDS).min(1.0)) as f32;
            Some(actor)
        }));
    }
}

//! Frames that are full of moving things.

use std::sync::Arc;

use divan::Bencher;
use glam::{DVec3, Vec3};
use halfspace_engine::asset::Model;
use halfspace_engine::level::Level;
use halfspace_engine::math::{Angles, Random};
use halfspace_engine::render::{Actor, Blend, Camera, DynamicLight, Framebuffer, Particle, Renderer, Scene, Settings};
use halfspace_tests::maps::Map;
use halfspace_tests::test_model::{self, Tentacle};

fn main() {
    divan::main();
}

/// A fight at 1920x1080: 30 animated models of 500 triangles, 2,000 particles and 8 dynamic lights, all in view and
/// all moving, so that the surfaces under the lights and shadows are lit again in every frame.
#[divan::bench(args = [1, 2], sample_count = 300)]
fn busy_scene(bencher: Bencher, threads: usize) {
    let mut map = Map::new().room([-64.0, -512.0, 0.0], [1024.0, 512.0, 320.0]);
    for (x, y) in [256.0, 512.0, 768.0].into_iter().flat_map(|x| [(x, -352.0), (x, 288.0)]) {
        map = map.block([x, y, 0.0], [x + 64.0, y + 64.0, 320.0]);
    }
    let level = map.entity("light", &[("origin", "400 0 256"), ("light", "700")], vec![]).compile();
    let mut renderer = Renderer::new(&level);
    let mut frame = Framebuffer::new(1920, 1080);
    let mut settings = Settings::default();
    settings.threads = threads;

    let ring = Arc::new(test_model::ring());
    let mut random = Random::new(1);
    let mut in_view = |heights| {
        let ahead = random.between(120.0..640.0);
        DVec3::new(ahead, random.between(-0.8..0.8) * ahead.min(340.0), random.between(heights))
    };
    let mut scene = Scene::new(Camera::new(DVec3::new(0.0, 0.0, 72.0), Angles::new(0.0, 4.0)));
    for _ in 0..30 {
        let mut actor = Actor::new(ring.clone(), in_view(28.0..40.0), Angles::default());
        actor.animation = ring.animation("spin");
        actor.shadow = 24.0;
        scene.actors.push(actor);
    }
    for index in 0..2000 {
        let mut particle = Particle::new(in_view(8.0..128.0), 2.0, 0xc0ff_b040);
        particle.blend = if index % 2 == 0 { Blend::Add } else { Blend::Over };
        scene.particles.push(particle);
    }
    scene.lights.extend((0..8).map(|_| DynamicLight::new(in_view(32.0..96.0), 250.0, Vec3::new(0.8, 0.5, 0.2))));

    bencher.bench_local(|| {
        scene.time += 1.0 / 60.0;
        let step = DVec3::Y * libm::cos(scene.time * 3.0);
        for (index, actor) in scene.actors.iter_mut().enumerate() {
            actor.position += step;
            actor.seconds = (scene.time as f32 + index as f32 * 0.1).fract();
        }
        for particle in &mut scene.particles {
            particle.position += step;
        }
        for light in &mut scene.lights {
            light.position -= step;
        }
        renderer.draw(&scene, &settings, &mut frame)
    });
}

/// 30 models of 2,000 triangles and nothing else, on one thread. The frame is small, so that posing weighs the most.
#[divan::bench(args = ["rigid", "skinned"], sample_count = 300)]
fn models(bencher: Bencher, kind: &str) {
    let file = test_model::tentacle(Tentacle { is_skinned: kind == "skinned", ..Tentacle::LARGE });
    let model = Arc::new(Model::decode(&file).expect("the tentacle is a valid model"));
    let mut scene = Scene::new(Camera::new(DVec3::Z * 96.0, Angles::new(0.0, 12.0)));
    for index in 0..30 {
        let place = DVec3::new(200.0 + f64::from(index / 6) * 64.0, f64::from(index % 6) * 56.0 - 140.0, 0.0);
        let mut actor = Actor::new(model.clone(), place, Angles::default());
        actor.animation = model.animation("Walk").filter(|_| model.is_skinned());
        actor.seconds = index as f32 / 30.0;
        scene.actors.push(actor);
    }
    let mut renderer = Renderer::new(&Level::empty());
    let mut frame = Framebuffer::new(960, 540);
    let mut settings = Settings::default();
    settings.threads = 1;
    bencher.bench_local(|| renderer.draw(&scene, &settings, &mut frame));
}

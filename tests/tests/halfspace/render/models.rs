//! Models: rasterised without cracks, simplified without visible loss, and culled without a changed pixel.

use std::f32::consts::{PI, TAU};
use std::sync::Arc;

use glam::{DVec3, Vec2, Vec3};
use halfspace_engine::asset::{Model, TriangleMesh};
use halfspace_engine::math::{Angles, Random};
use halfspace_engine::render::*;
use halfspace_tests::maps::Brush;

use super::fixtures::*;

const SIZE: [u32; 2] = [323, 181];
const RADIUS: f32 = 16.0;
const MAGENTA: u32 = 0xff_00ff;

/// A magenta ball of 2,304 triangles, which is seen from inside too.
fn ball() -> Arc<Model> {
    let (rings, sides) = (24, 48);
    let point = |index: u32| {
        let Vec2 { x: radius, y: z } = Vec2::from_angle(((index / sides) as f32 / rings as f32 - 0.5) * PI);
        let radius = if (index / sides).is_multiple_of(rings) { 0.0 } else { radius };
        (Vec2::from_angle((index % sides) as f32 / sides as f32 * TAU) * radius).extend(z) * RADIUS
    };
    let quad = |index: u32| {
        let next = index - index % sides + (index + 1) % sides;
        [[index, next, next + sides], [index, next + sides, index + sides]]
    };
    let points: Vec<Vec3> = (0..(rings + 1) * sides).map(point).collect();
    let mut mesh = TriangleMesh::new(points, (0..rings * sides).flat_map(quad).collect());
    mesh.is_two_sided = true;
    Arc::new(Model::from_mesh(&mesh, &image(1, 1, |_, _| 0xff00_0000 | MAGENTA)).unwrap())
}

fn draw_counting(renderer: &mut Renderer, scene: &Scene, settings: &Settings) -> (Framebuffer, usize) {
    let mut frame = Framebuffer::new(SIZE[0], SIZE[1]);
    let triangles = renderer.draw(scene, settings, &mut frame).triangles;
    (frame, triangles)
}

#[test]
fn a_ball_covers_its_outline_and_no_more_at_any_distance_with_fewer_triangles_far_away() {
    let mut renderer = Renderer::new(&room("t_wall").compile());
    let mut random = Random::new(1);
    let ball = ball();
    let focal = f64::from(SIZE[0]) / 2.0;
    let mut counts = Vec::new();
    for pixels in [70.0, 30.0, 12.0, 6.0, 3.0] {
        let eye = DVec3::new(-100.0, 0.0, 64.0);
        let mut actor = Actor::new(ball.clone(), eye + DVec3::X * 100.0, Angles::new(random.between(0.0..360.0), 20.0));
        actor.scale = (100.0 * pixels / libm::hypot(focal, pixels)) as f32 / RADIUS;
        let mut scene = Scene::new(Camera::new(eye, Angles::default()));
        scene.actors.push(actor);
        let (frame, triangles) = draw_counting(&mut renderer, &scene, &settings(|_| {}));
        for (index, &pixel) in (0..).zip(frame.pixels()) {
            let off_centre = libm::hypot(f64::from(index % SIZE[0]) - 161.0, f64::from(index / SIZE[0]) - 90.0);
            if (off_centre - pixels).abs() > 0.75 {
                assert_eq!(pixel == MAGENTA, off_centre < pixels, "{off_centre} from the centre of {pixels}");
            }
        }
        counts.push(triangles);
    }
    assert!(counts[4] * 10 < counts[0], "{counts:?}");
}

#[test]
fn a_model_round_the_eye_is_clipped_without_a_crack() {
    let mut renderer = Renderer::new(&room("t_wall").compile());
    let mut random = Random::new(2);
    let centre = DVec3::new(0.0, 0.0, 64.0);
    let mut scene = Scene::default();
    scene.actors.push(Actor::new(ball(), centre, Angles::default()));
    for _ in 0..60 {
        let mut direction = || Angles::new(random.between(0.0..360.0), random.between(-89.0..89.0));
        scene.camera = Camera::new(centre + direction().forward() * 15.7, direction());
        scene.camera.field_of_view.0 = random.between(5.0..150.0);
        let (frame, _) = draw_counting(&mut renderer, &scene, &settings(|_| {}));
        assert_eq!(frame.pixels().iter().filter(|&&pixel| pixel != MAGENTA).count(), 0, "{:?}", scene.camera);
    }
}

#[test]
fn a_model_that_a_pillar_hides_is_not_projected() {
    let pillar = Brush::block([0.0, -30.0, 0.0], [16.0, 30.0, 128.0], "t_crate");
    let mut renderer = Renderer::new(&room("t_wall").brush(pillar).compile());
    let mut triangles_at = |y: f64| {
        let mut scene = Scene::new(Camera::new(DVec3::new(-40.0, 0.0, 64.0), Angles::default()));
        scene.actors.push(Actor::new(ball(), DVec3::new(60.0, y, 64.0), Angles::default()));
        draw_counting(&mut renderer, &scene, &settings(|_| {})).1
    };
    assert_eq!(triangles_at(0.0), 0);
    assert!(triangles_at(70.0) > 0);
}

#[test]
fn a_crowd_that_hides_itself_is_culled_and_looks_the_same_in_every_mode() {
    let mut renderer = Renderer::new(&lit(room("t_wall")));
    let mut random = Random::new(3);
    let models = [ball(), RING.clone()];
    let mut scene = Scene::new(Camera::new(DVec3::new(-120.0, 0.0, 40.0), Angles::default()));
    scene.fog = Some(Fog::new(0.2, DVec3::new(0.2, 0.5, 0.3)));
    for index in 0..400 {
        let place = DVec3::new(random.between(-40.0..120.0), random.between(-100.0..100.0), random.between(25.0..55.0));
        let mut actor = Actor::new(models[index % 2].clone(), place, Angles::new(random.between(0.0..360.0), 30.0));
        actor.scale = random.between(0.1..0.6) as f32;
        scene.actors.push(actor);
    }
    let (expected, unculled) =
        draw_counting(&mut renderer, &scene, &settings(|settings| settings.culling = Culling::None));
    for (simd, threads) in [(Simd::Auto, 1), (Simd::Avx2, 3), (Simd::Off, 1)] {
        let settings = settings(|settings| (settings.simd, settings.threads) = (simd, threads));
        let (frame, triangles) = draw_counting(&mut renderer, &scene, &settings);
        assert_eq!(differing(&frame, &expected, 0), 0, "{settings:?}");
        assert!(triangles < unculled, "{triangles} of {unculled}");
    }
}

//! Turned movers: against a camera that turns too, against brushes that are built turned, and their light.

use std::sync::LazyLock;

use glam::{DAffine3, DQuat, DVec3, Vec3};
use halfspace_engine::geometry::Pose;
use halfspace_engine::level::Level;
use halfspace_engine::level::parts::BakedLighting;
use halfspace_engine::math::{Angles, Random};
use halfspace_engine::render::*;
use halfspace_tests::maps::{Brush, Map};
use halfspace_tests::test_model;

use super::fixtures::*;

const SIZE: [u32; 2] = [240, 136];
/// The first entity after the world and the start.
const MOVER: usize = 2;

fn turned(angles: [f64; 3], pivot: [f64; 3]) -> Pose {
    Pose { rotation: Pose::rotation_of(angles.into()), pivot: pivot.into(), ..Pose::IDENTITY }
}

fn seen(renderer: &mut Renderer, scene: &Scene) -> Framebuffer {
    draw(renderer, scene, &settings(|_| {}), SIZE)
}

fn with_mover(mut scene: Scene, pose: Pose) -> Scene {
    scene.movers = vec![Mover::posed(MOVER, pose)];
    scene
}

fn fullbright(map: Map) -> Level {
    map.compile().with_light(BakedLighting::default()).unwrap()
}

fn brightness(frame: &Framebuffer) -> u32 {
    frame.pixels()[frame.pixels().len() / 2 + frame.width() as usize / 2] >> 8 & 255
}

/// A mover's picture depends only on where the camera, the lights and the decals are relative to it.
#[test]
fn textures_lights_and_decals_turn_with_a_mover() {
    for texture in ["t_crate", "glass_t", "{t_fence", "*t_water"] {
        let block = Brush::block([-24.0, -30.0, 30.0], [24.0, 30.0, 90.0], texture);
        let plain = image(1, 1, |_, _| 0xff00_0000);
        let map = room("t_wall").texture("t_wall", plain.clone()).texture("t_floor", plain);
        let mut renderer = Renderer::new(&fullbright(map.entity("func_wall", &[], vec![block])));
        let mut picture = |yaw: f64, has_effects: bool| {
            let pose = Pose { offset: DVec3::Z * yaw / 10.0, ..turned([0.0, yaw, 0.0], [5.0, -3.0, 0.0]) };
            let camera = Camera::new(pose.transform_point(DVec3::new(-80.0, 40.0, 70.0)), Angles::new(yaw - 25.0, 8.0));
            let mut scene = with_mover(Scene::new(camera), pose);
            if has_effects {
                let on_face = pose.transform_point(DVec3::new(-24.0, 10.0, 60.0));
                let normal = pose.transform_vector(DVec3::NEG_X);
                scene.marks.push(Mark::new(on_face, normal, 12.0));
                scene.lights.push(DynamicLight::new(on_face + normal * 10.0, 60.0, Vec3::Z));
            }
            seen(&mut renderer, &scene)
        };
        let built = picture(0.0, true);
        assert!(differing(&built, &picture(0.0, false), 2) > 100 || texture.starts_with('*'), "{texture}");
        for yaw in [37.0, 90.0, 211.0] {
            let wrong = differing(&built, &picture(yaw, true), 2);
            assert!(wrong < 40, "{wrong} pixels of {texture} differ at {yaw}");
        }
    }
}

#[test]
fn a_turned_mirror_and_a_shadow_match_those_of_a_mover_built_so() {
    let pose = turned([100.0, 20.0, 15.0], [40.0, 0.0, 50.0]);
    let placement = DAffine3::from_rotation_translation(pose.rotation, pose.transform_point(DVec3::ZERO));
    let brushes = [
        Brush::block([50.0, -40.0, 0.0], [56.0, 40.0, 90.0], "plain"),
        Brush::block([0.0, -40.0, 90.0], [56.0, 40.0, 96.0], "plain"),
        Brush::block([10.0, -30.0, 84.0], [40.0, 30.0, 90.0], "mirror_plain"),
    ];
    let picture = |brushes: Vec<Brush>, pose: Pose, shadow: f32| {
        let plain = image(1, 1, |_, _| 0xffa0_c080);
        let map = room("t_wall").texture("plain", plain.clone()).texture("mirror_plain", plain);
        let mut scene =
            with_mover(Scene::new(Camera::new(DVec3::new(-40.0, -14.0, 80.0), Angles::new(10.0, 15.0))), pose);
        let mut actor = Actor::new(test_model::ring().into(), DVec3::new(30.0, 0.0, 50.0), Angles::default());
        actor.scale = 0.1;
        actor.shadow = shadow;
        scene.actors.push(actor);
        seen(&mut Renderer::new(&fullbright(map.entity("func_wall", &[], brushes))), &scene)
    };
    let built =
        picture(brushes.iter().map(|brush| brush.clone().transformed(placement)).collect(), Pose::IDENTITY, 25.0);
    let wrong = differing(&built, &picture(brushes.to_vec(), pose, 25.0), 12);
    assert!(wrong < 40, "{wrong} pixels differ");
    assert!(differing(&built, &picture(brushes.to_vec(), pose, 0.0), 12) > 200);
}

#[test]
fn culling_order_threads_simd_and_earlier_frames_change_no_pixel() {
    let mut random = Random::new(11);
    let mut renderer = Renderer::new(&MAZE);
    let mut shown = 0;
    for _ in 0..40 {
        let mut scene = crowded_scene();
        scene.camera = random_camera(&mut random, |point, _| point);
        let door = &mut scene.movers[0];
        door.rotation = Pose::rotation_of(DVec3::new(random.between(-20.0..20.0), random.between(0.0..360.0), 10.0));
        door.pivot = DVec3::new(random.between(-40.0..40.0), 0.0, 40.0);
        let frame = seen(&mut renderer, &scene);
        let plain = settings(|settings| {
            settings.culling = Culling::None;
            settings.simd = Simd::Off;
            settings.threads = 2;
        });
        assert!(frame == draw(&mut Renderer::new(&MAZE), &scene, &plain, SIZE));
        let painted = draw(&mut renderer, &scene, &settings(|settings| settings.order = Order::BackToFront), SIZE);
        assert!(differing(&frame, &painted, 0) < 30);
        scene.movers.clear();
        shown += usize::from(frame != seen(&mut renderer, &scene));
    }
    assert!(shown >= 4, "the door is in {shown} views");
}

/// A slab under a lamp, with real light.
static SLAB: LazyLock<Level> = LazyLock::new(|| {
    let map = Map::new().room([-256.0, -256.0, 0.0], [256.0, 256.0, 320.0]);
    let map = map.entity("info_player_start", &[("origin", "-200 0 24")], vec![]);
    let map = map.entity("func_wall", &[], vec![Brush::block([-64.0, -64.0, 156.0], [64.0, 64.0, 164.0], "wall")]);
    (*map.entity("light", &[("origin", "0 0 300"), ("light", "400")], vec![]).compile()).clone()
});

fn slab_from(height: f64, roll: f64) -> Scene {
    let camera = Camera::new(DVec3::new(0.0, 0.0, height), Angles::new(0.0, if height > 160.0 { 89.0 } else { -89.0 }));
    with_mover(Scene::new(camera), turned([0.0, 0.0, roll], [0.0, 0.0, 160.0]))
}

#[test]
fn a_dark_underside_is_lit_when_it_turns_to_the_lamp() {
    let mut renderer = Renderer::new(&SLAB);
    let mut light = |height, roll| brightness(&seen(&mut renderer, &slab_from(height, roll)));
    let top = light(280.0, 0.0);
    let underside = light(40.0, 0.0);
    assert!(top > underside + 60, "{top} and {underside}");
    assert!(light(280.0, 180.0).abs_diff(top) < 16, "{} against {top}", light(280.0, 180.0));
    assert!(light(40.0, 180.0).abs_diff(underside) < 16, "{} against {underside}", light(40.0, 180.0));
}

#[test]
fn light_does_not_jump_as_a_mover_turns() {
    let mut renderer = Renderer::new(&SLAB);
    let lights: Vec<u32> =
        (0..240).map(|step| brightness(&seen(&mut renderer, &slab_from(280.0, f64::from(step) * 0.25)))).collect();
    assert_eq!(lights[0], lights[1]);
    assert!(lights.windows(2).all(|pair| pair[0].abs_diff(pair[1]) <= 8), "{lights:?}");
    assert!(lights[239] + 10 < lights[0], "{lights:?}");
}

#[test]
fn a_turning_mover_is_relit_only_when_its_light_changes() {
    // How many of 120 frames build a surface, at 15 degrees a second.
    let frames_relit = |level: &Level, degrees_a_frame: f64| {
        let mut renderer = Renderer::new(level);
        let mut frame = Framebuffer::new(SIZE[0], SIZE[1]);
        let mut texels = |step: u32| {
            let pose = turned([0.0, 60.0 + f64::from(step) * degrees_a_frame, 0.0], [0.0; 3]);
            let mut scene = with_mover(slab_from(280.0, 0.0), pose);
            scene.time = f64::from(step) / 60.0;
            renderer.draw(&scene, &settings(|_| {}), &mut frame).texels_lit
        };
        texels(0);
        (1..=120).filter(|&step| texels(step) > 0).count()
    };
    assert_eq!(frames_relit(&SLAB, 0.0), 0);
    let relit = frames_relit(&SLAB, 0.25);
    assert!((1..=30).contains(&relit), "{relit}");
    let mut even = SLAB.light().clone();
    for probe in &mut even.grid.probes {
        probe.sides = [[100; 3]; 6];
    }
    assert_eq!(frames_relit(&SLAB.with_light(even).unwrap(), 0.25), 0);
}

#[test]
fn a_rotation_is_normalised_and_a_mover_with_a_bad_number_is_left_out() {
    let mut renderer = Renderer::new(&SLAB);
    let mut picture = |change: &dyn Fn(&mut Mover)| {
        let mut scene = slab_from(280.0, 50.0);
        change(&mut scene.movers[0]);
        seen(&mut renderer, &scene)
    };
    let usual = picture(&|_| {});
    let absent = picture(&|mover| mover.entity = 0);
    assert!(usual != absent);
    assert!(picture(&|mover| mover.rotation *= 4.0) == usual);
    for bad in [f64::NAN, f64::INFINITY, f64::MAX] {
        assert!(picture(&|mover| mover.rotation.y = bad) == absent, "{bad}");
        assert!(picture(&|mover| mover.pivot.y = bad) == absent, "{bad}");
        assert!(picture(&|mover| mover.scroll.y = bad) == absent, "{bad}");
        assert!(picture(&|mover| mover.alpha = bad as f32) == absent, "{bad}");
    }
    assert!(picture(&|mover| mover.rotation = DQuat::from_array([0.0; 4])) == absent);
}

//! Invariants of the renderer: culling, threads, SIMD and caches change no pixel, and no view or scene leaves a gap.

use glam::{DVec3, Vec3};
use halfspace_engine::collision;
use halfspace_engine::math::{Angles, Degrees, Random};
use halfspace_engine::render::*;
use halfspace_tests::levels;

use super::fixtures::*;

/// Odd sizes, so that edge tiles are partial and the horizon runs through pixel centres.
const SIZE: [u32; 2] = [203, 117];

fn variants() -> [Settings; 6] {
    [
        settings(|settings| settings.culling = Culling::None),
        settings(|settings| settings.culling = Culling::Pvs),
        settings(|settings| settings.culling = Culling::Portals),
        settings(|settings| settings.threads = 3),
        settings(|settings| settings.simd = Simd::Avx2),
        settings(|settings| settings.simd = Simd::Off),
    ]
}

#[test]
fn culling_threads_and_simd_change_no_pixel() {
    let variants = variants();
    let mut scene = crowded_scene();
    let mut random = Random::new(1);
    let mut baseline = Renderer::new(&MAZE);
    let mut renderers = variants.map(|_| Renderer::new(&MAZE));
    for view in 0..80 {
        scene.camera = random_camera(&mut random, |point, _| point);
        let graded = |settings: &Settings| {
            let mut settings = *settings;
            settings.brightness = if view % 4 == 0 { 1.5 } else { 1.0 };
            settings.dither = view % 8 == 0;
            settings
        };
        let expected = draw(&mut baseline, &scene, &graded(&settings(|_| {})), SIZE);
        assert!(expected.pixels().iter().all(|pixel| pixel >> 24 == 0), "every pixel is written");
        for (variant, renderer) in variants.iter().zip(&mut renderers) {
            let frame = draw(renderer, &scene, &graded(variant), SIZE);
            assert_eq!(differing(&frame, &expected, 0), 0, "{variant:?} at {:?}", scene.camera);
        }
    }
}

/// In a large frame texels are magnified, so tiles are fetched through palettes of every size.
#[test]
fn simd_changes_no_pixel_of_a_large_frame() {
    let mut scene = crowded_scene();
    let mut random = Random::new(6);
    let mut renderer = Renderer::new(&MAZE);
    for view in 0..12 {
        scene.camera = random_camera(&mut random, |point, _| point);
        scene.fog = (view % 2 == 0).then(|| Fog::new(0.1, DVec3::new(0.5, 0.3, 0.1)));
        let [plain, avx2, best] = [Simd::Off, Simd::Avx2, Simd::Auto]
            .map(|simd| draw(&mut renderer, &scene, &settings(|settings| settings.simd = simd), [1280, 400]));
        assert_eq!(differing(&avx2, &plain, 0), 0, "{:?}", scene.camera);
        assert_eq!(differing(&best, &plain, 0), 0, "{:?}", scene.camera);
    }
}

/// Set `HALFSPACE_LEVEL` to try another.
#[test]
fn a_whole_level_looks_the_same_in_every_mode_and_has_no_crack() {
    let level = levels::benchmark_level();
    let mut random = Random::new(9);
    let places =
        level.entities().iter().filter(|entity| entity.model.is_none()).filter_map(|entity| entity.vector("origin"));
    let eyes: Vec<DVec3> =
        places.map(|origin| origin + 0.5).filter(|&eye| !collision::contents(&level, eye).is_solid()).collect();
    let mut renderer = Renderer::new(&level);
    let mut scene = Scene::default();
    let baseline = settings(|_| {});
    for _ in 0..24 {
        let angles = Angles::new(random.between(0.0..360.0), random.between(-20.0..20.0));
        scene.camera = Camera::new(eyes[random.below(eyes.len())], angles);
        scene.backdrop = 0;
        let expected = draw(&mut renderer, &scene, &baseline, [320, 180]);
        scene.backdrop = 0xff_00ff;
        for variant in variants() {
            let frame = draw(&mut renderer, &scene, &variant, [320, 180]);
            assert_eq!(differing(&frame, &expected, 0), 0, "{variant:?} at {:?}", scene.camera);
        }
    }
}

#[test]
fn back_to_front_order_differs_only_at_depth_ties() {
    let mut scene = crowded_scene();
    let mut random = Random::new(2);
    let mut renderer = Renderer::new(&MAZE);
    let mut ties = 0;
    for _ in 0..100 {
        scene.camera = random_camera(&mut random, |point, _| point);
        let [front, back] = [Order::FrontToBack, Order::BackToFront]
            .map(|order| draw(&mut renderer, &scene, &settings(|settings| settings.order = order), SIZE));
        ties += differing(&front, &back, 0);
    }
    // The ties lie along the lines where water, glass and fences intersect walls.
    assert!(ties < 100, "{ties} pixels differ");
}

#[test]
fn a_warm_surface_cache_changes_no_pixel() {
    let mut scene = crowded_scene();
    let mut random = Random::new(3);
    let mut warm = Renderer::new(&MAZE);
    for step in 0..60 {
        match step % 6 {
            0 => scene.camera = random_camera(&mut random, |point, _| point),
            1 => scene.time += 0.9,
            2 => scene.lights[0].position = scene.camera.eye,
            3 => scene.lights[0].colour = Vec3::new(random.unit() as f32, 0.5, 0.2),
            4 => scene.styles_off = if scene.styles_off.is_empty() { vec![SWITCHED] } else { Vec::new() },
            _ => scene.marks[0].position = (scene.camera.eye + scene.camera.angles.forward() * 60.0).with_z(0.0),
        }
        let settings = settings(|settings| settings.show = if step % 7 == 6 { Show::Light } else { Show::Lit });
        let fresh = draw(&mut Renderer::new(&MAZE), &scene, &settings, SIZE);
        assert_eq!(differing(&draw(&mut warm, &scene, &settings, SIZE), &fresh, 0), 0, "step {step}");
    }
}

#[test]
fn a_sealed_level_shows_no_crack_from_anywhere_in_it() {
    let geometry = MAZE.geometry();
    let mut random = Random::new(4);
    let mut renderer = Renderer::new(&MAZE);
    let anywhere = |point, _: &mut Random| point;
    let on_the_grid = |point: DVec3, _: &mut Random| (point / 16.0).round() * 16.0;
    let on_a_plane = |point, random: &mut Random| {
        geometry.planes[geometry.nodes[random.below(geometry.nodes.len())].plane].project(point)
    };
    let in_a_portal = |_, random: &mut Random| {
        let winding = &geometry.portals[random.below(geometry.portals.len())].winding;
        [winding.centre(), winding[0], winding[0].midpoint(winding[1])][random.below(3)]
    };
    let by_a_wall = |point: DVec3, random: &mut Random| {
        let far = point + Angles::new(random.between(0.0..360.0), random.between(-40.0..40.0)).forward() * 2000.0;
        collision::ray(&MAZE, point, far).map_or(point, |hit| hit.point + hit.normal * 0.005)
    };
    type Place<'a> = &'a dyn Fn(DVec3, &mut Random) -> DVec3;
    let places: [Place; 5] = [&anywhere, &on_the_grid, &on_a_plane, &in_a_portal, &by_a_wall];
    // Neither fog nor water touches these pixels, and only glass blends with them.
    let settings = settings(|settings| settings.show = Show::Light);
    let mut scene = Scene::default();
    scene.backdrop = 0xff_00ff;
    let is_marker = |&&pixel: &&u32| (pixel & 0xff) > (pixel >> 8 & 0xff) + 60;
    for view in 0..5000 {
        scene.camera = random_camera(&mut random, places[view % places.len()]);
        let frame = draw(&mut renderer, &scene, &settings, SIZE);
        assert_eq!(frame.pixels().iter().filter(is_marker).count(), 0, "view {view}: {:?}", scene.camera);
    }
    scene.camera = Camera::new(DVec3::new(-900.0, 0.0, 90.0), Angles::default());
    assert!(draw(&mut renderer, &scene, &settings, SIZE).pixels().iter().filter(is_marker).count() > 1000);
}

#[test]
fn any_scene_at_any_size_fills_the_frame() {
    const EXTREMES: [f64; 10] =
        [0.0, -1.0, 1e-30, 130.0, 3000.0, 1e9, 1e300, f64::INFINITY, f64::NEG_INFINITY, f64::NAN];
    let mut random = Random::new(5);
    let mut renderer = Renderer::new(&MAZE);
    let baseline = crowded_scene();
    for round in 0..600 {
        let mut scene = baseline.clone();
        // Inside walls and outside the level too.
        scene.camera = random_camera(&mut random, |point, _| point);
        scene.camera.eye *= [1.0, 1.05, 3.0][round % 3];
        let size = [[0, 7], [1, 1], [17, 33], [90, 50], [1100, 2]][random.below(5)];
        let order = [Order::FrontToBack, Order::BackToFront][round % 2];
        let show = [Show::Lit, Show::Cells, Show::Overdraw][round / 6 % 3];
        let mut extreme_or =
            |baseline: f64| if random.below(6) == 0 { EXTREMES[random.below(EXTREMES.len())] } else { baseline };
        let Camera { eye, angles, roll, field_of_view, .. } = &mut scene.camera;
        eye.x = extreme_or(eye.x);
        angles.pitch.0 = extreme_or(0.0);
        *roll = Degrees(extreme_or(0.0));
        *field_of_view = Degrees(extreme_or(90.0));
        let near = *eye + angles.forward() * 30.0;
        scene.time = extreme_or(1.0);
        scene.movers[0].offset.z = extreme_or(0.0);
        scene.movers[0].entity = extreme_or(baseline.movers[0].entity as f64) as usize;
        let actor = &mut scene.actors[0];
        actor.position = near.with_z(extreme_or(near.z));
        actor.scale = extreme_or(1.0) as f32;
        actor.seconds = extreme_or(0.0) as f32;
        actor.shadow = extreme_or(9.0) as f32;
        actor.highlight.x = extreme_or(0.0) as f32;
        actor.animation = RING.animation("spin");
        scene.sprites[0] =
            Sprite::new(image(3, 5, |_, _| u32::MAX).into(), near.with_y(extreme_or(near.y)), extreme_or(9.0) as f32);
        scene.sprites[0].frame = extreme_or(0.0) as u32;
        scene.particles[0] = Particle::new(near.with_x(extreme_or(near.x)), extreme_or(2.0) as f32, u32::MAX);
        scene.marks[0] = Mark::new(near.with_z(extreme_or(0.0)), DVec3::Z * extreme_or(1.0), extreme_or(9.0) as f32);
        scene.lights[0] = DynamicLight::new(
            near.with_z(extreme_or(near.z)),
            extreme_or(99.0) as f32,
            Vec3::splat(extreme_or(1.0) as f32),
        );
        scene.flash = extreme_or(0.0) as u32;
        scene.frozen_camera = (round % 5 == 0).then(Camera::default);
        let settings = settings(|settings| {
            settings.order = order;
            settings.show = show;
            settings.pixel_size = extreme_or(1.0) as u32;
            settings.brightness = extreme_or(1.0) as f32;
        });
        assert!(draw(&mut renderer, &scene, &settings, size).pixels().iter().all(|pixel| pixel >> 24 == 0));
    }
}

//! The optional effects of light together: who asks for them, and the renderer's invariants with all of them on.

use glam::{DVec3, Vec2, Vec3};
use halfspace_engine::asset::{Image, Model, TriangleMesh};
use halfspace_engine::math::{Angles, Degrees, Random};
use halfspace_engine::render::*;
use halfspace_tests::maps::Brush;

use super::fixtures::*;

const SIZE: [u32; 2] = [203, 117];

fn full(change: impl FnOnce(&mut Settings)) -> Settings {
    settings(|settings| {
        settings.effects = Effects::ALL;
        change(settings);
    })
}

#[test]
fn a_level_that_asks_for_nothing_looks_the_same_at_any_quality() {
    let mut scene = crowded_scene();
    scene.exposure = 1.0;
    let mut random = Random::new(1);
    let mut renderer = Renderer::new(&MAZE);
    for _ in 0..10 {
        scene.camera = random_camera(&mut random, |point, _| point);
        let plain = draw(&mut renderer, &scene, &settings(|settings| settings.effects = Effects::NONE), SIZE);
        assert_eq!(differing(&draw(&mut renderer, &scene, &full(|_| {}), SIZE), &plain, 0), 0);
    }
}

#[test]
fn each_effect_can_be_turned_on_and_off_by_itself() {
    let mut scene = rich_scene();
    let mut renderer = Renderer::new(&RICH_MAZE);
    for &effect in Effect::ALL {
        for others in [Effects::NONE, Effects::ALL.without(effect)] {
            let mut random = Random::new(2);
            let shows = (0..20).any(|_| {
                scene.camera = random_camera(&mut random, |point, _| point);
                let [off, on] = [others, others.with(effect)]
                    .map(|effects| draw(&mut renderer, &scene, &settings(|settings| settings.effects = effects), SIZE));
                differing(&off, &on, 4) > 20
            });
            assert!(shows, "{effect:?} beside {others:?}");
        }
    }
}

#[test]
fn culling_threads_and_simd_change_no_pixel() {
    let variants = [
        full(|settings| settings.culling = Culling::None),
        full(|settings| settings.culling = Culling::Pvs),
        full(|settings| settings.threads = 3),
        full(|settings| settings.simd = Simd::Avx2),
        full(|settings| settings.simd = Simd::Off),
    ];
    let mut scene = rich_scene();
    let mut random = Random::new(3);
    let mut baseline = Renderer::new(&RICH_MAZE);
    let mut renderers = variants.map(|_| Renderer::new(&RICH_MAZE));
    for view in 0..24 {
        scene.camera = random_camera(&mut random, |point, _| point);
        let size = if view % 6 == 0 { [900, 300] } else { SIZE };
        let varied = |mut settings: Settings| {
            settings.texture_dither = view % 4 == 1;
            settings.order = if view % 5 == 2 { Order::BackToFront } else { Order::FrontToBack };
            settings
        };
        let expected = draw(&mut baseline, &scene, &varied(full(|_| {})), size);
        assert!(expected.pixels().iter().all(|pixel| pixel >> 24 == 0), "every pixel is written");
        for (&variant, renderer) in variants.iter().zip(&mut renderers) {
            assert_eq!(
                differing(&draw(renderer, &scene, &varied(variant), size), &expected, 0),
                0,
                "{variant:?} in view {view}"
            );
        }
    }
}

#[test]
fn both_orders_draw_the_same_effects() {
    let mut scene = rich_scene();
    let mut random = Random::new(4);
    let mut renderer = Renderer::new(&RICH_MAZE);
    let mut ties = 0;
    for _ in 0..30 {
        scene.camera = random_camera(&mut random, |point, _| point);
        let [front, back] = [Order::FrontToBack, Order::BackToFront]
            .map(|order| draw(&mut renderer, &scene, &full(|settings| settings.order = order), SIZE));
        ties += differing(&front, &back, 1);
    }
    assert!(ties < 50, "{ties} pixels differ");
}

/// The frame is large, so that surfaces have many regions and are built in parts.
#[test]
fn surfaces_that_are_built_in_parts_are_the_same_as_fresh_ones() {
    const SIZE: [u32; 2] = [900, 260];
    for (level, mut scene) in [(&*RICH_MAZE, rich_scene()), (&*MAZE, crowded_scene())] {
        let mut random = Random::new(5);
        let mut warm = Renderer::new(level);
        let mut fresh = Renderer::new(level);
        for step in 0..90 {
            let ahead = scene.camera.eye + scene.camera.angles.forward() * random.between(30.0..120.0);
            let which = random.below(scene.lights.len());
            match step % 10 {
                0 => scene.camera = random_camera(&mut random, |point, _| point),
                1 => scene.camera.angles.yaw.0 += 25.0,
                2 => scene.actors[0].position = ahead.with_z(30.0),
                3 => scene.actors[0].seconds += 0.1,
                4 => scene.lights[which].position = ahead.with_z(random.between(10.0..150.0)),
                5 => scene.actors[0].position += DVec3::new(9.0, -7.0, 3.0),
                6 => scene.movers[0].offset = DVec3::new(0.0, 0.0, random.between(0.0..60.0)),
                7 => scene.marks[0].position = ahead.with_z(0.0),
                8 => scene.lights[which].colour.y = random.unit() as f32,
                _ => scene.exposure = random.between(-0.2..0.2) as f32,
            }
            fresh.clear_caches();
            let settings =
                full(|settings| settings.effects = Effects::ALL.without(Effect::Bloom).without(Effect::Shafts));
            let expected = draw(&mut fresh, &scene, &settings, SIZE);
            assert_eq!(differing(&draw(&mut warm, &scene, &settings, SIZE), &expected, 0), 0, "step {step}");
        }
    }
}

#[test]
fn any_light_at_any_size_fills_the_frame() {
    const EXTREMES: [f64; 10] =
        [0.0, -1.0, 1e-30, 130.0, 4000.0, 1e9, 1e300, f64::INFINITY, f64::NEG_INFINITY, f64::NAN];
    let mut random = Random::new(6);
    let mut renderer = Renderer::new(&RICH_MAZE);
    for round in 0..200 {
        let mut scene = rich_scene();
        scene.lights.truncate(1);
        scene.camera = random_camera(&mut random, |point, _| point);
        scene.camera.eye *= [1.0, 1.0, 3.0][round % 3];
        let size = [[1, 1], [17, 33], [90, 50], [1100, 2]][random.below(4)];
        let mut extreme_or =
            |usual: f64| if random.below(5) == 0 { EXTREMES[random.below(EXTREMES.len())] } else { usual };
        let near = scene.camera.eye + scene.camera.angles.forward() * 30.0;
        let mut light = shadowed_light(near.with_z(extreme_or(near.z)), extreme_or(200.0) as f32);
        light.colour.x = extreme_or(1.0) as f32;
        light.shafts = extreme_or(1.0) as f32;
        let mut cone = Spotlight::new(DVec3::new(extreme_or(1.0), 0.0, extreme_or(0.0)), Degrees(extreme_or(60.0)));
        cone.core_angle = Degrees(extreme_or(20.0));
        light.spotlight = (round % 2 == 0).then_some(cone);
        scene.lights.push(light);
        scene.exposure = extreme_or(0.0) as f32;
        let actor = &mut scene.actors[0];
        actor.position = near.with_x(extreme_or(near.x));
        actor.scale = extreme_or(1.0) as f32;
        actor.rim = Vec3::splat(extreme_or(1.0) as f32);
        actor.angles = Angles::new(extreme_or(0.0), 0.0);
        scene.sprites[0] = Sprite::new(image(6, 10, |_, _| u32::MAX).into(), near, extreme_or(0.1) as f32);
        assert!(draw(&mut renderer, &scene, &full(|_| {}), size).pixels().iter().all(|pixel| pixel >> 24 == 0));
    }
}

#[test]
fn highlights_roll_off_and_exposure_scales_the_light() {
    let level = lit(room("t_wall").world_key("_effects", "hdr"));
    let mut renderer = Renderer::new(&level);
    let mut scene = scene();
    let mut greens = |scene: &Scene, effects| -> Vec<u32> {
        let frame = draw(&mut renderer, scene, &settings(|settings| settings.effects = effects), SIZE);
        frame.pixels().iter().map(|pixel| pixel >> 8 & 255).collect()
    };
    let plain = greens(&scene, Effects::NONE);
    scene.exposure = -1.0;
    let darker = greens(&scene, Effects::ALL);
    assert!(plain.iter().zip(&darker).all(|(&plain, darker)| plain == 255 || darker.abs_diff(plain / 2) <= 2));

    scene.exposure = 0.0;
    scene.lights.push(DynamicLight::new(DVec3::new(90.0, 0.0, 64.0), 200.0, Vec3::splat(1.2)));
    let [clipped, rolled] = [Effects::NONE, Effects::ALL].map(|effects| greens(&scene, effects));
    let white = |greens: &[u32]| greens.iter().filter(|&&green| green == 255).count();
    assert!(white(&clipped) > 1000);
    assert_eq!(white(&rolled), 0);
}

#[test]
fn an_even_haze_is_as_bright_at_the_edge_of_the_frame() {
    let black = image(16, 16, |_, _| 0xff00_0000);
    let map = room("t_wall").texture("t_wall", black.clone()).texture("t_floor", black).world_key("fog", "0.1 0 0 0");
    let mut scene = scene();
    scene.camera.field_of_view = Degrees(2.0);
    scene.lights.push(DynamicLight::new(DVec3::new(0.0, 0.0, 64.0), 4000.0, Vec3::splat(0.5)));
    scene.lights[0].shafts = 1.0;
    let frame = draw(&mut Renderer::new(&map.compile()), &scene, &full(|_| {}), SIZE);
    let centre = frame.pixels()[frame.pixels().len() / 2];
    assert!(centre & 255 > 40, "{centre:06x}");
    assert!(frame.pixels().iter().all(|&pixel| difference(pixel, centre) <= 1));
}

#[test]
fn mip_maps_steady_a_distant_skin_sprite_and_fence() {
    let checks = |side: u32| image(side, side, |x, y| if (x + y) % 2 == 0 { u32::MAX } else { 0xff00_0000 });
    let fence = Brush::block([100.0, -128.0, 0.0], [102.0, 128.0, 128.0], "{t_fence");
    let bars = image(48, 48, |x, _| if x % 6 < 3 { u32::MAX } else { 0 });
    let black = image(16, 16, |_, _| 0xff00_0000);
    let dark_room = || {
        room("t_wall")
            .texture("t_wall", black.clone())
            .texture("t_floor", black.clone())
            .world_key("_effects", "mipmaps")
    };
    let mut sprite = scene();
    sprite.sprites.push(Sprite::new(checks(128).into(), DVec3::new(60.0, 0.0, 50.0), 61.0));
    let mut skin = scene();
    skin.actors.push(Actor::new(chequered_square(checks(128)).into(), DVec3::new(60.0, 0.0, 50.0), Angles::default()));
    let fenced = dark_room().texture("{t_fence", bars).brush(fence);
    for (name, map, mut scene) in
        [("sprite", dark_room(), sprite), ("skin", dark_room(), skin), ("fence", fenced, scene())]
    {
        let mut renderer = Renderer::new(&map.compile());
        let [plain, mipped] = [Effects::NONE, Effects::ALL].map(|effects| {
            let [before, after] = [0.0, 0.7].map(|shift| {
                scene.camera.eye.y = shift;
                draw(&mut renderer, &scene, &settings(|settings| settings.effects = effects), [96, 54])
            });
            differing(&before, &after, 200)
        });
        assert!(plain > 20, "{name}: {plain}");
        assert!(mipped < plain / 4, "{name}: {mipped} pixels flicker, against {plain}");
    }
}

/// A square of 61 units that faces -x.
fn chequered_square(skin: Image) -> Model {
    let corners = [[1.0, -1.0], [-1.0, -1.0], [-1.0, 1.0], [1.0, 1.0]];
    let mut mesh =
        TriangleMesh::new(corners.map(|[y, z]| Vec3::new(0.0, y, z) * 30.5).into(), vec![[0, 1, 2], [0, 2, 3]]);
    mesh.uvs = corners.map(|corner| Vec2::from(corner) * 0.5 + 0.5).into();
    Model::from_mesh(&mesh, &skin).unwrap()
}

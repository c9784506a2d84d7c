//! Golden picture tests: a small frame of each feature, compared exactly with the one in tests/pictures.

use std::path::Path;

use glam::{DVec3, Vec3};
use halfspace_engine::level::Level;
use halfspace_engine::math::{Angles, Degrees};
use halfspace_engine::render::*;
use halfspace_tests::maps::{Brush, Map};

use super::fixtures::*;

const SIZE: [u32; 2] = [256, 144];

fn check_with(name: &str, level: &Level, scene: &Scene, settings: Settings) {
    let drawn = draw(&mut Renderer::new(level), scene, &settings, SIZE).to_rgb();
    let save = |path: &Path| image::save_buffer(path, &drawn, SIZE[0], SIZE[1], image::ColorType::Rgb8).unwrap();
    let file = format!("{name}.png");
    let stored = Path::new(env!("CARGO_MANIFEST_DIR")).join("pictures").join(&file);
    if std::env::var_os("HALFSPACE_ACCEPT_PICTURES").is_some() {
        save(&stored);
    }
    if image::open(&stored).unwrap().into_rgb8().into_raw() != drawn {
        let kept = Path::new(env!("CARGO_TARGET_TMPDIR")).join(file);
        save(&kept);
        panic!("{} differs from {}", kept.display(), stored.display());
    }
}

fn check(name: &str, map: Map, change: impl FnOnce(&mut Scene)) {
    let level = lit(map);
    let mut scene = scene();
    scene.add_movers_as_built(&level);
    change(&mut scene);
    check_with(name, &level, &scene, settings(|_| {}));
}

fn crate_at(x: f64, y: f64, texture: &str) -> Brush {
    Brush::block([x, y, 0.0], [x + 32.0, y + 32.0, 32.0], texture)
}

fn furnished() -> Map {
    room("t_wall").brush(crate_at(32.0, -64.0, "t_crate")).brush(Brush::block(
        [64.0, 32.0, 0.0],
        [96.0, 64.0, 128.0],
        "t_wall",
    ))
}

fn pool(depth: f64) -> Map {
    furnished().brush(Brush::block([-128.0, -128.0, 0.0], [128.0, 128.0, depth], "*t_water"))
}

fn ring_at(x: f64, y: f64, z: f64) -> Actor {
    Actor::new(RING.clone(), DVec3::new(x, y, z), Angles::default())
}

#[test]
fn light_styles_and_animated_textures_follow_the_time() {
    let map = || furnished().brush(crate_at(0.0, 0.0, "+0t_sign")).brush(crate_at(-32.0, -96.0, "conveyor_t"));
    check("time-0", map(), |_| {});
    check("time-later", map(), |scene| {
        scene.time = 1.15;
        scene.styles_off = vec![SWITCHED];
    });
}

#[test]
fn glowing_texels_are_fullbright() {
    check("glow", room("t_lamp"), |scene| scene.camera.angles = Angles::new(40.0, -30.0));
}

#[test]
fn the_sky_has_two_layers() {
    check("sky", room("sky_t"), |scene| {
        scene.camera.angles = Angles::new(20.0, -35.0);
        scene.time = 2.0;
    });
}

#[test]
fn liquids_warp_and_may_be_translucent() {
    check("liquid", pool(16.0), |_| {});
    check("liquid-clear", pool(16.0).world_key("wateralpha", "0.5"), |scene| {
        scene.actors.push(ring_at(-10.0, 20.0, 24.0))
    });
    check("underwater", pool(96.0), |scene| scene.time = 1.0);
}

#[test]
fn fences_and_glass_are_sorted_from_back_to_front() {
    let pane = |x: f64, y: f64, texture| Brush::block([x, y, 0.0], [x + 2.0, y + 64.0, 80.0], texture);
    let map = furnished()
        .brush(pane(-16.0, -32.0, "glass_t"))
        .brush(pane(16.0, 0.0, "{t_fence"))
        .brush(pane(-32.0, -80.0, "{t_fence"));
    check("fence-and-glass", map, |_| {});
}

#[test]
fn fog_thickens_with_distance() {
    check("fog", furnished().world_key("fog", "0.3 0.6 0.7 0.8"), |_| {});
}

#[test]
fn dynamic_lights_colour_the_world_and_models() {
    check("dynamic-lights", furnished(), |scene| {
        scene.lights.push(DynamicLight::new(DVec3::new(-20.0, 90.0, 30.0), 130.0, Vec3::new(2.0, 0.2, 0.0)));
        scene.lights.push(DynamicLight::new(DVec3::new(0.0, -100.0, 30.0), 110.0, Vec3::new(0.0, 0.3, 2.0)));
        scene.actors.push(ring_at(0.0, 45.0, 30.0));
    });
}

#[test]
fn movers_are_depth_tested_against_the_world() {
    let mover = |map: Map, brush| map.entity("func_wall", &[], vec![brush]);
    let map = mover(mover(furnished(), crate_at(0.0, 0.0, "+0t_sign")), crate_at(0.0, -32.0, "+0t_sign"));
    check("movers", map, |scene| {
        scene.movers[0].offset = DVec3::new(48.0, 16.0, 48.0);
        scene.movers[0].pressed = true;
        scene.movers[1].offset = DVec3::new(16.0, -16.0, -12.0);
    });
}

#[test]
fn models_are_posed_lit_and_shadowed() {
    check("models", furnished(), |scene| {
        scene.actors.extend([ring_at(-20.0, 30.0, 30.0), ring_at(40.0, -30.0, 36.0), ring_at(-20.0, -60.0, 0.0)]);
        scene.actors[0].animation = RING.animation("spin");
        scene.actors[0].seconds = 0.2;
        scene.actors[0].shadow = 30.0;
        scene.actors[2].scale = 0.7;
        scene.actors[2].highlight = Vec3::Z;
    });
}

#[test]
fn the_weapon_is_drawn_over_a_near_wall() {
    check("weapon", furnished(), |scene| {
        scene.camera.eye = DVec3::new(44.0, 56.0, 50.0);
        scene.camera.roll = Degrees(10.0);
        scene.weapon = Some(ring_at(70.0, -30.0, -25.0));
    });
}

#[test]
fn sprites_and_particles_blend_and_are_hidden_by_walls() {
    check("sprites", furnished(), |scene| {
        let mut fire = Sprite::new(puff(), DVec3::new(110.0, 40.0, 60.0), 70.0);
        fire.frame = 1;
        fire.blend = Blend::Add;
        fire.colour = 0xffff_6020;
        scene.sprites.extend([Sprite::new(puff(), DVec3::new(0.0, -40.0, 50.0), 40.0), fire]);
        let arc = |step: f64| DVec3::new(step * 3.0 - 40.0, 60.0 - step * 3.5, step * (40.0 - step) / 4.0);
        scene.particles.extend((0..40).map(|step| Particle::new(arc(step.into()), 3.0, 0xff40_ffff)));
    });
}

#[test]
fn decals_stop_at_edges() {
    check("marks", furnished(), |scene| {
        scene.camera.eye = DVec3::new(-30.0, -30.0, 40.0);
        let mark = |y, z, radius| Mark::new(DVec3::new(32.0, y, z), DVec3::NEG_X, radius);
        scene.marks.extend([
            mark(-34.0, 29.0, 10.0),
            mark(-55.0, 12.0, 4.0),
            Mark::new(DVec3::new(60.0, 0.0, 0.0), DVec3::Z, 24.0),
        ]);
    });
}

#[test]
fn facing_mirrors_reflect_twice() {
    let mirror = |x: f64| Brush::block([x, -96.0, 16.0], [x + 4.0, 48.0, 112.0], "mirror_t");
    check("mirrors", furnished().brush(mirror(124.0)).brush(mirror(-128.0)), |scene| {
        scene.camera.eye = DVec3::new(20.0, -24.0, 56.0);
        scene.actors.push(ring_at(90.0, -56.0, 60.0));
    });
}

#[test]
fn a_screen_shows_its_camera() {
    let screen = Brush::block([124.0, -128.0, 0.0], [128.0, 0.0, 128.0], "camera_t");
    let map = furnished().entity("func_wall", &[("target", "far")], vec![screen]);
    let map = map.entity("info_camera", &[("origin", "100 -64 64")], vec![]);
    let map =
        map.entity("info_camera", &[("origin", "-60 -100 100"), ("mangle", "40 50 0"), ("targetname", "far")], vec![]);
    check("screen", map, |scene| {
        scene.camera = Camera::new(DVec3::new(-10.0, -40.0, 64.0), Angles::default());
        scene.actors.push(ring_at(-30.0, -30.0, 28.0));
    });
}

#[test]
fn a_screen_in_the_world_shows_the_nearest_camera() {
    let through = |angle| {
        let map = furnished().brush(Brush::block([124.0, -128.0, 0.0], [128.0, 0.0, 128.0], "camera_t"));
        let level = lit(map.entity("info_camera", &[("origin", "0 0 64"), ("angle", angle)], vec![]));
        let scene = Scene::new(Camera::new(DVec3::new(80.0, -64.0, 64.0), Angles::default()));
        draw(&mut Renderer::new(&level), &scene, &settings(|_| {}), SIZE)
    };
    assert!(through("45") != through("180"));
}

#[test]
fn frozen_culling_keeps_only_what_its_camera_saw() {
    check("frozen", furnished(), |scene| {
        let mut frozen = Camera::new(DVec3::new(0.0, -48.0, 16.0), Angles::new(-20.0, 0.0));
        frozen.field_of_view = Degrees(60.0);
        scene.frozen_camera = Some(frozen);
        scene.backdrop = 0x20_0030;
    });
}

#[test]
fn post_processing_applies_dither_pixel_size_brightness_and_flash() {
    let level = lit(furnished());
    let mut scene = scene();
    let dithered = settings(|settings| {
        settings.dither = true;
        settings.pixel_size = 2;
    });
    check_with("dither", &level, &scene, dithered);
    check_with("brightness", &level, &scene, settings(|settings| settings.brightness = 2.0));
    scene.flash = 0x60ff_0000;
    check_with("flash", &level, &scene, settings(|_| {}));
}

#[test]
fn debug_views_show_light_cells_and_overdraw() {
    let level = lit(furnished());
    let scene = scene();
    for (name, show) in [("show-light", Show::Light), ("show-cells", Show::Cells), ("show-overdraw", Show::Overdraw)] {
        check_with(
            name,
            &level,
            &scene,
            settings(|settings| {
                settings.show = show;
                settings.order = Order::BackToFront;
            }),
        );
    }
}

/// The room with one effect asked for and allowed.
fn check_effect(effect: Effect, map: Map, change: impl FnOnce(&mut Scene)) {
    let level = lit(map.world_key("_effects", effect.name()));
    let mut scene = scene();
    scene.add_movers_as_built(&level);
    change(&mut scene);
    let name = effect.name().replace('_', "-");
    check_with(&name, &level, &scene, settings(|settings| settings.effects = Effects::NONE.with(effect)));
}

#[test]
fn rivets_catch_the_light_and_a_glossy_floor_mirrors_it() {
    let look_down =
        |scene: &mut Scene| scene.camera = Camera::new(DVec3::new(-30.0, 0.0, 40.0), Angles::new(-15.0, 25.0));
    check_effect(Effect::Relief, with_relief(furnished()), look_down);
    check_effect(Effect::Gloss, with_relief(furnished()), look_down);
}

#[test]
fn the_world_and_models_cast_shadows() {
    let standing_ring = |x, y| {
        let mut ring = ring_at(x, y, 30.0);
        ring.shadow = 24.0;
        ring
    };
    check_effect(Effect::Shadows, furnished(), |scene| {
        scene.styles_off = vec![SWITCHED];
        scene.lights.push(shadowed_light(DVec3::new(-60.0, 40.0, 50.0), 400.0));
        scene.actors.push(ring_at(40.0, 0.0, 50.0));
    });
    check_effect(Effect::ModelShadows, furnished(), |scene| {
        scene.camera = Camera::new(DVec3::new(-100.0, 10.0, 80.0), Angles::new(0.0, 35.0));
        scene.actors.push(standing_ring(-20.0, 10.0));
        scene.actors[0].angles.yaw.0 = 50.0;
    });
}

#[test]
fn bright_light_rolls_off_and_blooms() {
    let lamp = |scene: &mut Scene| {
        scene.lights.push(DynamicLight::new(DVec3::new(100.0, -10.0, 70.0), 130.0, Vec3::new(3.0, 1.8, 0.8)))
    };
    check_effect(Effect::Hdr, furnished(), lamp);
    check_effect(Effect::Bloom, furnished(), lamp);
}

#[test]
fn a_beam_shows_in_fog() {
    check_effect(Effect::Shafts, furnished().world_key("fog", "0.15 0.1 0.1 0.1"), |scene| {
        let mut lamp = DynamicLight::new(DVec3::new(0.0, 60.0, 120.0), 300.0, Vec3::new(1.0, 1.5, 2.0));
        lamp.spotlight = Some(Spotlight::new(DVec3::new(0.0, -0.7, -1.0), Degrees(40.0)));
        lamp.shafts = 2.0;
        scene.lights.push(lamp);
    });
}

#[test]
fn a_distant_fence_blends() {
    let fence = Brush::block([110.0, -128.0, 0.0], [112.0, 128.0, 128.0], "{t_fence");
    check_effect(Effect::Mipmaps, room("t_wall").brush(fence), |scene| scene.camera.field_of_view = Degrees(130.0));
}

#[test]
fn an_actor_has_a_rim() {
    check_effect(Effect::RimLight, furnished(), |scene| {
        scene.actors.extend([ring_at(0.0, 30.0, 50.0), ring_at(0.0, -35.0, 50.0)]);
        scene.actors[0].rim = Vec3::new(0.0, 2.5, 3.0);
    });
}

#[test]
fn dithering_smooths_magnified_texels() {
    let mut scene = scene();
    scene.camera = Camera::new(DVec3::new(14.0, -48.0, 24.0), Angles::new(10.0, 0.0));
    check_with("texture-dither", &lit(furnished()), &scene, settings(|settings| settings.texture_dither = true));
}

//! The shadows of dynamic lights, against a ray caster.

use glam::{DVec3, Vec3};
use halfspace_engine::collision;
use halfspace_engine::geometry::Pose;
use halfspace_engine::level::Level;
use halfspace_engine::level::parts::Luxel;
use halfspace_engine::math::{Angles, Degrees, Random};
use halfspace_engine::render::*;
use halfspace_tests::maps::{Brush, Map};

use super::fixtures::*;

const SIZE: [u32; 2] = [720, 400];
const GREY: f32 = 128.0;
const AMBIENT: f32 = 0.25;

/// `map` in one grey, under an even baked light.
fn grey(map: Map) -> Level {
    let names = ["t_wall", "t_floor", "t_crate"];
    let level = lit(names.iter().fold(map, |map, name| map.texture(name, image(32, 32, |_, _| 0xff80_8080))));
    let mut light = level.light().clone();
    for lightmap in light.lightmaps.iter_mut().flatten() {
        lightmap.styles.truncate(1);
        lightmap.luxels = vec![Luxel::new(Vec3::splat(AMBIENT)); lightmap.grid.count()];
    }
    level.with_light(light).unwrap()
}

fn drawn(level: &Level, scene: &Scene) -> Framebuffer {
    draw(&mut Renderer::new(level), scene, &settings(|_| {}), SIZE)
}

fn with_light(light: DynamicLight) -> Scene {
    let mut scene = scene();
    scene.lights.push(light);
    scene
}

/// The red of a grey face with `normal` at `point`, which `light` reaches.
fn red_in_light(light: &DynamicLight, point: DVec3, normal: DVec3) -> f32 {
    let offset = light.position - point;
    let cosine = offset.normalize().dot(normal);
    let cone = light.spotlight.map_or(1.0, |cone| {
        let [edge, core] = [cone.angle, cone.core_angle].map(|angle| libm::cos(angle.0.to_radians() / 2.0));
        let inside = ((-offset.normalize().dot(cone.direction.normalize()) - edge) / (core - edge)).clamp(0.0, 1.0);
        inside * inside * (3.0 - 2.0 * inside)
    });
    let share = (1.0 - offset.length() / f64::from(light.radius)).max(0.0) * (0.5 + 0.5 * cosine) * cone;
    GREY * (AMBIENT + if cosine > 0.0 { light.colour.x * share as f32 } else { 0.0 })
}

/// Whether a segment passes through an unturned [`RING`] at `centre`.
fn hits_ring(centre: DVec3, from: DVec3, to: DVec3) -> bool {
    let size = RING.rest_bounds().size();
    let tube = size.x / 2.0;
    let radius = size.y.max(size.z) / 2.0 - tube;
    (0..=100)
        .map(|step| from.lerp(to, f64::from(step) / 100.0) - centre)
        .any(|point| DVec3::new(point.x, point.with_x(0.0).length() - radius, 0.0).length() < tube)
}

#[test]
fn shadows_of_the_world_a_mover_and_a_model_agree_with_a_ray_caster() {
    let blade = Brush::block([-20.0, -90.0, 60.0], [40.0, -60.0, 66.0], "t_crate");
    let map = room("t_wall").brush(Brush::block([50.0, 20.0, 0.0], [74.0, 44.0, 128.0], "t_wall"));
    let level = grey(map.brush(Brush::block([60.0, -70.0, 0.0], [92.0, -38.0, 32.0], "t_crate")).entity(
        "func_wall",
        &[],
        vec![blade],
    ));
    let entity = level.entities().iter().position(|entity| entity.class() == "func_wall").unwrap();
    let pose = Pose {
        pivot: DVec3::new(10.0, -75.0, 63.0),
        rotation: Pose::rotation_of(DVec3::new(20.0, 35.0, 0.0)),
        ..Pose::IDENTITY
    };
    let hits_mover = |from, to| {
        collision::ray_posed(level.geometry(), level.entities()[entity].model.unwrap(), &pose, from, to).is_some()
    };
    let ring = DVec3::new(30.0, 85.0, 50.0);
    let mut renderer = Renderer::new(&level);
    let mut random = Random::new(3);
    let mut shadowed = [0; 3];
    for round in 0..6 {
        let position =
            DVec3::new(random.between(-80.0..-30.0), random.between(-60.0..60.0), random.between(60.0..110.0));
        let mut light = shadowed_light(position, 320.0);
        light.spotlight = [None, Some(110.0), Some(160.0)][round % 3]
            .map(|angle| Spotlight::new(DVec3::new(1.0, 0.0, -0.4), Degrees(angle)));
        let mut scene = with_light(light);
        scene.movers.push(Mover::posed(entity, pose));
        scene.actors.push(Actor::new(RING.clone(), ring, Angles::default()));
        scene.actors[0].is_viewer = true;
        let frame = draw(&mut renderer, &scene, &settings(|_| {}), SIZE);
        let eye = scene.camera.eye;
        let blockers = |point| {
            [
                collision::ray(&level, position, point).is_some(),
                hits_mover(position, point),
                hits_ring(ring, position, point),
            ]
        };
        for index in (0..SIZE[0] * SIZE[1]).step_by(173) {
            let hit = collision::ray(&level, eye, eye + pixel_ray(&scene.camera, SIZE, index)).unwrap();
            if hits_mover(eye, hit.point) {
                continue;
            }
            // A shadow's edge is soft, and may be this far from the true one.
            let (across, down) = hit.normal.any_orthonormal_pair();
            let around =
                (0..50).map(|step| (f64::from(step % 5 - 2), f64::from(step / 5 % 5 - 2), f64::from(step / 25)));
            let around =
                around.map(|(x, y, z)| hit.point + (across * x + down * y) * 3.0 + hit.normal * (0.01 + z * 3.0));
            let around = around.filter(|&point| !collision::contents(&level, point).is_solid());
            let reached: Vec<bool> = around.map(|point| blockers(point) == [false; 3]).collect();
            let bright = red_in_light(&light, hit.point, hit.normal);
            let least = if reached.contains(&false) { GREY * AMBIENT } else { bright };
            let most = if reached.contains(&true) { bright } else { GREY * AMBIENT };
            let red = (frame.pixels()[index as usize] >> 16) as f32;
            assert!(
                (least - 2.5..=most + 2.5).contains(&red),
                "{red} is not from {least} to {most} at {} in round {round}",
                hit.point
            );
            for (count, blocks) in shadowed.iter_mut().zip(blockers(hit.point + hit.normal * 0.01)) {
                *count += usize::from(blocks && bright > most + 10.0);
            }
        }
    }
    assert!(shadowed.iter().all(|&count| count > 20), "each kind of caster shadows some rays: {shadowed:?}");
}

#[test]
fn an_empty_room_has_no_acne_even_in_its_corners_or_at_grazing_angles() {
    let level = grey(room("t_wall"));
    for position in [[0.0, 0.0, 64.0], [-120.0, 120.0, 3.0], [100.0, -127.0, 120.0], [-60.0, 30.0, 0.5]] {
        for angle in [100.0, 170.0] {
            let mut light = shadowed_light(position.into(), 500.0);
            light.spotlight = Some(Spotlight::new(DVec3::new(127.0, 0.0, 50.0) - light.position, Degrees(angle)));
            let shadowed = drawn(&level, &with_light(light));
            light.casts_shadows = false;
            assert_eq!(differing(&shadowed, &drawn(&level, &with_light(light)), 0), 0, "{light:?}");
        }
    }
}

#[test]
fn no_light_passes_a_thin_wall_or_a_closed_door_to_a_face_or_a_model() {
    let wall = |thickness: f64| Brush::block([41.0, -128.0, 0.0], [41.0 + thickness, 128.0, 128.0], "t_wall");
    for level in [grey(room("t_wall").brush(wall(2.0))), grey(room("t_wall").entity("func_wall", &[], vec![wall(8.0)]))]
    {
        for position in [[100.0, 0.0, 64.0], [50.0, 100.0, 120.0], [126.0, -120.0, 4.0]] {
            let mut scene = with_light(shadowed_light(position.into(), 600.0));
            scene.add_movers_as_built(&level);
            scene.actors.push(Actor::new(RING.clone(), DVec3::new(20.0, 0.0, 40.0), Angles::default()));
            let shadowed = drawn(&level, &scene);
            scene.lights[0].casts_shadows = false;
            assert!(differing(&shadowed, &drawn(&level, &scene), 8) > 10_000);
            scene.lights.clear();
            assert_eq!(differing(&shadowed, &drawn(&level, &scene), 1), 0, "{position:?}");
        }
    }
}

#[test]
fn a_shadow_crosses_from_one_face_to_the_next_with_no_seam() {
    let floor = |left: f64, right: f64, texture| Brush::block([left, -128.0, 0.0], [right, 128.0, 8.0], texture);
    let pillar = || room("t_wall").brush(Brush::block([-30.0, 20.0, 0.0], [-14.0, 36.0, 128.0], "t_wall"));
    let whole = grey(pillar().brush(floor(-128.0, 128.0, "t_floor")));
    let split = grey(pillar().brush(floor(-128.0, 21.0, "t_floor")).brush(floor(21.0, 128.0, "t_crate")));
    assert!(split.geometry().faces.len() > whole.geometry().faces.len());
    let scene = with_light(shadowed_light(DVec3::new(-90.0, 70.0, 90.0), 400.0));
    assert_eq!(differing(&drawn(&whole, &scene), &drawn(&split, &scene), 2), 0);
}

#[test]
fn a_fence_casts_its_bars_and_glass_casts_nothing() {
    let lit_pixels = |texture: &str| {
        let pane = Brush::block([-118.0, -128.0, 0.0], [-116.0, 128.0, 128.0], texture);
        let wide_bars = image(16, 16, |x, _| if x < 8 { u32::MAX } else { 0 });
        let level = grey(room("t_wall").texture("{t_fence", wide_bars).brush(pane));
        let mut scene = with_light(shadowed_light(DVec3::new(-126.0, 0.0, 64.0), 600.0));
        scene.camera.eye.x = 0.0;
        drawn(&level, &scene).pixels().iter().filter(|&&pixel| (pixel >> 16) as f32 > GREY * AMBIENT + 20.0).count()
    };
    let all = (SIZE[0] * SIZE[1]) as usize;
    assert_eq!(lit_pixels("t_wall"), 0);
    assert_eq!(lit_pixels("glass_t"), all);
    assert!((all * 3 / 10..all * 7 / 10).contains(&lit_pixels("{t_fence")));
}

#[test]
fn a_still_shadow_is_not_built_again_and_a_moving_one_only_where_it_falls() {
    let level = grey(room("t_wall"));
    let mut renderer = Renderer::new(&level);
    let mut scene = with_light(shadowed_light(DVec3::new(0.0, 0.0, 120.0), 500.0));
    scene.actors.push(Actor::new(RING.clone(), DVec3::new(60.0, 0.0, 10.0), Angles::default()));
    scene.actors[0].scale = 0.3;
    let mut texels =
        |scene: &Scene| renderer.draw(scene, &settings(|_| {}), &mut Framebuffer::new(SIZE[0], SIZE[1])).texels_lit;
    let first = texels(&scene);
    assert_eq!(texels(&scene), 0);
    scene.actors[0].position.y += 2.0;
    assert!((1..first / 6).contains(&texels(&scene)));
}

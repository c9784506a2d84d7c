//! Frames compared with a reference ray caster, and with other values that can be worked out independently.

use glam::{DAffine3, DVec3, UVec3, Vec3};
use halfspace_engine::collision;
use halfspace_engine::math::{Angles, Degrees, Random};
use halfspace_engine::render::*;
use halfspace_tests::maps::Brush;

use super::fixtures::*;

const SIZE: [u32; 2] = [161, 91];

fn centre_pixel(frame: &Framebuffer) -> u32 {
    frame.pixels()[frame.pixels().len() / 2]
}

fn looking_east() -> Scene {
    Scene::new(Camera::new(DVec3::new(-100.0, 10.0, 50.0), Angles::default()))
}

#[test]
fn each_pixel_is_the_texel_that_its_ray_hits_times_the_light_there() {
    let tilted = DAffine3::from_translation(DVec3::new(40.0, 30.0, 40.0))
        * DAffine3::from_axis_angle(DVec3::new(0.6, 0.0, 0.8), 0.7);
    let level = lit(room("t_wall").brush(Brush::block([-24.0; 3], [24.0; 3], "t_crate").transformed(tilted)));
    let geometry = level.geometry();
    let mut renderer = Renderer::new(&level);
    let mut random = Random::new(7);
    // Wide enough that the far corner is at the finest mip, and for more than one word of tiles.
    let [width, height] = [1100, 400];
    for _ in 0..6 {
        let mut camera = Camera::new(DVec3::new(-60.0, random.between(-99.0..99.0), 70.0), Angles::default());
        camera.angles = Angles::new(random.between(-60.0..60.0), random.between(-30.0..30.0));
        camera.field_of_view = Degrees(random.between(60.0..100.0));
        let frame = draw(&mut renderer, &Scene::new(camera), &settings(|_| {}), [width, height]);
        let angles = camera.angles;
        let focal = f64::from(width) / 2.0 / libm::tan(camera.field_of_view.0.to_radians() / 2.0);
        let mut offset = 0;
        let mut wrong = 0;
        for index in (0..width * height).step_by(37) {
            let [x, y] = [(index % width, width), (index / width, height)]
                .map(|(at, side)| f64::from(at) + 0.5 - f64::from(side) / 2.0);
            let colour_at = |y: f64| {
                let ray = angles.forward() * focal + angles.right() * x - angles.up() * y;
                let hit = collision::ray(&level, camera.eye, camera.eye + ray).unwrap();
                let face = hit.face(&level).unwrap();
                let texel = geometry.mappings[geometry.faces[face].mapping].texel(hit.point).floor();
                let albedo = level
                    .texture(geometry.material(face).frames[0])
                    .image
                    .texel_wrapped(texel.x as i32, texel.y as i32);
                let light = level.light().lightmap(face).unwrap().factor_at(texel + 0.5).min(Vec3::splat(2.0));
                let [_, colour @ ..] = albedo.to_be_bytes().map(f32::from);
                let [red, green, blue] = (Vec3::from(colour) * light).to_array().map(|channel| channel.round() as u8);
                u32::from_be_bytes([0, red, green, blue])
            };
            let matches = |y: f64| difference(frame.pixels()[index as usize], colour_at(y)) <= 1;
            offset += usize::from(!matches(y));
            wrong += usize::from(![0.0, -0.25, 0.25, -0.5, 0.5].iter().any(|shift| matches(y + shift)));
        }
        // Stepping down a tile may be off by half a pixel. Of some 12,000 rays, a few more graze a texel's border.
        assert!(offset < 200, "{offset} pixels are offset and {wrong} are wrong from {camera:?}");
        assert!(wrong < 20, "{offset} pixels are offset and {wrong} are wrong from {camera:?}");
    }
}

#[test]
fn front_to_back_shades_each_pixel_once() {
    let mut renderer =
        Renderer::new(&lit(room("t_wall").brush(Brush::block([0.0, -30.0, 0.0], [30.0, 30.0, 80.0], "t_crate"))));
    let [front, back] = [Order::FrontToBack, Order::BackToFront].map(|order| {
        let settings = settings(|settings| {
            settings.show = Show::Overdraw;
            settings.order = order;
            settings.culling = Culling::None;
        });
        draw(&mut renderer, &looking_east(), &settings, SIZE)
    });
    assert!(front.pixels().iter().all(|&pixel| pixel == back.pixels()[0]));
    assert_ne!(centre_pixel(&back), centre_pixel(&front));
}

#[test]
fn portal_culling_keeps_fewer_cells_and_a_still_view_relights_nothing() {
    let mut renderer = Renderer::new(&MAZE);
    let mut frame = Framebuffer::new(160, 90);
    let scene = Scene::new(Camera::new(DVec3::new(-370.0, -370.0, 60.0), Angles::new(45.0, 0.0)));
    let [none, portals] = [Culling::None, Culling::Portals]
        .map(|culling| renderer.draw(&scene, &settings(|settings| settings.culling = culling), &mut frame));
    assert!(portals.cells > 0, "{portals:?} against {none:?}");
    assert!(portals.cells < none.cells, "{portals:?} against {none:?}");
    assert!(none.texels_lit > 0);
    assert_eq!(portals.texels_lit, 0);
    assert!(portals.spans > 90);
    renderer.clear_caches();
    assert_eq!(renderer.draw(&scene, &settings(|_| {}), &mut frame).texels_lit, none.texels_lit);
}

#[test]
fn a_particle_is_hidden_by_a_wall_and_tinted_by_glass_only_from_behind() {
    let pane = Brush::block([0.0, -60.0, 0.0], [4.0, 60.0, 100.0], "glass_t");
    let mut renderer = Renderer::new(&room("t_wall").brush(pane).compile());
    let mut seen = |places: &[f64]| {
        let mut scene = looking_east();
        scene.particles.extend(places.iter().map(|&x| Particle::new(DVec3::new(x, 10.0, 50.0), 8.0, 0xffff_0000)));
        centre_pixel(&draw(&mut renderer, &scene, &settings(|_| {}), SIZE))
    };
    assert_eq!(seen(&[-0.5]), 0xff_0000);
    // The pane is 0x40e0a0 at an alpha of 0x60.
    assert!(difference(seen(&[4.5]), 0xb7_543c) <= 1, "{:06x}", seen(&[4.5]));
    assert_eq!(seen(&[127.5]), seen(&[4.5]));
    assert_eq!(seen(&[128.5]), seen(&[]));
}

#[test]
fn a_model_takes_no_light_from_behind_a_wall() {
    let level = lit(room("t_wall").brush(Brush::block([40.0, -128.0, 0.0], [48.0, 128.0, 128.0], "t_wall")));
    // Draws the ring with only the light probes that pass `keep`, all set to `value`.
    let seen = |position: DVec3, keep: fn(DVec3) -> bool, value: u8| {
        let mut light = level.light().clone();
        let grid = &level.light().grid;
        let place = |index: u32| grid.position(UVec3::new(index % 16, index / 16 % 16, index / 256));
        light.grid.probes.retain(|probe| keep(place(probe.index)));
        for probe in &mut light.grid.probes {
            probe.sides = [[value; 3]; 6];
        }
        let mut renderer = Renderer::new(&level.clone().with_light(light).unwrap());
        let mut scene = looking_east();
        scene.actors.push(Actor::new(RING.clone(), position, Angles::default()));
        draw(&mut renderer, &scene, &settings(|_| {}), SIZE)
    };
    let beyond = |at: DVec3| at.x > 48.0;
    let before = |at: DVec3| at.x < 40.0;
    let beside = DVec3::new(20.0, 0.0, 50.0);
    let in_floor = DVec3::new(20.0, 0.0, -4.0);
    let in_wall = DVec3::new(42.0, 0.0, 50.0);
    for position in [beside, in_floor, in_wall] {
        assert!(seen(position, beyond, 255) == seen(position, beyond, 0), "{position}");
    }
    for position in [beside, in_floor] {
        assert!(seen(position, before, 255) != seen(position, before, 0), "{position}");
        assert!(seen(position, beyond, 0) != seen(position, before, 0), "the floor lights it at {position}");
    }
}

#[test]
fn the_weapon_is_not_clipped_by_a_wall() {
    let mut renderer = Renderer::new(&room("t_wall").compile());
    let mut scene = looking_east();
    scene.weapon = Some(Actor::new(RING.clone(), DVec3::new(60.0, 20.0, 0.0), Angles::default()));
    let far = centre_pixel(&draw(&mut renderer, &scene, &settings(|_| {}), SIZE));
    scene.camera.eye.x = 127.0;
    assert_eq!(centre_pixel(&draw(&mut renderer, &scene, &settings(|_| {}), SIZE)), far);
    scene.weapon = None;
    assert_ne!(centre_pixel(&draw(&mut renderer, &scene, &settings(|_| {}), SIZE)), far);
}

#[test]
fn pixel_size_upscales_to_blocks_of_one_colour() {
    let mut renderer = Renderer::new(&lit(room("t_wall")));
    let scene = scene();
    let small = draw(&mut renderer, &scene, &settings(|_| {}), [34, 17]);
    let large = draw(&mut renderer, &scene, &settings(|settings| settings.pixel_size = 3), [100, 50]);
    assert!((0..5000).all(|at| large.pixels()[at] == small.pixels()[at / 100 / 3 * 34 + at % 100 / 3]));
}

#[test]
fn dithering_leaves_at_most_256_colours() {
    let mut renderer = Renderer::new(&MAZE);
    let mut scene = crowded_scene();
    scene.camera = Camera::new(DVec3::new(-60.0, -60.0, 90.0), Angles::new(40.0, 0.0));
    let [full, dithered] = [false, true].map(|dither| {
        let frame = draw(&mut renderer, &scene, &settings(|settings| settings.dither = dither), SIZE);
        frame.pixels().iter().collect::<std::collections::BTreeSet<_>>().len()
    });
    assert!(full > 256, "{full} and {dithered}");
    assert!(dithered <= 256, "{full} and {dithered}");
}

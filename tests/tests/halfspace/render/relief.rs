//! Normal maps and gloss, against a ray caster.

use glam::{DMat3, DVec3, Vec3};
use halfspace_engine::asset::{Texture, TextureOrigin};
use halfspace_engine::collision;
use halfspace_engine::math::{Angles, Random};
use halfspace_engine::render::*;

use super::fixtures::*;

#[test]
fn each_texel_is_lit_by_its_normal_under_baked_and_dynamic_light() {
    const SIZE: [u32; 2] = [1100, 400];
    let level = lit(with_relief(room("t_wall")));
    let geometry = level.geometry();
    let mut renderer = Renderer::new(&level);
    let mut random = Random::new(5);
    let mut changed = 0;
    for round in 0..6 {
        let mut scene = scene();
        scene.camera.angles = Angles::new(random.between(-50.0..50.0), random.between(-30.0..30.0));
        // Only the steady light is on.
        scene.styles_off.push(SWITCHED);
        scene.time = 0.9;
        let mut lamp =
            shadowed_light(DVec3::new(random.between(-60.0..60.0), random.between(-60.0..60.0), 64.0), 250.0);
        lamp.casts_shadows = round % 3 == 1;
        lamp.colour = Vec3::splat(if round % 3 == 0 { 0.0 } else { 0.6 });
        scene.lights.push(lamp);
        let frame = draw(&mut renderer, &scene, &settings(|_| {}), SIZE);
        let eye = scene.camera.eye;
        let mut wrong = 0;
        for index in (0..SIZE[0] * SIZE[1]).step_by(97) {
            let hit = collision::ray(&level, eye, eye + pixel_ray(&scene.camera, SIZE, index)).unwrap();
            let face = hit.face(&level).unwrap();
            let mapping = &geometry.mappings[geometry.faces[face].mapping];
            let exact = mapping.texel(hit.point);
            // Stepping down a tile may pick the next texel near a border.
            if (exact - exact.floor() - 0.5).abs().max_element() > 0.2 {
                continue;
            }
            let texel = exact.floor();
            let lightmap = level.light().lightmap(face).unwrap();
            let steady = lightmap.layers().next().unwrap().1;
            let baked: Vec3 = lightmap
                .grid
                .bilinear_weights(texel + 0.5)
                .iter()
                .map(|&(at, weight)| steady[at].factor() * weight)
                .sum();
            let to_lamp = lamp.position - hit.point;
            let share = (1.0 - to_lamp.length() / 250.0).max(0.0) * (0.5 + 0.5 * to_lamp.normalize().dot(hit.normal));
            let dynamic = lamp.colour * share as f32;
            let light = baked + dynamic;
            let direction =
                direction_at(hit.point) * baked.element_sum() + to_lamp.normalize().as_vec3() * dynamic.element_sum();
            let to_tangent = DMat3::from_cols(mapping.axes[0], mapping.axes[1], hit.normal).transpose().as_mat3();
            let direction = to_tangent * direction / light.element_sum();
            let normal = rivet_normal(texel.x.rem_euclid(16.0) as u32, texel.y.rem_euclid(16.0) as u32);
            let factor = (1.0 + (normal - Vec3::Z).dot(direction) / (0.5 + 0.5 * direction.z)).max(0.0);
            let image = &level.texture(geometry.material(face).frames[0]).image;
            let [_, albedo @ ..] = image.texel_wrapped(texel.x as i32, texel.y as i32).to_be_bytes().map(f32::from);
            let [red, green, blue] =
                (Vec3::from(albedo) * light.min(Vec3::splat(2.0)) * factor).to_array().map(|part| part.round() as u8);
            wrong +=
                usize::from(difference(frame.pixels()[index as usize], u32::from_be_bytes([0, red, green, blue])) > 5);
            changed += usize::from((factor - 1.0).abs() > 0.2);
        }
        assert!(wrong < 4, "{wrong} pixels are wrong in round {round}");
    }
    assert!(changed > 300, "{changed}");
}

#[test]
fn a_highlight_lies_where_the_floor_mirrors_its_light_to_the_eye() {
    const SIZE: [u32; 2] = [640, 360];
    let flat = Texture::new("t_floor", image(32, 32, |_, _| 0xff00_0000), None, TextureOrigin::File);
    let level = room("t_wall").with_texture(flat.with_gloss(image(32, 32, |_, _| u32::MAX)));
    let level = lit(level.texture("t_wall", image(32, 32, |_, _| 0xff00_0000)));
    let mut dark = level.light().clone();
    dark.lightmaps.iter_mut().flatten().for_each(|lightmap| lightmap.luxels.fill(Default::default()));
    let mut renderer = Renderer::new(&level.with_light(dark).unwrap());
    let lamp = DVec3::new(60.0, 0.0, 60.0);
    for eye in [DVec3::new(-60.0, -50.0, 60.0), DVec3::new(-60.0, 60.0, 60.0)] {
        let mut scene = Scene::new(Camera::new(eye, Angles::new(0.0, 40.0)));
        scene.lights.push(DynamicLight::new(lamp, 4000.0, Vec3::splat(0.8)));
        let matte = draw(&mut renderer, &scene, &settings(|_| {}), SIZE);
        assert!(matte.pixels().iter().all(|&pixel| pixel == 0));
        let frame = draw(&mut renderer, &scene, &settings(|settings| settings.effects = Effects::ALL), SIZE);
        let (brightest, &pixel) = (0..).zip(frame.pixels()).max_by_key(|&(_, pixel)| pixel).unwrap();
        let ray = pixel_ray(&scene.camera, SIZE, brightest);
        let point = eye - ray * (eye.z / ray.z);
        assert!(point.distance(eye.midpoint(lamp).with_z(0.0)) < 10.0, "{point} from {eye}");
        assert!(pixel & 255 > 140, "{pixel:06x}");
    }
}

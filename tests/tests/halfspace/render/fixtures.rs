//! Levels, scenes and helpers for the renderer's tests. Textures and light are generated here, so that a picture
//! changes only when the renderer does.

use std::sync::{Arc, LazyLock};

use glam::{DAffine3, DMat3, DVec2, DVec3, UVec3, Vec2, Vec3};
use halfspace_engine::asset::{Image, Model, Texture, TextureOrigin};
use halfspace_engine::level::Level;
use halfspace_engine::level::parts::{
    BakedLighting, FaceId, LightGrid, LightProbe, LightStyle, Lightmap, Luxel, LuxelGrid,
};
use halfspace_engine::math::{Angles, Degrees, Random};
use halfspace_engine::render::*;
use halfspace_tests::maps::{Brush, Map};
use halfspace_tests::test_model;

pub(super) static RING: LazyLock<Arc<Model>> = LazyLock::new(|| Arc::new(test_model::ring()));
/// The style of a green lamp, which is switched, and of a red one, which strobes.
pub(super) const SWITCHED: LightStyle = 32;
const STROBE: LightStyle = 9;

pub(super) fn image(width: u32, height: u32, texel: impl Fn(u32, u32) -> u32) -> Image {
    Image::new(width, height, (0..width * height).map(|index| texel(index % width, index / width)).collect()).unwrap()
}

/// Tiles with a joint along two sides and a notch in one corner, so that a flipped or offset mapping shows.
fn tiles(side: u32, colour: u32) -> Image {
    image(side, side, |x, y| if x < 2 || y < 2 || (x < 12 && y < 6) { 0xff30_3038 } else { colour - x / 4 * 0x02_0202 })
}

fn textured(map: Map) -> Map {
    let clouds = |x: u32, y: u32| match (x < 64, (x % 32).abs_diff(16).pow(2) + (y % 32).abs_diff(16).pow(2) < 70) {
        (true, true) => 0xfff0_f0f0,
        (true, false) => 0xff00_0000,
        (false, _) => 0xff30_60c0 + (x / 8 + y / 8) % 2 * 0x10_1820,
    };
    let stripes = |a, b| image(48, 48, move |x, y| if (x / 8 + y / 8) % 2 == 0 { a } else { b });
    let glow = image(32, 32, |x, y| if x > 12 && y > 12 { 0xffff_e080 } else { 0xff00_0000 });
    map.texture("t_wall", tiles(48, 0xffb0_a898))
        .texture("t_floor", tiles(32, 0xff78_9098))
        .texture("t_crate", tiles(32, 0xffd0_9040))
        .texture("+0t_sign", tiles(32, 0xffe0_3030))
        .texture("+1t_sign", tiles(32, 0xff30_e030))
        .texture("+at_sign", tiles(32, 0xff40_60f0))
        .glowing_texture("t_lamp", tiles(32, 0xff40_4040), Some(glow))
        .texture("conveyor_t", tiles(32, 0xffe0_d040))
        .texture("{t_fence", image(16, 16, |x, y| if x < 4 || y < 4 { 0xffc0_5020 } else { 0x00ff_00ff }))
        .texture("glass_t", image(32, 32, |x, _| if x < 4 { 0xff20_2020 } else { 0x6040_e0a0 }))
        .texture("mirror_t", tiles(32, 0xff80_c0c0))
        .texture("camera_t", tiles(128, 0xff60_6060))
        .texture("*t_water", stripes(0xff20_60c0, 0xff50_a0e0))
        .texture("sky_t", image(128, 64, clouds))
}

/// The normal of [`rivets`] at a texel: a dome in each square of 16.
pub(super) fn rivet_normal(x: u32, y: u32) -> Vec3 {
    let offset = (Vec2::new((x % 16) as f32, (y % 16) as f32) - 7.5) / 6.0;
    if offset.length() < 0.8 { offset.extend((1.0 - offset.length_squared()).sqrt()) } else { Vec3::Z }
}

pub(super) fn rivets(side: u32) -> Image {
    image(side, side, |x, y| {
        let [u, v, out] = (rivet_normal(x, y) * 127.0 + 128.5).to_array().map(|part| part as u8);
        u32::from_be_bytes([255, u, v, out])
    })
}

/// Gives the walls rivets, and the floor rivets and gloss.
pub(super) fn with_relief(map: Map) -> Map {
    let texture = |name, side, colour| {
        Texture::new(name, tiles(side, colour), None, TextureOrigin::File).with_normal(rivets(side))
    };
    map.with_texture(texture("t_wall", 48, 0xffb0_a898))
        .with_texture(texture("t_floor", 32, 0xff78_9098).with_gloss(image(32, 32, |_, _| 0xffc0_c0c0)))
}

/// The six walls around a box.
fn shell(map: Map, min: [f64; 3], max: [f64; 3], ceiling: &str) -> Map {
    (0..6).fold(map, |map, side| {
        let axis = side / 2;
        let mut low = min.map(|at| at - 16.0);
        let mut high = max.map(|at| at + 16.0);
        if side % 2 == 0 {
            high[axis] = min[axis];
        } else {
            low[axis] = max[axis];
        }
        map.brush(Brush::block(low, high, ["t_wall", "t_wall", "t_wall", "t_wall", "t_floor", ceiling][side]))
    })
}

/// A room to be seen by [`scene`].
pub(super) fn room(ceiling: &str) -> Map {
    let start = textured(Map::new()).entity("info_player_start", &[("origin", "-100 0 24")], vec![]);
    shell(start, [-128.0, -128.0, 0.0], [128.0, 128.0, 128.0], ceiling)
}

pub(super) fn scene() -> Scene {
    Scene::new(Camera::new(DVec3::new(-110.0, -14.0, 56.0), Angles::new(6.0, 4.0)))
}

/// Compiles `map`, and replaces its baked light with that of `light_at`.
pub(super) fn lit(map: Map) -> Level {
    let level = map.compile();
    let lightmaps = level.geometry().faces.indices().map(|face| lightmap(&level, face)).collect();
    let mut grid =
        LightGrid { origin: DVec3::splat(-488.0), spacing: 64.0, size: UVec3::splat(16), probes: Vec::new() };
    for index in 0..16 * 16 * 16 {
        let light = light_at(grid.position(UVec3::new(index % 16, index / 16 % 16, index / 256)), 0);
        let sides =
            [0.6, 0.9, 0.5, 1.0, 1.2, 0.3].map(|share| (light * share * 128.0).to_array().map(|part| part as u8));
        grid.probes.push(LightProbe { index, style: 0, sides });
    }
    level.with_light(BakedLighting { lightmaps, grid }).unwrap()
}

fn light_at(point: DVec3, style: LightStyle) -> Vec3 {
    let glow = |x, y, radius: f64| (1.0 - point.distance(DVec3::new(x, y, 48.0)) / radius).max(0.0) as f32;
    match style {
        0 => Vec3::new(0.35, 0.4, 0.5) + Vec3::new(1.3, 1.0, 0.6) * glow(32.0, 0.0, 200.0),
        STROBE => Vec3::X * glow(112.0, -96.0, 96.0),
        _ => Vec3::Y * glow(112.0, 96.0, 96.0),
    }
}

/// Where the baked light at `point` comes from.
pub(super) fn direction_at(point: DVec3) -> Vec3 {
    (DVec3::new(32.0, 0.0, 48.0) - point).normalize().as_vec3() * 0.8
}

fn lightmap(level: &Level, face: FaceId) -> Option<Lightmap> {
    let geometry = level.geometry();
    let mapping = geometry.mappings[geometry.faces[face].mapping];
    let plane = geometry.planes[geometry.faces[face].plane];
    let texels: Vec<DVec2> = geometry.winding(face).iter().map(|&corner| mapping.texel(corner) / 16.0).collect();
    let low = texels.iter().copied().reduce(DVec2::min)?.floor();
    let size = (texels.iter().copied().reduce(DVec2::max)?.ceil() - low + 1.0).max(DVec2::splat(2.0)).as_uvec2();
    let to_point = DMat3::from_cols(mapping.axes[0], mapping.axes[1], plane.normal).transpose().inverse();
    let point = |index: u32| {
        let texel = (low + DVec2::new((index % size.x).into(), (index / size.x).into())) * 16.0;
        to_point * (texel - mapping.offset).extend(plane.distance)
    };
    let styles = vec![0, STROBE, SWITCHED];
    let layer = |&style: &LightStyle| (0..size.x * size.y).map(move |index| Luxel::new(light_at(point(index), style)));
    let grid = LuxelGrid { origin: low.as_ivec2() * 16, shift: [4; 2], size: [size.x as u16, size.y as u16] };
    let luxels = styles.iter().flat_map(layer).collect();
    let material = geometry.material(face);
    let direction =
        |index| (direction_at(point(index % (size.x * size.y))) * 127.0).round().to_array().map(|part| part as i8);
    let has_relief = level.texture(material.frames[0]).normal.is_some();
    let directions = (0..size.x * size.y * 3).filter(|_| has_relief).map(direction).collect();
    material.kind.is_lit().then_some(Lightmap { grid, styles, luxels, directions })
}

/// Half the width of [`MAZE`], and its height.
pub(super) const MAZE_SIZE: [f64; 2] = [384.0, 192.0];

/// Many cells: walls with doorways, boulders at odd angles, and one of every kind of surface.
pub(super) static MAZE: LazyLock<Level> = LazyLock::new(|| lit(maze()));

/// The same with relief and gloss, and asking for every effect.
pub(super) static RICH_MAZE: LazyLock<Level> = LazyLock::new(|| lit(with_relief(maze()).world_key("_effects", "all")));

fn maze() -> Map {
    let [half, height] = MAZE_SIZE;
    let mut random = Random::new(6);
    let mut map = shell(textured(Map::new()), [-half, -half, 0.0], [half, half, height], "sky_t");
    for at in [-128.0, 128.0] {
        for (from, to) in [(-half, -288.0), (-224.0, -32.0), (32.0, 224.0), (288.0, half)] {
            map = map.brush(Brush::block([at, from, 0.0], [at + 16.0, to, height], "t_wall"));
            map = map.brush(Brush::block([from, at, 0.0], [to, at + 16.0, height], "t_wall"));
        }
    }
    for index in 0..14 {
        let mut between = |low, high| random.between(low..high);
        let place = DVec3::new(between(-330.0, 330.0), between(-330.0, 330.0), between(0.0, 150.0));
        let axis = DVec3::new(between(-1.0, 1.0), between(-1.0, 1.0), 0.3).normalize();
        let placement = DAffine3::from_translation(place) * DAffine3::from_axis_angle(axis, between(0.0, 3.0));
        let boulder = Brush::block([-30.0, -17.0, -11.0], [30.0, 17.0, 11.0], "t_crate").transformed(placement);
        map = if index % 2 == 0 { map.brush(boulder) } else { map.entity("func_detail", &[], vec![boulder]) };
    }
    map.world_key("wateralpha", "0.6")
        .world_key("fog", "0.08 0.4 0.4 0.5")
        .brush(Brush::block([144.0, 144.0, 0.0], [half, half, 50.0], "*t_water"))
        .brush(Brush::block([-122.0, -32.0, 0.0], [-118.0, 32.0, 100.0], "{t_fence"))
        .brush(Brush::block([-32.0, 134.0, 0.0], [32.0, 138.0, 100.0], "glass_t"))
        .brush(Brush::block([376.0, -80.0, 16.0], [half, 80.0, 140.0], "mirror_t"))
        .brush(Brush::block([-64.0, -half, 16.0], [64.0, -376.0, 144.0], "camera_t"))
        .entity("info_camera", &[("origin", "-300 250 100"), ("angle", "0")], vec![])
        .entity("func_door", &[], vec![Brush::block([131.0, -30.0, 1.0], [141.0, 30.0, 90.0], "t_crate")])
        .entity("info_player_start", &[("origin", "0 0 170")], vec![])
}

/// A two-frame strip: a soft disc, then a soft square.
pub(super) fn puff() -> Arc<Image> {
    Arc::new(image(32, 16, |x, y| {
        let across = (x % 16 * 2).abs_diff(15);
        let down = (y * 2).abs_diff(15);
        let distance = if x < 16 { (across * across + down * down).isqrt() } else { across.max(down) };
        (15u32.saturating_sub(distance) * 40).min(255) << 24 | if y < 8 { 0xff_ffff } else { 0xff_b060 }
    }))
}

/// A scene for [`MAZE`] with movers, models, sprites, decals, particles, dynamic lights and a weapon.
pub(super) fn crowded_scene() -> Scene {
    let mut scene = Scene::default();
    let mut random = Random::new(2);
    let mut place =
        || DVec3::new(random.between(-370.0..370.0), random.between(-370.0..370.0), random.between(20.0..120.0));
    scene.time = 3.7;
    scene.add_movers_as_built(&MAZE);
    for _ in 0..12 {
        let mut actor = Actor::new(RING.clone(), place(), Angles::new(place().x, 10.0));
        actor.shadow = 24.0;
        scene.actors.push(actor);
        scene.sprites.push(Sprite::new(puff(), place(), 40.0));
        scene.marks.push(Mark::new(place().with_z(0.0), DVec3::Z, 12.0));
    }
    scene.particles.extend((0..300).map(|_| Particle::new(place(), 3.0, 0xa0ff_c040)));
    scene.lights.extend((0..3).map(|_| DynamicLight::new(place(), 200.0, Vec3::new(0.9, 0.3, 0.1))));
    scene.weapon = Some(Actor::new(RING.clone(), DVec3::new(70.0, -40.0, -40.0), Angles::default()));
    scene
}

/// [`crowded_scene`] for [`RICH_MAZE`], with shadows, cones, shafts and rims.
pub(super) fn rich_scene() -> Scene {
    let mut scene = crowded_scene();
    scene.exposure = 0.4;
    for (index, actor) in scene.actors.iter_mut().enumerate() {
        actor.animation = RING.animation("spin");
        actor.rim = Vec3::X * (index % 2) as f32;
    }
    for (index, [x, y]) in
        [[0.0, 0.0], [-250.0, 10.0], [250.0, 0.0], [10.0, 250.0], [-250.0, -250.0]].into_iter().enumerate()
    {
        let mut light = shadowed_light(DVec3::new(x, y, 110.0), 350.0);
        light.spotlight =
            (index % 2 == 1).then(|| Spotlight::new(DVec3::new(1.0, 0.2, -1.0), Degrees(index as f64 * 20.0 + 70.0)));
        light.shafts = (index % 3) as f32;
        scene.lights.push(light);
    }
    scene
}

pub(super) fn shadowed_light(position: DVec3, radius: f32) -> DynamicLight {
    let mut light = DynamicLight::new(position, radius, Vec3::new(1.6, 1.4, 1.0));
    light.casts_shadows = true;
    light
}

/// The ray through the centre of the pixel at `index`, to a depth of about a thousand units.
pub(super) fn pixel_ray(camera: &Camera, [width, height]: [u32; 2], index: u32) -> DVec3 {
    let focal = f64::from(width) / 2.0 / libm::tan(camera.field_of_view.0.to_radians() / 2.0);
    let [x, y] =
        [(index % width, width), (index / width, height)].map(|(at, side)| f64::from(at) + 0.5 - f64::from(side) / 2.0);
    (camera.angles.forward() * focal + camera.angles.right() * x - camera.angles.up() * y) * (1000.0 / focal)
}

/// A camera somewhere in the open space of [`MAZE`], placed by `place` from a random point.
pub(super) fn random_camera(random: &mut Random, place: impl Fn(DVec3, &mut Random) -> DVec3) -> Camera {
    loop {
        let [half, height] = MAZE_SIZE;
        let point = DVec3::new(random.between(-half..half), random.between(-half..half), random.between(0.0..height));
        let eye = place(point, random);
        let around = [-1.0, 1.0].into_iter().flat_map(|sign| DVec3::AXES.map(|axis| eye + axis * sign * 0.002));
        if around.into_iter().all(|point| !halfspace_engine::collision::contents(&MAZE, point).is_solid()) {
            // Half the views are axis-aligned, so that edges run along scan lines and through pixel centres.
            let angles = match random.below(2) {
                0 => Angles::new(random.below(8) as f64 * 45.0, [0.0, 0.0, 90.0, -90.0][random.below(4)]),
                _ => Angles::new(random.between(0.0..360.0), random.between(-60.0..60.0)),
            };
            return Camera::new(eye, angles);
        }
    }
}

pub(super) fn settings(change: impl FnOnce(&mut Settings)) -> Settings {
    let mut settings = Settings::default();
    settings.threads = 1;
    change(&mut settings);
    settings
}

pub(super) fn draw(
    renderer: &mut Renderer,
    scene: &Scene,
    settings: &Settings,
    [width, height]: [u32; 2],
) -> Framebuffer {
    let mut frame = Framebuffer::new(width, height);
    frame.pixels_mut().fill(u32::MAX);
    renderer.draw(scene, settings, &mut frame);
    frame
}

/// The most that two colours differ by in one channel.
pub(super) fn difference(a: u32, b: u32) -> u8 {
    a.to_le_bytes().into_iter().zip(b.to_le_bytes()).map(|(a, b)| a.abs_diff(b)).max().unwrap()
}

/// How many pixels differ by more than `allowed` in some channel.
pub(super) fn differing(a: &Framebuffer, b: &Framebuffer, allowed: u8) -> usize {
    a.pixels().iter().zip(b.pixels()).filter(|&(&a, &b)| difference(a, b) > allowed).count()
}

//! Models from meshes, posing and attachments, and debug lines.

use std::sync::Arc;

use halfspace_engine::asset::{Image, Model, TriangleMesh};
use halfspace_engine::level::Level;
use halfspace_engine::math::{Angles, DVec3, Degrees, Quat, Vec2, Vec3};
use halfspace_engine::render::{Actor, Camera, Framebuffer, Line, Renderer, Scene, Settings};

use crate::maps::{block, room};

const RED: u32 = 0xffff_0000;

/// A triangle that faces -x.
fn triangle() -> TriangleMesh {
    let positions = vec![Vec3::new(0.0, 40.0, -20.0), Vec3::new(0.0, -40.0, -20.0), Vec3::Z * 40.0];
    TriangleMesh::new(positions, vec![[0, 1, 2]])
}

fn model(mesh: &TriangleMesh) -> Result<Arc<Model>, String> {
    Model::from_mesh(mesh, &Image::new(1, 1, vec![RED]).unwrap()).map(Arc::new).map_err(|error| error.to_string())
}

/// What an eye at a height of 64 sees along x.
fn picture(level: &Level, fill: impl FnOnce(&mut Scene)) -> Framebuffer {
    let mut scene = Scene::new(Camera::new(DVec3::Z * 64.0, Angles::default()));
    fill(&mut scene);
    let mut frame = Framebuffer::new(100, 100);
    Renderer::new(level).draw(&scene, &Settings::default(), &mut frame);
    frame
}

fn count_red(frame: &Framebuffer) -> usize {
    frame.pixels().iter().filter(|&&pixel| pixel >> 16 > 0xe0 && pixel & 0xf0f0 == 0).count()
}

#[test]
fn a_mesh_is_drawn_from_its_front_and_from_behind_only_if_it_is_two_sided() {
    let drawn = |mesh: &TriangleMesh, yaw| {
        let actor = Actor::new(model(mesh).unwrap(), DVec3::new(100.0, 0.0, 64.0), Angles::new(yaw, 0.0));
        count_red(&picture(&Level::empty(), |scene| scene.actors.push(actor)))
    };
    let mut mesh = triangle();
    assert_eq!([drawn(&mesh, 0.0), drawn(&mesh, 180.0)], [600, 0]);
    mesh.is_two_sided = true;
    mesh.normals = vec![Vec3::NEG_X; 3];
    assert_eq!([drawn(&mesh, 0.0), drawn(&mesh, 180.0)], [600, 600]);
}

#[test]
fn a_bad_mesh_gets_an_error_that_names_the_fault() {
    let error = |spoil: fn(&mut TriangleMesh)| {
        let mut mesh = triangle();
        spoil(&mut mesh);
        model(&mesh).unwrap_err()
    };
    assert_eq!(error(|mesh| mesh.triangles[0][1] = 3), "triangle 0 uses vertex 3, but the mesh has 3 positions");
    assert_eq!(error(|mesh| mesh.uvs.push(Vec2::ZERO)), "the mesh has 3 positions, but 1 uvs");
    assert!(error(|mesh| mesh.triangles.clear()).starts_with("the number of triangles"));
    assert!(error(|mesh| mesh.positions[2].y = f32::NAN).starts_with("vertex 2: its position"));
    assert!(error(|mesh| mesh.normals = vec![Vec3::ZERO; 3]).starts_with("vertex 0: its normal"));
    assert!(error(|mesh| mesh.uvs = vec![Vec2::INFINITY; 3]).starts_with("vertex 0: a texture coordinate"));
    assert!(error(|mesh| mesh.colours = vec![Vec3::NEG_ONE; 3]).starts_with("vertex 0: a colour"));
}

#[test]
fn an_attachment_takes_the_place_and_the_axes_of_an_animated_and_rotated_part() {
    let hound = Arc::new(Model::decode(halfspace_assets::file("models/machines/rusher.glb").unwrap()).unwrap());
    let head = hound.part("head").unwrap();
    let mut parent = Actor::new(hound.clone(), DVec3::new(10.0, 20.0, 30.0), Angles::new(70.0, -20.0));
    parent.roll = Degrees(35.0);
    let at_rest = parent.part_transform(head).unwrap();
    parent.animation = hound.animation("strike");
    parent.seconds = 0.1;
    let animated = parent.part_transform(head).unwrap();
    assert!(!animated.abs_diff_eq(at_rest, 0.01));
    parent.part_rotations.push((head, Quat::from_rotation_z(std::f32::consts::FRAC_PI_2)));
    let rotated = parent.part_transform(head).unwrap();
    assert!(rotated.matrix3.x_axis.abs_diff_eq(animated.matrix3.y_axis, 1e-5));

    let mut child = Actor::new(model(&triangle()).unwrap(), DVec3::ZERO, Angles::default());
    child.attach_to(&parent, head, DVec3::ZERO).unwrap();
    assert!(child.part_transform(0).unwrap().abs_diff_eq(rotated, 1e-5));

    assert!(child.attach_to(&parent, hound.part_count(), DVec3::ZERO).is_err());
    parent.part_rotations.push((hound.part_count(), Quat::IDENTITY));
    assert!(child.attach_to(&parent, head, DVec3::ZERO).is_err());
    assert_eq!(picture(&Level::empty(), |scene| scene.actors.push(parent)), picture(&Level::empty(), |_| ()));
}

#[test]
fn a_line_is_hidden_by_a_wall_unless_it_is_not_depth_tested() {
    let level = room(&block([100, 0, 0], [116, 512, 768]), "");
    let drawn = |line| count_red(&picture(&level, |scene| scene.lines.push(line)));
    let mut line = Line::new(DVec3::new(200.0, -80.0, 64.0), DVec3::new(200.0, 80.0, 64.0), RED);
    line.width = 2.0;
    assert_eq!(drawn(line), 40);
    line.is_depth_tested = false;
    assert_eq!(drawn(line), 80);
}

#[test]
fn a_line_that_starts_behind_the_eye_is_hidden_from_where_it_enters_the_floor() {
    let level = room("", "");
    let mut line = Line::new(DVec3::new(-100.0, 0.0, 60.0), DVec3::new(500.0, 0.0, -60.0), RED);
    line.width = 2.0;
    // It leaves the frame 50 rows below the middle, and meets the floor at x = 200, which is 16 rows below.
    assert_eq!(count_red(&picture(&level, |scene| scene.lines.push(line))), 2 * 34);
}

#[test]
fn a_line_with_bad_numbers_is_left_out() {
    let good = Line::new(DVec3::new(200.0, -80.0, 64.0), DVec3::new(200.0, 80.0, 64.0), RED);
    let mut lines = [good; 5];
    lines[0].from = DVec3::NAN;
    lines[1].to = DVec3::INFINITY;
    lines[2].width = f32::NAN;
    lines[3].width = 1e30;
    lines[4].to = good.from;
    assert_eq!(count_red(&picture(&Level::empty(), |scene| scene.lines.extend(lines))), 0);
}

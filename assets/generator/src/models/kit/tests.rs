//! Holds the kit against geometry that can be worked out by hand, reading what it writes with the engine.

use glam::{Affine3A, UVec2};
use halfspace_engine::asset::Model;

use super::occlusion::Occlusion;
use super::*;

fn triangles(shape: Shape) -> Vec<[DVec3; 3]> {
    let model = Model::decode(&Rig::new(1.0, ORIGIN, [shape]).glb()).unwrap();
    model.triangles(&[Affine3A::IDENTITY]).map(|corners| corners.map(DVec3::from)).collect()
}

fn cube(side: f64) -> Shape {
    bar(Z * -side / 2.0, Z * side / 2.0, [side; 2], [side; 2], CAST)
}

/// Volume by the divergence theorem comes out right only for a closed surface that faces outward.
#[test]
fn forms_are_closed_and_face_outward_even_when_mirrored() {
    let ell = [[0., 0.], [4., 0.], [4., 1.], [1., 1.], [1., 4.], [0., 4.]];
    let pipe = [[0., 2.], [3., 2.], [3., 1.], [0., 1.], [0., 2.]];
    for (shape, expected) in [
        (cube(2.0), 8.0),
        (spike(ORIGIN, v(1, 2, 2), 2.0, CAST), 8.0),
        (blade(0.0, 2.0, &ell, CAST), 14.0),
        (lathe(ORIGIN, -Y, 4, &pipe, CAST), 18.0),
        (hull(ORIGIN, -Z, &[[0., 10., 10., 0.], [1., 10., 10., 3.]], CAST), 100.0 - 2.0 * 2.7 * 2.7),
    ] {
        for shape in [shape.clone(), shape.mirrored()] {
            let volume: f64 = triangles(shape.moved(v(5, 6, 7))).iter().map(|[a, b, c]| a.dot(b.cross(*c)) / 6.0).sum();
            assert!((volume - expected).abs() < 1e-3, "{volume} is not {expected}");
        }
    }
}

#[test]
fn only_buried_faces_are_left_out() {
    assert_eq!(triangles(cube(4.0) + cube(2.0)).len(), 12);
    assert_eq!(triangles(cube(4.0) + cube(2.0).moved(X * 2.0)).len(), 22);
    assert_eq!(triangles(cube(2.0).row(X * 2.0, 2)).len(), 20);
}

#[test]
fn charts_hold_their_faces_and_never_overlap() {
    let rig = Rig::new(3.0, ORIGIN, [ball(ORIGIN, 9.0, CAST), limb(X * 20.0, v(30, 9, 40), [5., 8.], CAST)]);
    let pieces = rig.pieces();
    let (charts, size) = atlas::pack(pieces.iter().map(|piece| piece.face), 3.0);
    let mut taken = vec![false; size.element_product() as usize];
    for (piece, chart) in pieces.iter().zip(&charts) {
        let (low, high) = (chart.start - atlas::GUTTER, chart.start + chart.size + atlas::GUTTER);
        assert!(high.cmple(size).all());
        for texel in (low.y..high.y).flat_map(|y| (low.x..high.x).map(move |x| UVec2::new(x, y))) {
            assert!(!std::mem::replace(&mut taken[(texel.y * size.x + texel.x) as usize], true));
        }
        for place in piece.face.corners.iter().map(|corner| chart.place(corner.position)) {
            assert!(place.cmpgt(low.as_dvec2() + 0.99).all() && place.cmplt(high.as_dvec2() - 0.99).all());
        }
    }
}

#[test]
fn a_roof_shades_what_is_under_it() {
    let roofed = Occlusion::of(&triangles(cube(20.0) + cube(20.0).moved(Z * 22.0)));
    assert!(roofed.openness(Z * 10.0, Z) < 0.1);
    assert_eq!(roofed.openness(Z * 32.0, Z), 1.0);
}

#[test]
fn feet_go_where_a_pose_puts_them_whatever_the_body_does() {
    let mut rig = Rig::new(1.0, Z * 20.0, [cube(2.0)]);
    rig.legs("foot", [v(0, 4, 20), v(6, 5, 10), v(0, 5, 0)], [Shape::NONE; 3]);
    let lunge = pose().shift("body", v(2, 1, -6)).pitch("body", 30).yaw("body", 20).shift("foot", v(4, 1, 2));
    rig.act("lunge", &pose(), &[(1.0, &lunge)]);
    let (model, mut matrices) = (Model::decode(&rig.glb()).unwrap(), [Affine3A::IDENTITY; 7]);
    model.pose(model.animation("lunge"), 1.0, &mut matrices);
    for (foot, place) in [("foot_left", v(4, 6, 2)), ("foot_right", v(4, -6, 2))] {
        let level_there = Affine3A::from_translation(place.as_vec3());
        assert!(matrices[model.part(foot).unwrap()].abs_diff_eq(level_there, 1e-3), "{foot}");
    }
}

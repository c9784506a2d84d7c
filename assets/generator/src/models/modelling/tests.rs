//! Checks the modelling operations against geometry with known answers, by decoding their output with the engine.

use glam::{Affine3A, DVec3, UVec2};
use halfspace_engine::asset::Model;

use super::occlusion::AmbientOcclusion;
use super::*;

fn triangles(mesh: Mesh) -> Vec<[DVec3; 3]> {
    let model = Model::decode(&Rig::new(1.0, ORIGIN, [mesh]).to_glb()).unwrap();
    model.triangles(&model.posed(None, 0.0)).into_iter().map(|vertices| vertices.map(DVec3::from)).collect()
}

fn cube(side: f64) -> Mesh {
    bar(Z * -side / 2.0, Z * side / 2.0, [side; 2], [side; 2], CAST)
}

/// Volume by the divergence theorem comes out right only for a closed surface that faces outward.
#[test]
fn primitives_are_closed_and_face_outward_even_when_mirrored() {
    let ell = [[0., 0.], [4., 0.], [4., 1.], [1., 1.], [1., 4.], [0., 4.]];
    let pipe = [[0., 2.], [3., 2.], [3., 1.], [0., 1.], [0., 2.]];
    for (mesh, expected) in [
        (cube(2.0), 8.0),
        (spike(ORIGIN, v(1, 2, 2), 2.0, CAST), 8.0),
        (blade(0.0, 2.0, &ell, CAST), 14.0),
        (lathe(ORIGIN, -Y, 4, &pipe, CAST), 18.0),
        (hull(ORIGIN, -Z, &[[0., 10., 10., 0.], [1., 10., 10., 3.]], CAST), 100.0 - 2.0 * 2.7 * 2.7),
    ] {
        for mesh in [mesh.clone(), mesh.mirrored()] {
            let volume: f64 =
                triangles(mesh.translated(v(5, 6, 7))).iter().map(|[a, b, c]| a.dot(b.cross(*c)) / 6.0).sum();
            assert!((volume - expected).abs() < 1e-3, "{volume} is not {expected}");
        }
    }
}

#[test]
fn only_enclosed_faces_are_culled() {
    assert_eq!(triangles(cube(4.0) + cube(2.0)).len(), 12);
    assert_eq!(triangles(cube(4.0) + cube(2.0).translated(X * 2.0)).len(), 22);
    assert_eq!(triangles(cube(2.0).linear_array(X * 2.0, 2)).len(), 20);
}

#[test]
fn charts_hold_their_faces_and_never_overlap() {
    let rig = Rig::new(3.0, ORIGIN, [ball(ORIGIN, 9.0, CAST), limb(X * 20.0, v(30, 9, 40), [5., 8.], CAST)]);
    let visible_faces = rig.visible_faces();
    let (charts, size) = atlas::pack(visible_faces.iter().map(|visible| visible.face), 3.0);
    let mut taken = vec![false; size.element_product() as usize];
    for (visible, chart) in visible_faces.iter().zip(&charts) {
        let low = chart.start - atlas::GUTTER;
        let high = chart.start + chart.size + atlas::GUTTER;
        assert!(high.cmple(size).all());
        for texel in (low.y..high.y).flat_map(|y| (low.x..high.x).map(move |x| UVec2::new(x, y))) {
            assert!(!std::mem::replace(&mut taken[(texel.y * size.x + texel.x) as usize], true));
        }
        for place in visible.face.vertices.iter().map(|vertex| chart.texel_coords(vertex.position)) {
            assert!(place.cmpgt(low.as_dvec2() + 0.99).all());
            assert!(place.cmplt(high.as_dvec2() - 0.99).all());
        }
    }
}

#[test]
fn a_roof_occludes_the_face_under_it() {
    let roofed = AmbientOcclusion::of(&triangles(cube(20.0) + cube(20.0).translated(Z * 22.0)));
    assert!(roofed.visibility(Z * 10.0, Z) < 0.1);
    assert_eq!(roofed.visibility(Z * 32.0, Z), 1.0);
}

#[test]
fn leg_ik_reaches_the_foot_targets_in_any_body_pose() {
    let mut rig = Rig::new(1.0, Z * 20.0, [cube(2.0)]);
    rig.legs("foot", [v(0, 4, 20), v(6, 5, 10), v(0, 5, 0)], [Mesh::NONE; 3]);
    let lunge = pose().translate("body", v(2, 1, -6)).pitch("body", 30).yaw("body", 20).translate("foot", v(4, 1, 2));
    rig.keyframes("lunge", &pose(), &[(1.0, &lunge)]);
    let model = Model::decode(&rig.to_glb()).unwrap();
    let posed = model.posed(model.animation("lunge"), 1.0);
    for (foot, place) in [("foot_left", v(4, 6, 2)), ("foot_right", v(4, -6, 2))] {
        let level_there = Affine3A::from_translation(place.as_vec3());
        assert!(posed.parts()[model.part(foot).unwrap()].abs_diff_eq(level_there, 1e-3), "{foot}");
    }
}

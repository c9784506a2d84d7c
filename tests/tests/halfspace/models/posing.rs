//! Skinning, morph targets, splines and cross-fades, against positions that are worked out on paper.

use std::f32::consts::{FRAC_1_SQRT_2, FRAC_PI_2};

use glam::{Mat4, Quat, Vec3};
use halfspace_engine::asset::{CrossFade, Model, ModelPose};
use halfspace_tests::glb::Glb;
use halfspace_tests::test_model::{Tentacle, tentacle};
use serde_json::{Value, json};

#[track_caller]
fn assert_near(found: Vec3, expected: [f32; 3]) {
    assert!(found.abs_diff_eq(expected.into(), 1e-3), "{found} is not {expected:?}");
}

/// A triangle whose corners are all 2 metres up. They follow the hip, the knee a metre above it, and half of each.
/// The mesh's own node is far away, which glTF says to ignore. The clip `kick` turns the knee a quarter to the front.
fn leg(change: impl FnOnce(&mut Glb, &mut Value)) -> Result<Model, String> {
    let mut glb = Glb::default();
    let kick = [Quat::IDENTITY, Quat::from_rotation_x(FRAC_PI_2)].map(Into::<[f32; 4]>::into);
    let binds = [Mat4::IDENTITY, Mat4::from_translation(Vec3::NEG_Y)].map(|matrix| matrix.to_cols_array());
    let mut document = json!({
        "nodes": [
            {"name": "hip", "children": [1, 2]},
            {"name": "knee", "translation": [0, 1, 0]},
            {"mesh": 0, "skin": 0, "translation": [50, 0, 0]},
        ],
        "skins": [{"joints": [0, 1], "inverseBindMatrices": glb.floats(&binds)}],
        "meshes": [{"primitives": [{"attributes": {
            "POSITION": glb.floats(&[[0.0, 2.0, 0.0]; 3]),
            "JOINTS_0": glb.shorts(&[[0, 1, 0, 0]; 3]),
            "WEIGHTS_0": glb.floats(&[[1.0, 0.0, 0.0, 0.0], [0.0, 1.0, 0.0, 0.0], [3.0, 3.0, 0.0, 0.0]]),
        }}]}],
        "animations": [{
            "name": "kick",
            "samplers": [{"input": glb.floats(&[[0.0], [1.0]]), "output": glb.floats(&kick)}],
            "channels": [{"sampler": 0, "target": {"node": 1, "path": "rotation"}}],
        }],
    });
    change(&mut glb, &mut document);
    Model::decode(&glb.finish(document)).map_err(|cause| cause.to_string())
}

fn corners(model: &Model, seconds: f32) -> [Vec3; 3] {
    model.triangles(&model.posed(model.animation("kick"), seconds))[0]
}

/// Makes `kick` animate `path` of `node` instead.
fn retarget(document: &mut Value, node: usize, path: &str, output: usize) {
    document["animations"][0]["samplers"][0]["output"] = json!(output);
    document["animations"][0]["channels"][0]["target"] = json!({"node": node, "path": path});
}

#[test]
fn a_vertex_follows_its_joints_by_their_normalised_weights() {
    let [hip, knee, both] = corners(&leg(|_, _| {}).unwrap(), 1.0);
    assert_near(hip, [0.0, 0.0, 64.0]);
    assert_near(knee, [32.0, 0.0, 32.0]);
    assert_near(both, [16.0, 0.0, 48.0]);
}

#[test]
fn a_second_set_of_weights_counts() {
    let model = leg(|glb, document| {
        let attributes = &mut document["meshes"][0]["primitives"][0]["attributes"];
        attributes["JOINTS_1"] = json!(glb.shorts(&[[1, 0, 0, 0]; 3]));
        attributes["WEIGHTS_1"] = json!(glb.floats(&[[3.0, 0.0, 0.0, 0.0]; 3]));
    });
    assert_near(corners(&model.unwrap(), 1.0)[0], [24.0, 0.0, 40.0]);
}

#[test]
fn a_sparse_morph_target_moves_its_vertices_before_the_joints_do() {
    let model = leg(|glb, document| {
        let target = glb.floats(&[[0.0, 1.0, 0.0]]);
        let values = glb.accessors[target]["bufferView"].clone();
        let indices = json!({"bufferView": glb.view([1]), "componentType": 5121});
        let sparse = json!({"count": 1, "indices": indices, "values": {"bufferView": values}});
        glb.accessors[target] = json!({"componentType": 5126, "type": "VEC3", "count": 3, "sparse": sparse});
        document["meshes"][0]["primitives"][0]["targets"] = json!([{"POSITION": target}]);
        document["meshes"][0]["weights"] = json!([0.5]);
    });
    let [hip, knee, _] = corners(&model.unwrap(), 1.0);
    assert_near(hip, [0.0, 0.0, 64.0]);
    assert_near(knee, [48.0, 0.0, 32.0]);
}

#[test]
fn a_clip_weighs_each_morph_target() {
    let model = leg(|glb, document| {
        let targets = [[1.0, 0.0, 0.0], [0.0, 0.0, 1.0]].map(|shift| json!({"POSITION": glb.floats(&[shift; 3])}));
        document["meshes"][0]["primitives"][0]["targets"] = json!(targets);
        retarget(document, 2, "weights", glb.floats(&[[0.0], [1.0], [1.0], [0.0]]));
    });
    assert_near(corners(&model.unwrap(), 0.25)[0], [24.0, 8.0, 64.0]);
}

#[test]
fn a_spline_follows_its_tangents() {
    let model = leg(|glb, document| {
        let keys = [[0.0; 3], [0.0; 3], [4.0, 0.0, 0.0], [0.0; 3], [0.0; 3], [0.0; 3]];
        retarget(document, 0, "translation", glb.floats(&keys));
        document["animations"][0]["samplers"][0]["interpolation"] = json!("CUBICSPLINE");
    });
    // Halfway, the Hermite basis gives the first tangent an eighth.
    assert_near(corners(&model.unwrap(), 0.5)[0], [0.0, 16.0, 64.0]);
}

#[test]
fn a_cross_fade_blends_rotations_and_not_positions() {
    let model = leg(|_, _| {}).unwrap();
    let mut pose = ModelPose::default();
    model.pose(None, 0.0, Some(CrossFade::new(model.animation("kick"), 1.0, 0.5)), &mut pose);
    assert_near(model.triangles(&pose)[0][1], [32.0 * FRAC_1_SQRT_2, 0.0, 32.0 + 32.0 * FRAC_1_SQRT_2]);
}

#[test]
fn a_walk_that_travels_can_play_in_place() {
    let model = leg(|glb, document| retarget(document, 0, "translation", glb.floats(&[[0.0; 3], [0.0, 0.0, 2.0]])));
    let model = model.unwrap();
    assert_near(corners(&model, 0.5)[0], [32.0, 0.0, 64.0]);
    let in_place = model.without_root_motion(model.animation("kick").unwrap()).unwrap();
    assert_near(corners(&in_place, 0.5)[0], [0.0, 0.0, 64.0]);
}

#[test]
fn the_bounds_hold_every_pose_and_every_blend_of_two() {
    let model = Model::decode(&tentacle(Tentacle::SMALL)).unwrap();
    let moments = model.animations().flat_map(|(clip, _)| (0..=10).map(move |step| (Some(clip), step as f32 / 10.0)));
    let mut pose = ModelPose::default();
    for (clip, seconds) in moments.clone() {
        for (other, other_seconds) in moments.clone() {
            model.pose(clip, seconds, Some(CrossFade::new(other, other_seconds, 0.4)), &mut pose);
            for corner in model.triangles(&pose).into_flattened() {
                assert!(model.bounds().contains(corner.into()), "{corner} at {seconds} and {other_seconds}");
            }
        }
    }
}

#[test]
fn hundreds_of_clips_load() {
    let model = leg(|_, document| document["animations"] = json!(vec![document["animations"][0].clone(); 900]));
    assert_eq!(model.unwrap().animation_names().count(), 900);
}

#[test]
fn strips_and_fans_become_triangles_that_face_one_way() {
    let square = [[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [1.0, 1.0, 0.0]];
    for (mode, order) in [(5, [[0], [1], [2], [3]]), (6, [[0], [1], [3], [2]])] {
        let model = leg(|glb, document| {
            let attributes = json!({"POSITION": glb.floats(&square)});
            let primitive = json!({"attributes": attributes, "indices": glb.shorts(&order), "mode": mode});
            document["meshes"][0]["primitives"] = json!([primitive]);
        });
        let model = model.unwrap();
        let triangles = model.triangles(&model.posed(None, 0.0));
        let normals: Vec<Vec3> = triangles.iter().map(|&[a, b, c]| (b - a).cross(c - a).normalize()).collect();
        assert_eq!(normals, [Vec3::X; 2], "mode {mode}");
    }
}

#[test]
fn a_broken_skin_and_a_compressed_file_are_refused_by_name() {
    for (key, value, expected) in [
        ("skins", json!([{"joints": [0]}]), "mesh 0: has a vertex whose joint is not in its skin"),
        ("skins", json!([{"joints": [0, 9]}]), "skin 0: its joint, node 9, is not in the scene"),
        ("extensionsRequired", json!(["KHR_draco_mesh_compression"]), "uses Draco mesh compression"),
        ("extensionsRequired", json!(["EXT_meshopt_compression"]), "uses meshopt compression"),
        ("extensionsRequired", json!(["KHR_texture_basisu"]), "uses KTX2"),
        ("extensionsRequired", json!(["ACME_sparkle"]), "needs the extension ACME_sparkle"),
    ] {
        let error = leg(|_, document| document[key] = value).unwrap_err();
        assert!(error.contains(expected), "{error}");
    }
}

//! Reads a two-part model that is spelled out here, whole and then damaged.

use std::f32::consts::FRAC_1_SQRT_2;
use std::io::Cursor;

use glam::Vec2;
use gltf::json::{Value, deserialize};

use super::*;

/// A base one metre up, and an arm one metre in front of it that swings a quarter turn to the left.
const ARM: &str = r#"{
    "asset": {"version": "2.0"},
    "scenes": [{"nodes": [1]}],
    "nodes": [
        {"name": "arm", "mesh": 0, "translation": [0, 0, 1]},
        {"name": "base", "children": [0], "translation": [0, 1, 0]}
    ],
    "meshes": [{"primitives": [{"attributes": {"POSITION": 0, "NORMAL": 0}, "indices": 1, "material": 0}]}],
    "materials": [{
        "pbrMetallicRoughness": {"baseColorTexture": {"index": 0}},
        "emissiveFactor": [0, 0, 0]
    }],
    "textures": [{"source": 0}],
    "images": [{"bufferView": 1, "mimeType": "image/png"}],
    "animations": [{
        "name": "swing",
        "channels": [{"sampler": 0, "target": {"node": 0, "path": "rotation"}}],
        "samplers": [{"input": 2, "output": 3, "interpolation": "LINEAR"}]
    }],
    "accessors": [
        {"bufferView": 0, "componentType": 5126, "count": 3, "type": "VEC3"},
        {"bufferView": 0, "byteOffset": 76, "componentType": 5121, "count": 3, "type": "SCALAR"},
        {"bufferView": 0, "byteOffset": 36, "componentType": 5126, "count": 2, "type": "SCALAR"},
        {"bufferView": 0, "byteOffset": 44, "componentType": 5126, "count": 2, "type": "VEC4"}
    ],
    "bufferViews": [{"buffer": 0, "byteLength": 80}, {"buffer": 0, "byteOffset": 80, "byteLength": 120}],
    "buffers": [{"byteLength": 200}]
}"#;

fn glb(json: &str) -> Vec<u8> {
    let positions = [0.0, 0.0, 1.0, 1.0, 0.0, 0.0, 0.0, 1.0, 0.0];
    let times = [0.0, 2.0];
    let turns = [0.0, 0.0, 0.0, 1.0, 0.0, FRAC_1_SQRT_2, 0.0, FRAC_1_SQRT_2];
    let mut binary: Vec<u8> = positions.into_iter().chain(times).chain(turns).flat_map(f32::to_le_bytes).collect();
    binary.extend([0, 1, 2, 0]);
    let mut png = Cursor::new(Vec::new());
    image::RgbImage::from_pixel(1, 1, image::Rgb([200, 100, 50])).write_to(&mut png, image::ImageFormat::Png).unwrap();
    binary.extend(png.into_inner());
    binary.resize(200, 0);
    let header = gltf::binary::Header { magic: *b"glTF", version: 2, length: 0 };
    gltf::Glb { header, json: json.as_bytes().into(), bin: Some(binary.into()) }.to_vec().unwrap()
}

fn edited(from: &str, to: &str) -> Result<Model, AssetError> {
    assert!(ARM.contains(from), "{from}");
    Model::decode(&glb(&ARM.replacen(from, to, 1)))
}

fn triangle(model: &Model, seconds: f32) -> [Vec3; 3] {
    model.triangles(&model.posed(model.animation("swing"), seconds))[0]
}

#[track_caller]
fn assert_near(found: Vec3, expected: [f32; 3]) {
    assert!(found.abs_diff_eq(expected.into(), 1e-3), "{found} is not {expected:?}");
}

#[test]
fn metres_with_y_up_become_units_with_z_up() {
    let model = Model::decode(&glb(ARM)).unwrap();
    let [front, left, top] = triangle(&model, 0.0);
    assert_near(front, [64.0, 0.0, 32.0]);
    assert_near(left, [32.0, 32.0, 32.0]);
    assert_near(top, [32.0, 0.0, 64.0]);
    assert_eq!([model.part("base"), model.part("arm"), model.part("leg")], [Some(0), Some(1), None]);
}

#[test]
fn keys_are_interpolated_and_the_last_one_holds() {
    let model = Model::decode(&glb(ARM)).unwrap();
    assert_eq!(model.duration(model.animation("swing").unwrap()), 2.0);
    assert_near(triangle(&model, 1.0)[0], [32.0 + 32.0 * FRAC_1_SQRT_2, 32.0 * FRAC_1_SQRT_2, 32.0]);
    assert_near(triangle(&model, 9.0)[0], [32.0, 32.0, 32.0]);
    assert_near(triangle(&model, f32::NAN)[0], [64.0, 0.0, 32.0]);
    assert_near(triangle(&edited("LINEAR", "STEP").unwrap(), 1.9)[0], [64.0, 0.0, 32.0]);
}

#[test]
fn the_bounds_hold_every_pose() {
    let model = Model::decode(&glb(ARM)).unwrap();
    for corner in (0..=20).flat_map(|step| triangle(&model, step as f32 / 10.0)) {
        assert!(model.bounds().contains(corner.into()), "{corner}");
    }
    assert!(model.bounds().size().max_element() < 65.0);
}

#[test]
fn emitted_light_becomes_glow() {
    assert_eq!(Model::decode(&glb(ARM)).unwrap().skins[0].image.texels(), [0x00c8_6432]);
    assert_eq!(edited("[0, 0, 0]", "[1, 0, 0]").unwrap().skins[0].image.texels(), [0xffff_6432]);
}

#[test]
fn a_text_file_may_embed_its_buffer_or_refer_to_it() {
    use base64::Engine;
    let whole = glb(ARM);
    let buffer = gltf::Glb::from_slice(&whole).unwrap().bin.unwrap().into_owned();
    let beside = |path: &str| if path == "an arm.bin" { Ok(buffer.clone()) } else { Err(format!("no {path}")) };
    let held = format!("data:application/octet-stream;base64,{}", base64::prelude::BASE64_STANDARD.encode(&buffer));
    for uri in [held.as_str(), "an%20arm.bin"] {
        let json = ARM.replace(r#""byteLength": 200"#, &format!(r#""byteLength": 200, "uri": "{uri}""#));
        assert_near(triangle(&Model::decode_among(json.as_bytes(), &beside).unwrap(), 0.0)[0], [64.0, 0.0, 32.0]);
    }
}

#[test]
fn missing_normals_are_flat_and_a_material_may_be_two_sided() {
    let json = ARM.replace(r#", "NORMAL": 0"#, "").replace(r#""emissiveF"#, r#""doubleSided": true, "emissiveF"#);
    let model = Model::decode(&glb(&json)).unwrap();
    assert_near(model.meshes[0].vertices[1].normal, [0.57735; 3]);
    assert!(model.meshes[0].is_two_sided);
}

#[test]
fn hundreds_of_materials_load_and_those_that_look_alike_share_a_skin() {
    let list = |row: fn(u32) -> String| (0..300).map(row).collect::<String>();
    let primitives = list(|index| format!(r#"{{"attributes": {{"POSITION": 0}}, "material": {index}}}, "#));
    let materials =
        list(|index| format!(r#"{{"doubleSided": true, "emissiveFactor": [0.{:02}, 0, 0]}}, "#, index % 100));
    let json = ARM.replace(r#""primitives": ["#, &format!(r#""primitives": [{primitives}"#));
    let model =
        Model::decode(&glb(&json.replace(r#""materials": ["#, &format!(r#""materials": [{materials}"#)))).unwrap();
    assert_eq!((model.meshes.len(), model.skins.len()), (301, 100));
}

#[test]
fn a_texture_uses_the_coordinate_set_that_it_names() {
    let pairs = r#""VEC4"}, {"bufferView": 0, "componentType": 5126, "count": 3, "type": "VEC2"}"#;
    let json = ARM.replace(r#""VEC4"}"#, pairs).replace(r#""NORMAL": 0"#, r#""TEXCOORD_1": 4"#);
    let model = Model::decode(&glb(&json.replace(r#""index": 0"#, r#""index": 0, "texCoord": 1"#))).unwrap();
    assert_eq!(model.meshes[0].vertices[1].uv, Vec2::ONE);
}

#[test]
fn an_empty_scene_and_a_channel_without_a_node_are_ignored() {
    let pointer = r#""channels": [{"sampler": 0, "target": {"path": "pointer"}}, "#;
    for (from, to) in [(r#"{"nodes": [1]}"#, r#"{"nodes": [1]}, {"name": "spare"}"#), (r#""channels": ["#, pointer)] {
        assert_near(triangle(&edited(from, to).unwrap(), 9.0)[0], [32.0, 32.0, 32.0]);
    }
}

#[test]
fn each_error_names_its_cause() {
    for (from, to, expected) in [
        (r#""children": [0]"#, r#""children": [0, 1]"#, "node 1 is in the scene twice"),
        (r#""mesh": 0"#, r#""mesh": 7"#, "there is no mesh 7"),
        (r#""count": 3"#, r#""count": 30"#, "mesh 0: accessor 0 is empty or runs past"),
        (r#""count": 3"#, r#""count": 4000000000"#, "more than 4500000 vertices"),
        (r#""count": 3"#, r#""count": 2"#, "a triangle with a missing corner"),
        (r#""byteOffset": 36"#, r#""byteOffset": 12"#, "animation 0: its keys are out of order"),
        (r#""byteLength": 120"#, r#""byteLength": 121"#, "buffer view 1 runs past the end"),
        (r#""bufferView": 1"#, r#""uri": "skin.png""#, "image 0: it is in another file"),
        ("[0, 0, 1]", "[0, 0, 1e9]", "\"arm\" reaches over a million units"),
    ] {
        let error = edited(from, to).unwrap_err().to_string();
        assert!(error.contains(expected), "{to}: {error}");
    }
}

#[test]
fn a_truncated_file_is_refused() {
    let whole = glb(ARM);
    assert!((0..whole.len()).all(|length| Model::decode(&whole[..length]).is_err()));
}

#[test]
fn any_wrong_number_gives_an_error_or_a_model_within_its_bounds() {
    let compact = deserialize::from_str::<Value>(ARM).unwrap().to_string();
    for (start, _) in compact.match_indices(|letter: char| letter.is_ascii_digit()) {
        for number in ["0", "1", "3", "-1", "1e38", "4294967295", "18446744073709551615"] {
            let json = format!("{}{number}{}", &compact[..start], &compact[start + 1..]);
            let Ok(model) = Model::decode(&glb(&json)) else { continue };
            let corners = model.triangles(&model.posed(model.animation("swing"), 0.5)).into_flattened();
            assert!(corners.into_iter().all(|corner| model.bounds().contains(corner.into())), "{json}");
        }
    }
}

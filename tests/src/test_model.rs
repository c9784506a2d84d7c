//! An animated glTF model for the renderer's tests and benchmark, so that they do not depend on the game's art.

use std::f32::consts::TAU;
use std::io::Cursor;

use glam::{Quat, Vec3};
use halfspace_engine::asset::Model;
use image::{ImageFormat, Rgb, RgbImage};
use serde_json::json;

/// Quads around the ring and around its tube.
const QUADS: [usize; 2] = [25, 10];
/// The radii of the ring and of its tube, in metres.
const RADII: [f32; 2] = [0.62, 0.25];

/// An upright chequered ring of 500 triangles, as tall as a player. Its animation `spin` is half a turn in a second.
pub fn ring() -> Model {
    let corners = [(0, 0), (1, 0), (1, 1), (0, 0), (1, 1), (0, 1)];
    let quads = (0..QUADS[0] * QUADS[1]).map(|quad| (quad / QUADS[1], quad % QUADS[1]));
    let mut positions = Vec::new();
    let mut normals = Vec::new();
    let mut uvs = Vec::new();
    for (u, v) in quads.flat_map(|(u, v)| corners.map(|(right, down)| (u + right, v + down))) {
        let turn = |step: usize, steps: usize| (step % steps) as f32 / steps as f32 * TAU;
        let around = Quat::from_rotation_z(turn(u, QUADS[0]));
        let normal = around * (Quat::from_rotation_y(-turn(v, QUADS[1])) * Vec3::X);
        positions.extend((around * Vec3::X * RADII[0] + normal * RADII[1]).to_array());
        normals.extend(normal.to_array());
        uvs.extend([u as f32 / QUADS[0] as f32, v as f32 / QUADS[1] as f32]);
    }
    let turns = [0.0, 0.25, 0.5].iter().flat_map(|turn| Quat::from_rotation_y(turn * TAU).to_array()).collect();
    let arrays = [
        (positions, "VEC3", 3),
        (normals, "VEC3", 3),
        (uvs, "VEC2", 2),
        (vec![0.0, 0.5, 1.0], "SCALAR", 1),
        (turns, "VEC4", 4),
    ];

    let mut binary = Vec::new();
    let mut views = Vec::new();
    let mut accessors = Vec::new();
    for (numbers, kind, width) in arrays {
        accessors.push(
            json!({"bufferView": views.len(), "componentType": 5126, "type": kind, "count": numbers.len() / width}),
        );
        views.push(json!({"buffer": 0, "byteOffset": binary.len(), "byteLength": numbers.len() * 4}));
        binary.extend(numbers.into_iter().flat_map(f32::to_le_bytes));
    }
    let mut png = Cursor::new(Vec::new());
    let skin = RgbImage::from_fn(64, 24, |x, y| Rgb(if (x / 4 + y / 6) % 2 == 0 { [230, 120, 30] } else { [240; 3] }));
    skin.write_to(&mut png, ImageFormat::Png).expect("a PNG");
    views.push(json!({"buffer": 0, "byteOffset": binary.len(), "byteLength": png.get_ref().len()}));
    binary.extend(png.into_inner());
    let document = json!({
        "asset": {"version": "2.0"}, "scene": 0, "scenes": [{"nodes": [0]}], "nodes": [{"mesh": 0}],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0, "NORMAL": 1, "TEXCOORD_0": 2}, "material": 0}]}],
        "materials": [{"pbrMetallicRoughness": {"baseColorTexture": {"index": 0}}}],
        "textures": [{"source": 0}], "images": [{"bufferView": 5, "mimeType": "image/png"}],
        "animations": [{
            "name": "spin", "samplers": [{"input": 3, "output": 4}],
            "channels": [{"sampler": 0, "target": {"node": 0, "path": "rotation"}}],
        }],
        "buffers": [{"byteLength": binary.len()}], "bufferViews": views, "accessors": accessors,
    });
    let chunks = [chunk(b"JSON", document.to_string().into_bytes()), chunk(b"BIN\0", binary)].concat();
    let length = (chunks.len() as u32 + 12).to_le_bytes();
    Model::decode(&[b"glTF", &2u32.to_le_bytes(), &length, &chunks[..]].concat()).expect("the ring is a valid model")
}

fn chunk(kind: &[u8; 4], mut bytes: Vec<u8>) -> Vec<u8> {
    bytes.resize(bytes.len().next_multiple_of(4), b' ');
    [&(bytes.len() as u32).to_le_bytes(), kind, &bytes[..]].concat()
}

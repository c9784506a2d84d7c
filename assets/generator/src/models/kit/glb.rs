//! Writes a rig as binary glTF: a node for each part, one material, and a channel for whatever a clip moves.

use glam::{DVec2, DVec3};
use image::RgbImage;
use serde_json::{Value, json};

use super::atlas::Chart;
use super::motion::{Clip, Placement, pose};
use super::painter::Skin;
use super::rig::{Piece, Rig};
use crate::textures::png_bytes;

const UNITS_PER_METRE: f64 = 32.0;
/// A channel that never strays further than this from rest is left out.
const STILL: f32 = 1e-5;

// glTF's names for things are OpenGL's numbers.
const UNSIGNED_SHORT: u32 = 5123;
const FLOAT: u32 = 5126;
const NEAREST: u32 = 9728;
const VERTEX_DATA: u32 = 34962;
const INDEX_DATA: u32 = 34963;

#[derive(Default)]
struct Writer {
    binary: Vec<u8>,
    views: Vec<Value>,
    accessors: Vec<Value>,
}

pub(super) fn write(rig: &Rig, pieces: &[Piece], charts: &[Chart], skin: &Skin) -> Vec<u8> {
    let mut writer = Writer::default();
    let (rest, size) = (rig.place(&pose()), DVec2::new(skin.colour.width().into(), skin.colour.height().into()));
    let (mut nodes, mut meshes) = (Vec::new(), Vec::new());
    for (index, part) in rig.parts.iter().enumerate() {
        let mut node = json!({"name": part.name});
        for (path, numbers) in properties(rest[index]) {
            node[path] = json!(numbers);
        }
        let children: Vec<usize> =
            (0..rig.parts.len()).filter(|&child| rig.parts[child].parent == Some(index)).collect();
        if !children.is_empty() {
            node["children"] = json!(children);
        }
        let own: Vec<_> = pieces.iter().zip(charts).filter(|(piece, _)| piece.part == index).collect();
        if !own.is_empty() {
            node["mesh"] = json!(meshes.len());
            meshes.push(writer.mesh(&own, part.pivot, size));
        }
        nodes.push(node);
    }

    let mut material = json!({"pbrMetallicRoughness": {"baseColorTexture": {"index": 0}, "metallicFactor": 0}});
    let (mut images, mut textures) = (vec![writer.image(&skin.colour)], vec![json!({"source": 0, "sampler": 0})]);
    if skin.glow.iter().any(|&channel| channel > 0) {
        images.push(writer.image(&skin.glow));
        textures.push(json!({"source": 1, "sampler": 0}));
        material["emissiveTexture"] = json!({"index": 1});
        material["emissiveFactor"] = json!([1, 1, 1]);
    }
    let animations: Vec<Value> = rig.clips.iter().map(|clip| writer.animation(rig, clip)).collect();
    let mut root = json!({
        "asset": {"version": "2.0", "generator": "halfspace-generator"},
        "scene": 0, "scenes": [{"nodes": [0]}], "nodes": nodes, "meshes": meshes,
        "materials": [material], "textures": textures, "images": images, "samplers": [{"magFilter": NEAREST}],
        "accessors": writer.accessors, "bufferViews": writer.views, "buffers": [{"byteLength": writer.binary.len()}],
    });
    if !animations.is_empty() {
        root["animations"] = json!(animations);
    }
    container(root.to_string().into_bytes(), &writer.binary)
}

fn container(mut json: Vec<u8>, binary: &[u8]) -> Vec<u8> {
    json.resize(json.len().next_multiple_of(4), b' ');
    let word = |number: usize| (number as u32).to_le_bytes();
    let chunks = [&word(json.len())[..], b"JSON", &json, &word(binary.len()), b"BIN\0", binary].concat();
    [b"glTF", &word(2)[..], &word(12 + chunks.len()), &chunks].concat()
}

/// glTF's axes are left, up and front.
fn axes(vector: DVec3) -> [f32; 3] {
    [vector.y, vector.z, vector.x].map(|lane| lane as f32)
}

fn properties(Placement { translation, rotation, scale }: Placement) -> [(&'static str, Vec<f32>); 3] {
    [
        ("translation", axes(translation / UNITS_PER_METRE).to_vec()),
        ("rotation", [&axes(rotation.xyz())[..], &[rotation.w as f32]].concat()),
        ("scale", vec![scale as f32; 3]),
    ]
}

impl Writer {
    fn mesh(&mut self, pieces: &[(&Piece, &Chart)], pivot: DVec3, skin_size: DVec2) -> Value {
        let (mut positions, mut normals, mut uvs, mut indices) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for (Piece { face, .. }, chart) in pieces {
            let first = positions.len() / 3;
            indices
                .extend(face.triangles().as_flattened().iter().map(|corner| ((first + corner) as u16).to_le_bytes()));
            for corner in &face.corners {
                positions.extend(axes((corner.position - pivot) / UNITS_PER_METRE));
                normals.extend(axes(corner.normal));
                uvs.extend((chart.place(corner.position) / skin_size).as_vec2().to_array());
            }
        }
        let attributes = json!({
            "POSITION": self.bounded(&positions, 3, Some(VERTEX_DATA)),
            "NORMAL": self.floats(&normals, 3, Some(VERTEX_DATA)),
            "TEXCOORD_0": self.floats(&uvs, 2, Some(VERTEX_DATA)),
        });
        let view = self.view(indices.as_flattened(), Some(INDEX_DATA));
        let indices = self.accessor(view, UNSIGNED_SHORT, indices.len(), 1);
        json!({"primitives": [{"attributes": attributes, "indices": indices, "material": 0}]})
    }

    fn animation(&mut self, rig: &Rig, clip: &Clip) -> Value {
        let placed: Vec<_> = clip.keys.iter().map(|pose| rig.place(pose)).collect();
        let last = clip.keys.len() - 1;
        let times: Vec<f32> = (0..=last).map(|key| (clip.seconds * key as f64 / last as f64) as f32).collect();
        let input = self.bounded(&times, 1, None);
        let (mut channels, mut samplers) = (Vec::new(), Vec::new());
        for (node, rest) in rig.place(&pose()).into_iter().enumerate() {
            for (property, (path, still)) in properties(rest).into_iter().enumerate() {
                let keys: Vec<f32> = placed.iter().flat_map(|key| properties(key[node])[property].1.clone()).collect();
                if keys.iter().zip(still.iter().cycle()).any(|(key, still)| (key - still).abs() > STILL) {
                    channels.push(json!({"sampler": samplers.len(), "target": {"node": node, "path": path}}));
                    samplers.push(json!({"input": input, "output": self.floats(&keys, still.len(), None)}));
                }
            }
        }
        json!({"name": clip.name, "channels": channels, "samplers": samplers})
    }

    fn image(&mut self, image: &RgbImage) -> Value {
        json!({"bufferView": self.view(&png_bytes(image), None), "mimeType": "image/png"})
    }

    /// Floats with their least and greatest values, which glTF asks of positions and times.
    fn bounded(&mut self, numbers: &[f32], lanes: usize, target: Option<u32>) -> usize {
        let accessor = self.floats(numbers, lanes, target);
        for (key, pick) in [("min", f32::min as fn(f32, f32) -> f32), ("max", f32::max)] {
            // Adding 0 makes every zero positive, since platforms differ on which of the two is the lesser.
            let extreme = |lane| numbers[lane..].iter().step_by(lanes).map(|number| number + 0.0).reduce(pick);
            self.accessors[accessor][key] = json!((0..lanes).map(extreme).collect::<Vec<_>>());
        }
        accessor
    }

    fn floats(&mut self, numbers: &[f32], lanes: usize, target: Option<u32>) -> usize {
        let view = self.view(&numbers.iter().flat_map(|number| number.to_le_bytes()).collect::<Vec<_>>(), target);
        self.accessor(view, FLOAT, numbers.len() / lanes, lanes)
    }

    fn accessor(&mut self, view: usize, component: u32, count: usize, lanes: usize) -> usize {
        let kind = ["SCALAR", "VEC2", "VEC3", "VEC4"][lanes - 1];
        self.accessors.push(json!({"bufferView": view, "componentType": component, "count": count, "type": kind}));
        self.accessors.len() - 1
    }

    fn view(&mut self, bytes: &[u8], target: Option<u32>) -> usize {
        let mut view = json!({"buffer": 0, "byteOffset": self.binary.len(), "byteLength": bytes.len()});
        if let Some(target) = target {
            view["target"] = json!(target);
        }
        self.binary.extend(bytes);
        self.binary.resize(self.binary.len().next_multiple_of(4), 0);
        self.views.push(view);
        self.views.len() - 1
    }
}

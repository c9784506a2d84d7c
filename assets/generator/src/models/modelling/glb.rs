//! The binary glTF writer: a node for each part, one material, and a channel for each property that a clip animates.

use glam::{DVec2, DVec3};
use image::RgbImage;
use serde_json::{Value, json};

use super::animation::LocalTransform;
use super::atlas::{self, Chart};
use super::bake::{self, Skin};
use super::pose::{Clip, pose};
use super::rig::{Rig, VisibleFace};
use crate::png::encode_png;

const UNITS_PER_METRE: f64 = 32.0;
/// A channel that stays this close to the rest pose is left out.
const REST_TOLERANCE: f32 = 1e-5;

// glTF's enumerations use OpenGL's values.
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

impl Rig {
    /// The model as a binary glTF file.
    pub(crate) fn to_glb(&self) -> Vec<u8> {
        let visible_faces = self.visible_faces();
        let (charts, size) = atlas::pack(visible_faces.iter().map(|visible| visible.face), self.density);
        write(self, &visible_faces, &charts, &bake::bake_skin(&visible_faces, &charts, size, self.density))
    }
}

fn write(rig: &Rig, visible_faces: &[VisibleFace], charts: &[Chart], skin: &Skin) -> Vec<u8> {
    let mut writer = Writer::default();
    let rest = rig.evaluate(&pose());
    let size = DVec2::new(skin.colour.width().into(), skin.colour.height().into());
    let mut nodes = Vec::new();
    let mut meshes = Vec::new();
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
        let own: Vec<_> = visible_faces.iter().zip(charts).filter(|(visible, _)| visible.part == index).collect();
        if !own.is_empty() {
            node["mesh"] = json!(meshes.len());
            meshes.push(writer.mesh(&own, part.pivot, size));
        }
        nodes.push(node);
    }

    let mut material = json!({"pbrMetallicRoughness": {"baseColorTexture": {"index": 0}, "metallicFactor": 0}});
    let mut images = vec![writer.image(&skin.colour)];
    let mut textures = vec![json!({"source": 0, "sampler": 0})];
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
fn to_gltf_axes(vector: DVec3) -> [f32; 3] {
    [vector.y, vector.z, vector.x].map(|lane| lane as f32)
}

fn properties(LocalTransform { translation, rotation, scale }: LocalTransform) -> [(&'static str, Vec<f32>); 3] {
    [
        ("translation", to_gltf_axes(translation / UNITS_PER_METRE).to_vec()),
        ("rotation", [&to_gltf_axes(rotation.xyz())[..], &[rotation.w as f32]].concat()),
        ("scale", vec![scale as f32; 3]),
    ]
}

impl Writer {
    fn mesh(&mut self, visible_faces: &[(&VisibleFace, &Chart)], pivot: DVec3, skin_size: DVec2) -> Value {
        let mut positions = Vec::new();
        let mut normals = Vec::new();
        let mut uvs = Vec::new();
        let mut indices = Vec::new();
        for (VisibleFace { face, .. }, chart) in visible_faces {
            let first = positions.len() / 3;
            indices
                .extend(face.triangles().as_flattened().iter().map(|vertex| ((first + vertex) as u16).to_le_bytes()));
            for vertex in &face.vertices {
                positions.extend(to_gltf_axes((vertex.position - pivot) / UNITS_PER_METRE));
                normals.extend(to_gltf_axes(vertex.normal));
                uvs.extend((chart.texel_coords(vertex.position) / skin_size).as_vec2().to_array());
            }
        }
        let attributes = json!({
            "POSITION": self.floats_with_bounds(&positions, 3, Some(VERTEX_DATA)),
            "NORMAL": self.floats(&normals, 3, Some(VERTEX_DATA)),
            "TEXCOORD_0": self.floats(&uvs, 2, Some(VERTEX_DATA)),
        });
        let view = self.view(indices.as_flattened(), Some(INDEX_DATA));
        let indices = self.accessor(view, UNSIGNED_SHORT, indices.len(), 1);
        json!({"primitives": [{"attributes": attributes, "indices": indices, "material": 0}]})
    }

    fn animation(&mut self, rig: &Rig, clip: &Clip) -> Value {
        let placed: Vec<_> = clip.keys.iter().map(|pose| rig.evaluate(pose)).collect();
        let last = clip.keys.len() - 1;
        let times: Vec<f32> = (0..=last).map(|key| (clip.seconds * key as f64 / last as f64) as f32).collect();
        let input = self.floats_with_bounds(&times, 1, None);
        let mut channels = Vec::new();
        let mut samplers = Vec::new();
        for (node, rest) in rig.evaluate(&pose()).into_iter().enumerate() {
            for (property, (path, rest_value)) in properties(rest).into_iter().enumerate() {
                let keys: Vec<f32> = placed.iter().flat_map(|key| properties(key[node])[property].1.clone()).collect();
                if keys
                    .iter()
                    .zip(rest_value.iter().cycle())
                    .any(|(key, rest_value)| (key - rest_value).abs() > REST_TOLERANCE)
                {
                    channels.push(json!({"sampler": samplers.len(), "target": {"node": node, "path": path}}));
                    samplers.push(json!({"input": input, "output": self.floats(&keys, rest_value.len(), None)}));
                }
            }
        }
        json!({"name": clip.name, "channels": channels, "samplers": samplers})
    }

    fn image(&mut self, image: &RgbImage) -> Value {
        json!({"bufferView": self.view(&encode_png(image), None), "mimeType": "image/png"})
    }

    /// A float accessor with `min` and `max`, which glTF requires for positions and key times.
    fn floats_with_bounds(&mut self, numbers: &[f32], components: usize, target: Option<u32>) -> usize {
        let accessor = self.floats(numbers, components, target);
        for (key, pick) in [("min", f32::min as fn(f32, f32) -> f32), ("max", f32::max)] {
            // Adding 0 makes every zero positive, since platforms differ on which of the two is the lesser.
            let extreme = |lane| numbers[lane..].iter().step_by(components).map(|number| number + 0.0).reduce(pick);
            self.accessors[accessor][key] = json!((0..components).map(extreme).collect::<Vec<_>>());
        }
        accessor
    }

    fn floats(&mut self, numbers: &[f32], components: usize, target: Option<u32>) -> usize {
        let view = self.view(&numbers.iter().flat_map(|number| number.to_le_bytes()).collect::<Vec<_>>(), target);
        self.accessor(view, FLOAT, numbers.len() / components, components)
    }

    fn accessor(&mut self, view: usize, component: u32, count: usize, components: usize) -> usize {
        let kind = ["SCALAR", "VEC2", "VEC3", "VEC4"][components - 1];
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

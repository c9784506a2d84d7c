//! Animated glTF models for the renderer's tests and benchmark, so that they do not depend on the game's art.

use std::f32::consts::TAU;

use glam::{Mat4, Quat, Vec3};
use halfspace_engine::asset::Model;
use image::{Rgb, RgbImage};
use serde_json::{Value, json};

use crate::glb::Glb;

/// Quads around the ring and around its tube.
const QUADS: [usize; 2] = [25, 10];
/// The radii of the ring and of its tube, in metres.
const RADII: [f32; 2] = [0.62, 0.25];
/// The height of the tentacle, and its radius at the base, in metres.
const TENTACLE_SIZE: [f32; 2] = [1.75, 0.3];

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
        positions.push((around * Vec3::X * RADII[0] + normal * RADII[1]).to_array());
        normals.push(normal.to_array());
        uvs.push([u as f32 / QUADS[0] as f32, v as f32 / QUADS[1] as f32]);
    }
    let mut glb = Glb::default();
    let attributes =
        json!({"POSITION": glb.floats(&positions), "NORMAL": glb.floats(&normals), "TEXCOORD_0": glb.floats(&uvs)});
    let turns = [0.0, 0.25, 0.5].map(|turn| Quat::from_rotation_y(turn * TAU).to_array());
    let document = json!({
        "nodes": [{"mesh": 0}],
        "meshes": [{"primitives": [{"attributes": attributes, "material": 0}]}],
        "materials": [chequered(&mut glb)],
        "animations": [{
            "name": "spin", "samplers": [{"input": glb.floats(&[[0.0], [0.5], [1.0]]), "output": glb.floats(&turns)}],
            "channels": [{"sampler": 0, "target": {"node": 0, "path": "rotation"}}],
        }],
    });
    Model::decode(&glb.finish(document)).expect("the ring is a valid model")
}

/// How a [`tentacle`] is made.
#[derive(Clone, Copy)]
pub struct Tentacle {
    /// Quads round it and along it.
    pub quads: [u16; 2],
    /// The length of its chain of joints, which is at least 4.
    pub joints: u16,
    /// Whether its vertices follow the joints. Each then has four weights that no other has.
    pub is_skinned: bool,
}

impl Tentacle {
    /// 24 triangles on 4 joints.
    pub const SMALL: Self = Self { quads: [4, 3], joints: 4, is_skinned: true };
    /// 2,000 triangles on 40 joints, as a character has.
    pub const LARGE: Self = Self { quads: [20, 50], joints: 40, is_skinned: true };
}

/// The file of an upright cone, as tall as a player. Its clip `Walk` bends every joint. `Attack` moves the first along
/// a cubic spline, and swells a morph target. `Death` lays it down, in one step.
pub fn tentacle(shape: Tentacle) -> Vec<u8> {
    let mut glb = Glb::default();
    let spacing = TENTACLE_SIZE[0] / f32::from(shape.joints - 1);
    let joints = 1..=usize::from(shape.joints);
    let mut nodes = vec![json!({"name": "body", "mesh": 0, "children": [1]})];
    for node in joints.clone() {
        let children = if node == *joints.end() { vec![] } else { vec![node + 1] };
        let translation = [0.0, if node == 1 { 0.0 } else { spacing }, 0.0];
        nodes.push(json!({"name": format!("joint{node}"), "translation": translation, "children": children}));
    }
    if shape.is_skinned {
        nodes[0]["skin"] = json!(0);
    }
    let unbind = |joint: u16| Mat4::from_translation(Vec3::NEG_Y * spacing * f32::from(joint)).to_cols_array();
    let inverse_binds = glb.floats(&(0..shape.joints).map(unbind).collect::<Vec<_>>());
    let document = json!({
        "nodes": nodes,
        "skins": [{"joints": joints.collect::<Vec<_>>(), "inverseBindMatrices": inverse_binds}],
        "meshes": [{"primitives": [tentacle_primitive(&mut glb, shape)]}],
        "materials": [chequered(&mut glb)],
        "animations": tentacle_clips(&mut glb, shape.joints),
    });
    glb.finish(document)
}

fn tentacle_primitive(glb: &mut Glb, Tentacle { quads: [round, along], joints, .. }: Tentacle) -> Value {
    let grid = |columns: u16, rows: u16| (0..rows).flat_map(move |row| (0..columns).map(move |column| (column, row)));
    let share = |(column, row): (u16, u16)| [f32::from(column) / f32::from(round), f32::from(row) / f32::from(along)];
    let uvs: Vec<[f32; 2]> = grid(round + 1, along + 1).map(share).collect();
    let outward = |u: f32| Quat::from_rotation_y(u * TAU) * Vec3::Z;
    let position = |[u, v]: [f32; 2]| outward(u) * TENTACLE_SIZE[1] * (1.05 - v) + Vec3::Y * TENTACLE_SIZE[0] * v;
    let first_joint = |v: f32| (v * f32::from(joints - 4)).round() as u16;
    let weights = |[u, v]: [f32; 2]| [0.25 + u / 8.0, 0.25 + v / 8.0, 0.25 - v / 8.0, 0.25 - u / 8.0];
    let corners = [(0, 0), (1, 0), (1, 1), (0, 0), (1, 1), (0, 1)];
    let quad = |(column, row): (u16, u16)| corners.map(|(right, up)| [(row + up) * (round + 1) + column + right]);
    json!({
        "attributes": {
            "POSITION": glb.floats(&each(&uvs, |uv| position(uv).to_array())),
            "NORMAL": glb.floats(&each(&uvs, |[u, _]| outward(u).to_array())),
            "TEXCOORD_0": glb.floats(&uvs),
            "JOINTS_0": glb.shorts(&each(&uvs, |[_, v]| [0, 1, 2, 3].map(|next| first_joint(v) + next))),
            "WEIGHTS_0": glb.floats(&each(&uvs, weights)),
        },
        "targets": [{"POSITION": glb.floats(&each(&uvs, |[u, v]| (outward(u) * v * 0.2).to_array()))}],
        "indices": glb.shorts(&grid(round, along).flat_map(quad).collect::<Vec<_>>()),
        "material": 0,
    })
}

fn each<T>(uvs: &[[f32; 2]], attribute: impl Fn([f32; 2]) -> T) -> Vec<T> {
    uvs.iter().copied().map(attribute).collect()
}

fn tentacle_clips(glb: &mut Glb, joints: u16) -> Value {
    let channel =
        |sampler: usize, node: u16, path: &str| json!({"sampler": sampler, "target": {"node": node, "path": path}});
    let times = glb.floats(&[[0.0], [0.5], [1.0]]);
    let bends = [-1.0, 1.0, -1.0].map(|sign| Quat::from_rotation_z(sign * 0.6 / f32::from(joints)).to_array());
    // Each key of a spline is a tangent in, a value and a tangent out.
    let lunge =
        [[[0.0; 3], [0.0; 3], [0.0, 3.0, 0.0]], [[1.0, 0.0, 0.0], [0.0, 0.0, 0.5], [0.0, 1.0, 2.0]], [[0.0; 3]; 3]];
    let fall = [0.0, 0.25, 0.25].map(|turn| Quat::from_rotation_x(turn * TAU).to_array());
    json!([
        {
            "name": "Walk",
            "samplers": [{"input": times, "output": glb.floats(&bends)}],
            "channels": (1..=joints).map(|node| channel(0, node, "rotation")).collect::<Vec<_>>(),
        },
        {
            "name": "Attack",
            "samplers": [
                {"input": times, "output": glb.floats(lunge.as_flattened()), "interpolation": "CUBICSPLINE"},
                {"input": times, "output": glb.floats(&[[0.0], [1.0], [0.0]])},
            ],
            "channels": [channel(0, 1, "translation"), channel(1, 0, "weights")],
        },
        {
            "name": "Death",
            "samplers": [{"input": times, "output": glb.floats(&fall), "interpolation": "STEP"}],
            "channels": [channel(0, 1, "rotation")],
        },
    ])
}

fn chequered(glb: &mut Glb) -> Value {
    let skin = RgbImage::from_fn(64, 24, |x, y| Rgb(if (x / 4 + y / 6) % 2 == 0 { [230, 120, 30] } else { [240; 3] }));
    json!({"pbrMetallicRoughness": {"baseColorTexture": {"index": glb.texture(skin)}}})
}

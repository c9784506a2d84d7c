//! Entity models for the editor's 3D view. It draws a model at the entity's origin and a metre as one unit, so each
//! glTF gets a new root node, which scales it, fits it as its row does and stands it on the floor of its class's box.

use glam::{DQuat, DVec3};
use halfspace_sim::assets::{Assets, FileError};
use halfspace_sim::rules::ModelFit;
use halfspace_sim::{ClassInfo, ClassShape};
use serde_json::{Value, json};

use super::install::FileSet;

/// How the name ends of a model that is left at its own origin, as a `misc_model` shows it.
pub(super) const UNFITTED_SUFFIX: &str = ".origin.glb";
const UNITS_PER_METRE: f64 = 32.0;
/// A `.glb` begins with its magic, version and length, and then the length and the kind of its JSON chunk.
const JSON_START: usize = 20;

/// The files for the models of `classes`. Each class's model becomes the path at which the editor finds it.
pub(super) fn export(assets: &Assets, classes: &mut [ClassInfo]) -> Result<FileSet, FileError> {
    let mut files = FileSet::new();
    for class in classes {
        let (Some(name), ClassShape::Point(bounds)) = (class.model.take(), class.shape) else { continue };
        let Some(file) = halfspace_client::art::model_file(assets, &name)? else { continue };
        let floor = bounds.min.midpoint(bounds.max).with_z(bounds.min.z);
        let bytes = fitted_glb(&file.bytes, &ModelFit { offset: class.fit.offset + floor, ..class.fit.clone() })
            .ok_or_else(|| FileError::new(&file.name, "not a readable glTF file"))?;
        // Classes that share a model may fit it differently.
        let stem = file.path.rsplit_once('.').unwrap_or_default().0;
        let mut path = format!("{stem}.glb");
        if files.get(&format!("assets/{path}")).is_some_and(|other| *other != bytes) {
            path = format!("{stem}.{}.glb", files.len());
        }
        files.insert(format!("assets/{path}"), bytes);
        class.model = Some(path);
    }
    for path in assets.list("models") {
        let path = format!("models/{path}");
        let Some(file) = assets.read(&path)? else { continue };
        files.extend(match path.strip_suffix(".glb").or(path.strip_suffix(".gltf")) {
            // A broken model that no class uses is for `check` to report.
            Some(stem) => fitted_glb(&file.bytes, &ModelFit::default())
                .map(|bytes| (format!("assets/{stem}{UNFITTED_SUFFIX}"), bytes)),
            // A model may keep its buffers and its textures beside it.
            None => Some((format!("assets/{path}"), file.bytes.into_owned())),
        });
    }
    Ok(files)
}

/// A `.glb` or a `.gltf` with `fit` applied, as a `.glb`.
fn fitted_glb(bytes: &[u8], fit: &ModelFit) -> Option<Vec<u8>> {
    let (text, binary_chunk) = if bytes.starts_with(b"glTF") {
        let length = u32::from_le_bytes(*bytes.get(12..)?.first_chunk()?) as usize;
        bytes.get(JSON_START..)?.split_at_checked(length)?
    } else {
        (bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes), &[][..])
    };
    let mut root: Value = serde_json::from_slice(text).ok()?;
    remove_meshes(root.get_mut("nodes")?.as_array_mut()?, &fit.hide);
    add_root_node(&mut root, fit)?;
    root.as_object_mut()?.remove("animations");

    let mut text = serde_json::to_vec(&root).ok()?;
    text.resize(text.len().next_multiple_of(4), b' ');
    let [version, file_length, length] =
        [2, JSON_START + text.len() + binary_chunk.len(), text.len()].map(|number| (number as u32).to_le_bytes());
    Some([b"glTF", &version, &file_length, &length, b"JSON", &text[..], binary_chunk].concat())
}

/// Takes the meshes from the nodes called `names`, and from those below them.
fn remove_meshes(nodes: &mut [Value], names: &[String]) {
    let is_named = |&index: &usize| names.iter().any(|name| nodes[index]["name"] == **name);
    let mut stack: Vec<usize> = (0..nodes.len()).filter(is_named).collect();
    let mut is_visited = vec![false; nodes.len()];
    while let Some(index) = stack.pop() {
        let Some(node) = nodes.get_mut(index).and_then(Value::as_object_mut) else { continue };
        if !std::mem::replace(&mut is_visited[index], true) {
            node.retain(|key, _| !["mesh", "skin", "weights"].contains(&key.as_str()));
            let children = node.get("children").and_then(Value::as_array).into_iter().flatten();
            stack.extend(children.filter_map(|child| Some(child.as_u64()? as usize)));
        }
    }
}

fn add_root_node(root: &mut Value, fit: &ModelFit) -> Option<()> {
    let scene = root.get("scene").and_then(Value::as_u64).unwrap_or(0);
    let new_root = root.get("nodes")?.as_array()?.len();
    let children = std::mem::replace(root.pointer_mut(&format!("/scenes/{scene}/nodes"))?, json!([new_root]));
    let DVec3 { x: ahead, y: left, z: up } = fit.offset;
    root["nodes"].as_array_mut()?.push(json!({
        "children": children,
        "translation": [left, up, ahead],
        "rotation": DQuat::from_rotation_y(fit.facing.to_radians()).to_array(),
        "scale": DVec3::splat(UNITS_PER_METRE * fit.scale).to_array(),
    }));
    Some(())
}

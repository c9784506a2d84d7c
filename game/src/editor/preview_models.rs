//! Entity models for the editor's 3D view. It draws a model at the entity's origin and a metre as one unit, so each
//! glTF gets a new root node, which scales it and stands it on the floor of its class's box.

use glam::DVec3;
use halfspace_sim::assets::{Assets, FileError};
use halfspace_sim::{ClassInfo, ClassShape};
use serde_json::{Value, json};

use super::install::FileSet;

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
        let bytes = with_root_transform(&file.bytes, floor)
            .ok_or_else(|| FileError::new(&file.name, "not a readable glTF file"))?;
        files.entry(format!("assets/{}", file.path)).or_insert(bytes);
        class.model = Some(file.path);
    }
    // A .gltf may keep its buffers and its textures beside it.
    for path in assets.list("models").iter().filter(|path| !path.ends_with(".glb") && !path.ends_with(".gltf")) {
        let path = format!("models/{path}");
        files.extend(assets.read(&path)?.map(|file| (format!("assets/{path}"), file.bytes.into_owned())));
    }
    Ok(files)
}

fn with_root_transform(bytes: &[u8], origin: DVec3) -> Option<Vec<u8>> {
    if !bytes.starts_with(b"glTF") {
        return json_with_root_transform(bytes, origin);
    }
    let length = u32::from_le_bytes(*bytes.get(12..)?.first_chunk()?) as usize;
    let (text, rest) = bytes.get(JSON_START..)?.split_at_checked(length)?;
    let mut text = json_with_root_transform(text, origin)?;
    text.resize(text.len().next_multiple_of(4), b' ');
    let [file_length, length] =
        [JSON_START + text.len() + rest.len(), text.len()].map(|count| (count as u32).to_le_bytes());
    Some([&bytes[..8], &file_length, &length, b"JSON", &text, rest].concat())
}

fn json_with_root_transform(text: &[u8], origin: DVec3) -> Option<Vec<u8>> {
    let mut root: Value = serde_json::from_slice(text).ok()?;
    let scene = root.get("scene").and_then(Value::as_u64).unwrap_or(0);
    let new_root = root.get("nodes")?.as_array()?.len();
    let children = std::mem::replace(root.pointer_mut(&format!("/scenes/{scene}/nodes"))?, json!([new_root]));
    let translation = [origin.y, origin.z, origin.x];
    let scale = [UNITS_PER_METRE; 3];
    root["nodes"].as_array_mut()?.push(json!({ "children": children, "translation": translation, "scale": scale }));
    root.as_object_mut()?.remove("animations");
    serde_json::to_vec(&root).ok()
}

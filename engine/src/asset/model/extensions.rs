//! The glTF extensions that a file may require, and what to say of the others.

use crate::asset::AssetError;

/// Name prefixes of the extensions that are read, or that can be ignored without visible harm.
const ACCEPTED: [&str; 4] = ["KHR_lights_", "KHR_materials_", "KHR_mesh_quantization", "KHR_texture_transform"];

const UNCOMPRESSED: &str = "export it without compression";
const PLAIN_PICTURES: &str = "export it with PNG or JPEG pictures";
/// The end of each well-known extension's name, what exporters call it, and what to do instead.
const REFUSED: [(&str, &str, &str); 6] = [
    ("_draco_mesh_compression", "Draco mesh compression", UNCOMPRESSED),
    ("_meshopt_compression", "meshopt compression", UNCOMPRESSED),
    ("_texture_basisu", "KTX2 (Basis Universal) textures", PLAIN_PICTURES),
    ("_texture_webp", "WebP textures", PLAIN_PICTURES),
    ("_texture_avif", "AVIF textures", PLAIN_PICTURES),
    ("_mesh_gpu_instancing", "GPU instancing", "export it without GPU instances"),
];

/// Refuses a file whose `extensionsRequired` has one that is not accepted.
pub(super) fn check_required(required: &[String]) -> Result<(), AssetError> {
    let is_accepted = |name: &&String| ACCEPTED.iter().any(|start| name.starts_with(start));
    let Some(name) = required.iter().find(|name| !is_accepted(name)) else { return Ok(()) };
    Err(AssetError::new(match REFUSED.iter().find(|(end, ..)| name.ends_with(end)) {
        Some((_, title, advice)) => format!("uses {title} ({name}), which is not supported; {advice}"),
        None => format!("needs the extension {name}; export without it"),
    }))
}

//! Skybox loading: finds the six pictures that the world's `sky` key names, beside the map, in mods, then among the
//! built-in ones.

use halfspace_assets::PICTURE_EXTENSIONS;
use halfspace_engine::asset::{Image, Texture, TextureOrigin};
use halfspace_engine::level::Revision;
use halfspace_engine::level::parts::{MAX_SKYBOX_SIZE, SKYBOX_SIDES, SkyboxSide};
use halfspace_engine::level::source_limits::SourceSize;
use halfspace_engine::text::{did_you_mean, printable};

use super::finder::TextureFinder;
use super::names;
use super::search_paths::SearchPaths;
use crate::diagnostic::Remark;
use crate::map::Map;

/// Of several, the first counts.
const KEYS: [&str; 4] = ["sky", "_sky", "skyname", "_skyname"];
const FOLDERS: [&str; 2] = ["gfx/env", "env"];

/// One side, with its name for messages.
struct Picture {
    file: String,
    texture: Texture,
}

/// The six textures of the map's skybox, which are added to `total`. None if it names no skybox, and a warning if that
/// cannot be used.
pub(super) fn load(
    map: &Map,
    finder: &mut TextureFinder,
    search_paths: SearchPaths,
    total: &mut SourceSize,
) -> Result<Vec<Texture>, Remark> {
    let given = |key| Some((key, map.world().get(key).map(str::trim).filter(|name| !name.is_empty())?));
    let Some((key, name)) = KEYS.into_iter().find_map(given) else { return Ok(Vec::new()) };
    let warning = |cause: String| {
        Remark::new(map.entities[0].line_of(key), format!("the skybox `{}` is not used: {cause}", printable(name)))
    };
    if !map.names.iter().any(|name| names::stem(&names::canonical(name, Revision::LATEST)).starts_with("sky")) {
        return Err(warning("no face has a sky texture".into()));
    }
    let mut pictures = Vec::new();
    let mut missing = Vec::new();
    for side in &SKYBOX_SIDES {
        match find(name, side, finder, search_paths).map_err(warning)? {
            Some(picture) => pictures.push(picture),
            None => missing.push(side.suffix),
        }
    }
    if !missing.is_empty() {
        return Err(warning(missing_message(name, &missing)));
    }
    for picture in &pictures {
        check_size(picture, &pictures[0]).map_err(warning)?;
        total.add(&picture.texture).map_err(|limit| warning(format!("with it {limit}")))?;
    }
    Ok(pictures.into_iter().map(|picture| picture.texture).collect())
}

fn find(
    name: &str,
    side: &SkyboxSide,
    finder: &mut TextureFinder,
    search_paths: SearchPaths,
) -> Result<Option<Picture>, String> {
    let texture_name = side.texture_name();
    if let Some(texture) = finder.take_given(&texture_name) {
        return Ok(Some(Picture { file: texture_name, texture }));
    }
    let paths = paths(name, side);
    let built_in = paths.iter().find_map(|path| Some((path.clone(), halfspace_assets::file(path)?)));
    let beside = paths.iter().find_map(|path| search_paths.read_beside(path));
    let own = beside.or_else(|| paths.iter().find_map(|path| search_paths.read_mod_file(path)));
    let (file, bytes) = match (own, &built_in) {
        (Some(own), _) => own,
        (None, Some((path, bytes))) => (path.clone(), Ok(bytes.to_vec())),
        (None, None) => return Ok(None),
    };
    let bytes = bytes.map_err(|cause| format!("{file}: {cause}"))?;
    let image = Image::decode(&bytes).map_err(|cause| format!("{file}: {cause}"))?;
    // As with textures, a copy of a built-in file counts as built in, so that demos need not store it.
    let is_built_in = built_in.is_some_and(|(_, built_in)| built_in == bytes);
    let origin = if is_built_in { TextureOrigin::BuiltIn } else { TextureOrigin::File };
    Ok(Some(Picture { file, texture: Texture::new(&texture_name, image, None, origin) }))
}

/// The paths that a side may have, in order of precedence.
fn paths(name: &str, side: &SkyboxSide) -> Vec<String> {
    // A map may come from a stranger, so its name stays inside the folders.
    let Some(name) = halfspace_assets::normalised(name) else { return Vec::new() };
    let stems = FOLDERS.map(|folder| ["_", ""].map(|joint| format!("{folder}/{name}{joint}{}", side.suffix)));
    stems.iter().flatten().flat_map(|stem| PICTURE_EXTENSIONS.map(|extension| format!("{stem}.{extension}"))).collect()
}

fn missing_message(name: &str, suffixes: &[&str]) -> String {
    let stem = printable(name.trim_end_matches('_'));
    let place = "in gfx/env or env, beside the map or in a mod";
    if suffixes.len() < SKYBOX_SIDES.len() {
        let files: Vec<String> = suffixes.iter().map(|suffix| format!("`{stem}_{suffix}`")).collect();
        return format!("there is no picture {} {place}", files.join(" or "));
    }
    let built_in = halfspace_assets::files("env");
    let advice = did_you_mean(name, built_in.iter().filter_map(|(file, _)| file.strip_suffix("_rt.png")));
    format!("none of its six pictures, such as `{stem}_rt.png`, is {place}{advice}")
}

fn check_size(picture: &Picture, first: &Picture) -> Result<(), String> {
    let Picture { file, texture } = picture;
    let width = texture.image.width();
    let height = texture.image.height();
    let expected = first.texture.image.width();
    if width != height {
        Err(format!("{file} is {width}x{height}, and a side must be square"))
    } else if width > MAX_SKYBOX_SIZE {
        Err(format!("{file} is {width}x{height}, and the limit is {MAX_SKYBOX_SIZE} a side"))
    } else if width != expected {
        Err(format!("{file} is {width}x{height}, but {} is {expected}x{expected}", first.file))
    } else {
        Ok(())
    }
}

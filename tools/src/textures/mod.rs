//! Texture loading: finds the textures that a map names in `textures/` beside it, in its WADs, in mods, then among the
//! built-in ones.

mod finder;
mod image_files;
pub(crate) mod names;
mod search_paths;
mod skybox;
mod surface_maps;
#[cfg(test)]
mod tests;
mod wad;

use std::collections::BTreeMap;

pub(crate) use finder::TextureFinder;
use halfspace_engine::asset::{Image, Texture, TextureOrigin};
use halfspace_engine::level::Revision;
use halfspace_engine::level::source_limits::SourceSize;
pub use search_paths::{ModReader, SearchPaths};
pub(crate) use surface_maps::CONVENTIONS as NORMAL_MAP_CONVENTIONS;
pub use wad::STANDARD_PALETTE;

use crate::diagnostic::{Error, Remark};
use crate::map::Map;
use crate::source_map::MapFile;

/// Every texture that a map draws under any revision.
pub(crate) struct MapTextures {
    /// Those of its faces, with all the frames of their animations, sorted by name.
    pub(crate) faces: Vec<Texture>,
    /// Six sides or none, or else a warning that says why the skybox cannot be used.
    pub(crate) skybox: Result<Vec<Texture>, Remark>,
}

pub(crate) fn load_all(
    map: &Map,
    map_file: MapFile,
    mut finder: TextureFinder<'_>,
    search_paths: SearchPaths,
    warnings: &mut Vec<Remark>,
) -> Result<MapTextures, Error> {
    let mut unseen = index_vec::index_vec![true; map.names.len()];
    let first_uses = map.faces().filter(|face| std::mem::take(&mut unseen[face.texture]));
    let mut found: BTreeMap<String, Texture> = BTreeMap::new();
    let mut map_warnings = Vec::new();
    let size = SourceSize::of_map(map_file.file.text);
    let mut size = size.map_err(|cause| map_file.error(Remark::new(map.world().line, cause.to_string())))?;
    for face in first_uses.filter(|face| names::is_drawn(&map.names[face.texture])) {
        let name = &map.names[face.texture];
        if found.contains_key(name) {
            continue;
        }
        let mut keep = |mut texture: Texture| {
            if !found.contains_key(&texture.name) {
                let unusable = surface_maps::remove_unusable(&mut texture);
                map_warnings.extend(unusable.into_iter().map(|cause| Remark::new(face.line, cause)));
                check(&texture, &mut size).map_err(|cause| map_file.error(Remark::new(face.line, cause)))?;
                found.insert(texture.name.clone(), texture);
            }
            Ok::<(), Error>(())
        };
        let Some(texture) = finder.load_with_maps(name, map.world())? else {
            let what = if names::is_unset(name) {
                "a face has no texture"
            } else {
                &format!("the texture `{name}` was not found")
            };
            if names::is_drawn(&names::canonical(name, Revision::LATEST)) {
                warnings.push(Remark::new(face.line, format!("{what}; it is drawn as a checkerboard")));
                warnings.append(&mut finder.wad_warnings);
            }
            keep(image_files::placeholder(name).map_err(|cause| Error::about(name, cause))?)?;
            continue;
        };
        // A mapper's own animation must not take frames from a built-in one of the same name.
        let is_built_in = has_built_in_picture(&texture)?;
        keep(texture)?;
        for frame in names::frames(name).into_iter().flatten().flatten().filter(|frame| frame != name) {
            let frame = finder.load_with_maps(&frame, map.world())?;
            if let Some(frame) = frame.filter(|frame| is_built_in || frame.origin != TextureOrigin::BuiltIn) {
                keep(frame)?;
            }
        }
    }
    let skybox = skybox::load(map, &mut finder, search_paths, &mut size);
    warnings.append(&mut map_warnings);
    Ok(MapTextures { faces: found.into_values().collect(), skybox })
}

/// Whether `texture` is built in, or would be but for a normal or gloss map of the user's.
fn has_built_in_picture(texture: &Texture) -> Result<bool, Error> {
    let has_own_maps = texture.origin == TextureOrigin::File && (texture.normal.is_some() || texture.gloss.is_some());
    let built_in = if has_own_maps { image_files::built_in_image(&texture.name)? } else { None };
    Ok(texture.origin == TextureOrigin::BuiltIn || built_in.as_ref() == Some(&texture.image))
}

/// Checks the size of the glow of `texture`, and adds the texture to the level's `total`.
fn check(texture: &Texture, total: &mut SourceSize) -> Result<(), String> {
    let Texture { name, image, glow, .. } = texture;
    let size = |image: &Image| format!("{}x{}", image.width(), image.height());
    match glow.as_ref().map(size).filter(|glow| *glow != size(image)) {
        Some(glow) => {
            Err(format!("`{name}_glow` is {glow}, but a glow must be the size of its texture, {}", size(image)))
        }
        None => total.add(texture).map_err(|limit| format!("with `{name}` {limit}")),
    }
}

//! Finds the textures that a map names: in `textures/` beside it, in its WADs, then among the built-in ones.

pub(crate) mod names;
mod pictures;
#[cfg(test)]
mod tests;
mod wad;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use halfspace_engine::asset::{Texture, TextureOrigin};
use pictures::Folder;
use rustc_hash::FxHashMap;
use wad::{Palette, Wad};

use crate::diagnostic::{Error, Remark, Subject};
use crate::files;
use crate::limits::MAX_TEXELS;
use crate::map::Map;

/// The places that are searched before the built-in textures.
#[derive(Default)]
pub(crate) struct Shelves {
    given: FxHashMap<String, Texture>,
    folder: Option<Folder>,
    wads: Vec<Wad>,
    palette: Option<Palette>,
    /// Worth saying only if a texture is missing: maps often name WADs that they no longer use.
    lost_wads: Vec<Remark>,
}

impl Shelves {
    pub(crate) fn holding(textures: Vec<Texture>) -> Self {
        Self { given: textures.into_iter().map(|texture| (texture.name.clone(), texture)).collect(), ..Self::default() }
    }

    pub(crate) fn around(map: &Map, folder: &Path, wad_paths: &[PathBuf]) -> Result<Self, Error> {
        let mut shelves = Self { folder: Folder::beside(folder), ..Self::default() };
        let listed = map.world().get("wad").or(map.world().get("_wad")).unwrap_or_default();
        for written in listed.split(';').map(str::trim).filter(|written| !written.is_empty()) {
            match find_wad(written, folder, wad_paths) {
                Some(path) => {
                    shelves.wads.push(Wad::open(path.clone()).map_err(|cause| Error::about(path.display(), cause))?)
                }
                None => {
                    let cause = format!("the WAD `{written}` is not there, beside the map or on --wad-path");
                    shelves.lost_wads.push(Remark::new(map.world().line, cause));
                }
            }
        }
        if !shelves.wads.is_empty() {
            shelves.palette = shelves.wads.iter().find_map(Wad::palette).or_else(|| palette_above(folder));
        }
        Ok(shelves)
    }

    fn take(&mut self, name: &str) -> Result<Option<Texture>, Error> {
        if let Some(texture) = self.given.remove(name) {
            return Ok(Some(texture));
        }
        if let Some(texture) = self.folder.as_mut().map(|folder| folder.texture(name)).transpose()?.flatten() {
            return Ok(Some(texture));
        }
        let palette = self.palette.as_ref().unwrap_or(&quake_util::QUAKE_PALETTE);
        for wad in &self.wads {
            if let Some(texture) = wad.texture(names::stem(name), name, palette) {
                return texture
                    .map(Some)
                    .map_err(|cause| Error::about(wad.path.display(), format!("`{name}`: {cause}")));
            }
        }
        pictures::built_in(name)
    }
}

fn find_wad(written: &str, folder: &Path, wad_paths: &[PathBuf]) -> Option<PathBuf> {
    let file_name = written.rsplit(['/', '\\', ':']).next()?;
    let folders = std::iter::once(folder).chain(wad_paths.iter().map(PathBuf::as_path));
    let tries = [written, file_name].into_iter().flat_map(|path| folders.clone().map(move |folder| (folder, path)));
    tries.filter_map(|(folder, path)| files::find(folder, path)).find(|found| found.is_file())
}

fn palette_above(folder: &Path) -> Option<Palette> {
    let read = |folder: &Path| wad::palette_of(&files::read(&files::find(folder, "gfx/palette.lmp")?).ok()?);
    folder.canonicalize().ok()?.ancestors().find_map(read)
}

/// Every texture that the map draws, with all the frames of its animations, sorted by name.
pub(crate) fn gather(
    map: &Map,
    subject: Subject,
    mut shelves: Shelves,
    warnings: &mut Vec<Remark>,
) -> Result<Vec<Texture>, Error> {
    let mut unmet = index_vec::index_vec![true; map.names.len()];
    let first_uses = map.faces().filter(|face| std::mem::take(&mut unmet[face.texture]));
    let (mut found, mut texels): (BTreeMap<String, Texture>, usize) = Default::default();
    for face in first_uses.filter(|face| names::is_drawn(&map.names[face.texture])) {
        let name = &map.names[face.texture];
        if found.contains_key(name) {
            continue;
        }
        let Some(texture) = shelves.take(name)? else {
            let what = if names::is_unset(name) {
                "a face has no texture"
            } else {
                &format!("the texture `{name}` was not found")
            };
            warnings.push(Remark::new(face.line, format!("{what}; it is drawn in checks")));
            warnings.append(&mut shelves.lost_wads);
            found.insert(name.clone(), pictures::placeholder(name).map_err(|cause| Error::about(name, cause))?);
            continue;
        };
        // A mapper's own animation must not run on into the frames of a built-in one of the same name.
        let is_built_in = texture.origin == TextureOrigin::BuiltIn;
        let mut frames = vec![texture];
        for frame in names::frames(name).into_iter().flatten().flatten().filter(|frame| frame != name) {
            frames.extend(shelves.take(&frame)?.filter(|frame| is_built_in || frame.origin != TextureOrigin::BuiltIn));
        }
        texels += frames.iter().map(|frame| frame.image.texels().len()).sum::<usize>();
        if texels > MAX_TEXELS {
            let cause = format!("with `{name}` the textures pass the limit of {MAX_TEXELS} texels");
            return Err(subject.error(Remark::new(face.line, cause)));
        }
        for frame in frames {
            found.entry(frame.name.clone()).or_insert(frame);
        }
    }
    Ok(found.into_values().collect())
}

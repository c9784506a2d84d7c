//! Finds the textures that a map names: in `textures/` beside it, in its WADs, in mods, then built in.

pub(crate) mod names;
mod pictures;
#[cfg(test)]
mod tests;
mod wad;

use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};

use halfspace_engine::asset::{Image, Texture, TextureOrigin};
use halfspace_engine::level::Entity;
use pictures::Folder;
use rustc_hash::FxHashMap;
use wad::{Palette, Wad};

use crate::diagnostic::{Error, Remark, Subject};
use crate::files;
use crate::limits::{MAX_TEXELS, MAX_WADS};
use crate::map::Map;

/// Gives what to call a file in a mod, and its bytes or why they cannot be had. `None` if no mod has it.
pub type ModReader<'a> = dyn Fn(&str) -> Option<(String, Result<Vec<u8>, String>)> + 'a;

/// Where the files that a level names are looked for.
#[derive(Clone, Copy, Default)]
pub struct Surroundings<'a> {
    /// The folder that the level lies in. A level out of a mod has none, and so reads nothing but mods.
    pub folder: Option<&'a Path>,
    /// More folders for WADs.
    pub wad_paths: &'a [PathBuf],
    /// Reads a texture's picture by the texture's name. Without it, the only mod is the one that `folder` is in.
    pub mod_texture: Option<&'a ModReader<'a>>,
    /// Reads a file by its path from the top of a mod.
    pub mod_file: Option<&'a ModReader<'a>>,
}

impl<'a> Surroundings<'a> {
    pub(crate) fn of(file: &'a Path, wad_paths: &'a [PathBuf]) -> Self {
        Self { folder: Some(files::folder_of(file)), wad_paths, ..Self::default() }
    }

    fn wad(self, written: &str) -> Result<Option<Wad>, Error> {
        let file_name = written.rsplit(['/', '\\', ':']).next().unwrap_or(written);
        if let Some(path) = self.folder.and_then(|folder| find_wad([written, file_name], folder, self.wad_paths)) {
            return Wad::open(&path).map(Some).map_err(|cause| Error::about(path.display(), cause));
        }
        let places = [format!("levels/{written}"), format!("levels/{file_name}"), format!("textures/{file_name}")];
        let Some((name, bytes)) = self.mod_file.and_then(|read| places.iter().find_map(|path| read(path))) else {
            return Ok(None);
        };
        let wad = bytes.map_err(io::Error::other).and_then(|bytes| Wad::holding(name.clone(), bytes));
        wad.map(Some).map_err(|cause| Error::about(name, cause))
    }
}

/// The places that are searched before the built-in textures.
#[derive(Default)]
pub(crate) struct Shelves<'a> {
    given: FxHashMap<String, Texture>,
    folder: Option<Folder>,
    wads: Vec<Wad>,
    palette: Option<Palette>,
    mods: Option<&'a ModReader<'a>>,
    /// The `textures` of the mod that the map is in, where there is no reader of mods.
    folder_above: Option<Folder>,
    /// Worth saying only if a texture is missing: maps often name WADs that they no longer use.
    lost_wads: Vec<Remark>,
}

impl<'a> Shelves<'a> {
    pub(crate) fn holding(textures: Vec<Texture>) -> Self {
        Self { given: textures.into_iter().map(|texture| (texture.name.clone(), texture)).collect(), ..Self::default() }
    }

    pub(crate) fn around(world: &Entity, surroundings: Surroundings<'a>) -> Result<Self, Error> {
        let (folder, mods) = (surroundings.folder.map(files::or_here), surroundings.mod_texture);
        let above = folder.filter(|_| mods.is_none()).and_then(files::mod_around);
        let folder_above = above.as_deref().and_then(Folder::beside);
        let mut shelves = Self { folder: folder.and_then(Folder::beside), mods, folder_above, ..Self::default() };
        let listed = world.get("wad").or(world.get("_wad")).unwrap_or_default();
        let mut listed = listed.split(';').map(str::trim).filter(|written| !written.is_empty());
        for written in listed.by_ref().take(MAX_WADS) {
            match surroundings.wad(written)? {
                Some(wad) if shelves.wads.iter().any(|known| known.name == wad.name) => {}
                Some(wad) => shelves.wads.push(wad),
                None => {
                    let cause = format!("the WAD `{written}` is not there, beside the map or on --wad-path");
                    shelves.lost_wads.push(Remark::new(world.line, cause));
                }
            }
        }
        if listed.next().is_some() {
            shelves.lost_wads.push(Remark::new(world.line, format!("only the first {MAX_WADS} WADs are read")));
        }
        if !shelves.wads.is_empty() {
            shelves.palette = shelves.wads.iter().find_map(Wad::palette).or_else(|| palette_above(folder?));
        }
        Ok(shelves)
    }

    pub(crate) fn take(&mut self, name: &str) -> Result<Option<Texture>, Error> {
        if let Some(texture) = self.given.remove(name) {
            return Ok(Some(texture));
        }
        if let Some(texture) = self.folder.as_mut().map(|folder| folder.texture(name)).transpose()?.flatten() {
            return Ok(Some(texture));
        }
        let palette = self.palette.as_ref().unwrap_or(&quake_util::QUAKE_PALETTE);
        for wad in &self.wads {
            if let Some(texture) = wad.texture(names::stem(name), name, palette) {
                return texture.map(Some).map_err(|cause| Error::about(&wad.name, format!("`{name}`: {cause}")));
            }
        }
        let from_mod = match (self.mods, &mut self.folder_above) {
            (Some(read), _) => pictures::from_mod(name, read)?,
            (None, Some(folder)) => folder.texture(name)?,
            (None, None) => None,
        };
        // A mod that began as a copy of the built-in assets need not fill its demos with them.
        Ok(match (from_mod, pictures::built_in(name)?) {
            (Some(own), Some(ours)) if (&own.image, &own.glow) == (&ours.image, &ours.glow) => Some(ours),
            (own, ours) => own.or(ours),
        })
    }
}

fn find_wad(spellings: [&str; 2], folder: &Path, wad_paths: &[PathBuf]) -> Option<PathBuf> {
    let folders = std::iter::once(folder).chain(wad_paths.iter().map(PathBuf::as_path));
    let tries = spellings.into_iter().flat_map(|path| folders.clone().map(move |folder| (folder, path)));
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
    mut shelves: Shelves<'_>,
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
        let mut keep = |texture: Texture| {
            texels += texture.image.texels().len();
            check(&texture, texels).map_err(|cause| subject.error(Remark::new(face.line, cause)))?;
            found.entry(texture.name.clone()).or_insert(texture);
            Ok::<(), Error>(())
        };
        let Some(texture) = shelves.take(name)? else {
            let what = if names::is_unset(name) {
                "a face has no texture"
            } else {
                &format!("the texture `{name}` was not found")
            };
            warnings.push(Remark::new(face.line, format!("{what}; it is drawn in checks")));
            warnings.append(&mut shelves.lost_wads);
            keep(pictures::placeholder(name).map_err(|cause| Error::about(name, cause))?)?;
            continue;
        };
        // A mapper's own animation must not run on into the frames of a built-in one of the same name.
        let is_built_in = texture.origin == TextureOrigin::BuiltIn;
        keep(texture)?;
        for frame in names::frames(name).into_iter().flatten().flatten().filter(|frame| frame != name) {
            let frame = shelves.take(&frame)?.filter(|frame| is_built_in || frame.origin != TextureOrigin::BuiltIn);
            frame.into_iter().try_for_each(&mut keep)?;
        }
    }
    Ok(found.into_values().collect())
}

/// Why a level cannot have `texture`, with which it would have so many `texels` in all.
fn check(Texture { name, image, glow, .. }: &Texture, texels: usize) -> Result<(), String> {
    let size = |image: &Image| format!("{}x{}", image.width(), image.height());
    match glow.as_ref().map(size).filter(|glow| *glow != size(image)) {
        Some(glow) => {
            Err(format!("`{name}_glow` is {glow}, but a glow must be the size of its texture, {}", size(image)))
        }
        None if texels > MAX_TEXELS => Err(format!("with `{name}` the textures pass the limit of {MAX_TEXELS} texels")),
        None => Ok(()),
    }
}

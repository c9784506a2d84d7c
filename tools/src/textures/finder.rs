//! Texture lookup by name, in order of precedence: given in memory, image files, WADs, mods, and built in.
#![expect(clippy::disallowed_methods, reason = "it uses files")]

use std::path::Path;

use halfspace_engine::asset::{Image, Texture, TextureOrigin};
use halfspace_engine::level::Entity;
use rustc_hash::FxHashMap;

use super::image_files::{self, Folder};
use super::names;
use super::search_paths::{ModReader, SearchPaths};
use super::surface_maps::{self, SurfaceMap};
use super::wad::{self, Palette, Wad};
use crate::diagnostic::{Error, Remark};
use crate::files;
use crate::limits::MAX_WADS;

/// Finds textures by name. It holds the places that are searched before the built-in textures.
#[derive(Default)]
pub(crate) struct TextureFinder<'a> {
    given: FxHashMap<String, Texture>,
    folder: Option<Folder>,
    /// In order of precedence.
    wads: Vec<Wad>,
    palette: Option<Palette>,
    mods: Option<&'a ModReader<'a>>,
    /// The `textures` folder of the mod that the map is in, if there is no mod reader.
    mod_folder: Option<Folder>,
    /// Warnings that are given only if a texture is missing: maps often name WADs that they no longer use.
    pub(super) wad_warnings: Vec<Remark>,
}

impl<'a> TextureFinder<'a> {
    pub(crate) fn with_textures(textures: Vec<Texture>) -> Self {
        Self { given: textures.into_iter().map(|texture| (texture.name.clone(), texture)).collect(), ..Self::default() }
    }

    /// The finder for the level in the file `level_name`.
    pub(crate) fn search(level_name: &str, world: &Entity, search_paths: SearchPaths<'a>) -> Result<Self, Error> {
        let folder = search_paths.folder.map(files::or_current_folder);
        let mods = search_paths.mod_texture;
        let above = folder.filter(|_| mods.is_none()).and_then(files::enclosing_mod);
        let mod_folder = above.as_deref().and_then(Folder::beside);
        let mut finder = Self { folder: folder.and_then(Folder::beside), mods, mod_folder, ..Self::default() };
        finder.open_wads(level_name, world, search_paths)?;
        if !finder.wads.is_empty() {
            finder.palette = finder.wads.iter().find_map(Wad::palette).or_else(|| palette_above(folder?));
        }
        Ok(finder)
    }

    /// Opens the WADs that `world` lists, of which the last wins, and below them the one that is named after the level.
    fn open_wads(&mut self, level_name: &str, world: &Entity, search_paths: SearchPaths) -> Result<(), Error> {
        let lists = ["wad", "_wad"].into_iter().filter_map(|key| world.get(key));
        let mut listed = lists.flat_map(|list| list.split(';')).map(str::trim).filter(|written| !written.is_empty());
        let own_name = Path::new(level_name).file_stem().unwrap_or_default().to_string_lossy();
        match search_paths.open_wad(&format!("{own_name}.wad")) {
            Ok(wad) => self.wads.extend(wad),
            // The map did not ask for this file, and may need nothing from it.
            Err(error) => self.wad_warnings.push(Remark::new(world.line, format!("a WAD is passed over: {error}"))),
        }
        for written in listed.by_ref().take(MAX_WADS) {
            let Some(wad) = search_paths.open_wad(written)? else {
                let cause = format!("the WAD `{written}` is not there, beside the map or on --wad-path");
                self.wad_warnings.push(Remark::new(world.line, cause));
                continue;
            };
            self.wads.retain(|known| known.name != wad.name);
            self.wads.insert(0, wad);
        }
        if listed.next().is_some() {
            self.wad_warnings.push(Remark::new(world.line, format!("only the first {MAX_WADS} WADs are read")));
        }
        Ok(())
    }

    /// The texture of this name that was given in memory.
    pub(super) fn take_given(&mut self, name: &str) -> Option<Texture> {
        self.given.remove(name)
    }

    pub(crate) fn load(&mut self, name: &str) -> Result<Option<Texture>, Error> {
        if let Some(texture) = self.take_given(name) {
            return Ok(Some(texture));
        }
        if let Some(texture) = self.folder.as_mut().map(|folder| folder.texture(name)).transpose()?.flatten() {
            return Ok(Some(texture));
        }
        let palette = self.palette.as_ref().unwrap_or(&wad::STANDARD_PALETTE);
        for wad in &self.wads {
            if let Some(texture) = wad.texture(names::stem(name), name, palette) {
                return texture.map(Some).map_err(|cause| Error::about(&wad.name, format!("`{name}`: {cause}")));
            }
        }
        let from_mod = image_files::with_glow(name, TextureOrigin::File, |name| self.mod_image(name))?;
        // An exact copy of a built-in texture counts as built in, so that demos of a mod that copied the assets need
        // not store it.
        Ok(match (from_mod, image_files::built_in(name)?) {
            (Some(own), Some(built_in)) if (&own.image, &own.glow) == (&built_in.image, &built_in.glow) => {
                Some(built_in)
            }
            (own, built_in) => own.or(built_in),
        })
    }

    /// As [`Self::load`], with the user's own normal and gloss maps, and the built-in ones that `world` asks for.
    pub(super) fn load_with_maps(&mut self, name: &str, world: &Entity) -> Result<Option<Texture>, Error> {
        if let Some(texture) = self.take_given(name) {
            return Ok(Some(texture));
        }
        let Some(mut texture) = self.load(name)? else { return Ok(None) };
        let origin = texture.origin;
        for map in SurfaceMap::ALL {
            let file_name = map.file_name(name);
            let own = self.own_map(name, origin, &file_name)?;
            let needs_built_in = origin == TextureOrigin::BuiltIn && (own.is_some() || map.is_asked_for(world));
            let built_in = if needs_built_in { image_files::built_in_image(&file_name)? } else { None };
            *map.slot(&mut texture) = match own.filter(|own| Some(own) != built_in.as_ref()) {
                Some(own) => {
                    // A demo must carry a built-in texture that has a map of the user's.
                    texture.origin = if origin == TextureOrigin::Wad { origin } else { TextureOrigin::File };
                    Some(map.convert(own, surface_maps::is_green_up(world)))
                }
                None => built_in.filter(|_| map.is_asked_for(world)).map(|picture| map.convert(picture, true)),
            };
        }
        Ok(Some(texture))
    }

    /// The picture `file_name` beside the level, or else in a mod, unless the mod's map is of another picture.
    fn own_map(&mut self, name: &str, origin: TextureOrigin, file_name: &str) -> Result<Option<Image>, Error> {
        if let Some(folder) = &mut self.folder {
            let beside = folder.image(file_name)?;
            if beside.is_some() || folder.find(name).is_some() {
                return Ok(beside);
            }
        }
        let Some(in_mod) = self.mod_image(file_name)? else { return Ok(None) };
        let is_of_other_picture = origin == TextureOrigin::Wad && self.mod_image(name)?.is_some();
        Ok((!is_of_other_picture).then_some(in_mod))
    }

    fn mod_image(&mut self, name: &str) -> Result<Option<Image>, Error> {
        match (self.mods, &mut self.mod_folder) {
            (Some(read), _) => image_files::mod_image(name, read),
            (None, Some(folder)) => folder.image(name),
            (None, None) => Ok(None),
        }
    }
}

fn palette_above(folder: &Path) -> Option<Palette> {
    let read = |folder: &Path| wad::palette_of(&files::read(&files::find(folder, "gfx/palette.lmp")?).ok()?);
    folder.canonicalize().ok()?.ancestors().find_map(read)
}

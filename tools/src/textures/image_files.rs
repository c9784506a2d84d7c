//! Textures that are image files: in the `textures` folder beside a map, in a mod, or built in.
//!
//! `NAME_glow` beside `NAME` is its glow, and `#` in a file's name stands for `*`.

use std::path::{Path, PathBuf};

use halfspace_engine::asset::{AssetError, Image, Texture, TextureOrigin};
use rustc_hash::FxHashMap;

use crate::diagnostic::Error;
use crate::files;

/// Where two files differ only in their extension, the earlier extension wins.
const EXTENSIONS: [&str; 4] = ["png", "tga", "jpg", "jpeg"];

/// A folder of image files. A subfolder is listed when a name first leads into it.
pub(super) struct Folder {
    root: PathBuf,
    listings: FxHashMap<String, FxHashMap<String, PathBuf>>,
}

impl Folder {
    pub(super) fn beside(map_folder: &Path) -> Option<Self> {
        Some(Self { root: files::find(map_folder, "textures")?, listings: FxHashMap::default() })
    }

    pub(super) fn texture(&mut self, name: &str) -> Result<Option<Texture>, Error> {
        with_glow(name, TextureOrigin::File, |name| self.image(name))
    }

    pub(super) fn image(&mut self, name: &str) -> Result<Option<Image>, Error> {
        let Some(path) = self.find(name) else { return Ok(None) };
        let bytes = files::read(&path).map_err(|cause| Error::about(path.display(), cause))?;
        Image::decode(&bytes).map(Some).map_err(|cause| Error::about(path.display(), cause))
    }

    pub(super) fn find(&mut self, name: &str) -> Option<PathBuf> {
        // A map may come from a stranger, so its names stay inside the folder.
        if name.starts_with('/') || name.contains(':') || name.split('/').any(|part| part == "..") {
            return None;
        }
        let (folder, stem) = name.rsplit_once('/').unwrap_or(("", name));
        let listing = self.listings.entry(folder.to_owned()).or_insert_with(|| {
            let entries = files::find(&self.root, folder).map(|folder| files::entries(&folder)).unwrap_or_default();
            entries.into_iter().map(|(name, path)| (name.replace('#', "*"), path)).collect()
        });
        EXTENSIONS.iter().find_map(|extension| listing.get(&format!("{stem}.{extension}")).cloned())
    }
}

pub(super) fn mod_image(name: &str, read: &super::ModReader) -> Result<Option<Image>, Error> {
    let Some((file, bytes)) = read(name) else { return Ok(None) };
    let bytes = bytes.map_err(|cause| Error::about(&file, cause))?;
    Image::decode(&bytes).map(Some).map_err(|cause| Error::about(file, cause))
}

pub(super) fn built_in(name: &str) -> Result<Option<Texture>, Error> {
    with_glow(name, TextureOrigin::BuiltIn, built_in_image)
}

pub(super) fn built_in_image(name: &str) -> Result<Option<Image>, Error> {
    let path = format!("textures/{}.png", super::names::stem(name).replace('*', "#"));
    halfspace_assets::file(&path).map(Image::decode).transpose().map_err(|cause| Error::about(path, cause))
}

pub(super) fn with_glow(
    name: &str,
    origin: TextureOrigin,
    mut read: impl FnMut(&str) -> Result<Option<Image>, Error>,
) -> Result<Option<Texture>, Error> {
    let Some(image) = read(name)? else { return Ok(None) };
    Ok(Some(Texture::new(name, image, read(&format!("{name}_glow"))?, origin)))
}

/// A checkerboard that nobody would take for art, to stand in for a missing texture.
pub(super) fn placeholder(name: &str) -> Result<Texture, AssetError> {
    const SIDE: u32 = 32;
    let square =
        |texel: u32| if (texel % SIDE < SIDE / 2) == (texel / SIDE < SIDE / 2) { 0xffc0_40c0 } else { 0xff50_5050 };
    let image = Image::new(SIDE, SIDE, (0..SIDE * SIDE).map(square).collect())?;
    Ok(Texture::new(name, image, None, TextureOrigin::File))
}

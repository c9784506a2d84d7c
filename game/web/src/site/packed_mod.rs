//! A mod's files in memory, as a site stores them.

use std::io;
use std::path::Path;
use std::sync::Arc;

use halfspace_sim::assets::{Assets, ModFiles};
use serde::{Deserialize, Serialize};

/// The files of one mod.
#[derive(Debug, Serialize, Deserialize)]
pub struct PackedMod {
    /// The name of its folder or zip, which saves record. No two of a site's mods have the same.
    pub name: String,
    /// Each file's normalised path and its bytes, in the order in which the mod lists them.
    pub files: Vec<(String, Vec<u8>)>,
}

impl PackedMod {
    /// The file that holds `mods`, the lowest first.
    pub fn to_bytes(mods: &[Self]) -> Vec<u8> {
        postcard::to_stdvec(mods).expect("plain data always serialises")
    }

    /// Reads that file.
    pub(crate) fn from_bytes(bytes: &[u8]) -> Result<Vec<Arc<dyn ModFiles>>, String> {
        let mods: Vec<Self> =
            postcard::from_bytes(bytes).map_err(|cause| format!("the site's mods are damaged: {cause}"))?;
        Ok(mods.into_iter().map(|packed| Arc::new(packed) as _).collect())
    }
}

/// The built-in assets under `mods`.
pub(crate) fn stacked(mods: &[Arc<dyn ModFiles>]) -> Assets {
    mods.iter().fold(Assets::built_in(), |assets, files| assets.with_mod(files.clone()))
}

impl ModFiles for PackedMod {
    fn path(&self) -> &Path {
        Path::new(&self.name)
    }

    fn real_path(&self) -> &Path {
        self.path()
    }

    fn read(&self, path: &str) -> Option<(String, io::Result<Vec<u8>>)> {
        let (_, bytes) = self.files.iter().find(|(other, _)| other == path)?;
        Some((format!("{}/{path}", self.name), Ok(bytes.clone())))
    }

    fn list(&self, folder: &str) -> Vec<String> {
        let prefix = format!("{folder}/");
        self.files.iter().filter_map(|(path, _)| path.strip_prefix(&prefix)).map(str::to_owned).collect()
    }
}

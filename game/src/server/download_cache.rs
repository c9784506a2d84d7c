//! The download cache: where a network client looks for a server's level on this computer, and stores downloads.

use std::io;
use std::path::PathBuf;

use halfspace_net::LevelStore;
use halfspace_replay::demo::Venue;
use halfspace_sim::assets::Assets;
use halfspace_tools::read_file;

use crate::library::{Found, Library, store_in_cache};

/// The local levels and the download cache. A download is stored under its hash, never under a name that a server
/// chose.
#[derive(Clone, Debug, Default)]
pub struct Downloads {
    assets: Assets,
    folder: Option<PathBuf>,
}

impl Downloads {
    /// Looks among `assets`, and stores downloads in `library`'s cache if it has one.
    pub fn new(library: &Library, assets: &Assets) -> Self {
        Self { assets: assets.clone(), folder: library.cache_folder().map(|folder| folder.join("downloads")) }
    }

    fn path(&self, hash: &[u8; 32]) -> Option<PathBuf> {
        Some(self.folder.as_ref()?.join(blake3::Hash::from(*hash).to_hex().as_str()))
    }
}

impl LevelStore for Downloads {
    fn local_level(&self, name: &str) -> Option<Venue> {
        let found = Found::next(name, &self.assets).ok()?;
        Some(Venue::new(name, found.origin(), &*found.assets.rules().ok()?))
    }

    fn read_download(&self, hash: &[u8; 32]) -> Option<Vec<u8>> {
        read_file(&self.path(hash)?).ok()
    }

    fn write_download(&self, hash: &[u8; 32], compressed: &[u8]) -> io::Result<()> {
        self.path(hash).map_or(Ok(()), |path| store_in_cache(&path, compressed))
    }
}

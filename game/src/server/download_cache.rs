//! The download cache: where a network client looks for a server's level on this computer, and stores downloads.

use std::io;
use std::path::PathBuf;
use std::sync::Arc;

use halfspace_net::{DisconnectReason, LevelRequest, LevelStore, OpenedLevel, unusable_level};
use halfspace_replay::demo::LevelBundle;
use halfspace_sim::Rules;
use halfspace_sim::assets::Assets;
use halfspace_tools::read_file;

use crate::level_loading::{LevelCache, ResolvedLevel, store_in_cache};

/// The local levels and the download cache. A download is stored under its hash, never under a name that a server
/// chose.
#[derive(Clone, Debug, Default)]
pub struct DownloadCache {
    assets: Assets,
    folder: Option<PathBuf>,
}

/// A server's level, read and ready to compile.
pub struct ResolvedServerLevel {
    /// Its source.
    pub resolved: ResolvedLevel,
    /// The server's rule tables.
    pub rules: Arc<Rules>,
    /// Why its download could not be stored.
    pub warning: Option<String>,
}

impl DownloadCache {
    /// Looks among `assets`, and stores downloads in `level_cache`'s folder if it has one.
    pub fn new(level_cache: &LevelCache, assets: &Assets) -> Self {
        Self { assets: assets.clone(), folder: level_cache.cache_folder().map(|folder| folder.join("downloads")) }
    }

    /// Finds or unpacks a server's level, and reads its map. `None` means that it must be downloaded. This can take
    /// seconds, so it belongs in the background.
    pub fn open(&self, request: LevelRequest) -> Result<Option<ResolvedServerLevel>, DisconnectReason> {
        let Some(OpenedLevel { bundle, rules, warning }) = request.open(self).map_err(unusable_level)? else {
            return Ok(None);
        };
        let resolved = ResolvedLevel::from_ref(bundle.level(), &self.assets).map_err(unusable_level)?;
        Ok(Some(ResolvedServerLevel { resolved, rules, warning }))
    }

    fn path(&self, hash: &[u8; 32]) -> Option<PathBuf> {
        Some(self.folder.as_ref()?.join(blake3::Hash::from(*hash).to_hex().as_str()))
    }
}

impl LevelStore for DownloadCache {
    fn local_level(&self, name: &str) -> Option<LevelBundle> {
        let resolved = ResolvedLevel::from_name(name, &self.assets).ok()?;
        Some(LevelBundle::new(name, resolved.source(), &*resolved.rules().ok()?))
    }

    fn read_download(&self, hash: &[u8; 32]) -> Option<Vec<u8>> {
        read_file(&self.path(hash)?).ok()
    }

    fn write_download(&self, hash: &[u8; 32], compressed: &[u8]) -> io::Result<()> {
        self.path(hash).map_or(Ok(()), |path| store_in_cache(&path, compressed))
    }
}

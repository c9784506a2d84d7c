//! Level download: a LevelBundle (a level's source and rule tables), compressed and identified by its hash.
//!
//! The client compiles it like any other source, so a server can give it nothing that a `.map` could not.

use std::io::{self, Read};
use std::sync::Arc;

use flate2::Compression;
use flate2::bufread::{DeflateDecoder, DeflateEncoder};
use halfspace_replay::demo::LevelBundle;
use halfspace_sim::Rules;
use serde::{Deserialize, Serialize};

use crate::codec::{decode, encode};

/// The size limits of a download, in bytes.
pub(crate) const MAX_COMPRESSED: usize = 64 << 20;
pub(crate) const MAX_DECOMPRESSED: usize = 256 << 20;

/// Identifies a level, so that a client can decide whether to download it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct LevelInfo {
    pub(crate) name: String,
    pub(crate) hash: [u8; 32],
    pub(crate) size: usize,
    pub(crate) compressed_size: usize,
}

impl LevelInfo {
    /// Returns the description of `bundle` and its compressed bytes.
    pub(crate) fn compress(bundle: &LevelBundle) -> (Self, Vec<u8>) {
        let bytes = encode(bundle);
        let mut compressed = Vec::new();
        DeflateEncoder::new(&bytes[..], Compression::fast()).read_to_end(&mut compressed).expect("memory can be read");
        let info = Self {
            name: bundle.name.clone(),
            hash: blake3::hash(&bytes).into(),
            size: bytes.len(),
            compressed_size: compressed.len(),
        };
        (info, compressed)
    }

    /// Checks the level against the size limits of a download.
    pub(crate) fn check_size(&self) -> Result<(), TooLarge> {
        if self.compressed_size > MAX_COMPRESSED {
            Err(TooLarge { size: self.compressed_size, limit: MAX_COMPRESSED, form: "compressed" })
        } else if self.size > MAX_DECOMPRESSED {
            Err(TooLarge { size: self.size, limit: MAX_DECOMPRESSED, form: "unpacked" })
        } else {
            Ok(())
        }
    }

    /// Decompresses a download and checks it against the hash.
    fn decompress(&self, compressed: &[u8]) -> Result<LevelBundle, &'static str> {
        let mut bytes = Vec::new();
        DeflateDecoder::new(compressed)
            .take(MAX_DECOMPRESSED as u64 + 1)
            .read_to_end(&mut bytes)
            .map_err(|_| "it is damaged")?;
        if bytes.len() > MAX_DECOMPRESSED {
            return Err("it unpacks to more than the limit of 256 MiB");
        }
        let bundle = (blake3::hash(&bytes) == self.hash).then(|| decode(&bytes)).flatten();
        bundle.ok_or("it is not what the server announced")
    }

    /// Looks in `store` for a level with this hash: first among earlier downloads, then among the local levels.
    fn find_in(&self, store: &dyn LevelStore) -> Option<LevelBundle> {
        let downloaded = store.read_download(&self.hash).and_then(|compressed| self.decompress(&compressed).ok());
        downloaded.or_else(|| store.local_level(&self.name).filter(|bundle| blake3::hash(&encode(bundle)) == self.hash))
    }
}

/// A level that only the clients who have it already can play.
#[derive(Clone, Copy, Debug, thiserror::Error)]
#[error("too large to download ({} MiB {form}, and the limit is {} MiB)", .size.div_ceil(1 << 20), .limit >> 20)]
pub struct TooLarge {
    size: usize,
    limit: usize,
    form: &'static str,
}

/// Checks that a client could download `bundle`. This compresses it, so it belongs in the background.
pub fn check_download_size(bundle: &LevelBundle) -> Result<(), TooLarge> {
    LevelInfo::compress(bundle).0.check_size()
}

/// A server's level that a client has yet to find or unpack.
pub struct LevelRequest {
    pub(crate) info: LevelInfo,
    /// The compressed bytes, once they have been downloaded.
    pub(crate) download: Option<Vec<u8>>,
}

/// A server's level, ready to compile.
pub struct OpenedLevel {
    /// Its name and source.
    pub bundle: LevelBundle,
    /// Its rule tables, parsed.
    pub rules: Arc<Rules>,
    /// Why the download could not be stored.
    pub warning: Option<String>,
}

impl LevelRequest {
    /// Unpacks and stores the download, or else looks in `store`. `None` means that the level must be downloaded. This
    /// can take seconds, so it belongs in the background.
    pub fn open(self, store: &dyn LevelStore) -> Result<Option<OpenedLevel>, String> {
        let Self { info, download } = self;
        let downloaded = download.as_ref().map(|compressed| info.decompress(compressed)).transpose()?;
        let Some(bundle) = downloaded.or_else(|| info.find_in(store)) else { return Ok(None) };
        let rules = bundle.rules().map_err(|cause| cause.to_string())?;
        let failure = download.and_then(|compressed| store.write_download(&info.hash, &compressed).err());
        let warning = failure.map(|cause| format!("{}: the level cannot be kept for next time: {cause}", info.name));
        Ok(Some(OpenedLevel { bundle: LevelBundle { name: info.name, ..bundle }, rules, warning }))
    }
}

/// The levels that a client already has. What it returns is checked against the server's hash.
pub trait LevelStore {
    /// The local level called `name`, with its rule tables.
    fn local_level(&self, name: &str) -> Option<LevelBundle>;

    /// The compressed bytes of an earlier download.
    fn read_download(&self, hash: &[u8; 32]) -> Option<Vec<u8>>;

    /// Stores a download for next time.
    fn write_download(&self, hash: &[u8; 32], compressed: &[u8]) -> io::Result<()>;
}

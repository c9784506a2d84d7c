//! Level download: a LevelBundle (a level's source and rule tables), compressed and identified by its hash.
//!
//! The client compiles it like any other source, so a server can give it nothing that a `.map` could not.

use std::io::{self, Read};

use flate2::Compression;
use flate2::bufread::{DeflateDecoder, DeflateEncoder};
use halfspace_replay::demo::LevelBundle;
use serde::{Deserialize, Serialize};

use crate::codec::{decode, encode};

/// The size limits of a download, in bytes.
pub(crate) const MAX_COMPRESSED: usize = 64 << 20;
const MAX_DECOMPRESSED: u64 = 256 << 20;

/// Identifies a level, so that a client can decide whether to download it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct LevelInfo {
    pub(crate) name: String,
    pub(crate) hash: [u8; 32],
    pub(crate) compressed_size: usize,
}

impl LevelInfo {
    /// Returns the description of `bundle` and its compressed bytes.
    pub(crate) fn compress(bundle: &LevelBundle) -> (Self, Vec<u8>) {
        let bytes = encode(bundle);
        let mut compressed = Vec::new();
        DeflateEncoder::new(&bytes[..], Compression::fast()).read_to_end(&mut compressed).expect("memory can be read");
        (
            Self { name: bundle.name.clone(), hash: blake3::hash(&bytes).into(), compressed_size: compressed.len() },
            compressed,
        )
    }

    /// Decompresses a download and checks it against the hash.
    pub(crate) fn decompress(&self, compressed: &[u8]) -> Result<LevelBundle, &'static str> {
        let mut bytes = Vec::new();
        DeflateDecoder::new(compressed)
            .take(MAX_DECOMPRESSED + 1)
            .read_to_end(&mut bytes)
            .map_err(|_| "it is damaged")?;
        if bytes.len() as u64 > MAX_DECOMPRESSED {
            return Err("it unpacks to more than the limit of 256 MiB");
        }
        let bundle = (blake3::hash(&bytes) == self.hash).then(|| decode(&bytes)).flatten();
        bundle.ok_or("it is not what the server announced")
    }

    /// Looks in `store` for a level with this hash: first among earlier downloads, then among the local levels.
    pub(crate) fn find_in(&self, store: &dyn LevelStore) -> Option<LevelBundle> {
        let downloaded = store.read_download(&self.hash).and_then(|compressed| self.decompress(&compressed).ok());
        downloaded.or_else(|| store.local_level(&self.name).filter(|bundle| blake3::hash(&encode(bundle)) == self.hash))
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

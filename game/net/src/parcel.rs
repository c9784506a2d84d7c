//! A level as it travels: its source and its rule tables, known by their hash. A client compiles it like any other
//! source, so a server can give it nothing that a `.map` could not.

use std::io::{self, Read};

use flate2::Compression;
use flate2::bufread::{DeflateDecoder, DeflateEncoder};
use serde::{Deserialize, Serialize};

use super::message::{read, written};
use halfspace_replay::demo::Venue;

/// The most that is downloaded, and the most that it may unpack to.
pub(crate) const MAX_PACKED: usize = 64 << 20;
const MAX_UNPACKED: u64 = 256 << 20;

/// What a server tells of a level before it sends it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Label {
    pub(crate) name: String,
    pub(crate) hash: [u8; 32],
    pub(crate) packed_size: usize,
}

impl Label {
    /// The label of `venue`, and its packed bytes.
    pub(crate) fn pack(venue: &Venue) -> (Self, Vec<u8>) {
        let (bytes, mut packed) = (written(venue), Vec::new());
        DeflateEncoder::new(&bytes[..], Compression::fast()).read_to_end(&mut packed).expect("memory can be read");
        (Self { name: venue.name.clone(), hash: blake3::hash(&bytes).into(), packed_size: packed.len() }, packed)
    }

    pub(crate) fn unpack(&self, packed: &[u8]) -> Result<Venue, &'static str> {
        let mut bytes = Vec::new();
        DeflateDecoder::new(packed).take(MAX_UNPACKED + 1).read_to_end(&mut bytes).map_err(|_| "it is damaged")?;
        if bytes.len() as u64 > MAX_UNPACKED {
            return Err("it unpacks to more than the limit of 256 MiB");
        }
        let venue = (blake3::hash(&bytes) == self.hash).then(|| read(&bytes)).flatten();
        venue.ok_or("it is not what the server announced")
    }

    /// This level, if `store` has the very same one: downloaded earlier, or among the local levels.
    pub(crate) fn find_in(&self, store: &dyn LevelStore) -> Option<Venue> {
        let downloaded = store.read_download(&self.hash).and_then(|packed| self.unpack(&packed).ok());
        downloaded.or_else(|| store.local_level(&self.name).filter(|venue| blake3::hash(&written(venue)) == self.hash))
    }
}

/// The levels that a client already has. What it returns is checked against the server's hash.
pub trait LevelStore {
    /// The local level called `name`, with its rule tables.
    fn local_level(&self, name: &str) -> Option<Venue>;

    /// The packed bytes of an earlier download.
    fn read_download(&self, hash: &[u8; 32]) -> Option<Vec<u8>>;

    /// Stores a download for next time.
    fn write_download(&self, hash: &[u8; 32], packed: &[u8]) -> io::Result<()>;
}

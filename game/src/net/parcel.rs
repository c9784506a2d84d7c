//! A level as it travels: its source and its rule tables, known by their hash. A client compiles it like any other
//! source, so a server can give it nothing that a `.map` could not.

use std::io::{self, Read};
use std::path::PathBuf;

use flate2::Compression;
use flate2::bufread::{DeflateDecoder, DeflateEncoder};
use serde::{Deserialize, Serialize};

use super::message::{read, written};
use crate::demo::Venue;
use crate::library::{Assets, Found, Library, read_file, store_in_cache};

/// The most that is downloaded, and the most that it may unpack to.
pub(super) const MAX_PACKED: usize = 64 << 20;
const MAX_UNPACKED: u64 = 256 << 20;

/// What a server tells of a level before it sends it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Label {
    pub(super) name: String,
    pub(super) hash: [u8; 32],
    pub(super) packed_size: usize,
}

impl Label {
    /// The label of `venue`, and its packed bytes.
    pub(super) fn pack(venue: &Venue) -> (Self, Vec<u8>) {
        let (bytes, mut packed) = (written(venue), Vec::new());
        DeflateEncoder::new(&bytes[..], Compression::fast()).read_to_end(&mut packed).expect("memory can be read");
        (Self { name: venue.name.clone(), hash: blake3::hash(&bytes).into(), packed_size: packed.len() }, packed)
    }

    pub(super) fn unpack(&self, packed: &[u8]) -> Result<Venue, &'static str> {
        let mut bytes = Vec::new();
        DeflateDecoder::new(packed).take(MAX_UNPACKED + 1).read_to_end(&mut bytes).map_err(|_| "it is damaged")?;
        if bytes.len() as u64 > MAX_UNPACKED {
            return Err("it unpacks to more than the limit of 256 MiB");
        }
        let venue = (blake3::hash(&bytes) == self.hash).then(|| read(&bytes)).flatten();
        venue.ok_or("it is not what the server announced")
    }

    /// The level of this name among `assets`, if it is the very same.
    pub(super) fn find_among(&self, assets: &Assets) -> Option<Venue> {
        let found = Found::next(&self.name, assets).ok()?;
        let venue = Venue::new(&self.name, found.origin(), &*found.assets.rules().ok()?);
        (blake3::hash(&written(&venue)) == self.hash).then_some(venue)
    }
}

/// The folder in which downloaded levels are kept, each under its hash and never under a name that a server chose.
#[derive(Clone, Debug, Default)]
pub struct Downloads(Option<PathBuf>);

impl Downloads {
    /// Keeps them beside what `library` compiles, if it keeps anything.
    pub fn of(library: &Library) -> Self {
        Self(library.cache_folder().map(|folder| folder.join("downloads")))
    }

    /// The level of this label, if it is there and whole.
    pub(super) fn take(&self, label: &Label) -> Option<Venue> {
        label.unpack(&read_file(&self.path(label)?).ok()?).ok()
    }

    pub(super) fn put(&self, label: &Label, packed: &[u8]) -> io::Result<()> {
        self.path(label).map_or(Ok(()), |path| store_in_cache(&path, packed))
    }

    fn path(&self, label: &Label) -> Option<PathBuf> {
        Some(self.0.as_ref()?.join(blake3::Hash::from(label.hash).to_hex().as_str()))
    }
}

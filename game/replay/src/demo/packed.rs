//! Bytes that stay packed inside a chunk until somebody needs them, so that a part of a file which this build cannot
//! read costs only that part. Values are MessagePack with their fields named, so later versions can add fields.

use std::io::{Read, Write};

use flate2::Compression;
use flate2::read::DeflateDecoder;
use flate2::write::DeflateEncoder;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::limits::Census;

/// A World with a thousand machines takes a hundredth of this.
const MAX_UNPACKED_BYTES: usize = 64 << 20;
/// For settings and inventories, of which a demo may have very many.
const MAX_SMALL_BYTES: usize = 64 << 10;
/// Several times as deep as a World, and far from the end of a thread's stack.
const MAX_DEPTH: usize = 96;

/// Why packed bytes could not be read.
#[derive(Debug, thiserror::Error)]
#[error("{}", .0.escape_debug())]
pub struct Unreadable(String);

impl Unreadable {
    pub(super) fn from(cause: impl ToString) -> Self {
        Self(cause.to_string())
    }
}

/// Deflated bytes. The default holds none.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Packed(Vec<u8>);

impl Packed {
    /// Packs `bytes`.
    pub(super) fn new(bytes: &[u8]) -> Self {
        if bytes.is_empty() {
            return Self::default();
        }
        let mut packer = DeflateEncoder::new(Vec::new(), Compression::default());
        Self(packer.write_all(bytes).and_then(|()| packer.finish()).expect("memory takes any bytes"))
    }

    /// Packs a value in a form that describes itself.
    pub fn of(value: &impl Serialize) -> Self {
        Self::new(&describe(value))
    }

    /// The bytes that were packed.
    pub(super) fn bytes(&self) -> Result<Vec<u8>, Unreadable> {
        self.bytes_within(MAX_UNPACKED_BYTES)
    }

    pub(super) fn bytes_within(&self, limit: usize) -> Result<Vec<u8>, Unreadable> {
        let mut bytes = Vec::new();
        if !self.0.is_empty() {
            let mut limited = DeflateDecoder::new(&self.0[..]).take(limit as u64 + 1);
            limited.read_to_end(&mut bytes).map_err(Unreadable::from)?;
        }
        if bytes.len() > limit {
            let (size, unit) = if limit < 1 << 20 { (limit >> 10, "KB") } else { (limit >> 20, "MB") };
            return Err(Unreadable(format!("it unpacks to more than the limit of {size} {unit}")));
        }
        Ok(bytes)
    }

    /// The value that was packed.
    pub fn value<T: DeserializeOwned>(&self) -> Result<T, Unreadable> {
        take_checked(&mut &self.bytes()?[..])
    }

    pub(super) fn small_value<T: DeserializeOwned>(&self) -> Result<T, Unreadable> {
        take(&mut &self.bytes_within(MAX_SMALL_BYTES)?[..])
    }
}

/// `value` with its fields named.
pub(super) fn describe(value: &impl Serialize) -> Vec<u8> {
    rmp_serde::to_vec_named(value).expect("plain data always serialises")
}

/// Reads one value from the front of `bytes`, unless it is made of too many.
pub(super) fn take_checked<T: DeserializeOwned>(bytes: &mut &[u8]) -> Result<T, Unreadable> {
    take::<Census>(&mut &bytes[..])?;
    take(bytes)
}

/// Reads one value from the front of `bytes`, which are few or are our own.
pub(super) fn take<T: DeserializeOwned>(bytes: &mut &[u8]) -> Result<T, Unreadable> {
    let mut reader = rmp_serde::Deserializer::new(bytes);
    reader.set_max_depth(MAX_DEPTH);
    T::deserialize(&mut reader).map_err(Unreadable::from)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_bomb_is_refused() {
        let mut packer = DeflateEncoder::new(Vec::new(), Compression::fast());
        packer.write_all(&vec![0; MAX_UNPACKED_BYTES + 1]).unwrap();
        assert!(Packed(packer.finish().unwrap()).bytes().unwrap_err().to_string().contains("64 MB"));
    }
}

//! Deflated data inside a chunk. It is unpacked on demand, so data that this build cannot decode costs only its own
//! part of the file. Values are MessagePack with named fields, so a later release can add fields.

use std::io::{Read, Write};

use flate2::Compression;
use flate2::read::DeflateDecoder;
use flate2::write::DeflateEncoder;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::limits::ValueCount;

/// A World with a thousand machines takes a hundredth of this.
const MAX_UNPACKED_BYTES: usize = 64 << 20;
/// For settings and inventories, of which a demo may have very many.
const MAX_SMALL_BYTES: usize = 64 << 10;
/// Several times a World's nesting depth, and far from overflowing a thread's stack.
const MAX_DEPTH: usize = 96;

/// Why packed bytes could not be read.
#[derive(Debug, thiserror::Error)]
#[error("{}", .0.escape_debug())]
pub struct UnpackError(String);

impl UnpackError {
    pub(crate) fn from(cause: impl ToString) -> Self {
        Self(cause.to_string())
    }
}

/// Deflated bytes. The default is empty.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Packed(Vec<u8>);

impl Packed {
    /// Packs `bytes`.
    pub(crate) fn new(bytes: &[u8]) -> Self {
        if bytes.is_empty() {
            return Self::default();
        }
        let mut encoder = DeflateEncoder::new(Vec::new(), Compression::default());
        Self(encoder.write_all(bytes).and_then(|()| encoder.finish()).expect("memory takes any bytes"))
    }

    /// Packs a value as MessagePack.
    pub fn of(value: &impl Serialize) -> Self {
        Self::new(&to_message_pack(value))
    }

    /// The bytes that were packed.
    pub(crate) fn bytes(&self) -> Result<Vec<u8>, UnpackError> {
        self.bytes_up_to(MAX_UNPACKED_BYTES)
    }

    pub(crate) fn bytes_up_to(&self, limit: usize) -> Result<Vec<u8>, UnpackError> {
        let mut bytes = Vec::new();
        if !self.0.is_empty() {
            let mut limited = DeflateDecoder::new(&self.0[..]).take(limit as u64 + 1);
            limited.read_to_end(&mut bytes).map_err(UnpackError::from)?;
        }
        if bytes.len() > limit {
            let (size, unit) = if limit < 1 << 20 { (limit >> 10, "KB") } else { (limit >> 20, "MB") };
            return Err(UnpackError(format!("it unpacks to more than the limit of {size} {unit}")));
        }
        Ok(bytes)
    }

    /// The value that was packed.
    pub fn value<T: DeserializeOwned>(&self) -> Result<T, UnpackError> {
        decode_untrusted(&mut &self.bytes()?[..])
    }

    /// As [`Self::value`], with a limit so small that the values need no counting.
    pub(crate) fn small_value<T: DeserializeOwned>(&self) -> Result<T, UnpackError> {
        decode(&mut &self.bytes_up_to(MAX_SMALL_BYTES)?[..])
    }
}

/// `value` as MessagePack with named fields.
pub(crate) fn to_message_pack(value: &impl Serialize) -> Vec<u8> {
    rmp_serde::to_vec_named(value).expect("plain data always serialises")
}

/// Decodes one value from the front of `bytes`, after checking it against the limits.
pub(crate) fn decode_untrusted<T: DeserializeOwned>(bytes: &mut &[u8]) -> Result<T, UnpackError> {
    decode::<ValueCount>(&mut &bytes[..])?;
    decode(bytes)
}

/// Decodes one value from the front of `bytes`, which must be short or trusted.
pub(crate) fn decode<T: DeserializeOwned>(bytes: &mut &[u8]) -> Result<T, UnpackError> {
    let mut reader = rmp_serde::Deserializer::new(bytes);
    reader.set_max_depth(MAX_DEPTH);
    T::deserialize(&mut reader).map_err(UnpackError::from)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_decompression_bomb_is_refused() {
        let mut encoder = DeflateEncoder::new(Vec::new(), Compression::fast());
        encoder.write_all(&vec![0; MAX_UNPACKED_BYTES + 1]).unwrap();
        assert!(Packed(encoder.finish().unwrap()).bytes().unwrap_err().to_string().contains("64 MB"));
    }
}

//! Size limits for demos and saves, against decompression bombs. Chunks are compressed, and one byte of a list can
//! decode to a large value, so limiting the file's size is not enough. Writers apply the same limits as readers.

use std::fmt;

pub(crate) use halfspace_engine::container::MAX_FILE_BYTES;
use serde::de::{Deserialize, Deserializer, Error, MapAccess, SeqAccess, Visitor};

/// The unpacked size of all of a file's chunks.
pub(crate) const MAX_UNPACKED_FILE_BYTES: usize = MAX_FILE_BYTES;
/// In one packed value. A World with the maximum number of entities is within this and the list limit.
pub(crate) const MAX_VALUES: usize = 1 << 23;
const MAX_LIST_LENGTH: usize = 1 << 19;

/// The container's magic and version.
const HEADER_BYTES: usize = 12;
/// A chunk's tag, length and checksum.
const CHUNK_OVERHEAD_BYTES: usize = 24;

/// Whether a file is within the limits on both its stored and its unpacked size.
pub(crate) fn is_within_limits(file: &[u8]) -> bool {
    file.len() <= MAX_FILE_BYTES && prefix_within_limits(file).len() == file.len()
}

/// `file` up to the first chunk that would exceed the limit on unpacked size.
pub(crate) fn prefix_within_limits(file: &[u8]) -> &[u8] {
    let mut at = HEADER_BYTES;
    let mut unpacked = 0usize;
    while let Some((framed, size)) = file.get(at..).and_then(chunk_sizes) {
        unpacked = unpacked.saturating_add(size);
        if unpacked > MAX_UNPACKED_FILE_BYTES {
            return &file[..at];
        }
        at = at.saturating_add(framed);
    }
    file
}

/// The stored and the unpacked size that a chunk declares.
pub(crate) fn chunk_sizes(chunk: &[u8]) -> Option<(usize, usize)> {
    let number = |at: usize| Some(u32::from_le_bytes(*chunk.get(at..)?.first_chunk()?) as usize);
    Some((number(4)?.saturating_add(CHUNK_OVERHEAD_BYTES), number(8)?))
}

/// Counts the nested values of self-describing data without allocating. Deserialising fails past the limits.
pub(crate) struct ValueCount(usize);

impl ValueCount {
    fn of<E: Error>(parts: impl Iterator<Item = Result<usize, E>>) -> Result<Self, E> {
        let mut values = 1;
        for (index, part) in parts.enumerate() {
            values += part?;
            require(index < MAX_LIST_LENGTH && values <= MAX_VALUES)?;
        }
        Ok(Self(values))
    }
}

impl<'de> Deserialize<'de> for ValueCount {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Self(1))
    }
}

macro_rules! single_values {
    ($($visit:ident($($kind:ty)?)),*) => {$(
        fn $visit<E>(self $(, _: $kind)?) -> Result<Self, E> {
            Ok(self)
        }
    )*};
}

impl<'de> Visitor<'de> for ValueCount {
    type Value = Self;

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("plain data")
    }

    single_values!(visit_unit(), visit_bool(bool), visit_i64(i64), visit_u64(u64), visit_f64(f64), visit_str(&str));

    fn visit_bytes<E: Error>(self, bytes: &[u8]) -> Result<Self, E> {
        Self::of(bytes.iter().map(|_| Ok(1)))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Self, A::Error> {
        let items = std::iter::from_fn(|| items.next_element().transpose());
        Self::of(items.map(|item| item.map(|Self(values)| values)))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut fields: A) -> Result<Self, A::Error> {
        let fields = std::iter::from_fn(|| fields.next_entry().transpose());
        Self::of(fields.map(|field| field.map(|(Self(name), Self(value))| name + value)))
    }
}

fn require<E: Error>(has_room: bool) -> Result<(), E> {
    if has_room { Ok(()) } else { Err(E::custom("it has more values than the limit")) }
}

#[cfg(test)]
mod tests {
    use halfspace_engine::container::chunk;

    use super::*;
    use crate::Packed;

    #[test]
    fn a_file_ends_where_its_chunks_would_unpack_to_too_much() {
        let mut large = chunk(*b"TEXT", &"slag");
        assert_eq!(chunk_sizes(&large), Some((large.len(), 5)));
        large[8..12].copy_from_slice(&(MAX_UNPACKED_FILE_BYTES as u32 / 2).to_le_bytes());
        let file = |chunks| [vec![0; HEADER_BYTES], large.repeat(chunks)].concat();
        assert!(is_within_limits(&file(2)));
        assert!(!is_within_limits(&file(3)));
        assert_eq!(prefix_within_limits(&file(9)), file(2));
    }

    #[test]
    fn a_packed_list_may_be_as_long_as_the_limit_and_no_longer() {
        let read = |length| Packed::of(&vec![false; length]).value::<Vec<bool>>();
        assert_eq!(read(MAX_LIST_LENGTH).unwrap().len(), MAX_LIST_LENGTH);
        assert!(read(MAX_LIST_LENGTH + 1).unwrap_err().to_string().contains("more values than the limit"));
    }
}

//! What keeps a small file from asking for much memory. Chunks are packed, and one byte of a list can stand for a
//! large value, so a limit on a file's size is not enough. Whoever writes a file holds it to the same limits.

use std::fmt;
use std::marker::PhantomData;

use serde::de::{Deserialize, Deserializer, Error, MapAccess, SeqAccess, Visitor};

/// No larger file is read.
pub(crate) const MAX_FILE_BYTES: usize = 256 << 20;
/// All the chunks of a file together.
pub(super) const MAX_UNPACKED_FILE_BYTES: usize = 512 << 20;
/// In one packed value. The World of a level with all the entities that it may have is within both.
pub(super) const MAX_VALUES: usize = 1 << 23;
const MAX_LIST: usize = 1 << 19;

/// In the container's frame: what precedes the first chunk, and what a chunk has besides its data.
const HEADER_BYTES: usize = 12;
const FRAME_BYTES: usize = 24;

/// Whether a whole file is small enough to be read, as it is and unpacked.
pub(crate) fn is_within_limits(file: &[u8]) -> bool {
    file.len() <= MAX_FILE_BYTES && affordable(file).len() == file.len()
}

/// `file` up to the chunk with which it would unpack to too much.
pub(super) fn affordable(file: &[u8]) -> &[u8] {
    let (mut at, mut unpacked) = (HEADER_BYTES, 0usize);
    while let Some((framed, size)) = file.get(at..).and_then(sizes) {
        unpacked = unpacked.saturating_add(size);
        if unpacked > MAX_UNPACKED_FILE_BYTES {
            return &file[..at];
        }
        at = at.saturating_add(framed);
    }
    file
}

/// What a chunk says that it takes in the file, and unpacked.
pub(super) fn sizes(chunk: &[u8]) -> Option<(usize, usize)> {
    let number = |at: usize| Some(u32::from_le_bytes(*chunk.get(at..)?.first_chunk()?) as usize);
    Some((number(4)?.saturating_add(FRAME_BYTES), number(8)?))
}

/// Reads a list, and gives up once it has more than `MOST` items.
pub(super) fn at_most<'de, const MOST: usize, T: Deserialize<'de>, D: Deserializer<'de>>(
    from: D,
) -> Result<Vec<T>, D::Error> {
    from.deserialize_seq(List(MOST, PhantomData))
}

struct List<T>(usize, PhantomData<T>);

impl<'de, T: Deserialize<'de>> Visitor<'de> for List<T> {
    type Value = Vec<T>;

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("a list")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Vec<T>, A::Error> {
        let mut list = Vec::new();
        while let Some(item) = items.next_element()? {
            require(list.len() < self.0)?;
            list.push(item);
        }
        Ok(list)
    }
}

/// How many values there are in one that describes itself. Reading this keeps nothing, and fails past the limits.
pub(super) struct Census(usize);

impl Census {
    fn of<E: Error>(parts: impl Iterator<Item = Result<usize, E>>) -> Result<Self, E> {
        let mut values = 1;
        for (index, part) in parts.enumerate() {
            values += part?;
            require(index < MAX_LIST && values <= MAX_VALUES)?;
        }
        Ok(Self(values))
    }
}

impl<'de> Deserialize<'de> for Census {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        from.deserialize_any(Self(1))
    }
}

macro_rules! single_values {
    ($($visit:ident($($kind:ty)?)),*) => {$(
        fn $visit<E>(self $(, _: $kind)?) -> Result<Self, E> {
            Ok(self)
        }
    )*};
}

impl<'de> Visitor<'de> for Census {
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
    use crate::demo::Packed;
    use crate::demo::layout::DEMO;

    #[test]
    fn a_file_ends_where_its_chunks_would_unpack_to_too_much() {
        let mut large = chunk(*b"TEXT", &"slag");
        assert_eq!(sizes(&large), Some((large.len(), 5)));
        large[8..12].copy_from_slice(&(MAX_UNPACKED_FILE_BYTES as u32 / 2).to_le_bytes());
        let file = |chunks| [DEMO.header(), large.repeat(chunks)].concat();
        assert!(is_within_limits(&file(2)) && !is_within_limits(&file(3)));
        assert_eq!(affordable(&file(9)), file(2));
    }

    #[test]
    fn a_packed_list_may_be_as_long_as_the_limit_and_no_longer() {
        let read = |length| Packed::of(&vec![false; length]).value::<Vec<bool>>();
        assert_eq!(read(MAX_LIST).unwrap().len(), MAX_LIST);
        assert!(read(MAX_LIST + 1).unwrap_err().to_string().contains("more values than the limit"));
    }
}

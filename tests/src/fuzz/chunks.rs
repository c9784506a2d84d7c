//! Converts between chunk files and fuzzer inputs.
//!
//! A fuzzer cannot guess a checksum or keep a length field correct. So its input is a file's chunks, decompressed and
//! joined by a separator, and the file is rebuilt from those.

use halfspace_engine::container::{Tag, chunk};
use serde::ser::{Serialize, SerializeTuple, Serializer};

const SEPARATOR: &[u8] = b"\xa5CUT\x5a";
/// A file's magic and version.
const HEADER_BYTES: usize = 12;

/// Splits an input at its separators.
pub(super) fn split(mut input: &[u8]) -> Vec<&[u8]> {
    let mut pieces = Vec::new();
    while let Some(at) = input.windows(SEPARATOR.len()).position(|bytes| bytes[0] == SEPARATOR[0] && bytes == SEPARATOR)
    {
        pieces.push(&input[..at]);
        input = &input[at + SEPARATOR.len()..];
    }
    pieces.push(input);
    pieces
}

pub(super) fn join(pieces: &[Vec<u8>]) -> Vec<u8> {
    pieces.join(SEPARATOR)
}

/// Converts a valid `file` to a fuzzer input. `rewrite` may change each chunk's data.
pub(super) fn to_input(file: &[u8], rewrite: impl Fn(Tag, Vec<u8>) -> Vec<u8>) -> Vec<u8> {
    let (header, mut rest) = file.split_at(HEADER_BYTES);
    let mut pieces = vec![header.to_vec()];
    while let Some((&tag, after)) = rest.split_first_chunk() {
        let (length, after) = after.split_first_chunk().expect("a whole chunk");
        let (packed, after) = after.split_at(u32::from_le_bytes(*length) as usize);
        let data = lz4_flex::decompress_size_prepended(packed).expect("a valid chunk");
        pieces.push([&tag[..], &rewrite(tag, data)].concat());
        rest = &after[16..];
    }
    join(&pieces)
}

/// Converts a fuzzer input to a file. The bytes before the first separator are kept as they are, so the container is
/// fuzzed too. `default_chunk` supplies the chunk for a tag that has no data.
pub(super) fn to_file(input: &[u8], default_chunk: impl Fn(Tag) -> Vec<u8>) -> Vec<u8> {
    let pieces = split(input);
    let chunks = pieces[1..].iter().filter_map(|piece| piece.split_first_chunk());
    let chunks = chunks
        .flat_map(|(&tag, data)| if data.is_empty() { default_chunk(tag) } else { chunk(tag, &Unprefixed(data)) });
    pieces[0].iter().copied().chain(chunks).collect()
}

/// Bytes that postcard writes with no length prefix.
struct Unprefixed<'a>(&'a [u8]);

impl Serialize for Unprefixed<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut tuple = serializer.serialize_tuple(self.0.len())?;
        self.0.iter().try_for_each(|byte| tuple.serialize_element(byte))?;
        tuple.end()
    }
}

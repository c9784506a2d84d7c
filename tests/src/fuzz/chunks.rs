//! A fuzzer cannot guess a checksum or keep a length true. So it is given a file's chunks unpacked, with a mark
//! between them, and the file is made from those.

use halfspace_engine::container::{Tag, chunk};
use serde::ser::{Serialize, SerializeTuple, Serializer};

const MARK: &[u8] = b"\xa5CUT\x5a";
/// A file's magic and version.
const HEADER_BYTES: usize = 12;

/// The pieces between the marks.
pub(super) fn split(mut input: &[u8]) -> Vec<&[u8]> {
    let mut pieces = Vec::new();
    while let Some(at) = input.windows(MARK.len()).position(|bytes| bytes[0] == MARK[0] && bytes == MARK) {
        pieces.push(&input[..at]);
        input = &input[at + MARK.len()..];
    }
    pieces.push(input);
    pieces
}

pub(super) fn join(pieces: &[Vec<u8>]) -> Vec<u8> {
    pieces.join(MARK)
}

/// The input that stands for a sound `file`. `rewrite` may change what each chunk holds.
pub(super) fn opened(file: &[u8], rewrite: impl Fn(Tag, Vec<u8>) -> Vec<u8>) -> Vec<u8> {
    let (header, mut rest) = file.split_at(HEADER_BYTES);
    let mut pieces = vec![header.to_vec()];
    while let Some((&tag, after)) = rest.split_first_chunk() {
        let (length, after) = after.split_first_chunk().expect("a whole chunk");
        let (packed, after) = after.split_at(u32::from_le_bytes(*length) as usize);
        let data = lz4_flex::decompress_size_prepended(packed).expect("a sound chunk");
        pieces.push([&tag[..], &rewrite(tag, data)].concat());
        rest = &after[16..];
    }
    join(&pieces)
}

/// The file that `input` stands for. What comes before the first mark is kept as it is, so the frame is fuzzed too.
/// `usual` gives the chunk for a tag that has no data.
pub(super) fn sealed(input: &[u8], usual: impl Fn(Tag) -> Vec<u8>) -> Vec<u8> {
    let pieces = split(input);
    let chunks = pieces[1..].iter().filter_map(|piece| piece.split_first_chunk());
    let chunks = chunks.flat_map(|(&tag, data)| if data.is_empty() { usual(tag) } else { chunk(tag, &Bare(data)) });
    pieces[0].iter().copied().chain(chunks).collect()
}

/// Bytes that postcard writes with no length before them.
struct Bare<'a>(&'a [u8]);

impl Serialize for Bare<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut tuple = serializer.serialize_tuple(self.0.len())?;
        self.0.iter().try_for_each(|byte| tuple.serialize_element(byte))?;
        tuple.end()
    }
}

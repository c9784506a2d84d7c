//! Container format of every binary file: a magic, a version, then tagged chunks that each carry a checksum.
//!
//! A chunk is a tag, a length, an LZ4 block of postcard data, and the start of the BLAKE3 hash of those three.
//! Chunks are independent, so a file that is written incrementally can be read up to where it was truncated.
//!
//! Postcard is positional, so the layout of a released chunk never changes. A format grows in two ways:
//!
//! - **An optional chunk**, for new data that has a default. See [`Reader::read_optional`].
//! - **A new version**, for any other change. The reader branches on [`Reader::version`].
//!
//! A chunk with an unknown tag is refused, never skipped: it could change how the file plays.

use std::ops::Range;

use serde::Serialize;
use serde::de::DeserializeOwned;

/// Four letters that say what a chunk holds.
pub type Tag = [u8; 4];

/// How the magic number of every format starts.
pub const MAGIC_PREFIX: &[u8] = b"HSP";
/// No larger level, demo or save is written or read.
pub const MAX_FILE_BYTES: usize = 1 << 30;
/// Chunks that hold this much data fit in a file even if it is noise, which LZ4 makes 0.4% longer.
pub(crate) const MAX_DATA_BYTES: usize = 1000 << 20;

/// The magic number and the version.
const HEADER_BYTES: usize = 12;
const TAG_AND_LENGTH_BYTES: usize = 8;
const CHECKSUM_BYTES: usize = 16;
/// LZ4's best compression ratio. A chunk that claims a higher one is malformed.
const MAX_RATIO: usize = 256;
const MAX_UNPACKED_BYTES: usize = 1 << 31;

/// A file format that uses the container.
#[derive(Clone, Copy, Debug)]
pub struct Format {
    /// The name in error messages, such as `level`.
    pub name: &'static str,
    /// The magic number that starts the file.
    pub magic: [u8; 8],
    /// The version that is written, and the newest that can be read.
    pub version: u32,
}

/// Why a file's header or one of its chunks could not be read.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[expect(missing_docs, reason = "the messages say it")]
pub enum ContainerError {
    #[error("not a Halfspace {0} file")]
    WrongKind(&'static str),
    #[error("its format is version {found}, but this build reads versions 1 to {newest}")]
    UnknownVersion { found: u32, newest: u32 },
    #[error("cut short: the part that starts at byte {0} is not whole")]
    CutShort(usize),
    #[error("damaged: the checksum of the part that starts at byte {0} is wrong")]
    Checksum(usize),
    #[error("damaged: the part that starts at byte {at} cannot be read: {cause}")]
    Malformed { at: usize, cause: String },
    #[error(
        "it has a part tagged {} at byte {at}, which this build does not expect there; a later release may read it",
        tag.escape_ascii()
    )]
    UnexpectedChunk { at: usize, tag: Tag },
    #[error("damaged: more bytes follow its end, from byte {0}")]
    TrailingBytes(usize),
}

impl Format {
    /// The start of a file, to which chunks are appended.
    pub fn header(&self) -> Vec<u8> {
        [&self.magic[..], &self.version.to_le_bytes()].concat()
    }

    /// Checks the start of a file, and gives a reader of its chunks.
    pub fn open<'a>(&self, bytes: &'a [u8]) -> Result<Reader<'a>, ContainerError> {
        let rest = bytes.strip_prefix(&self.magic).ok_or(ContainerError::WrongKind(self.name))?;
        let found = u32::from_le_bytes(*rest.first_chunk().ok_or(ContainerError::CutShort(0))?);
        if !(1..=self.version).contains(&found) {
            return Err(ContainerError::UnknownVersion { found, newest: self.version });
        }
        Ok(Reader { bytes, version: found, at: self.header().len(), read_ahead: Vec::new() })
    }
}

/// Encodes `value` as a chunk.
pub fn chunk(tag: Tag, value: &impl Serialize) -> Vec<u8> {
    frame(tag, postcard::to_stdvec(value).expect("plain data always serialises"))
}

/// It is not generic, so the compressor is built once, with the engine's optimisation.
fn frame(tag: Tag, data: Vec<u8>) -> Vec<u8> {
    let packed = lz4_flex::compress_prepend_size(&data);
    drop(data);
    frame_block(tag, packed)
}

fn frame_block(tag: Tag, packed: Vec<u8>) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(TAG_AND_LENGTH_BYTES + packed.len() + CHECKSUM_BYTES);
    bytes.extend(tag);
    bytes.extend((packed.len() as u32).to_le_bytes());
    bytes.extend(packed);
    bytes.extend(checksum(&bytes));
    bytes
}

/// The same file with the data of each chunk stored as it is. It reads as before, and a stronger compressor makes it
/// far smaller than it makes LZ4's output.
pub fn without_compression(file: &[u8]) -> Result<Vec<u8>, ContainerError> {
    let mut stored = file.get(..HEADER_BYTES).ok_or(ContainerError::CutShort(0))?.to_vec();
    let mut at = HEADER_BYTES;
    while at < file.len() {
        let chunk = RawChunk::split(file, at).ok_or(ContainerError::CutShort(at))?;
        chunk.verify()?;
        stored.extend(frame_block(chunk.tag, literal_block(&chunk.data()?)));
        at = chunk.end();
    }
    Ok(stored)
}

/// The size of `data`, and an LZ4 block that holds it as one run of literals.
fn literal_block(data: &[u8]) -> Vec<u8> {
    // The token's high half is the run's length. At 15, the bytes that follow add to it, until one is not 255.
    let mut block = (data.len() as u32).to_le_bytes().to_vec();
    block.push((data.len().min(15) as u8) << 4);
    if let Some(more) = data.len().checked_sub(15) {
        block.extend(std::iter::repeat_n(u8::MAX, more / 255));
        block.push((more % 255) as u8);
    }
    block.extend(data);
    block
}

/// The unpacked size of the chunk that would hold `value`.
pub(crate) fn data_bytes(value: &impl Serialize) -> usize {
    let counter = postcard::ser_flavors::Size::default();
    postcard::serialize_with_flavor(value, counter).expect("plain data always serialises")
}

fn checksum(bytes: &[u8]) -> [u8; CHECKSUM_BYTES] {
    let hash = blake3::hash(bytes);
    std::array::from_fn(|index| hash.as_bytes()[index])
}

/// Reads a file's chunks in order.
#[derive(Debug)]
pub struct Reader<'a> {
    bytes: &'a [u8],
    version: u32,
    /// The offset of the next unread chunk.
    at: usize,
    /// The optional chunks beyond `at` that have been read, which the cursor steps over.
    read_ahead: Vec<Range<usize>>,
}

impl Reader<'_> {
    /// The format version that the file was written with.
    pub fn version(&self) -> u32 {
        self.version
    }

    /// Whether every byte has been read.
    pub fn is_at_end(&self) -> bool {
        self.at == self.bytes.len()
    }

    /// The tag of the next chunk, not yet checked.
    pub fn peek(&self) -> Option<Tag> {
        self.bytes[self.at..].first_chunk().copied()
    }

    /// Checks and decodes the next chunk, which must have this `tag`.
    pub fn read<T: DeserializeOwned>(&mut self, tag: Tag) -> Result<T, ContainerError> {
        let chunk = self.chunk_at(self.at)?;
        chunk.verify()?;
        if chunk.tag != tag {
            return Err(chunk.unexpected());
        }
        let value = chunk.decode()?;
        self.at = chunk.end();
        self.skip_read_ahead();
        Ok(value)
    }

    /// Checks and decodes the chunk with this `tag`, wherever it stands in the unread part of the file. Returns `None`
    /// if there is none. Call it before [`Self::read`] gets that far, best right after opening.
    ///
    /// This is for a chunk that a file has at most once; for one that repeats, use [`Self::peek`]. Write an optional
    /// chunk before the last required one, or a file that is cut just before it will look whole.
    pub fn read_optional<T: DeserializeOwned>(&mut self, tag: Tag) -> Result<Option<T>, ContainerError> {
        let mut at = self.at;
        // The search stops at a truncated chunk, which `read` or `finish` reports when the cursor reaches it.
        while let Ok(chunk) = self.chunk_at(at) {
            let range = at..chunk.end();
            if chunk.tag == tag && !self.read_ahead.contains(&range) {
                chunk.verify()?;
                let value = chunk.decode()?;
                self.read_ahead.push(range);
                self.skip_read_ahead();
                return Ok(Some(value));
            }
            at = range.end;
        }
        Ok(None)
    }

    /// Checks that nothing is left unread, such as a chunk with an unknown tag.
    pub fn finish(self) -> Result<(), ContainerError> {
        if self.is_at_end() {
            return Ok(());
        }
        let chunk = self.chunk_at(self.at).map_err(|_| ContainerError::TrailingBytes(self.at))?;
        chunk.verify()?;
        Err(chunk.unexpected())
    }

    fn skip_read_ahead(&mut self) {
        while let Some(range) = self.read_ahead.iter().find(|range| range.start == self.at) {
            self.at = range.end;
        }
    }

    fn chunk_at(&self, at: usize) -> Result<RawChunk<'_>, ContainerError> {
        RawChunk::split(self.bytes, at).ok_or(ContainerError::CutShort(at))
    }
}

/// A chunk as it lies in a file, not yet checked.
struct RawChunk<'a> {
    at: usize,
    tag: Tag,
    /// The bytes that the checksum covers: tag, length and compressed data.
    framed: &'a [u8],
    checksum: &'a [u8; CHECKSUM_BYTES],
}

impl<'a> RawChunk<'a> {
    fn split(file: &'a [u8], at: usize) -> Option<Self> {
        let bytes = &file[at..];
        let (&tag, rest) = bytes.split_first_chunk()?;
        let length = u32::from_le_bytes(*rest.first_chunk()?) as usize;
        let (framed, rest) = bytes.split_at_checked(length.checked_add(TAG_AND_LENGTH_BYTES)?)?;
        Some(Self { at, tag, framed, checksum: rest.first_chunk()? })
    }

    fn end(&self) -> usize {
        self.at + self.framed.len() + CHECKSUM_BYTES
    }

    fn verify(&self) -> Result<(), ContainerError> {
        if checksum(self.framed) == *self.checksum { Ok(()) } else { Err(ContainerError::Checksum(self.at)) }
    }

    fn data(&self) -> Result<Vec<u8>, ContainerError> {
        decompress(&self.framed[TAG_AND_LENGTH_BYTES..]).map_err(|cause| self.malformed(cause))
    }

    fn decode<T: DeserializeOwned>(&self) -> Result<T, ContainerError> {
        postcard::from_bytes(&self.data()?).map_err(|cause| self.malformed(cause.to_string()))
    }

    fn malformed(&self, cause: String) -> ContainerError {
        ContainerError::Malformed { at: self.at, cause }
    }

    fn unexpected(&self) -> ContainerError {
        ContainerError::UnexpectedChunk { at: self.at, tag: self.tag }
    }
}

fn decompress(packed: &[u8]) -> Result<Vec<u8>, String> {
    let (size, block) = lz4_flex::block::uncompressed_size(packed).map_err(|cause| cause.to_string())?;
    if size > block.len().saturating_mul(MAX_RATIO).min(MAX_UNPACKED_BYTES) {
        return Err(format!("it claims to unpack to {size} bytes"));
    }
    lz4_flex::decompress(block, size).map_err(|cause| cause.to_string())
}

#[cfg(test)]
mod tests {
    use super::*;

    const NOTES: Format = Format { name: "notes", magic: *b"HSPNOTES", version: 1 };

    fn read(bytes: &[u8]) -> Result<String, ContainerError> {
        NOTES.open(bytes)?.read(*b"TEXT")
    }

    #[test]
    fn every_truncation_and_every_changed_byte_is_detected() {
        let whole = [NOTES.header(), chunk(*b"TEXT", &"slag and rust")].concat();
        assert_eq!(read(&whole).unwrap(), "slag and rust");
        for index in 0..whole.len() {
            let mut changed = whole.clone();
            changed[index] ^= 1;
            assert!(read(&changed).is_err(), "changed byte {index}");
            assert!(read(&whole[..index]).is_err(), "cut at byte {index}");
        }
    }

    #[test]
    fn a_file_without_compression_holds_its_data_as_it_is_and_reads_alike() {
        for length in (0..300).chain([100_000]) {
            let text = "s".repeat(length);
            let stored = without_compression(&[NOTES.header(), chunk(*b"TEXT", &text)].concat()).unwrap();
            assert!(stored[..stored.len() - CHECKSUM_BYTES].ends_with(text.as_bytes()), "{length}");
            assert_eq!(read(&stored).unwrap(), text);
        }
    }

    #[test]
    fn a_newer_version_is_named() {
        let newer = Format { version: 2, ..NOTES }.header();
        assert_eq!(read(&newer), Err(ContainerError::UnknownVersion { found: 2, newest: 1 }));
    }

    #[test]
    fn a_reader_knows_the_version_of_its_file() {
        let newer = Format { version: 2, ..NOTES };
        assert_eq!(newer.open(&NOTES.header()).unwrap().version(), 1);
        assert_eq!(newer.open(&newer.header()).unwrap().version(), 2);
    }

    #[test]
    fn a_field_added_in_a_new_version_defaults_in_older_files() {
        const NOTES_2: Format = Format { version: 2, ..NOTES };
        fn read_text_and_page(bytes: &[u8]) -> Result<(String, u32), ContainerError> {
            let mut file = NOTES_2.open(bytes)?;
            match file.version() {
                1 => Ok((file.read(*b"TEXT")?, 0)),
                _ => file.read(*b"TEXT"),
            }
        }
        let old = [NOTES.header(), chunk(*b"TEXT", &"slag")].concat();
        let new = [NOTES_2.header(), chunk(*b"TEXT", &("slag", 12u32))].concat();
        assert_eq!(read_text_and_page(&old), Ok(("slag".into(), 0)));
        assert_eq!(read_text_and_page(&new), Ok(("slag".into(), 12)));
    }

    /// A file with two required chunks, and `extra` inserted at `position` among them.
    fn notes_with(extra: Vec<u8>, position: usize) -> Vec<u8> {
        let mut chunks = vec![chunk(*b"TEXT", &"slag"), chunk(*b"LINE", &7u32)];
        chunks.insert(position, extra);
        [NOTES.header(), chunks.concat()].concat()
    }

    fn read_required(mut file: Reader) -> Result<(String, u32), ContainerError> {
        let text = file.read(*b"TEXT")?;
        let line = file.read(*b"LINE")?;
        file.finish()?;
        Ok((text, line))
    }

    /// The reader of a later release, which added a `PAGE` chunk.
    fn read_with_page(bytes: &[u8]) -> Result<((String, u32), u32), ContainerError> {
        let mut file = NOTES.open(bytes)?;
        let page = file.read_optional(*b"PAGE")?.unwrap_or_default();
        Ok((read_required(file)?, page))
    }

    #[test]
    fn a_file_from_before_a_chunk_was_added_opens_with_the_default() {
        assert_eq!(read_with_page(&notes_with(Vec::new(), 0)), Ok((("slag".into(), 7), 0)));
    }

    #[test]
    fn an_added_chunk_round_trips_wherever_it_stands() {
        for position in 0..3 {
            let file = notes_with(chunk(*b"PAGE", &12u32), position);
            assert_eq!(read_with_page(&file), Ok((("slag".into(), 7), 12)), "position {position}");
        }
    }

    #[test]
    fn an_unknown_chunk_is_refused_by_name_wherever_it_stands() {
        for position in 0..3 {
            let file = notes_with(chunk(*b"PAGE", &12u32), position);
            let message = read_required(NOTES.open(&file).unwrap()).unwrap_err().to_string();
            assert!(message.contains("tagged PAGE"), "{message}");
        }
    }

    #[test]
    fn a_repeated_optional_chunk_is_refused() {
        let file = notes_with(chunk(*b"PAGE", &12u32).repeat(2), 1);
        assert!(matches!(read_with_page(&file), Err(ContainerError::UnexpectedChunk { .. })));
    }

    #[test]
    fn damage_never_makes_an_optional_chunk_look_absent() {
        let whole = notes_with(chunk(*b"PAGE", &12u32), 1);
        for index in 0..whole.len() {
            let mut changed = whole.clone();
            changed[index] ^= 1;
            assert!(read_with_page(&changed).is_err(), "changed byte {index}");
            assert!(read_with_page(&whole[..index]).is_err(), "cut at byte {index}");
        }
    }

    #[test]
    fn bytes_after_the_last_chunk_are_refused() {
        assert!(matches!(read_with_page(&notes_with(vec![0], 2)), Err(ContainerError::TrailingBytes(_))));
    }
}

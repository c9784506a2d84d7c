//! The frame of every binary file that we write: a magic, a version, then chunks that each carry a checksum.
//!
//! A chunk is a tag, a length, an LZ4 block of postcard data, and the start of the BLAKE3 hash of those three.
//! Chunks stand alone, so a file that is written as it goes can be read up to where it was cut.

use serde::Serialize;
use serde::de::DeserializeOwned;

/// Four letters that say what a chunk holds.
pub type Tag = [u8; 4];

const CHECKSUM_BYTES: usize = 16;
/// LZ4 cannot pack tighter than this, so a chunk that claims to is lying.
const MAX_RATIO: usize = 256;
const MAX_UNPACKED_BYTES: usize = 1 << 31;

/// One kind of file.
#[derive(Clone, Copy, Debug)]
pub struct Format {
    /// What a user calls it, such as `level`.
    pub name: &'static str,
    /// Its first bytes.
    pub magic: [u8; 8],
    /// The version that is written, and the newest that can be read.
    pub version: u32,
}

/// Why a file's frame could not be read.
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
        Ok(Reader { bytes, at: self.header().len() })
    }
}

/// `value` as a chunk.
pub fn chunk(tag: Tag, value: &impl Serialize) -> Vec<u8> {
    let data = postcard::to_stdvec(value).expect("plain data always serialises");
    let packed = lz4_flex::compress_prepend_size(&data);
    let mut bytes = [&tag[..], &(packed.len() as u32).to_le_bytes(), &packed].concat();
    bytes.extend(checksum(&bytes));
    bytes
}

fn checksum(bytes: &[u8]) -> [u8; CHECKSUM_BYTES] {
    let hash = blake3::hash(bytes);
    std::array::from_fn(|index| hash.as_bytes()[index])
}

/// Reads a file's chunks in order.
#[derive(Debug)]
pub struct Reader<'a> {
    bytes: &'a [u8],
    at: usize,
}

impl Reader<'_> {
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
        let at = self.at;
        let (framed, stored) = split_chunk(&self.bytes[at..]).ok_or(ContainerError::CutShort(at))?;
        if checksum(framed) != *stored {
            return Err(ContainerError::Checksum(at));
        }
        let malformed = |cause: String| ContainerError::Malformed { at, cause };
        if framed[..4] != tag {
            return Err(malformed(format!("it is {}, not {}", framed[..4].escape_ascii(), tag.escape_ascii())));
        }
        let data = unpack(&framed[8..]).map_err(malformed)?;
        self.at += framed.len() + CHECKSUM_BYTES;
        postcard::from_bytes(&data).map_err(|cause| malformed(cause.to_string()))
    }
}

fn split_chunk(bytes: &[u8]) -> Option<(&[u8], &[u8; CHECKSUM_BYTES])> {
    let length = u32::from_le_bytes(*bytes.get(4..)?.first_chunk()?) as usize;
    let (framed, rest) = bytes.split_at_checked(length.checked_add(8)?)?;
    Some((framed, rest.first_chunk()?))
}

fn unpack(packed: &[u8]) -> Result<Vec<u8>, String> {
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
    fn every_cut_and_every_changed_byte_is_noticed() {
        let whole = [NOTES.header(), chunk(*b"TEXT", &"slag and rust")].concat();
        assert_eq!(read(&whole).unwrap(), "slag and rust");
        for index in 0..whole.len() {
            let mut changed = whole.clone();
            changed[index] ^= 1;
            assert!(read(&changed).is_err() && read(&whole[..index]).is_err(), "byte {index}");
        }
    }

    #[test]
    fn a_newer_version_is_named() {
        let newer = Format { version: 2, ..NOTES }.header();
        assert_eq!(read(&newer), Err(ContainerError::UnknownVersion { found: 2, newest: 1 }));
    }
}

//! Ogg Vorbis decoder, for a file's first stream. `lewton` decodes the packets, but it trusts the counts and indices in
//! their headers. So it never sees the comments, the codebooks' sizes are checked first, and its panics become errors.

use std::fmt::Display;
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::LazyLock;

use lewton::audio::{PreviousWindowRight, read_audio_packet_generic};
use lewton::header::{IdentHeader, SetupHeader, read_header_ident, read_header_setup};

use super::pcm::{check_length, downmix};
use crate::asset::AssetError;

/// The most channels that Vorbis has a layout for. One byte can decode to thousands of samples in each.
const MAX_CHANNELS: u8 = 8;
/// The most values in all of a file's codebooks, and in one entry. Each is several times what encoders write.
const MAX_CODEBOOK_VALUES: u64 = 1 << 21;
const MAX_DIMENSIONS: u64 = 64;
/// The identification, the comments and the setup.
const HEADER_PACKETS: usize = 3;

/// The size of a page's header, and the offsets of its fields.
const HEADER_BYTES: usize = 27;
const FLAGS: usize = 5;
const GRANULE_POSITION: usize = 6;
const STREAM: Range<usize> = 14..18;
const CHECKSUM: Range<usize> = 22..26;
const SEGMENTS: usize = 26;
const IS_LAST_PAGE: u8 = 4;

/// What a packet leaves to be overlapped with the next.
pub(super) type Overlap = PreviousWindowRight;

/// A stream whose pages have been checked and whose headers have been read.
pub(super) struct Vorbis {
    ident: IdentHeader,
    setup: SetupHeader,
    /// The packets of sound.
    pub(super) packets: Vec<Vec<u8>>,
    /// How many frames they hold, by the last page.
    pub(super) length: u64,
}

impl Vorbis {
    pub(super) fn open(bytes: &[u8]) -> Result<Self, AssetError> {
        let (mut packets, length) = packets(bytes)?;
        let [ident, _comments, setup, ..] = &packets[..] else { return Err(unreadable("it has no sound")) };
        let ident = guarded(|| read_header_ident(ident))?;
        if ident.audio_channels > MAX_CHANNELS {
            return Err(unreadable(format!("it has more than {MAX_CHANNELS} channels")));
        }
        check_codebooks(setup).ok_or_else(|| unreadable("its codebooks are damaged or too large"))?;
        let setup = guarded(|| read_header_setup(setup, ident.audio_channels, (ident.blocksize_0, ident.blocksize_1)))?;
        Ok(Self { ident, setup, packets: packets.split_off(HEADER_PACKETS), length })
    }

    pub(super) fn rate(&self) -> u32 {
        self.ident.audio_sample_rate
    }

    /// The samples of each channel. After an error, `overlap` is of no more use.
    pub(super) fn decode_packet(&self, packet: &[u8], overlap: &mut Overlap) -> Result<Vec<Vec<f32>>, AssetError> {
        guarded(|| read_audio_packet_generic(&self.ident, &self.setup, packet, overlap))
    }
}

/// Calls into `lewton`, and turns its errors and panics into ours.
fn guarded<T, E: Display>(read: impl FnOnce() -> Result<T, E>) -> Result<T, AssetError> {
    let result = catch_unwind(AssertUnwindSafe(read)).map_err(|_| unreadable("its packets do not suit its header"))?;
    result.map_err(unreadable)
}

/// The sample rate, and the samples downmixed to mono.
pub(super) fn decode(bytes: &[u8]) -> Result<(u32, Vec<f32>), AssetError> {
    let vorbis = Vorbis::open(bytes)?;
    let mut overlap = Overlap::new();
    let mut mono = Vec::new();
    for packet in &vorbis.packets {
        let channels = vorbis.decode_packet(packet, &mut overlap)?;
        let frames = channels.iter().map(Vec::len).min().unwrap_or(0);
        check_length((mono.len() + frames).max(1))?;
        mono.extend((0..frames).map(|frame| downmix(channels.iter().map(|channel| channel[frame]))));
    }
    // The last packet is padded.
    mono.truncate(usize::try_from(vorbis.length).unwrap_or(usize::MAX));
    Ok((vorbis.rate(), mono))
}

/// The packets that are not empty, and the number of samples that the last page says they hold.
fn packets(bytes: &[u8]) -> Result<(Vec<Vec<u8>>, u64), AssetError> {
    let mut packets = Vec::new();
    let mut packet = Vec::new();
    let mut length = 0;
    let mut at = 0;
    while at < bytes.len() {
        let damaged = || unreadable(format!("the page that starts at byte {at} is damaged or cut short"));
        let page = first_page(&bytes[at..]).ok_or_else(damaged)?;
        at += page.len();
        if page[STREAM] != bytes[STREAM] {
            continue;
        }
        let (sizes, mut body) = page[HEADER_BYTES..].split_at(page[SEGMENTS].into());
        for &size in sizes {
            packet.extend_from_slice(&body[..size.into()]);
            body = &body[size.into()..];
            if size < u8::MAX && !packet.is_empty() {
                packets.push(std::mem::take(&mut packet));
            }
        }
        length = u64::from_le_bytes(std::array::from_fn(|index| page[GRANULE_POSITION + index]));
        if page[FLAGS] & IS_LAST_PAGE != 0 {
            break;
        }
    }
    Ok((packets, length))
}

/// The page at the start of `bytes`, if it is complete and its checksum is right.
fn first_page(bytes: &[u8]) -> Option<&[u8]> {
    let sizes = bytes.get(HEADER_BYTES..)?.get(..bytes[SEGMENTS].into())?;
    let page = bytes.get(..HEADER_BYTES + sizes.iter().map(|&size| 1 + usize::from(size)).sum::<usize>())?;
    (page.starts_with(b"OggS") && page[CHECKSUM] == checksum(page)).then_some(page)
}

/// Ogg's CRC, computed with the checksum field as zeros. It takes four bytes at a step, so that minutes of music open
/// within a frame.
fn checksum(page: &[u8]) -> [u8; 4] {
    let add_byte = |sum: u32, &byte: &u8| sum << 8 ^ CRC_TABLES[0][usize::from((sum >> 24) as u8 ^ byte)];
    let add_word = |sum: u32, word: &[u8; 4]| {
        let bytes = (sum ^ u32::from_be_bytes(*word)).to_le_bytes();
        CRC_TABLES.iter().zip(bytes).fold(0, |sum, (table, byte)| sum ^ table[usize::from(byte)])
    };
    let header = page[..CHECKSUM.start].iter().chain(&[0; 4]).fold(0, add_byte);
    let (words, rest) = page[CHECKSUM.end..].as_chunks();
    rest.iter().fold(words.iter().fold(header, add_word), add_byte).to_le_bytes()
}

/// The CRC of each byte when 0, 1, 2 or 3 zeros follow it.
static CRC_TABLES: LazyLock<[[u32; 256]; 4]> = LazyLock::new(|| {
    let step = |sum: u32, _| (sum << 1) ^ ((sum >> 31) * 0x04c1_1db7);
    [8, 16, 24, 32].map(|bits| std::array::from_fn(|byte| (0..bits).fold((byte as u32) << 24, step)))
});

/// Skips through the codebooks of a setup packet, as section 3.2.1 of Vorbis I lays them out. `None` if they are
/// damaged or too large.
fn check_codebooks(setup: &[u8]) -> Option<()> {
    let mut bits = setup.strip_prefix(b"\x05vorbis")?.iter().flat_map(|&byte| (0..8).map(move |bit| byte >> bit & 1));
    let mut read_bits = |count: u64| (0..count).try_fold(0, |value, bit| Some(value | u64::from(bits.next()?) << bit));
    let mut left = MAX_CODEBOOK_VALUES;
    for _ in 0..=read_bits(8)? {
        let _sync_pattern = read_bits(24)?;
        let dimensions = read_bits(16)?;
        let entries = read_bits(24)?;
        left = left.checked_sub(entries * dimensions.max(1)).filter(|_| dimensions <= MAX_DIMENSIONS)?;
        // The length of each entry's code comes first: in runs if they are in order, or else one by one.
        if read_bits(1)? == 1 {
            read_bits(5)?;
            let mut rest = entries;
            while let Some(top_bit) = rest.checked_ilog2() {
                rest = rest.checked_sub(read_bits(u64::from(top_bit) + 1)?)?;
            }
        } else {
            let is_sparse = read_bits(1)? == 1;
            for _ in 0..entries {
                if !is_sparse || read_bits(1)? == 1 {
                    read_bits(5)?;
                }
            }
        }
        // Then its values, if it has any: those along one side of a lattice, or all of them.
        let fits = |side: &u64| side.checked_pow(dimensions as u32).is_some_and(|points| points <= entries);
        let values = match (read_bits(4)?, dimensions) {
            (0, _) => continue,
            (1, 1..) => (1..).take_while(fits).count() as u64,
            (2, 1..) => entries * dimensions,
            _ => return None,
        };
        let _minimum_and_delta = read_bits(64)?;
        let width = read_bits(4)? + 1;
        let _is_sequence = read_bits(1)?;
        (0..values).try_for_each(|_| read_bits(width).map(drop))?;
    }
    Some(())
}

fn unreadable(cause: impl Display) -> AssetError {
    AssetError::new(format!("not a readable Ogg Vorbis file: {cause}"))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// One page of headers, whose comments claim to number four thousand million.
    fn headers(channels: u8, codebook: &[u8]) -> Vec<u8> {
        let ident = [&b"\x01vorbis\0\0\0\0"[..], &[channels], &8_000u32.to_le_bytes(), &[0; 12], b"\xb8\x01"].concat();
        let comments = b"\x03vorbis\0\0\0\0\xff\xff\xff\xff".to_vec();
        let packets = [ident, comments, [b"\x05vorbis\0BCV", codebook].concat()];
        let sizes = packets.each_ref().map(|packet| packet.len() as u8);
        let mut page = [&b"OggS\0\x02"[..], &[0; 20], &[3], &sizes, &packets.concat()].concat();
        let sum = checksum(&page);
        page[CHECKSUM].copy_from_slice(&sum);
        page
    }

    #[test]
    fn nothing_is_allocated_by_the_counts_in_a_header() {
        let error = |file: &[u8]| decode(file).unwrap_err().to_string();
        // Each is a codebook's dimensions and entries, then its lengths and its kind of values.
        let huge = b"\x10\0\xff\xff\xff\xdf\xff\xff\xff";
        let zero_dimensions = b"\0\0\x01\0\0\x80\0\0\0\0\0\0\0\0\0\0";
        assert!(error(&headers(1, huge)).contains("codebooks"));
        assert!(error(&headers(1, zero_dimensions)).contains("codebooks"));
        assert!(error(&headers(255, huge)).contains("more than 8 channels"));
    }

    #[test]
    fn a_changed_byte_is_detected() {
        let mut file = headers(1, &[]);
        file[40] ^= 1;
        assert!(decode(&file).unwrap_err().to_string().contains("at byte 0 is damaged"));
    }
}

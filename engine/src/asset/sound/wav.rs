//! WAV decoder. It accepts things that editors write and `hound` refuses: chunks of odd length, 64-bit floats, and the
//! unknown length of a file that was written to a pipe.

use std::ops::Range;
use std::slice::ChunksExact;

use super::pcm::{check_length, downmix};
use crate::asset::AssetError;

const FORMAT_PCM: u16 = 1;
const FORMAT_FLOAT: u16 = 3;
/// The real format tag is then later in the chunk.
const FORMAT_EXTENSIBLE: u16 = 0xfffe;
const UNKNOWN_LENGTH: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub(super) struct WavFormat {
    pub(super) rate: u32,
    sample_bytes: usize,
    frame_bytes: usize,
    sample: fn(&[u8]) -> f32,
}

/// The sample rate, and the samples downmixed to mono.
pub(super) fn decode(bytes: &[u8]) -> Result<(u32, Vec<f32>), AssetError> {
    let (format, place) = locate(bytes)?;
    check_length(place.len() / format.frame_bytes)?;
    let mono = format.frames(data(bytes, &place)?).map(|frame| downmix(format.samples(frame)));
    Ok((format.rate, mono.collect()))
}

/// The bytes at the `place` that [`locate`] gave.
pub(super) fn data<'a>(bytes: &'a [u8], place: &Range<usize>) -> Result<&'a [u8], AssetError> {
    bytes.get(place.clone()).ok_or_else(truncated)
}

/// The format, and where the file says that its frames are.
pub(super) fn locate(bytes: &[u8]) -> Result<(WavFormat, Range<usize>), AssetError> {
    if bytes.get(8..12) != Some(b"WAVE") {
        return Err(AssetError::new("not a valid WAV file"));
    }
    let mut rest = &bytes[12..];
    let mut format = None;
    loop {
        let name = field::<4>(rest, 0)?;
        let stated = u32::from_le_bytes(field(rest, 4)?);
        let body = &rest[8..];
        let length = if stated == UNKNOWN_LENGTH { body.len() } else { stated as usize };
        match (&name, format) {
            (b"fmt ", _) => format = Some(WavFormat::read(body.get(..length).ok_or_else(truncated)?)?),
            (b"data", None) => return Err(AssetError::new("not a valid WAV file: samples come before their format")),
            (b"data", Some(format)) => {
                let start = bytes.len() - body.len();
                return Ok((format, start..start.saturating_add(length)));
            }
            _ => {}
        }
        rest = body.get(length.saturating_add(length % 2)..).ok_or_else(truncated)?;
    }
}

impl WavFormat {
    pub(super) fn frames<'a>(&self, data: &'a [u8]) -> ChunksExact<'a, u8> {
        data.chunks_exact(self.frame_bytes)
    }

    /// A sample for each channel.
    pub(super) fn samples(&self, frame: &[u8]) -> impl ExactSizeIterator<Item = f32> {
        frame.chunks_exact(self.sample_bytes).map(self.sample)
    }

    fn read(chunk: &[u8]) -> Result<Self, AssetError> {
        let word = |at| field(chunk, at).map(u16::from_le_bytes);
        let kind = if word(0)? == FORMAT_EXTENSIBLE { word(24)? } else { word(0)? };
        let channels = usize::from(word(2)?);
        let sample_bytes = usize::from(word(14)?).div_ceil(8);
        let sample: fn(&[u8]) -> f32 = match (kind, sample_bytes) {
            _ if channels == 0 => return Err(AssetError::new("not a valid WAV file: it has no channels")),
            (FORMAT_PCM, 1) => |bytes| f32::from(bytes[0]) / 128.0 - 1.0,
            (FORMAT_PCM, 2..=4) => |bytes| i32::from_le_bytes(widened(bytes)) as f32 / -(i32::MIN as f32),
            (FORMAT_FLOAT, 4) => |bytes| f32::from_le_bytes(widened(bytes)),
            (FORMAT_FLOAT, 8) => |bytes| f64::from_le_bytes(widened(bytes)) as f32,
            _ => return Err(AssetError::new("this kind of WAV is not supported; save it as PCM or as floats")),
        };
        let rate = u32::from_le_bytes(field(chunk, 4)?);
        Ok(Self { rate, sample_bytes, frame_bytes: sample_bytes * channels, sample })
    }
}

/// `bytes` as the most significant bytes of a little-endian number of `N` bytes.
fn widened<const N: usize>(bytes: &[u8]) -> [u8; N] {
    let mut wide = [0; N];
    wide[N - bytes.len()..].copy_from_slice(bytes);
    wide
}

fn field<const N: usize>(bytes: &[u8], at: usize) -> Result<[u8; N], AssetError> {
    bytes.get(at..).and_then(<[u8]>::first_chunk).copied().ok_or_else(truncated)
}

fn truncated() -> AssetError {
    AssetError::new("the WAV file is cut short")
}

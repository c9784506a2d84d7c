//! Track: a long stereo recording that stays in its file's form, and is decoded as it plays.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use super::ogg::{Overlap, Vorbis};
use super::pcm::{check_rate, stereo};
use super::wav::{self, WavFormat};
use crate::asset::AssetError;

/// Each repeat decodes at least two packets, so a very short loop would take all of the mixer's time.
const MIN_SECONDS: f64 = 0.1;

/// Recorded music, for [`Mixer::set_track`](crate::audio::Mixer::set_track). It takes about as much memory as its
/// file, which clones share.
///
/// ```no_run
/// # use halfspace_engine::{asset::Track, audio::Mixer};
/// let track = Track::open(std::fs::read("track02.ogg")?)?;
/// Mixer::new(48_000).set_track(Some(&track));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
#[doc(alias("music", "stream"))]
pub struct Track(Arc<Encoded>);

enum Encoded {
    Wav { file: Vec<u8>, format: WavFormat, data: Range<usize> },
    Vorbis(Box<Vorbis>),
}

impl fmt::Debug for Track {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_struct("Track").field("rate", &self.rate()).finish_non_exhaustive()
    }
}

impl Track {
    /// Checks an Ogg Vorbis or WAV file of any length, and decodes only its start. More than two channels are averaged.
    ///
    /// # Errors
    /// If the file is damaged, lasts under a tenth of a second, or has a rate outside 1 to 768 kHz or more than eight
    /// channels of Vorbis.
    pub fn open(file: Vec<u8>) -> Result<Self, AssetError> {
        let encoded = match file.first_chunk() {
            Some(b"RIFF") => {
                let (format, data) = wav::locate(&file)?;
                wav::data(&file, &data)?;
                Encoded::Wav { file, format, data }
            }
            Some(b"OggS") => Encoded::Vorbis(Box::new(Vorbis::open(&file)?)),
            _ => return Err(AssetError::new("neither a WAV nor an Ogg Vorbis file")),
        };
        let track = Self(Arc::new(encoded));
        check_rate(track.rate())?;
        let mut reader = TrackReader::new(&track);
        for _ in 0..(f64::from(track.rate()) * MIN_SECONDS) as u32 {
            reader.read()?.ok_or_else(|| AssetError::new(format!("music must last at least {MIN_SECONDS} s")))?;
        }
        Ok(track)
    }

    pub(crate) fn rate(&self) -> u32 {
        match &*self.0 {
            Encoded::Wav { format, .. } => format.rate,
            Encoded::Vorbis(vorbis) => vorbis.rate(),
        }
    }
}

/// Decodes a track a frame at a time.
pub(crate) struct TrackReader {
    track: Track,
    frames_read: u64,
    next_packet: usize,
    overlap: Overlap,
    /// The channels of the last Vorbis packet, and the frames in them that have yet to be read.
    channels: Vec<Vec<f32>>,
    unread: Range<usize>,
}

impl TrackReader {
    pub(crate) fn new(track: &Track) -> Self {
        let overlap = Overlap::new();
        Self { track: track.clone(), frames_read: 0, next_packet: 0, overlap, channels: Vec::new(), unread: 0..0 }
    }

    /// The next frame, with the first after the last. A packet that cannot be decoded counts as the end.
    pub(crate) fn read_looped(&mut self) -> [f32; 2] {
        self.read().ok().flatten().unwrap_or_else(|| {
            *self = Self::new(&self.track);
            self.read().ok().flatten().unwrap_or_default()
        })
    }

    fn read(&mut self) -> Result<Option<[f32; 2]>, AssetError> {
        let index = self.frames_read;
        self.frames_read += 1;
        match &*self.track.0 {
            Encoded::Wav { file, format, data } => {
                Ok(format.frames(&file[data.clone()]).nth(index as usize).map(|frame| stereo(format.samples(frame))))
            }
            // The last packet is padded.
            Encoded::Vorbis(vorbis) if index >= vorbis.length => Ok(None),
            Encoded::Vorbis(vorbis) => loop {
                if let Some(frame) = self.unread.next() {
                    return Ok(Some(stereo(self.channels.iter().map(|channel| channel[frame]))));
                }
                let Some(packet) = vorbis.packets.get(self.next_packet) else { return Ok(None) };
                self.next_packet += 1;
                self.channels = vorbis.decode_packet(packet, &mut self.overlap)?;
                self.unread = 0..self.channels.iter().map(Vec::len).min().unwrap_or(0);
            },
        }
    }
}

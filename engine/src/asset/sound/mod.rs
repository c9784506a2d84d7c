//! Sound decoding. A decoded sound has one channel and at least one sample, and every sample is finite and within ±1.

mod ogg;
mod pcm;
#[cfg(test)]
mod tests;
mod track;
mod wav;

use std::sync::Arc;

use pcm::{check_length, check_rate};
pub use track::Track;
pub(crate) use track::TrackReader;

use super::AssetError;

/// A mono recording. Clones share their samples.
///
/// ```no_run
/// # use halfspace_engine::asset::Sound;
/// let clang = Sound::decode(&std::fs::read("clang.ogg")?)?;
/// println!("{} seconds", clang.samples().len() as f64 / f64::from(clang.rate()));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Sound {
    rate: u32,
    peak: f32,
    samples: Arc<[f32]>,
}

impl Sound {
    /// Decodes an Ogg Vorbis file, or a WAV file of integers up to 32 bits or of floats, and averages its channels.
    ///
    /// # Errors
    /// If the file is damaged, or has a rate outside 1 to 768 kHz, more than 2²⁴ samples a channel, or more than
    /// eight channels of Vorbis.
    pub fn decode(bytes: &[u8]) -> Result<Sound, AssetError> {
        let (rate, samples) = match bytes.first_chunk() {
            Some(b"RIFF") => wav::decode(bytes)?,
            Some(b"OggS") => ogg::decode(bytes)?,
            _ => return Err(AssetError::new("neither a WAV nor an Ogg Vorbis file")),
        };
        check_rate(rate)?;
        check_length(samples.len())?;
        if let Some(index) = samples.iter().position(|sample| sample.is_nan()) {
            return Err(AssetError::new(format!("sample {index} is not a number")));
        }
        let peak = samples.iter().fold(0.0, |peak, sample| sample.abs().max(peak));
        Ok(Sound { rate, peak, samples: samples.into() })
    }

    /// The sample rate, in hertz.
    #[doc(alias = "sample_rate")]
    pub fn rate(&self) -> u32 {
        self.rate
    }

    /// The samples, from -1 to 1.
    pub fn samples(&self) -> &[f32] {
        &self.samples
    }

    pub(crate) fn peak(&self) -> f32 {
        self.peak
    }

    #[cfg(test)]
    pub(crate) fn from_samples(rate: u32, samples: impl IntoIterator<Item = f32>) -> Sound {
        Sound::decode(&tests::wav(rate, 1, 32, hound::SampleFormat::Float, samples)).unwrap()
    }
}

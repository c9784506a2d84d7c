//! A sound decoded from a WAV file: one channel, at least one sample, and every sample finite and within ±1.

use std::sync::Arc;

use hound::{SampleFormat, WavReader};

use super::AssetError;

/// From below any telephone's rate to above any studio's.
const RATES: std::ops::RangeInclusive<u32> = 1_000..=768_000;
/// Nearly six minutes at 48 kHz, and 64 MiB once decoded.
const MAX_FRAMES: u32 = 1 << 24;

/// A mono recording. Clones share their samples.
#[derive(Clone, Debug)]
pub struct Sound {
    rate: u32,
    peak: f32,
    samples: Arc<[f32]>,
}

impl Sound {
    /// Decodes a WAV file of 8, 16, 24 or 32-bit integers or 32-bit floats, and averages its channels.
    ///
    /// Refuses rates outside 1 to 768 kHz, and more than 2²⁴ samples a channel.
    pub fn decode(wav: &[u8]) -> Result<Sound, AssetError> {
        let mut reader = WavReader::new(wav).map_err(explain)?;
        let (spec, frames) = (reader.spec(), reader.duration());
        let rate = spec.sample_rate;
        if !RATES.contains(&rate) {
            let (lowest, highest) = RATES.into_inner();
            return Err(AssetError::new(format!("a sample rate of {rate} Hz is outside {lowest} to {highest}")));
        }
        if !(1..=MAX_FRAMES).contains(&frames) {
            return Err(AssetError::new(format!("the sound has {frames} samples, and may have 1 to {MAX_FRAMES}")));
        }
        let samples = match spec.sample_format {
            SampleFormat::Float => downmix(reader.samples::<f32>(), spec.channels)?,
            SampleFormat::Int => {
                let scale = libm::ldexpf(1.0, 1 - i32::from(spec.bits_per_sample));
                downmix(reader.samples::<i32>().map(|sample| Ok(sample? as f32 * scale)), spec.channels)?
            }
        };
        let peak = samples.iter().fold(0.0, |peak, sample| sample.abs().max(peak));
        Ok(Sound { rate, peak, samples: samples.into() })
    }

    /// Samples a second.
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
        Sound::decode(&tests::wav(rate, 1, 32, SampleFormat::Float, samples)).unwrap()
    }
}

/// Grows with the samples that are really there, whatever the header promised.
fn downmix(interleaved: impl Iterator<Item = hound::Result<f32>>, channels: u16) -> Result<Vec<f32>, AssetError> {
    let (mut mono, mut sum) = (Vec::new(), 0.0);
    for (sample, channel) in interleaved.zip((1..=channels).cycle()) {
        let sample = sample.map_err(explain)?;
        if !sample.is_finite() {
            return Err(AssetError::new(format!("sample {} is not a finite number", mono.len())));
        }
        sum += sample.clamp(-1.0, 1.0);
        if channel == channels {
            mono.push(std::mem::take(&mut sum) / f32::from(channels));
        }
    }
    Ok(mono)
}

fn explain(error: hound::Error) -> AssetError {
    AssetError::new(match error {
        hound::Error::IoError(_) => "the WAV file is cut short".to_owned(),
        hound::Error::FormatError(cause) => format!("not a valid WAV file: {cause}"),
        _ => "this kind of WAV is not supported; save it as 8, 16, 24 or 32-bit PCM, or 32-bit float".to_owned(),
    })
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    pub(super) fn wav<S: hound::Sample>(
        sample_rate: u32,
        channels: u16,
        bits_per_sample: u16,
        sample_format: SampleFormat,
        samples: impl IntoIterator<Item = S>,
    ) -> Vec<u8> {
        let mut file = std::io::Cursor::new(Vec::new());
        let spec = hound::WavSpec { channels, sample_rate, bits_per_sample, sample_format };
        let mut writer = hound::WavWriter::new(&mut file, spec).unwrap();
        samples.into_iter().for_each(|sample| writer.write_sample(sample).unwrap());
        writer.finalize().unwrap();
        file.into_inner()
    }

    fn refusal(wav: &[u8]) -> String {
        Sound::decode(wav).unwrap_err().to_string()
    }

    #[test]
    fn every_depth_decodes_to_the_same_scale() {
        for bits in [8, 16, 24, 32] {
            let half = 1i32 << (bits - 2);
            let sound = Sound::decode(&wav(11_025, 1, bits, SampleFormat::Int, [0, half, -half - half])).unwrap();
            assert_eq!((sound.rate(), sound.samples()), (11_025, &[0.0, 0.5, -1.0][..]), "{bits} bits");
        }
    }

    #[test]
    fn channels_are_clamped_and_averaged() {
        let file = wav(96_000, 3, 32, SampleFormat::Float, [0.25, 0.5, 0.75, 9.0, -0.25, 0.0]);
        assert_eq!(Sound::decode(&file).unwrap().samples(), [0.5, 0.25]);
    }

    #[test]
    fn bad_files_are_refused_with_their_cause() {
        let good = wav(8_000, 1, 16, SampleFormat::Int, [1i16; 8]);
        let claiming = |bytes: u32| [&good[..40], &bytes.to_le_bytes(), &good[44..]].concat();
        assert!(refusal(b"OggS and so on").contains("not a valid WAV"));
        assert!(refusal(&good[..50]).contains("cut short"));
        assert!(refusal(&claiming(0)).contains("has 0 samples"));
        assert!(refusal(&claiming(1 << 31)).contains("1 to 16777216"));
        assert!(refusal(&wav(10, 1, 16, SampleFormat::Int, [1i16])).contains("10 Hz"));
        assert!(refusal(&wav(8_000, 1, 32, SampleFormat::Float, [0.0, f32::NAN])).contains("sample 1 "));
    }

    proptest! {
        #[test]
        fn a_damaged_header_gives_an_error_or_a_valid_sound(
            bits in prop::sample::select(vec![8, 16, 24]),
            damage in prop::collection::vec((0..68usize, any::<u8>()), 1..4),
        ) {
            let mut file = wav(8_000, 2, bits, SampleFormat::Int, -24..24);
            damage.into_iter().for_each(|(at, byte)| file[at] = byte);
            if let Ok(sound) = Sound::decode(&file) {
                prop_assert!(!sound.samples().is_empty() && sound.peak() <= 1.0);
            }
        }
    }
}

//! Decoded PCM frames: the downmixes and the limits that both decoders apply.

use crate::asset::AssetError;

/// Nearly six minutes at 48 kHz, and 64 MiB once decoded.
const MAX_FRAMES: usize = 1 << 24;
/// From below any telephone's rate to above any studio's.
const RATES: std::ops::RangeInclusive<u32> = 1_000..=768_000;

pub(super) fn downmix(channels: impl ExactSizeIterator<Item = f32>) -> f32 {
    let count = channels.len() as f32;
    channels.map(|sample| sample.clamp(-1.0, 1.0)).sum::<f32>() / count
}

/// Two channels as they are, and any other number averaged. A sample that is not a number is silence.
pub(super) fn stereo(channels: impl ExactSizeIterator<Item = f32>) -> [f32; 2] {
    let mut samples = channels.map(|sample| if sample.is_nan() { 0.0 } else { sample.clamp(-1.0, 1.0) });
    if samples.len() == 2 { std::array::from_fn(|_| samples.next().unwrap_or_default()) } else { [downmix(samples); 2] }
}

pub(super) fn check_rate(rate: u32) -> Result<(), AssetError> {
    if RATES.contains(&rate) {
        return Ok(());
    }
    let (lowest, highest) = RATES.into_inner();
    Err(AssetError::new(format!("a sample rate of {rate} Hz is outside {lowest} to {highest}")))
}

pub(super) fn check_length(frames: usize) -> Result<(), AssetError> {
    if (1..=MAX_FRAMES).contains(&frames) {
        return Ok(());
    }
    Err(AssetError::new(format!("the sound has {frames} samples, and may have 1 to {MAX_FRAMES}")))
}

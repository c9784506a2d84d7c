//! Decoded PCM frames: the mono downmix and the length limit that both decoders apply.

use crate::asset::AssetError;

/// Nearly six minutes at 48 kHz, and 64 MiB once decoded.
const MAX_FRAMES: usize = 1 << 24;

pub(super) fn downmix(channels: impl ExactSizeIterator<Item = f32>) -> f32 {
    let count = channels.len() as f32;
    channels.map(|sample| sample.clamp(-1.0, 1.0)).sum::<f32>() / count
}

pub(super) fn check_length(frames: usize) -> Result<(), AssetError> {
    if (1..=MAX_FRAMES).contains(&frames) {
        return Ok(());
    }
    Err(AssetError::new(format!("the sound has {frames} samples, and may have 1 to {MAX_FRAMES}")))
}

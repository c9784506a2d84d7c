//! The mixer: sounds and scores in, stereo samples out. It owns no device and reads no clock.
//! Mixing never allocates, never leaves ±1, and gives the same samples however the output is cut into buffers.
//!
//! ```
//! use halfspace_engine::audio::{Mixer, Playback};
//!
//! # fn demo(shot: &halfspace_engine::asset::Sound) {
//! let mut mixer = Mixer::new(48_000);
//! mixer.play(shot, Playback::default().gain(0.5).pan(-0.8));
//!
//! // Whenever the device asks for more.
//! let mut buffer = [0.0; 1024];
//! mixer.fill(&mut buffer);
//! # }
//! ```

mod limiter;
mod mixer;
mod music;
mod playback;
mod score;
#[cfg(test)]
mod tests;
mod voice;
mod voices;

pub use mixer::Mixer;
pub use playback::Playback;
pub use score::{Score, ScoreError};
pub use voices::VoiceId;

/// Frames mixed at a time. It is also how far the limiter looks ahead: 1.3 ms at 48 kHz.
const BLOCK_FRAMES: usize = 64;

/// Left and right.
type Frame = [f32; 2];
type Block = [Frame; BLOCK_FRAMES];

const SILENCE: Block = [[0.0; 2]; BLOCK_FRAMES];

/// Far below hearing, and far above the subnormal numbers that slow a CPU down.
const NEGLIGIBLE: f32 = 1e-12;

/// Moves `value` a share of its way to `target`. As a filter this is a one-pole low-pass.
fn approach(value: &mut f32, target: f32, share: f32) -> f32 {
    let gap = target - *value;
    *value = if gap.abs() < NEGLIGIBLE { target } else { *value + gap * share };
    *value
}

/// The share that makes [`approach`], called at `rate`, a low-pass with this cutoff.
fn low_pass_share(hertz: f32, rate: f32) -> f32 {
    1.0 - libm::expf(-std::f32::consts::TAU * hertz / rate)
}

/// Changes of gain, pan and muffling pass a low-pass at this cutoff: too slow to click, too fast to lag.
const GLIDE_HERTZ: f32 = 20.0;

//! The audio mixer: sounds and music in, stereo samples out. It owns no device and reads no clock. Mixing stays within
//! ±1, gives the same samples whatever the size of the output buffers, and allocates only to decode an Ogg track.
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

mod block;
mod echo;
mod limiter;
mod low_pass;
mod mixer;
mod playback;
mod score;
mod sequencer;
#[cfg(test)]
mod tests;
mod track_player;
mod voice;
mod voice_pool;

pub use mixer::Mixer;
pub use playback::Playback;
pub use score::{Score, ScoreError};
pub use voice_pool::VoiceId;

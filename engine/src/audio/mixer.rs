//! Mixer: sums the effects and the music a block at a time, and copies the blocks into output buffers of any size.

use std::fmt;

use super::block::{Block, SILENCE};
use super::limiter::Limiter;
use super::low_pass::{SMOOTHING_HERTZ, low_pass, low_pass_coefficient};
use super::playback::{Playback, sanitise};
use super::score::Score;
use super::sequencer::Sequencer;
use super::track_player::TrackPlayer;
use super::voice::{Envelope, Voice};
use super::voice_pool::{VoiceId, VoicePool};
use crate::asset::{Sound, Track};

/// Mixes up to 48 sounds and a piece of music into stereo.
///
/// ```
/// use halfspace_engine::audio::{Mixer, Playback};
///
/// # fn demo(motor: &halfspace_engine::asset::Sound) {
/// let mut mixer = Mixer::new(48_000);
/// let voice = mixer.play_looped(motor, Playback::default());
///
/// // It passes behind a wall on the right, and then stops.
/// mixer.adjust(voice, Playback::default().pan(0.6).muffle(0.7));
/// mixer.fill(&mut [0.0; 1024]);
/// mixer.stop(voice);
/// # }
/// ```
pub struct Mixer {
    rate: f32,
    effects: VoicePool,
    music: Sequencer,
    track: TrackPlayer,
    /// The current volumes of the effects and of the music.
    volumes: [f32; 2],
    target_volumes: [f32; 2],
    limiter: Limiter,
    ready: Block,
    /// How many samples of `ready` have been output.
    taken: usize,
}

impl fmt::Debug for Mixer {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_struct("Mixer").field("rate", &self.rate).finish_non_exhaustive()
    }
}

impl Mixer {
    /// A silent mixer with the output sample `rate`, which is clamped to between 1,000 and 768,000.
    pub fn new(rate: u32) -> Mixer {
        let rate = rate.clamp(1_000, 768_000) as f32;
        Mixer {
            rate,
            effects: VoicePool::new(),
            music: Sequencer::new(rate),
            track: TrackPlayer::new(rate),
            volumes: [1.0; 2],
            target_volumes: [1.0; 2],
            limiter: Limiter::new(rate),
            ready: SILENCE,
            taken: SILENCE.as_flattened().len(),
        }
    }

    /// Plays a sound once. If every voice is busy, the quietest is dropped, which may be this one.
    pub fn play(&mut self, sound: &Sound, playback: Playback) -> VoiceId {
        self.effects.start(Voice::new(sound, playback, false, Envelope::default(), self.rate))
    }

    /// Loops a sound until it is stopped, or dropped for a louder one.
    pub fn play_looped(&mut self, sound: &Sound, playback: Playback) -> VoiceId {
        self.effects.start(Voice::new(sound, playback, true, Envelope::default(), self.rate))
    }

    /// Changes a voice's settings smoothly. Returns false if it has ended, or was stopped or dropped.
    pub fn adjust(&mut self, voice: VoiceId, playback: Playback) -> bool {
        self.effects.get_mut(voice).map(|voice| voice.adjust(playback)).is_some()
    }

    /// Fades a voice out in 10 ms, if it still plays.
    pub fn stop(&mut self, voice: VoiceId) {
        self.effects.stop(voice);
    }

    /// Fades out every voice, and leaves the music playing.
    pub fn stop_all(&mut self) {
        self.effects.stop_all();
    }

    /// Fades out the music that is playing, then loops `score` from its start.
    pub fn set_music(&mut self, score: Option<&Score>) {
        self.music.change_to(score.cloned());
        self.track.change_to(None);
    }

    /// As [`set_music`](Self::set_music), for recorded music. Between a score and a track, the new one starts while
    /// the old one fades.
    pub fn set_track(&mut self, track: Option<&Track>) {
        self.track.change_to(track.cloned());
        self.music.change_to(None);
    }

    /// Sets the two master volumes, each from 0 to 1.
    pub fn set_volumes(&mut self, effects: f32, music: f32) {
        self.target_volumes = [effects, music].map(|volume| sanitise(volume, 0.0, 1.0));
    }

    /// Overwrites `output`, of any length, with the next interleaved stereo samples, left first.
    pub fn fill(&mut self, output: &mut [f32]) {
        for sample in output {
            if self.taken == self.ready.as_flattened().len() {
                self.ready = self.mix();
                self.taken = 0;
            }
            *sample = self.ready.as_flattened()[self.taken];
            self.taken += 1;
        }
    }

    fn mix(&mut self) -> Block {
        let mut sum = SILENCE;
        let mut unused_send = SILENCE;
        self.effects.mix(&mut sum, &mut unused_send);
        let smoothing = low_pass_coefficient(SMOOTHING_HERTZ, self.rate);
        let mut music = self.music.mix();
        self.track.mix(&mut music);
        for (frame, music) in sum.iter_mut().zip(music) {
            let volumes = [0, 1].map(|bus| low_pass(&mut self.volumes[bus], self.target_volumes[bus], smoothing));
            *frame = [0, 1].map(|channel| frame[channel] * volumes[0] + music[channel] * volumes[1]);
        }
        self.limiter.process(sum)
    }
}

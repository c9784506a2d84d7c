//! Track player: loops recorded music, resampled to the mixer's rate as it is decoded.

use super::block::{Block, Frame};
use super::sequencer::FADE_SECONDS;
use crate::asset::{Track, TrackReader};

pub(super) struct TrackPlayer {
    rate: f32,
    playing: Option<Resampler>,
    /// The track that starts once `level` has fallen to 0.
    next: Option<Track>,
    fading: bool,
    level: f32,
}

impl TrackPlayer {
    pub(super) fn new(rate: f32) -> Self {
        Self { rate, playing: None, next: None, fading: false, level: 0.0 }
    }

    pub(super) fn change_to(&mut self, track: Option<Track>) {
        self.next = track;
        self.fading = true;
    }

    /// Adds the track's next frames to `block`.
    pub(super) fn mix(&mut self, block: &mut Block) {
        if self.fading && self.level == 0.0 {
            self.fading = false;
            self.playing = self.next.take().map(|track| Resampler::new(&track, self.rate));
            self.level = if self.playing.is_some() { 1.0 } else { 0.0 };
        }
        let Some(playing) = &mut self.playing else { return };
        let fall = if self.fading { 1.0 / (FADE_SECONDS * self.rate) } else { 0.0 };
        for frame in block {
            self.level = (self.level - fall).max(0.0);
            let sample = playing.next_frame();
            *frame = [0, 1].map(|channel| frame[channel] + sample[channel] * self.level);
        }
    }
}

/// Cubic (Catmull-Rom) interpolation. Its window runs on through the loop point, which therefore has no click.
struct Resampler {
    reader: TrackReader,
    window: [Frame; 4],
    /// How far the output is past the window's second frame.
    position: f64,
    step: f64,
}

impl Resampler {
    fn new(track: &Track, rate: f32) -> Self {
        let step = f64::from(track.rate()) / f64::from(rate);
        // Three frames are read at once, which brings the track's first to the window's second.
        Self { reader: TrackReader::new(track), window: [[0.0; 2]; 4], position: 3.0, step }
    }

    fn next_frame(&mut self) -> Frame {
        while self.position >= 1.0 {
            self.window.rotate_left(1);
            self.window[3] = self.reader.read_looped();
            self.position -= 1.0;
        }
        let fraction = self.position as f32;
        self.position += self.step;
        [0, 1].map(|channel| catmull_rom(self.window.map(|frame| frame[channel]), fraction))
    }
}

fn catmull_rom([a, b, c, d]: [f32; 4], t: f32) -> f32 {
    b + 0.5 * t * (c - a + t * (2.0 * a - 5.0 * b + 4.0 * c - d + t * (3.0 * (b - c) + d - a)))
}

//! Look-ahead limiter: lowers the gain just before the mix would clip. It delays the output by one block, over which
//! the gain ramps down.

use super::block::{BLOCK_FRAMES, Block, SILENCE};
use super::low_pass::low_pass_coefficient;

/// Leaves headroom for the overshoot of a resampler downstream.
const CEILING: f32 = 0.95;
/// The release must be slower than the lowest bass frequency, or it would distort the bass.
const RELEASE_HERTZ: f32 = 0.8;

pub(super) struct Limiter {
    delayed: Block,
    /// The gain at the start of the delayed block, already low enough for all of it.
    gain: f32,
    release: f32,
}

impl Limiter {
    pub(super) fn new(rate: f32) -> Limiter {
        Limiter {
            delayed: SILENCE,
            gain: 1.0,
            release: low_pass_coefficient(RELEASE_HERTZ, rate / BLOCK_FRAMES as f32),
        }
    }

    /// Takes a block, and returns the previous one, limited.
    pub(super) fn process(&mut self, next: Block) -> Block {
        let released = self.gain + (1.0 - self.gain) * self.release;
        let end = released.min(safe_gain(&self.delayed)).min(safe_gain(&next));
        let slope = (end - self.gain) / BLOCK_FRAMES as f32;
        let limited = std::array::from_fn(|at| self.delayed[at].map(|sample| sample * (self.gain + slope * at as f32)));
        self.delayed = next;
        self.gain = end;
        limited
    }
}

fn safe_gain(block: &Block) -> f32 {
    CEILING / block.as_flattened().iter().fold(CEILING, |peak, sample| sample.abs().max(peak))
}

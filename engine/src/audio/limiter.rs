//! Turns the mix down just before it would clip. It holds one block back, so the gain has a block in which to fall.

use super::block::{BLOCK_FRAMES, Block, SILENCE};
use super::low_pass::low_pass_share;

/// Leaves room for the overshoot of a resampler further on.
const CEILING: f32 = 0.95;
/// The gain comes back more slowly than the deepest bass swings, or it would distort it.
const RECOVERY_HERTZ: f32 = 0.8;

pub(super) struct Limiter {
    held: Block,
    /// At the start of the held block, and already low enough for all of it.
    gain: f32,
    recovery: f32,
}

impl Limiter {
    pub(super) fn new(rate: f32) -> Limiter {
        Limiter { held: SILENCE, gain: 1.0, recovery: low_pass_share(RECOVERY_HERTZ, rate / BLOCK_FRAMES as f32) }
    }

    /// Takes a block and gives the one before it.
    pub(super) fn pass(&mut self, next: Block) -> Block {
        let recovered = self.gain + (1.0 - self.gain) * self.recovery;
        let end = recovered.min(safe_gain(&self.held)).min(safe_gain(&next));
        let slope = (end - self.gain) / BLOCK_FRAMES as f32;
        let limited = std::array::from_fn(|at| self.held[at].map(|sample| sample * (self.gain + slope * at as f32)));
        self.held = next;
        self.gain = end;
        limited
    }
}

fn safe_gain(block: &Block) -> f32 {
    CEILING / block.as_flattened().iter().fold(CEILING, |peak, sample| sample.abs().max(peak))
}

//! Stereo frames, and the fixed-size blocks in which they are mixed.

/// Frames mixed at a time. It is also how far the limiter looks ahead: 1.3 ms at 48 kHz.
pub(super) const BLOCK_FRAMES: usize = 64;

/// Left and right.
pub(super) type Frame = [f32; 2];
pub(super) type Block = [Frame; BLOCK_FRAMES];

pub(super) const SILENCE: Block = [[0.0; 2]; BLOCK_FRAMES];

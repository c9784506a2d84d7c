//! Limits on a score, which bound the time and memory that an untrusted one can take.

pub(super) const MAX_BYTES: usize = 1 << 18;
pub(super) const MAX_INSTRUMENTS: usize = 64;
pub(super) const MAX_NOTES: usize = 100_000;
/// The most notes that start on one step. Starting a note takes time even if it gets no voice, and the mixer must keep
/// up.
pub(super) const MAX_NOTES_AT_ONCE: usize = 256;
/// A word is parsed again each time that its phrase repeats.
pub(super) const MAX_WORD_BYTES: usize = 256;
/// The greatest length of a note, a phrase, a section and the piece: over two hours at 120 beats a minute.
pub(super) const MAX_STEPS: u32 = 1 << 16;
pub(in crate::audio) const MAX_ECHO_SECONDS: f32 = 2.0;

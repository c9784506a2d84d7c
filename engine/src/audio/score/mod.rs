//! A piece of music, read from text. Phrases and sections exist only in the text: a score is a flat list of notes,
//! never empty, in order of their start, and all within its length.

mod instrument;
mod parser;
mod phrase;
#[cfg(test)]
mod tests;
mod words;

use std::sync::Arc;

use crate::asset::Sound;
use instrument::Instrument;

const MAX_BYTES: usize = 1 << 18;
const MAX_INSTRUMENTS: usize = 64;
const MAX_NOTES: usize = 100_000;
/// That start on one step. Starting a note takes time even if it gets no voice, and the mixer must keep up.
const MAX_NOTES_AT_ONCE: usize = 256;
/// A word is read again each time that its phrase repeats.
const MAX_WORD_BYTES: usize = 256;
/// Of a note, a phrase, a section and the piece: over two hours at 120 beats a minute.
const MAX_STEPS: u32 = 1 << 16;
pub(super) const MAX_ECHO_SECONDS: f32 = 2.0;

/// A piece of music and the samples that it is played on. Clones share both.
///
/// ```
/// use halfspace_engine::audio::{Mixer, Score, ScoreError};
///
/// # fn demo(mixer: &mut Mixer, pluck: &halfspace_engine::asset::Sound) -> Result<(), ScoreError> {
/// let text = "
///     tempo 120
///     instrument bass pluck root=a1
///     phrase riff e2:4 e2:4 g2:4 a2:4
///     section verse 2
///         bass riff riff+5
///     play verse
/// ";
/// let score = Score::parse(text.as_bytes(), |_sample| Ok(pluck.clone()))?;
/// assert_eq!(score.seconds(), 4.0);
/// mixer.set_music(Some(&score));
/// # Ok(())
/// # }
/// ```
#[derive(Clone, Debug)]
pub struct Score {
    pub(super) instruments: Arc<[Instrument]>,
    pub(super) notes: Arc<[Note]>,
    pub(super) steps: u32,
    pub(super) step_seconds: f64,
    pub(super) echo_seconds: f32,
    pub(super) echo_feedback: f32,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Note {
    pub(super) start: u32,
    pub(super) steps: u32,
    pub(super) instrument: usize,
    pitch: Pitch,
    accent: f32,
}

/// In semitones.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Pitch {
    /// Above C0.
    Absolute(i32),
    /// Above the instrument's sample as it was recorded.
    Relative(i32),
}

/// Why a score cannot be played.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}: {cause}")]
#[non_exhaustive]
pub struct ScoreError {
    /// Counted from 1.
    pub line: usize,
    /// What is wrong there.
    pub cause: String,
}

impl Score {
    /// Reads the format of `docs/sound.md`: UTF-8, or UTF-16 with a byte-order mark, with any line ends.
    ///
    /// `load` is given each instrument's sample name, which holds only letters, digits and `_`, and answers with
    /// the sound or with why there is none.
    pub fn parse(text: &[u8], mut load: impl FnMut(&str) -> Result<Sound, String>) -> Result<Score, ScoreError> {
        if text.len() > MAX_BYTES {
            return Err(ScoreError { line: 1, cause: format!("a score may be at most {MAX_BYTES} bytes long") });
        }
        let text = encoding_rs::UTF_8.decode(text).0.replace("\r\n", "\n").replace('\r', "\n");
        parser::parse(&text, &mut load)
    }

    /// How long it plays before it repeats.
    pub fn seconds(&self) -> f32 {
        (f64::from(self.steps) * self.step_seconds) as f32
    }
}

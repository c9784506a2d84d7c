//! Score: a piece of music, parsed from text. Phrases and sections exist only in the text: a score is a flat list of
//! notes, never empty, sorted by start, and all within its length.

mod instrument;
mod lexer;
mod limits;
mod note;
mod parser;
mod phrase;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use instrument::Instrument;
pub(super) use limits::MAX_ECHO_SECONDS;
use note::Note;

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

/// Why a score could not be parsed.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}: {cause}")]
#[non_exhaustive]
pub struct ScoreError {
    /// The line number, from 1.
    pub line: usize,
    /// What is wrong there.
    pub cause: String,
}

impl Score {
    /// How long it plays before it repeats.
    pub fn seconds(&self) -> f32 {
        (f64::from(self.steps) * self.step_seconds) as f32
    }
}

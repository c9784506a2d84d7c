//! Phrase: a sequence of notes and its length. Sections and the whole piece are built as phrases too.

use super::lexer;
use super::limits::{MAX_NOTES, MAX_STEPS};
use super::note::{Note, Pitch};

/// The gain of a note marked `!`, and of one marked `?`.
const LOUD: f32 = 1.4;
const SOFT: f32 = 0.5;

#[derive(Default)]
pub(super) struct Phrase {
    pub(super) notes: Vec<Note>,
    pub(super) steps: u32,
}

impl Phrase {
    /// Appends one word: a bar line, or a note, chord, hit or rest, with its accent and length.
    pub(super) fn append_word(&mut self, word: &str, bar_steps: u32) -> Result<(), String> {
        if word == "|" {
            return match self.steps % bar_steps {
                0 => Ok(()),
                over => Err(format!("this bar line comes {over} steps into a bar of {bar_steps}")),
            };
        }
        let (word, length) = word.split_once(':').unwrap_or((word, "1"));
        let steps = lexer::number("a length in whole steps", length, 1..=MAX_STEPS)?;
        let (chord, accent) = [('!', LOUD), ('?', SOFT)]
            .into_iter()
            .find_map(|(mark, accent)| Some((word.strip_suffix(mark)?, accent)))
            .unwrap_or((word, 1.0));
        if chord != "." {
            for note in chord.split('+') {
                let pitch = if note == "x" { Pitch::Relative(0) } else { Pitch::Absolute(lexer::semitones(note)?) };
                self.add(Note { start: self.steps, steps, instrument: 0, pitch, accent })?;
            }
        }
        self.lengthen(steps)
    }

    pub(super) fn append(&mut self, other: &Phrase) -> Result<(), String> {
        other.notes.iter().try_for_each(|note| self.add(Note { start: self.steps + note.start, ..*note }))?;
        self.lengthen(other.steps)
    }

    pub(super) fn add(&mut self, note: Note) -> Result<(), String> {
        if self.notes.len() == MAX_NOTES {
            return Err(format!("there are more than {MAX_NOTES} notes"));
        }
        self.notes.push(note);
        Ok(())
    }

    pub(super) fn lengthen(&mut self, steps: u32) -> Result<(), String> {
        self.steps += steps;
        if self.steps > MAX_STEPS { Err(format!("this is longer than {MAX_STEPS} steps")) } else { Ok(()) }
    }
}

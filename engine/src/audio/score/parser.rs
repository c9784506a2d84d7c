//! Score parser. It reads line by line, and everything is defined before it is used, so each error belongs to the
//! current line.

use std::collections::BTreeMap;

use super::instrument::Instrument;
use super::limits::{MAX_BYTES, MAX_ECHO_SECONDS, MAX_INSTRUMENTS, MAX_NOTES, MAX_NOTES_AT_ONCE, MAX_STEPS};
use super::note::Note;
use super::phrase::Phrase;
use super::{Score, ScoreError, lexer};
use crate::asset::Sound;
use crate::text::decode_text;

const STEPS_PER_BEAT: f64 = 4.0;

/// The syntax of each statement, as error messages show it.
const SYNTAX: [&str; 7] = [
    "tempo BEATS_A_MINUTE",
    "bar STEPS",
    "echo STEPS FEEDBACK",
    "instrument NAME SAMPLE SETTINGS...",
    "phrase NAME NOTES...",
    "section NAME BARS",
    "play SECTIONS...",
];

type Load<'a> = dyn FnMut(&str) -> Result<Sound, String> + 'a;

impl Score {
    /// Reads the format of `docs/sound.md`: UTF-8, or UTF-16 with a byte-order mark, with any line ends.
    ///
    /// `load` is given each instrument's sample name, which holds only letters, digits and `_`. It returns the sound,
    /// or the reason why it cannot be loaded.
    pub fn parse(text: &[u8], mut load: impl FnMut(&str) -> Result<Sound, String>) -> Result<Score, ScoreError> {
        if text.len() > MAX_BYTES {
            return Err(ScoreError { line: 1, cause: format!("a score may be at most {MAX_BYTES} bytes long") });
        }
        parse_lines(&decode_text(text), &mut load)
    }
}

fn parse_lines(text: &str, load: &mut Load) -> Result<Score, ScoreError> {
    let mut parser = Parser { bar_steps: 16, ..Parser::default() };
    let mut line = 1;
    for (text, number) in text.lines().zip(1..) {
        line = number;
        lexer::split(text).and_then(|words| parser.read(&words, load)).map_err(|cause| ScoreError { line, cause })?;
    }
    parser.finish().map_err(|cause| ScoreError { line, cause })
}

/// What a line without a keyword continues.
#[derive(Clone, Copy, Default)]
enum OpenBlock<'a> {
    #[default]
    Nothing,
    Phrase(&'a str),
    Section(&'a str),
}

#[derive(Default)]
struct Parser<'a> {
    step_seconds: Option<f64>,
    bar_steps: u32,
    echo_seconds: f32,
    echo_feedback: f32,
    instruments: Vec<Instrument>,
    instrument_indices: SymbolTable<'a, usize>,
    phrases: SymbolTable<'a, Phrase>,
    sections: SymbolTable<'a, Phrase>,
    piece: Phrase,
    open: OpenBlock<'a>,
    /// The notes and phrases expanded into sections so far. Repeats multiply them, so the text's size is no bound.
    expanded: usize,
}

impl<'a> Parser<'a> {
    fn read(&mut self, line: &[&'a str], load: &mut Load) -> Result<(), String> {
        let Some(&first) = line.first() else { return Ok(()) };
        if let Some(form) = syntax_of(first) {
            self.open = OpenBlock::Nothing;
            return self.read_statement(line, form, load);
        }
        match self.open {
            OpenBlock::Phrase(name) => self.append_notes(name, line),
            OpenBlock::Section(name) => self.add_track(name, first, &line[1..]),
            OpenBlock::Nothing => {
                Err(format!("{first:?} is none of tempo, bar, echo, instrument, phrase, section and play"))
            }
        }
    }

    fn read_statement(&mut self, line: &[&'a str], form: &str, load: &mut Load) -> Result<(), String> {
        match *line {
            ["tempo", _] if self.step_seconds.is_some() => return Err("a score has only one tempo".into()),
            ["tempo", tempo] => {
                self.step_seconds = Some(60.0 / STEPS_PER_BEAT / lexer::number("the tempo", tempo, 20.0..=400.0)?);
            }
            ["bar", steps] => self.bar_steps = lexer::number("a bar's length in whole steps", steps, 1..=64)?,
            ["echo", steps, feedback] => {
                let step_seconds = self.step_seconds.ok_or("`tempo` must come before `echo`")? as f32;
                let longest = (MAX_ECHO_SECONDS / step_seconds) as u16;
                self.echo_seconds = f32::from(lexer::number("the delay in steps", steps, 1..=longest)?) * step_seconds;
                self.echo_feedback = lexer::number("the feedback", feedback, 0.0..=0.9)?;
            }
            ["instrument", name, sample, ref settings @ ..] => {
                if self.instruments.len() == MAX_INSTRUMENTS {
                    return Err(format!("there are more than {MAX_INSTRUMENTS} instruments"));
                }
                self.instrument_indices.define(name, self.instruments.len())?;
                let sound = load(lexer::name(sample)?).map_err(|cause| format!("sample {sample:?}: {cause}"))?;
                self.instruments.push(Instrument::parse(sound, settings)?);
            }
            ["phrase", name, ref notes @ ..] => {
                self.phrases.define(name, Phrase::default())?;
                self.open = OpenBlock::Phrase(name);
                self.append_notes(name, notes)?;
            }
            ["section", name, bars] => {
                let bars = lexer::number("the number of whole bars", bars, 1..=MAX_STEPS / self.bar_steps)?;
                self.sections.define(name, Phrase { notes: Vec::new(), steps: bars * self.bar_steps })?;
                self.open = OpenBlock::Section(name);
            }
            ["play", ref sections @ ..] if !sections.is_empty() => {
                sections.iter().try_for_each(|name| self.play(name))?;
            }
            _ => return Err(format!("write this as `{form}`")),
        }
        Ok(())
    }

    fn append_notes(&mut self, phrase: &str, notes: &[&str]) -> Result<(), String> {
        let phrase = self.phrases.find("phrase", phrase)?;
        notes.iter().try_for_each(|word| phrase.append_word(word, self.bar_steps))
    }

    /// Adds one instrument's track to a section: `phrases` in turn, repeated until the section is full.
    fn add_track(&mut self, section: &str, instrument: &str, phrases: &[&str]) -> Result<(), String> {
        let section = self.sections.find("section", section)?;
        let instrument = *self.instrument_indices.find("instrument", instrument)?;
        if phrases.is_empty() {
            return Err("name the phrases that the instrument plays".into());
        }
        let mut start = 0;
        for (count, word) in phrases.iter().cycle().enumerate() {
            if start == section.steps && count >= phrases.len() {
                break;
            }
            let (name, shift) = word.find(['+', '-']).map_or((*word, "0"), |at| word.split_at(at));
            let shift = lexer::number("a transposition in semitones", shift, -48..=48)?;
            let phrase = self.phrases.find("phrase", name)?;
            self.expanded += 1 + phrase.notes.len();
            if self.expanded > MAX_NOTES {
                return Err(format!("the sections hold more than {MAX_NOTES} notes and phrases"));
            } else if phrase.steps == 0 {
                return Err(format!("the phrase {name:?} is empty"));
            } else if start + phrase.steps > section.steps {
                return Err(format!("{name:?} runs {} steps past the section", start + phrase.steps - section.steps));
            }
            for note in &phrase.notes {
                let pitch = note.pitch.transposed(shift);
                if !self.instruments[instrument].is_in_range(pitch) {
                    return Err(format!("{word:?} goes more than four octaves from the instrument's root"));
                }
                section.add(Note { start: start + note.start, instrument, pitch, ..*note })?;
            }
            start += phrase.steps;
        }
        Ok(())
    }

    /// Appends a section to the piece, which keeps its notes in order.
    fn play(&mut self, name: &str) -> Result<(), String> {
        let section = self.sections.find("section", name)?;
        section.notes.sort_by_key(|note| note.start);
        let mut steps = section.notes.chunk_by(|a, b| a.start == b.start);
        if let Some(notes) = steps.find(|notes| notes.len() > MAX_NOTES_AT_ONCE) {
            let step = notes[0].start + 1;
            return Err(format!("more than {MAX_NOTES_AT_ONCE} notes start on step {step} of {name:?}"));
        }
        self.piece.append(section)
    }

    fn finish(self) -> Result<Score, String> {
        let step_seconds = self.step_seconds.ok_or("the score has no `tempo` line")?;
        let Phrase { notes, steps } = self.piece;
        if notes.is_empty() {
            return Err("the score plays no notes; end it with `play` and the names of its sections".into());
        }
        let Parser { instruments, echo_seconds, echo_feedback, .. } = self;
        Ok(Score {
            instruments: instruments.into(),
            notes: notes.into(),
            steps,
            step_seconds,
            echo_seconds,
            echo_feedback,
        })
    }
}

fn syntax_of(keyword: &str) -> Option<&'static str> {
    SYNTAX.into_iter().find(|form| form.split(' ').next() == Some(keyword))
}

#[derive(Default)]
struct SymbolTable<'a, T>(BTreeMap<&'a str, T>);

impl<'a, T> SymbolTable<'a, T> {
    fn define(&mut self, name: &'a str, value: T) -> Result<(), String> {
        if syntax_of(name).is_some() {
            return Err(format!("{name:?} is a keyword, and cannot be a name"));
        }
        self.0.insert(lexer::name(name)?, value).map_or(Ok(()), |_| Err(format!("{name:?} is defined twice")))
    }

    fn find(&mut self, kind: &str, name: &str) -> Result<&mut T, String> {
        self.0.get_mut(name).ok_or_else(|| format!("no {kind} named {name:?} is defined above"))
    }
}

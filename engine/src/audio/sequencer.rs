//! Music sequencer: starts each note of a score on its exact frame, and adds a stereo echo. Time is counted in frames
//! from the first note, so the beat never drifts.

use super::block::{BLOCK_FRAMES, Block, SILENCE};
use super::echo::Echo;
use super::score::Score;
use super::voice::{Envelope, Voice};
use super::voice_pool::VoicePool;

/// How long a piece of music takes to fade out.
pub(super) const FADE_SECONDS: f32 = 0.4;

pub(super) struct Sequencer {
    rate: f32,
    playhead: Option<Playhead>,
    /// The score that starts once `level` has fallen to 0.
    next: Option<Score>,
    fading: bool,
    level: f32,
    voices: VoicePool,
    echo: Echo,
}

impl Sequencer {
    pub(super) fn new(rate: f32) -> Sequencer {
        let voices = VoicePool::new();
        let echo = Echo::new(rate);
        Sequencer { rate, playhead: None, next: None, fading: false, level: 0.0, voices, echo }
    }

    pub(super) fn change_to(&mut self, score: Option<Score>) {
        self.next = score;
        self.fading = true;
    }

    pub(super) fn mix(&mut self) -> Block {
        if self.fading && self.level == 0.0 {
            self.begin_next();
        }
        let Some(playhead) = &mut self.playhead else { return SILENCE };
        playhead.start_notes(&mut self.voices, self.rate);
        let mut block = SILENCE;
        let mut sent = SILENCE;
        self.voices.mix(&mut block, &mut sent);
        let fall = if self.fading { 1.0 / (FADE_SECONDS * self.rate) } else { 0.0 };
        for (frame, sent) in block.iter_mut().zip(sent) {
            let echo = self.echo.process(sent, playhead.score.echo_feedback);
            self.level = (self.level - fall).max(0.0);
            *frame = [0, 1].map(|channel| (frame[channel] + echo[channel]) * self.level);
        }
        block
    }

    fn begin_next(&mut self) {
        self.voices.clear();
        self.fading = false;
        self.playhead = self.next.take().map(|score| Playhead { score, frame: 0, notes_started: 0 });
        if let Some(Playhead { score, .. }) = &self.playhead {
            self.echo.restart((score.echo_seconds * self.rate) as usize);
            self.level = 1.0;
        }
    }
}

/// A score, and how far into it the sequencer is.
struct Playhead {
    score: Score,
    /// The first frame of the next block.
    frame: u64,
    /// Not reset when the score repeats.
    notes_started: u64,
}

impl Playhead {
    fn start_notes(&mut self, voices: &mut VoicePool, rate: f32) {
        let Score { notes, instruments, steps, step_seconds, .. } = &self.score;
        let frames = |steps: u64| (steps as f64 * step_seconds * f64::from(rate)).round() as u64;
        loop {
            let repeat = self.notes_started / notes.len() as u64;
            let index = self.notes_started % notes.len() as u64;
            let note = notes[index as usize];
            let delay = (frames(repeat * u64::from(*steps) + u64::from(note.start)) - self.frame) as usize;
            if delay >= BLOCK_FRAMES {
                break;
            }
            let instrument = &instruments[note.instrument];
            let attack = instrument.attack * rate;
            let release = instrument.release * rate;
            let envelope = Envelope { delay, attack, hold: frames(note.steps.into()), release };
            let mut voice = Voice::new(&instrument.sound, instrument.playback(note), instrument.looped, envelope, rate);
            voice.send = instrument.echo;
            voices.start(voice);
            self.notes_started += 1;
        }
        self.frame += BLOCK_FRAMES as u64;
    }
}

//! An instrument: a sample, its root pitch, its envelope and its mix settings.

use super::lexer;
use super::note::{Note, Pitch};
use crate::asset::Sound;
use crate::audio::Playback;

const MIDDLE_C: i32 = 48;
/// The most that a [`Playback`] can change the pitch: four octaves.
const MAX_SEMITONES: i32 = 48;

#[derive(Clone, Debug)]
pub(in crate::audio) struct Instrument {
    pub(in crate::audio) sound: Sound,
    pub(in crate::audio) looped: bool,
    /// In seconds, as is `release`.
    pub(in crate::audio) attack: f32,
    pub(in crate::audio) release: f32,
    pub(in crate::audio) echo: f32,
    root: i32,
    playback: Playback,
}

impl Instrument {
    pub(super) fn parse(sound: Sound, settings: &[&str]) -> Result<Instrument, String> {
        let playback = Playback::default();
        let mut instrument =
            Instrument { sound, looped: false, attack: 0.0, release: 0.05, echo: 0.0, root: MIDDLE_C, playback };
        for setting in settings {
            match setting.split_once('=') {
                None if *setting == "loop" => instrument.looped = true,
                Some(("root", note)) => instrument.root = lexer::semitones(note)?,
                Some((key @ "gain", value)) => instrument.playback.gain = lexer::number(key, value, 0.0..=2.0)?,
                Some((key @ "pan", value)) => instrument.playback.pan = lexer::number(key, value, -1.0..=1.0)?,
                Some((key @ "muffle", value)) => instrument.playback.muffle = lexer::number(key, value, 0.0..=1.0)?,
                Some((key @ "echo", value)) => instrument.echo = lexer::number(key, value, 0.0..=1.0)?,
                Some((key @ "attack", value)) => instrument.attack = lexer::number(key, value, 0.0..=10.0)?,
                Some((key @ "release", value)) => instrument.release = lexer::number(key, value, 0.0..=10.0)?,
                _ => {
                    let known = "root=, gain=, pan=, muffle=, echo=, attack=, release= and loop";
                    return Err(format!("{setting:?} is not a setting; they are {known}"));
                }
            }
        }
        Ok(instrument)
    }

    pub(super) fn is_in_range(&self, pitch: Pitch) -> bool {
        self.interval(pitch).abs() <= MAX_SEMITONES
    }

    pub(in crate::audio) fn playback(&self, note: Note) -> Playback {
        let speed = libm::exp2f(self.interval(note.pitch) as f32 / 12.0);
        self.playback.gain(self.playback.gain * note.accent).speed(speed)
    }

    fn interval(&self, pitch: Pitch) -> i32 {
        match pitch {
            Pitch::Absolute(semitones) => semitones - self.root,
            Pitch::Relative(semitones) => semitones,
        }
    }
}

//! One note of a score: its start, length, instrument, pitch and accent.

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::audio) struct Note {
    pub(in crate::audio) start: u32,
    pub(in crate::audio) steps: u32,
    pub(in crate::audio) instrument: usize,
    pub(super) pitch: Pitch,
    pub(super) accent: f32,
}

/// A pitch, in semitones.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Pitch {
    /// Above C0.
    Absolute(i32),
    /// Above the instrument's sample as it was recorded.
    Relative(i32),
}

impl Pitch {
    pub(super) fn transposed(self, by: i32) -> Pitch {
        match self {
            Pitch::Absolute(semitones) => Pitch::Absolute(semitones + by),
            Pitch::Relative(semitones) => Pitch::Relative(semitones + by),
        }
    }
}

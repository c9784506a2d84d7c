//! How a sound is to be played.

/// The gain, direction, muffling and speed of a voice. The default plays a sound as recorded, straight ahead.
/// Every value is brought into range as it is set, so none can upset the mix.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Playback {
    pub(super) gain: f32,
    pub(super) pan: f32,
    pub(super) muffle: f32,
    pub(super) speed: f32,
}

impl Default for Playback {
    fn default() -> Playback {
        Playback { gain: 1.0, pan: 0.0, muffle: 0.0, speed: 1.0 }
    }
}

impl Playback {
    /// Scales the amplitude, by 0 to 4.
    pub fn gain(self, gain: f32) -> Playback {
        Playback { gain: bounded(gain, 0.0, 4.0), ..self }
    }

    /// From -1, left only, to 1, right only. The power is the same in every direction.
    pub fn pan(self, pan: f32) -> Playback {
        Playback { pan: bounded(pan, -1.0, 1.0), ..self }
    }

    /// From 0, clear, to 1, under water. A wall is about 0.7.
    pub fn muffle(self, muffle: f32) -> Playback {
        Playback { muffle: bounded(muffle, 0.0, 1.0), ..self }
    }

    /// Scales speed and pitch, by 1/16 to 16. A few per cent at random keep a repeated sound alive.
    pub fn speed(self, speed: f32) -> Playback {
        Playback { speed: bounded(speed, 1.0 / 16.0, 16.0), ..self }
    }
}

/// Clamps, and takes NaN for 0.
pub(super) fn bounded(value: f32, lowest: f32, highest: f32) -> f32 {
    (if value.is_nan() { 0.0 } else { value }).clamp(lowest, highest)
}

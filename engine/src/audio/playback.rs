//! Playback parameters of a voice: gain, pan, muffling and speed.

/// The gain, pan, muffling and speed of a voice. The default plays a sound as recorded, centred. Every value is clamped
/// as it is set, so none can corrupt the mix.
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
        Playback { gain: sanitise(gain, 0.0, 4.0), ..self }
    }

    /// Constant-power panning, from -1, left only, to 1, right only.
    pub fn pan(self, pan: f32) -> Playback {
        Playback { pan: sanitise(pan, -1.0, 1.0), ..self }
    }

    /// Low-pass filtering, from 0, clear, to 1, under water. A wall is about 0.7.
    #[doc(alias("low_pass", "occlusion"))]
    pub fn muffle(self, muffle: f32) -> Playback {
        Playback { muffle: sanitise(muffle, 0.0, 1.0), ..self }
    }

    /// Scales speed and pitch, by 1/16 to 16. Varying it by a few per cent makes a repeated sound less monotonous.
    #[doc(alias = "pitch")]
    pub fn speed(self, speed: f32) -> Playback {
        Playback { speed: sanitise(speed, 1.0 / 16.0, 16.0), ..self }
    }
}

/// Clamps `value`, treating NaN as 0.
pub(super) fn sanitise(value: f32, lowest: f32, highest: f32) -> f32 {
    (if value.is_nan() { 0.0 } else { value }).clamp(lowest, highest)
}

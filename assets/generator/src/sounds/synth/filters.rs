//! Filters, all outputs of one state-variable filter. Its trapezoidal form stays stable however fast it is swept.

use std::f64::consts::{FRAC_1_SQRT_2, PI};

use super::{Curve, SAMPLE_RATE, Wave, mix};

/// The tangent that tunes the filter has a pole at half the sample rate.
const HIGHEST_CUTOFF: f64 = 0.48 * SAMPLE_RATE;

impl Wave {
    pub(crate) fn low_pass(self, hertz: impl Curve) -> Wave {
        self.resonant_low_pass(hertz, FRAC_1_SQRT_2)
    }

    /// A low-pass with a resonant peak at its cutoff.
    pub(crate) fn resonant_low_pass(self, hertz: impl Curve, q: f64) -> Wave {
        self.filter(hertz, q, |[low, _, _]| low)
    }

    /// Keeps a band round `hertz`, narrower as `q` grows.
    pub(crate) fn band_pass(self, hertz: impl Curve, q: f64) -> Wave {
        self.filter(hertz, q, |[_, band, _]| band)
    }

    pub(crate) fn high_pass(self, hertz: impl Curve) -> Wave {
        self.filter(hertz, FRAC_1_SQRT_2, |[_, _, high]| high)
    }

    /// Multiplies a band round `hertz` by `gain`, and leaves the rest.
    pub(crate) fn peak_eq(self, hertz: impl Curve, q: f64, gain: f64) -> Wave {
        self.filter(hertz, q, |[low, band, high]| low + band * gain + high)
    }

    /// Makes a vowel: three parallel band-passes at `formants`, whose frequencies are scaled by `opening`.
    pub(crate) fn formant_filter(self, formants: [f64; 3], opening: impl Curve) -> Wave {
        let bands = formants.into_iter().zip([(1.0, 4.0), (0.55, 7.0), (0.25, 9.0)]);
        mix(bands.map(|(hertz, (level, q))| (0.0, level, self.clone().band_pass(|time| hertz * opening.at(time), q))))
    }

    /// `pick` chooses among the low, band and high outputs, which sum to the input.
    fn filter(self, hertz: impl Curve, q: f64, pick: impl Fn([f64; 3]) -> f64) -> Wave {
        let mut band_state = 0.0;
        let mut low_state = 0.0;
        let mut tuned_to = 0.0;
        let mut g = 0.0;
        let mut scale = 1.0;
        self.map(|time, sample| {
            let cutoff = hertz.at(time).min(HIGHEST_CUTOFF);
            if cutoff != tuned_to {
                tuned_to = cutoff;
                g = libm::tan(PI * cutoff / SAMPLE_RATE);
                scale = 1.0 / (1.0 + g * (g + 1.0 / q));
            }
            let band = (band_state + g * (sample - low_state)) * scale;
            let low = low_state + g * band;
            band_state = 2.0 * band - band_state;
            low_state = 2.0 * low - low_state;
            pick([low, band / q, sample - band / q - low])
        })
    }
}

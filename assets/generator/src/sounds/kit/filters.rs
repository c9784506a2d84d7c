//! Filters, all outputs of one state-variable filter. Its trapezoidal form stays stable however fast it is swept.

use std::f64::consts::{FRAC_1_SQRT_2, PI};

use super::{Curve, RATE, Wave, mix};

/// The tangent that tunes the filter has a pole at half the sample rate.
const HIGHEST_CUTOFF: f64 = 0.48 * RATE;

impl Wave {
    pub(crate) fn low_pass(self, hertz: impl Curve) -> Wave {
        self.resonant(hertz, FRAC_1_SQRT_2)
    }

    /// A low-pass that rings at its cutoff.
    pub(crate) fn resonant(self, hertz: impl Curve, q: f64) -> Wave {
        self.filter(hertz, q, |[low, _, _]| low)
    }

    /// Keeps a band round `hertz`, narrower as `q` grows.
    pub(crate) fn band(self, hertz: impl Curve, q: f64) -> Wave {
        self.filter(hertz, q, |[_, band, _]| band)
    }

    pub(crate) fn high_pass(self, hertz: impl Curve) -> Wave {
        self.filter(hertz, FRAC_1_SQRT_2, |[_, _, high]| high)
    }

    /// Multiplies a band round `hertz` by `gain`, and leaves the rest.
    pub(crate) fn boost(self, hertz: impl Curve, q: f64, gain: f64) -> Wave {
        self.filter(hertz, q, |[low, band, high]| low + band * gain + high)
    }

    /// Speaks through a throat with these three resonances, scaled by `opening`.
    pub(crate) fn vowel(self, formants: [f64; 3], opening: impl Curve) -> Wave {
        let bands = formants.into_iter().zip([(1.0, 4.0), (0.55, 7.0), (0.25, 9.0)]);
        mix(bands.map(|(hertz, (level, q))| (0.0, level, self.clone().band(|time| hertz * opening.at(time), q))))
    }

    /// `pick` chooses among the low, band and high outputs, which sum to the input.
    fn filter(self, hertz: impl Curve, q: f64, pick: impl Fn([f64; 3]) -> f64) -> Wave {
        let (mut first, mut second) = (0.0, 0.0);
        let (mut tuned_to, mut g, mut scale) = (0.0, 0.0, 1.0);
        self.map(|time, sample| {
            let cutoff = hertz.at(time).min(HIGHEST_CUTOFF);
            if cutoff != tuned_to {
                (tuned_to, g) = (cutoff, libm::tan(PI * cutoff / RATE));
                scale = 1.0 / (1.0 + g * (g + 1.0 / q));
            }
            let band = (first + g * (sample - second)) * scale;
            let low = second + g * band;
            (first, second) = (2.0 * band - first, 2.0 * low - second);
            pick([low, band / q, sample - band / q - low])
        })
    }
}

//! Effects: distortion, ring modulation, comb filter, echo and reverb.

use super::{Curve, SAMPLE_RATE, Wave, frames};

/// The reverb's delay lines in samples, 19 to 87 ms. They are primes, so that their echoes never coincide.
const REVERB_DELAYS: [usize; 8] = [419, 563, 733, 907, 1_117, 1_361, 1_613, 1_913];
/// Short all-pass delays that smear each echo into many.
const DIFFUSER_DELAYS: [usize; 3] = [53, 139, 211];
/// The fraction of treble that survives each reflection, chosen to suggest wet concrete.
const REVERB_BRIGHTNESS: f64 = 0.7;

impl Wave {
    /// Saturates. An `amount` of 1 warms, 3 thickens and 10 tears.
    pub(crate) fn drive(self, amount: f64) -> Wave {
        let gain = amount / self.peak();
        self.map(|_, sample| libm::tanh(sample * gain))
    }

    /// Ring modulation: multiplies by another wave, which makes the partials inharmonic, as in a machine's voice.
    pub(crate) fn ring_mod(self, other: Wave) -> Wave {
        Wave(self.0.iter().zip(other.0).map(|(a, b)| a * b).collect())
    }

    /// A feedback comb filter tuned to `hertz`, which sounds like a pipe. Swept, it is a flanger.
    pub(crate) fn comb(mut self, hertz: impl Curve, feedback: f64) -> Wave {
        for frame in 0..self.0.len() {
            let from = frame as f64 - SAMPLE_RATE / hertz.at(frame as f64 / SAMPLE_RATE);
            if from >= 0.0 {
                let a = self.0[from as usize];
                let b = self.0[from as usize + 1];
                self.0[frame] += feedback * (a + (b - a) * from.fract());
            }
        }
        self
    }

    /// Repeats every `gap` seconds, each time at `feedback` of the level before, until it is 40 dB down.
    pub(crate) fn echo(self, gap: f64, feedback: f64) -> Wave {
        let seconds = self.seconds() + gap * (libm::log(0.01) / libm::log(feedback)).ceil();
        self.resized(seconds).comb(1.0 / gap, feedback)
    }

    /// Adds reverberation that falls 60 dB in `seconds`, and is `wet` times as strong as the sound itself.
    pub(crate) fn reverb(self, seconds: f64, wet: f64) -> Wave {
        let length = self.0.len() + frames(seconds);
        let dry = self.resized(length as f64 / SAMPLE_RATE);
        // Bass would muddy the tail.
        let sent = DIFFUSER_DELAYS.into_iter().fold(dry.clone().high_pass(160.0), Wave::all_pass);
        let tail = sent.feedback_delay_network(seconds);
        let gain = wet * (dry.energy() / tail.energy()).sqrt();
        Wave(dry.0.iter().zip(tail.0).map(|(dry, tail)| dry + tail * gain).collect())
    }

    fn all_pass(self, delay: usize) -> Wave {
        let mut line = std::collections::VecDeque::from(vec![0.0; delay]);
        self.map(|_, sample| {
            let delayed = line.pop_front().unwrap_or_default();
            let fed = sample + 0.6 * delayed;
            line.push_back(fed);
            delayed - 0.6 * fed
        })
    }

    /// A feedback delay network. Subtracting twice the mean is a Householder reflection: it mixes and loses no energy.
    fn feedback_delay_network(self, seconds: f64) -> Wave {
        let mut lines = REVERB_DELAYS.map(|delay| vec![0.0; delay]);
        let feedback = REVERB_DELAYS.map(|delay| libm::pow(0.001, delay as f64 / (seconds * SAMPLE_RATE)));
        let mut outputs = [0.0; REVERB_DELAYS.len()];
        let reflect = |(frame, sample): (usize, f64)| {
            for ((outputs, line), feedback) in outputs.iter_mut().zip(&lines).zip(feedback) {
                *outputs += (line[frame % line.len()] * feedback - *outputs) * REVERB_BRIGHTNESS;
            }
            let mean = outputs.iter().sum::<f64>() / outputs.len() as f64;
            for (index, line) in lines.iter_mut().enumerate() {
                line[frame % REVERB_DELAYS[index]] = sample + outputs[(index + 1) % outputs.len()] - 2.0 * mean;
            }
            outputs.chunks(2).map(|pair| pair[0] - pair[1]).sum()
        };
        Wave(self.0.into_iter().enumerate().map(reflect).collect())
    }
}

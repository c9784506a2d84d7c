//! Distortion, and the effects made of delays: pipes, echoes and the foundry's halls.

use super::{Curve, RATE, Wave, frames};

/// The hall's delays in samples, 19 to 87 ms. They are primes, so that their echoes never fall together.
const HALL_DELAYS: [usize; 8] = [419, 563, 733, 907, 1_117, 1_361, 1_613, 1_913];
/// Short all-pass delays that smear each echo into many.
const DIFFUSER_DELAYS: [usize; 3] = [53, 139, 211];
/// The share of treble that survives each reflection off wet concrete.
const HALL_BRIGHTNESS: f64 = 0.7;

impl Wave {
    /// Saturates. An `amount` of 1 warms, 3 thickens and 10 tears.
    pub(crate) fn drive(self, amount: f64) -> Wave {
        let gain = amount / self.peak();
        self.map(|_, sample| libm::tanh(sample * gain))
    }

    /// Multiplies by another wave, which moves every partial off its harmonic: the voice of a machine.
    pub(crate) fn ring(self, other: Wave) -> Wave {
        Wave(self.0.iter().zip(other.0).map(|(a, b)| a * b).collect())
    }

    /// Sounds through a pipe tuned to `hertz`. Swept, it is a flanger.
    pub(crate) fn pipe(mut self, hertz: impl Curve, feedback: f64) -> Wave {
        for frame in 0..self.0.len() {
            let from = frame as f64 - RATE / hertz.at(frame as f64 / RATE);
            if from >= 0.0 {
                let (a, b) = (self.0[from as usize], self.0[from as usize + 1]);
                self.0[frame] += feedback * (a + (b - a) * from.fract());
            }
        }
        self
    }

    /// Repeats every `gap` seconds, each time at `feedback` of the level before, until it is 40 dB down.
    pub(crate) fn echo(self, gap: f64, feedback: f64) -> Wave {
        let seconds = self.seconds() + gap * (libm::log(0.01) / libm::log(feedback)).ceil();
        self.lasting(seconds).pipe(1.0 / gap, feedback)
    }

    /// Adds reverberation that falls 60 dB in `seconds`, and is `wet` times as strong as the sound itself.
    pub(crate) fn hall(self, seconds: f64, wet: f64) -> Wave {
        let length = self.0.len() + frames(seconds);
        let dry = self.lasting(length as f64 / RATE);
        // Bass in a tail is only mud.
        let sent = DIFFUSER_DELAYS.into_iter().fold(dry.clone().high_pass(160.0), Wave::diffused);
        let tail = sent.reflected(seconds);
        let gain = wet * (dry.energy() / tail.energy()).sqrt();
        Wave(dry.0.iter().zip(tail.0).map(|(dry, tail)| dry + tail * gain).collect())
    }

    fn diffused(self, delay: usize) -> Wave {
        let mut line = std::collections::VecDeque::from(vec![0.0; delay]);
        self.map(|_, sample| {
            let delayed = line.pop_front().unwrap_or_default();
            let fed = sample + 0.6 * delayed;
            line.push_back(fed);
            delayed - 0.6 * fed
        })
    }

    /// A feedback delay network. Subtracting twice the mean is a Householder reflection: it mixes and loses no energy.
    fn reflected(self, seconds: f64) -> Wave {
        let mut lines = HALL_DELAYS.map(|delay| vec![0.0; delay]);
        let keep = HALL_DELAYS.map(|delay| libm::pow(0.001, delay as f64 / (seconds * RATE)));
        let mut heard = [0.0; HALL_DELAYS.len()];
        let reflect = |(frame, sample): (usize, f64)| {
            for ((heard, line), keep) in heard.iter_mut().zip(&lines).zip(keep) {
                *heard += (line[frame % line.len()] * keep - *heard) * HALL_BRIGHTNESS;
            }
            let mean = heard.iter().sum::<f64>() / heard.len() as f64;
            for (index, line) in lines.iter_mut().enumerate() {
                line[frame % HALL_DELAYS[index]] = sample + heard[(index + 1) % heard.len()] - 2.0 * mean;
            }
            heard.chunks(2).map(|pair| pair[0] - pair[1]).sum()
        };
        Wave(self.0.into_iter().enumerate().map(reflect).collect())
    }
}

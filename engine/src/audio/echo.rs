//! Ping-pong delay: the music's stereo echo.

use super::block::Frame;
use super::low_pass::{low_pass, low_pass_coefficient};
use super::score::MAX_ECHO_SECONDS;

/// Each repeat is duller than the last, as in a hall.
const ECHO_HERTZ: f32 = 2_800.0;

/// A delay whose repeats come from the left and the right in turn.
pub(super) struct Echo {
    delay_line: Vec<Frame>,
    cursor: usize,
    filter: Frame,
    filter_coefficient: f32,
}

impl Echo {
    pub(super) fn new(rate: f32) -> Echo {
        let delay_line = Vec::with_capacity((MAX_ECHO_SECONDS * rate) as usize);
        Echo { delay_line, cursor: 0, filter: [0.0; 2], filter_coefficient: low_pass_coefficient(ECHO_HERTZ, rate) }
    }

    pub(super) fn restart(&mut self, frames: usize) {
        self.delay_line.clear();
        self.delay_line.resize(frames.clamp(1, self.delay_line.capacity()), [0.0; 2]);
        self.cursor = 0;
        self.filter = [0.0; 2];
    }

    pub(super) fn process(&mut self, sent: Frame, feedback: f32) -> Frame {
        let [left, right] = [0, 1].map(|channel| {
            low_pass(&mut self.filter[channel], self.delay_line[self.cursor][channel], self.filter_coefficient)
        });
        self.delay_line[self.cursor] = [(sent[0] + sent[1]) * 0.5 + right * feedback, left * feedback];
        self.cursor = if self.cursor + 1 == self.delay_line.len() { 0 } else { self.cursor + 1 };
        [left, right]
    }
}

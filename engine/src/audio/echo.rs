//! Ping-pong delay: the music's stereo echo.

use super::block::Frame;
use super::low_pass::{approach, low_pass_share};
use super::score::MAX_ECHO_SECONDS;

/// Each repeat is duller than the last, as in a hall.
const ECHO_HERTZ: f32 = 2_800.0;

/// A delay whose repeats come from the left and the right in turn.
pub(super) struct Echo {
    line: Vec<Frame>,
    at: usize,
    filter: Frame,
    clarity: f32,
}

impl Echo {
    pub(super) fn new(rate: f32) -> Echo {
        let line = Vec::with_capacity((MAX_ECHO_SECONDS * rate) as usize);
        Echo { line, at: 0, filter: [0.0; 2], clarity: low_pass_share(ECHO_HERTZ, rate) }
    }

    pub(super) fn restart(&mut self, frames: usize) {
        self.line.clear();
        self.line.resize(frames.clamp(1, self.line.capacity()), [0.0; 2]);
        self.at = 0;
        self.filter = [0.0; 2];
    }

    pub(super) fn pass(&mut self, sent: Frame, feedback: f32) -> Frame {
        let [left, right] = [0, 1].map(|side| approach(&mut self.filter[side], self.line[self.at][side], self.clarity));
        self.line[self.at] = [(sent[0] + sent[1]) * 0.5 + right * feedback, left * feedback];
        self.at = if self.at + 1 == self.line.len() { 0 } else { self.at + 1 };
        [left, right]
    }
}

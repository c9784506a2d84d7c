//! The playback transport: position, speed, direction and pause. It knows nothing of what the frames hold.

use halfspace_sim::protocol::TICKS_PER_SECOND;

/// The speed's limit, and the inverse of its minimum. Faster, a fight cannot be followed; slower, stepping is better.
const MAX_SPEED: f64 = 16.0;
/// After a longer stall, the lost time is dropped.
const MAX_FRAME_SECONDS: f64 = 0.25;

pub(super) struct Transport {
    /// In frames, with a fractional part.
    position: f64,
    last: f64,
    pub(super) speed: f64,
    pub(super) is_paused: bool,
}

impl Transport {
    pub(super) fn new(last: usize) -> Self {
        Self { position: 0.0, last: last as f64, speed: 1.0, is_paused: false }
    }

    /// The later of the two frames that it is between.
    pub(super) fn frame(&self) -> usize {
        self.position.ceil() as usize
    }

    /// The interpolation fraction from the previous frame to [`frame`](Self::frame).
    pub(super) fn fraction(&self) -> f64 {
        1.0 - (self.position.ceil() - self.position)
    }

    pub(super) fn is_at_end(&self) -> bool {
        self.position == self.last
    }

    /// Advances by `seconds`, and pauses at either end.
    pub(super) fn advance(&mut self, seconds: f64) {
        if self.is_paused || seconds == 0.0 {
            return;
        }
        self.seek(self.position + seconds.min(MAX_FRAME_SECONDS) * f64::from(TICKS_PER_SECOND) * self.speed);
        self.is_paused = if self.speed > 0.0 { self.is_at_end() } else { self.position == 0.0 };
    }

    pub(super) fn seek(&mut self, frame: f64) {
        self.position = frame.clamp(0.0, self.last);
    }

    pub(super) fn skip(&mut self, seconds: f64) {
        self.seek((self.position + seconds * f64::from(TICKS_PER_SECOND)).round());
    }

    /// Pauses on the next whole frame, or on the one before.
    pub(super) fn step(&mut self, is_forward: bool) {
        self.is_paused = true;
        self.seek(if is_forward { self.position.floor() + 1.0 } else { self.position.ceil() - 1.0 });
    }

    /// Pauses on a whole frame, or resumes. At either end, it plays forward from the start.
    pub(super) fn toggle_pause(&mut self) {
        self.is_paused ^= true;
        self.position = self.position.ceil();
        if !self.is_paused && (self.position == 0.0 || (self.is_at_end() && self.speed > 0.0)) {
            self.position = 0.0;
            self.speed = self.speed.abs();
        }
    }

    pub(super) fn reverse(&mut self) {
        self.speed = -self.speed;
        self.is_paused = false;
    }

    pub(super) fn scale_speed(&mut self, factor: f64) {
        self.speed = (self.speed.abs() * factor).clamp(1.0 / MAX_SPEED, MAX_SPEED).copysign(self.speed);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn steps_by_whole_frames_rewinds_and_stops_at_the_ends() {
        let mut transport = Transport::new(100);
        transport.scale_speed(0.25);
        transport.advance(0.1);
        assert_eq!((transport.frame(), transport.fraction()), (2, 0.5));
        transport.step(true);
        transport.step(true);
        transport.advance(0.1);
        assert_eq!((transport.frame(), transport.fraction()), (3, 1.0));
        transport.reverse();
        transport.advance(0.25);
        assert_eq!((transport.frame(), transport.is_paused), (0, true));
        transport.toggle_pause();
        transport.scale_speed(1000.0);
        transport.advance(0.25);
        assert_eq!((transport.frame(), transport.speed, transport.is_paused), (100, MAX_SPEED, true));
    }
}

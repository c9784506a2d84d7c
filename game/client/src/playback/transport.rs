//! Where in a demo the viewer is, and how fast and which way that moves. It knows nothing of what the frames hold.

use halfspace_sim::protocol::TICKS_PER_SECOND;

/// Faster, and a fight is over between two looks; slower, and single steps serve better.
const FASTEST: f64 = 16.0;
/// After a longer stall, playing goes on from where it was.
const MAX_STRIDE_SECONDS: f64 = 0.25;

pub(super) struct Transport {
    /// In frames, with the share of the way to the next.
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

    /// How far it is from the frame before to that one.
    pub(super) fn share(&self) -> f64 {
        1.0 - (self.position.ceil() - self.position)
    }

    pub(super) fn is_at_end(&self) -> bool {
        self.position == self.last
    }

    /// Lets time pass. It pauses at either end.
    pub(super) fn advance(&mut self, seconds: f64) {
        if self.is_paused || seconds == 0.0 {
            return;
        }
        self.go_to(self.position + seconds.min(MAX_STRIDE_SECONDS) * f64::from(TICKS_PER_SECOND) * self.speed);
        self.is_paused = if self.speed > 0.0 { self.is_at_end() } else { self.position == 0.0 };
    }

    pub(super) fn go_to(&mut self, frame: f64) {
        self.position = frame.clamp(0.0, self.last);
    }

    pub(super) fn skip(&mut self, seconds: f64) {
        self.go_to((self.position + seconds * f64::from(TICKS_PER_SECOND)).round());
    }

    /// Pauses on the next whole frame, or on the one before.
    pub(super) fn step(&mut self, is_forward: bool) {
        self.is_paused = true;
        self.go_to(if is_forward { self.position.floor() + 1.0 } else { self.position.ceil() - 1.0 });
    }

    /// Pauses on a whole frame, or plays on: forward from the start, if it was at either end.
    pub(super) fn toggle(&mut self) {
        self.is_paused ^= true;
        self.position = self.position.ceil();
        if !self.is_paused && (self.position == 0.0 || (self.is_at_end() && self.speed > 0.0)) {
            (self.position, self.speed) = (0.0, self.speed.abs());
        }
    }

    pub(super) fn reverse(&mut self) {
        (self.speed, self.is_paused) = (-self.speed, false);
    }

    pub(super) fn scale_speed(&mut self, factor: f64) {
        self.speed = (self.speed.abs() * factor).clamp(1.0 / FASTEST, FASTEST).copysign(self.speed);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_steps_by_whole_frames_rewinds_and_stops_at_the_ends() {
        let mut transport = Transport::new(100);
        transport.scale_speed(0.25);
        transport.advance(0.1);
        assert_eq!((transport.frame(), transport.share()), (2, 0.5));
        transport.step(true);
        transport.step(true);
        transport.advance(0.1);
        assert_eq!((transport.frame(), transport.share()), (3, 1.0));
        transport.reverse();
        transport.advance(0.25);
        assert_eq!((transport.frame(), transport.is_paused), (0, true));
        transport.toggle();
        transport.scale_speed(1000.0);
        transport.advance(0.25);
        assert_eq!((transport.frame(), transport.speed, transport.is_paused), (100, FASTEST, true));
    }
}

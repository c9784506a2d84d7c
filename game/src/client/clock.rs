//! The wall clock. It paces frames and says how many ticks are due, and nothing else in the game reads it.

use std::thread;
use std::time::{Duration, Instant};

use halfspace_sim::protocol::TICK_SECONDS;

/// After a longer stall, the game goes on from where it was, and does not race to catch up.
const MAX_CATCH_UP_SECONDS: f64 = 0.25;
/// A tick is due when all but this much of it has passed, so that rounding in a sum of frames never puts it off.
const ROUNDING: f64 = 1e-6;

#[expect(clippy::disallowed_methods, reason = "it paces and measures")]
pub(super) fn now() -> Instant {
    Instant::now()
}

/// Holds frames to a rate.
pub(super) struct Pacer {
    last_frame: Instant,
    due: Instant,
}

impl Pacer {
    pub(super) fn new() -> Self {
        Self { last_frame: now(), due: now() }
    }

    /// Waits for the next frame, or not at all if the rate is 0, and gives the seconds since the last.
    pub(super) fn wait(&mut self, frames_per_second: u32) -> f64 {
        // Counting from when the last was due, not from when it came, keeps oversleeping from adding up.
        let period = Duration::from_secs(1).checked_div(frames_per_second).unwrap_or_default();
        self.due = (self.due + period).max(now());
        thread::sleep(self.due.saturating_duration_since(now()));
        let last_frame = std::mem::replace(&mut self.last_frame, now());
        (self.last_frame - last_frame).as_secs_f64()
    }
}

/// Turns time that comes in pieces of any size into whole ticks.
#[derive(Default)]
pub(super) struct Ticker {
    ticks_owed: f64,
}

impl Ticker {
    /// How many ticks fall due as `seconds` pass.
    pub(super) fn advance(&mut self, seconds: f64) -> u32 {
        let owed = self.ticks_owed + seconds.min(MAX_CATCH_UP_SECONDS) / TICK_SECONDS;
        let due = (owed + ROUNDING).floor();
        self.ticks_owed = (owed - due).max(0.0);
        due as u32
    }

    /// How far it is to the next tick, from 0 to 1.
    pub(super) fn share(&self) -> f64 {
        self.ticks_owed
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ticks_come_at_one_rate_whatever_the_frame_rate() {
        for rate in [7, 20, 60, 144, 500] {
            let mut ticker = Ticker::default();
            let in_ten_seconds: u32 = (0..10 * rate).map(|_| ticker.advance(1.0 / f64::from(rate))).sum();
            assert_eq!(in_ten_seconds + ticker.advance(TICK_SECONDS / 2.0), 600, "{rate} frames a second");
            assert!((ticker.share() - 0.5).abs() < 1e-6);
        }
    }

    #[test]
    fn a_stall_is_not_made_up_for() {
        assert_eq!(Ticker::default().advance(3600.0), 15);
    }
}

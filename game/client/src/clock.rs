//! The fixed time step: how many ticks are due as frames pass.

use halfspace_sim::protocol::TICK_SECONDS;

/// After a longer stall, the game goes on from where it was, and does not race to catch up.
const MAX_CATCH_UP_SECONDS: f64 = 0.25;
/// A tick is due when all but this much of it has passed, so that rounding in a sum of frames never puts it off.
const ROUNDING: f64 = 1e-6;

/// Turns time that comes in pieces of any size into whole ticks.
#[derive(Default)]
pub(crate) struct Ticker {
    ticks_owed: f64,
}

impl Ticker {
    /// How many ticks fall due as `seconds` pass.
    pub(crate) fn advance(&mut self, seconds: f64) -> u32 {
        let owed = self.ticks_owed + seconds.min(MAX_CATCH_UP_SECONDS) / TICK_SECONDS;
        let due = (owed + ROUNDING).floor();
        self.ticks_owed = (owed - due).max(0.0);
        due as u32
    }

    /// How far it is to the next tick, from 0 to 1.
    pub(crate) fn share(&self) -> f64 {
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

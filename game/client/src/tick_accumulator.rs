//! The fixed time step: how many ticks are due as frames pass.

use halfspace_sim::protocol::TICK_SECONDS;

/// After a longer stall, the lost time is dropped, so that the game does not race to catch up.
const MAX_CATCH_UP_SECONDS: f64 = 0.25;
/// A tick is due this fraction early, so that rounding in a sum of frame times never delays it.
const ROUNDING: f64 = 1e-6;

/// Accumulates frame times into whole ticks.
#[derive(Default)]
pub(crate) struct TickAccumulator {
    pending_ticks: f64,
}

impl TickAccumulator {
    /// Adds `seconds`, and returns the number of ticks to run.
    pub(crate) fn advance(&mut self, seconds: f64) -> u32 {
        let pending = self.pending_ticks + seconds.min(MAX_CATCH_UP_SECONDS) / TICK_SECONDS;
        let due = (pending + ROUNDING).floor();
        self.pending_ticks = (pending - due).max(0.0);
        due as u32
    }

    /// The fraction of the next tick that has passed, from 0 to 1.
    pub(crate) fn fraction(&self) -> f64 {
        self.pending_ticks
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tick_rate_is_independent_of_frame_rate() {
        for rate in [7, 20, 60, 144, 500] {
            let mut ticks = TickAccumulator::default();
            let in_ten_seconds: u32 = (0..10 * rate).map(|_| ticks.advance(1.0 / f64::from(rate))).sum();
            assert_eq!(in_ten_seconds + ticks.advance(TICK_SECONDS / 2.0), 600, "{rate} frames a second");
            assert!((ticks.fraction() - 0.5).abs() < 1e-6);
        }
    }

    #[test]
    fn catch_up_after_a_stall_is_limited() {
        assert_eq!(TickAccumulator::default().advance(3600.0), 15);
    }
}

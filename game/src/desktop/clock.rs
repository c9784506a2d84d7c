//! The wall clock, which paces and times frames.

use std::sync::LazyLock;
use std::thread;
use std::time::{Duration, Instant};

#[expect(clippy::disallowed_methods, reason = "it paces and measures")]
fn now() -> Instant {
    Instant::now()
}

/// The time since the first call.
pub(super) fn uptime() -> Duration {
    static START: LazyLock<Instant> = LazyLock::new(now);
    START.elapsed()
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

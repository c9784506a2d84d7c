//! The wall clock and the frame limiter.
#![expect(clippy::disallowed_methods, reason = "it uses the clock and threads")]

use std::sync::LazyLock;
use std::thread;
use std::time::{Duration, Instant};

fn now() -> Instant {
    Instant::now()
}

/// The time since the first call.
pub(super) fn uptime() -> Duration {
    static START: LazyLock<Instant> = LazyLock::new(now);
    START.elapsed()
}

/// Caps the frame rate by sleeping.
pub(super) struct FrameLimiter {
    last_frame: Instant,
    due: Instant,
}

impl FrameLimiter {
    pub(super) fn new() -> Self {
        Self { last_frame: now(), due: now() }
    }

    /// Whether [`wait`](Self::wait) would return at once.
    pub(super) fn is_due(&self, frames_per_second: u32) -> bool {
        self.next_due(frames_per_second) <= now()
    }

    fn next_due(&self, frames_per_second: u32) -> Instant {
        self.due + Duration::from_secs(1).checked_div(frames_per_second).unwrap_or_default()
    }

    /// Sleeps until the next frame is due, and returns the seconds since the last. A rate of 0 means no cap.
    pub(super) fn wait(&mut self, frames_per_second: u32) -> f64 {
        // Counting from the last deadline, and not from the wake-up, keeps oversleeping from accumulating.
        self.due = self.next_due(frames_per_second).max(now());
        thread::sleep(self.due.saturating_duration_since(now()));
        let last_frame = std::mem::replace(&mut self.last_frame, now());
        (self.last_frame - last_frame).as_secs_f64()
    }
}
